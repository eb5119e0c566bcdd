//! The direction of a plane wave that may be evanescent along z.

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use crate::math::spherical::Angle;
use crate::model::case::Direction;

/// A vector n with n·n = 1, whose z component may be imaginary. Its sin θ is then above 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WaveHeading {
    pub cosine: Complex64,
    pub sine: f64,
    pub(crate) azimuth: Angle<f64>,
}

impl WaveHeading {
    /// `azimuth` is a unit vector.
    pub fn new(cosine: Complex64, sine: f64, azimuth: Vector2<f64>) -> Self {
        Self {
            cosine,
            sine,
            azimuth: Angle {
                cosine: azimuth.x,
                sine: azimuth.y,
            },
        }
    }

    #[inline(always)]
    pub fn unit(&self) -> Vector3<Complex64> {
        let [x, y] =
            [self.azimuth.cosine, self.azimuth.sine].map(|part| Complex64::from(self.sine * part));
        Vector3::new(x, y, self.cosine)
    }

    /// θ̂ and φ̂.
    pub fn transverse_axes(&self) -> [Vector3<Complex64>; 2] {
        let Angle { cosine, sine } = self.azimuth;
        [
            Vector3::new(
                self.cosine * cosine,
                self.cosine * sine,
                (-self.sine).into(),
            ),
            Vector3::new(-sine, cosine, 0.0).map(Complex64::from),
        ]
    }
}

impl From<Direction> for WaveHeading {
    fn from(direction: Direction) -> Self {
        Self {
            cosine: direction.polar.cosine.into(),
            sine: direction.polar.sine,
            azimuth: direction.azimuth,
        }
    }
}

impl Direction {
    /// θ̂ and φ̂; for +z they are x̂ and ŷ.
    pub(crate) fn transverse_axes(&self) -> [Vector3<Complex64>; 2] {
        WaveHeading::from(*self).transverse_axes()
    }
}
