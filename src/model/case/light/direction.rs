//! A direction in space, and a plane wave that travels along one.

use std::fmt;
use std::str::FromStr;

use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;
use serde::{Serialize, Serializer};

use super::vectors::three_numbers;
use crate::base::error::{Error, Result, refuse};
use crate::base::text::complex_text;
use crate::base::wording::coordinates;
use crate::math::spherical::Angle;
use crate::model::case::wave::Vector;

/// E may leave the transverse plane by this share, which covers the digits that people type.
const TRANSVERSE: f64 = 1e-3;

/// A direction in space. Parses from `X,Y,Z`, of any length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Direction {
    pub(crate) polar: Angle<f64>,
    pub(crate) azimuth: Angle<f64>,
}

/// The complex direction of an incident E, in exp(-iωt). Parses from `X,Y,Z`, such as `1,1i,0`.
///
/// Its length does not count, but its phase does: that is the phase at the origin of the field's
/// own coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Polarisation(Vector);

/// From degrees, exact at the multiples of 90.
fn angle_of(degrees: f64) -> Angle<f64> {
    let (sine, cosine) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 {
        return Angle {
            cosine: cosine.round() + 0.0,
            sine: sine.round() + 0.0,
        };
    }
    Angle { cosine, sine }
}

impl Direction {
    /// Along +z.
    pub const Z: Self = Self {
        polar: Angle {
            cosine: 1.0,
            sine: 0.0,
        },
        azimuth: Angle {
            cosine: 1.0,
            sine: 0.0,
        },
    };

    /// That of a vector of any length.
    ///
    /// # Errors
    /// Fails if the vector is zero or not finite.
    pub fn new(vector: [f64; 3]) -> Result<Self> {
        let [x, y, z] = vector;
        let across = x.hypot(y);
        let length = across.hypot(z);
        if !length.is_normal() {
            refuse!(
                "({}) is no direction; give a finite vector that is not zero",
                coordinates(vector)
            );
        }
        let mut direction = Self::Z;
        direction.polar = Angle {
            cosine: z / length,
            sine: across / length,
        };
        if across > 0.0 {
            direction.azimuth = Angle {
                cosine: x / across,
                sine: y / across,
            };
        }
        Ok(direction)
    }

    /// From the angle θ to +z, and the angle φ about it from +x. A negative θ lies across the axis.
    ///
    /// # Errors
    /// Fails if an angle is not finite.
    pub fn from_degrees(theta: f64, phi: f64) -> Result<Self> {
        if !(theta + phi).is_finite() {
            refuse!("θ = {theta} and φ = {phi} are no direction; give finite angles in degrees");
        }
        Ok(Self {
            polar: angle_of(theta),
            azimuth: angle_of(phi),
        })
    }

    /// The unit vector.
    pub fn to_array(self) -> [f64; 3] {
        self.unit().into()
    }

    #[inline(always)]
    pub(crate) fn unit(&self) -> Vector3<f64> {
        let Self { polar, azimuth } = self;
        Vector3::new(
            polar.sine * azimuth.cosine,
            polar.sine * azimuth.sine,
            polar.cosine,
        )
    }

    /// The rotation that turns x̂, ŷ and ẑ into its θ̂, its φ̂ and itself.
    pub(crate) fn frame(&self) -> Matrix3<f64> {
        let phi = Vector3::new(-self.azimuth.sine, self.azimuth.cosine, 0.0);
        Matrix3::from_columns(&[phi.cross(&self.unit()), phi, self.unit()])
    }

    /// The opposite one.
    pub(crate) fn reversed(self) -> Self {
        let polar = Angle {
            cosine: -self.polar.cosine,
            sine: -self.polar.sine,
        };
        Self { polar, ..self }
    }
}

impl FromStr for Direction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match three_numbers(text) {
            Some(vector) if vector.iter().all(|component| component.im == 0.0) => {
                Self::new(vector.map(|component| component.re))
            }
            _ => refuse!("`{text}` is no direction; give three real numbers, like 0,0,-1"),
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding 0 turns -0 into 0.
        write!(
            formatter,
            "({})",
            coordinates(self.to_array().map(|x| x + 0.0))
        )
    }
}

impl Serialize for Direction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_array().map(|x| x + 0.0).serialize(serializer)
    }
}

impl Polarisation {
    /// Along x, with the phase 0.
    pub const X: Self = Self([Complex64::ONE, Complex64::ZERO, Complex64::ZERO]);

    /// That of a vector of any length.
    ///
    /// # Errors
    /// Fails if the vector is zero or not finite.
    pub fn new(vector: Vector) -> Result<Self> {
        let length = Vector3::from(vector).norm();
        if !length.is_normal() {
            refuse!(
                "({}) is no polarisation; give a finite vector that is not zero",
                vector.map(complex_text).join(", ")
            );
        }
        Ok(Self(vector.map(|component| component / length)))
    }

    /// The unit vector.
    pub fn to_array(self) -> Vector {
        self.0
    }

    /// Times exp(i `phase`).
    pub(crate) fn with_phase(self, phase: f64) -> Self {
        Self(self.0.map(|component| component * Complex64::cis(phase)))
    }

    /// The unit vector, for a wave along `direction`.
    pub(crate) fn across(self, direction: Direction) -> Result<Vector3<Complex64>> {
        let unit = direction.unit().map(Complex64::from);
        let along = unit.dot(&Vector3::from(self.0));
        if along.norm() > TRANSVERSE {
            refuse!(
                "the polarisation {self} is not at right angles to the direction {direction}; \
                 correct one of them"
            );
        }
        // What little it has along the direction is dropped.
        Ok((Vector3::from(self.0) - unit * along).normalize())
    }
}

impl FromStr for Polarisation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match three_numbers(text) {
            Some(vector) => Self::new(vector),
            None => {
                refuse!("`{text}` is no polarisation; give three numbers, like 1,0,0 or 1,1i,0")
            }
        }
    }
}

impl fmt::Display for Polarisation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = |x: f64| (1e6 * x).round() / 1e6 + 0.0;
        let text = |z: Complex64| complex_text(Complex64::new(rounded(z.re), rounded(z.im)));
        write!(formatter, "({})", self.0.map(text).join(", "))
    }
}
