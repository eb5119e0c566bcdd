//! A point dipole that shines on a sphere.

use std::fmt;
use std::str::FromStr;

use nalgebra::Vector3;

use super::vectors::{check_size, real_text, three_numbers, vector_text};
use crate::base::error::{Error, Result, refuse};
use crate::base::wording::coordinates;
use crate::model::case::kind::Kind;
use crate::model::case::units::parse_point_nm;
use crate::model::case::wave::Vector;

/// A dipole outside the sphere; theory (43). Parses from `KIND:X,Y,Z:PX,PY,PZ`, such as
/// `electric:0,0,140:1,0,0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Emitter {
    pub(crate) kind: Kind,
    pub(crate) position_nm: [f64; 3],
    pub(crate) moment: Vector,
}

impl Emitter {
    /// An electric dipole at `position_nm` from the sphere's centre. Its `moment` is in units of
    /// 4π ε_h E0/k³, so that far away it makes the field E0 exp(ikr)/kr.
    ///
    /// # Errors
    /// Fails if a value is not finite, or the moment is zero.
    pub fn electric(position_nm: [f64; 3], moment: Vector) -> Result<Self> {
        Self::new(Kind::Electric, position_nm, moment)
    }

    /// A magnetic dipole, with its `moment` in units of 4π H0/k³.
    ///
    /// # Errors
    /// Fails if a value is not finite, or the moment is zero.
    pub fn magnetic(position_nm: [f64; 3], moment: Vector) -> Result<Self> {
        Self::new(Kind::Magnetic, position_nm, moment)
    }

    fn new(kind: Kind, position_nm: [f64; 3], moment: Vector) -> Result<Self> {
        check_size("the moment of the emitter", moment)?;
        let emitter = Self {
            kind,
            position_nm,
            moment,
        };
        if !emitter.distance_nm().is_finite() {
            refuse!(
                "the emitter is at ({}) nm; give three finite coordinates",
                coordinates(position_nm)
            );
        }
        Ok(emitter)
    }

    /// From the sphere's centre.
    pub(crate) fn distance_nm(&self) -> f64 {
        Vector3::from(self.position_nm).norm()
    }
}

impl FromStr for Emitter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts: Vec<&str> = text.split(':').map(str::trim).collect();
        if let [kind, position, moment] = parts[..]
            && let Some(kind) = Kind::BOTH
                .into_iter()
                .find(|known| kind.eq_ignore_ascii_case(known.adjective()))
            && let Some(moment) = three_numbers(moment)
        {
            return Self::new(kind, parse_point_nm(position)?, moment);
        }
        refuse!(
            "`{text}` is no emitter; give electric or magnetic, its position and its moment, like electric:0,0,140:1,0,0"
        )
    }
}

impl fmt::Display for Emitter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}:{}:{}",
            self.kind.adjective(),
            real_text(self.position_nm),
            vector_text(self.moment)
        )
    }
}
