//! The four Cartesian dipoles: their SI factors, their powers and their far field.

use std::f64::consts::PI;

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::Serialize;

use crate::case::{Vector, Wave};
use crate::error::{Result, refuse};

/// One value for each Cartesian dipole.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dipoles<T> {
    /// The electric dipole P; as a moment, in C m.
    #[serde(rename = "P")]
    pub p: T,
    /// The magnetic dipole M; as a moment, in A m².
    #[serde(rename = "M")]
    pub m: T,
    /// The electric toroidal dipole Te; as a moment, in C m².
    #[serde(rename = "Te")]
    pub te: T,
    /// The magnetic toroidal dipole Tm; as a moment, in A m³.
    #[serde(rename = "Tm")]
    pub tm: T,
}

impl<T> Dipoles<T> {
    pub(crate) const NAMES: [&'static str; 4] = ["P", "M", "Te", "Tm"];

    pub(crate) fn from_fn(mut value: impl FnMut(usize) -> T) -> Self {
        Self { p: value(0), m: value(1), te: value(2), tm: value(3) }
    }

    /// P, M, Te and Tm, in that order.
    pub fn into_array(self) -> [T; 4] {
        [self.p, self.m, self.te, self.tm]
    }
}

/// What turns the first four integrals of the layout, over m³, into P, M, Te and Tm; theory (12).
pub(super) fn si_factors(wave: &Wave) -> [Complex64; 4] {
    let k = wave.wavenumber();
    let electric = Complex64::I / wave.angular_frequency();
    [electric, (0.5 / k).into(), (0.1 / (wave.phase_velocity() * k * k)).into(), (-0.05 / (k * k)).into()]
}

impl Dipoles<Vector> {
    /// The power that each moment would radiate alone, in W.
    pub(crate) fn powers_w(&self, wave: &Wave) -> Dipoles<f64> {
        let (k, c, omega) = (wave.wavenumber(), wave.phase_velocity(), wave.angular_frequency());
        let permeability = wave.impedance() / c;
        let electric = permeability * omega.powi(4) / (12.0 * PI * c);
        let factors = [electric, electric / (c * c), electric * k * k, electric * k * k / (c * c)];
        let moments = self.into_array();
        Dipoles::from_fn(|which| factors[which] * Vector3::from(moments[which]).norm_squared())
    }

    /// r exp(-ikr) E in V, far away along `direction`; theory (15).
    pub(super) fn far_field(&self, wave: &Wave, direction: [f64; 3]) -> Result<Vector> {
        let Some(unit) = Vector3::from(direction).try_normalize(0.0).filter(|unit| unit.norm() > 0.5) else {
            refuse!("{direction:?} is no direction; give a finite vector that is not zero");
        };
        let unit = unit.map(Complex64::from);
        let [p, m, te, tm] = self.into_array().map(Vector3::from);
        let k = Complex64::from(wave.wavenumber());
        let (electric, magnetic) = (p + te * (Complex64::I * k), (m + tm * k).unscale(wave.phase_velocity()));
        let field = unit.cross(&electric).cross(&unit) - unit.cross(&magnetic);
        Ok((field * (k * k / (4.0 * PI * wave.permittivity()))).into())
    }
}
