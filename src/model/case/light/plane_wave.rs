//! One plane wave, of any direction and amplitude.

use std::fmt;
use std::str::FromStr;

use nalgebra::Vector3;
use num_complex::Complex64;

use super::direction::{Direction, Polarisation};
use super::vectors::{check_size, real_text, three_numbers, vector_text};
use crate::base::error::{Error, Result, refuse};
use crate::model::case::wave::Vector;

/// The wave e exp(ik û·r). Parses from `DX,DY,DZ:EX,EY,EZ`, such as `0,0,-1:1,1i,0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneWave {
    pub(crate) direction: Direction,
    /// e, at right angles to the direction.
    pub(crate) field: Vector3<Complex64>,
    /// As they were given, so that its text gives the same wave again.
    given_direction: [f64; 3],
    given_field: Vector,
}

impl PlaneWave {
    /// From a `direction` of any length, and E/E0 at the sphere's centre, whose length counts.
    ///
    /// # Errors
    /// Fails if a vector is zero or not finite, or over 1e-3 of the field lies along the direction.
    /// A smaller part is removed.
    pub fn new(direction: [f64; 3], field: Vector) -> Result<Self> {
        let given_direction = direction;
        let direction = Direction::new(direction)?;
        check_size("the field of a wave", field)?;
        let unit = Polarisation::new(field)?.across(direction)?;
        Ok(Self {
            direction,
            field: unit * unit.dotc(&Vector3::from(field)),
            given_direction,
            given_field: field,
        })
    }
}

impl FromStr for PlaneWave {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some((direction, field)) = text.split_once(':')
            && let Some(direction) = three_numbers(direction)
            && let Some(field) = three_numbers(field)
            && direction.iter().all(|component| component.im == 0.0)
        {
            return Self::new(direction.map(|component| component.re), field);
        }
        refuse!("`{text}` is no wave; give its real direction and then its E, like 0,0,-1:1,1i,0")
    }
}

impl fmt::Display for PlaneWave {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}:{}",
            real_text(self.given_direction),
            vector_text(self.given_field)
        )
    }
}
