//! The one place where E becomes J; theory (9).
//!
//! It is written for any [`Real`], so that a single point and four points of a row share it.

use num_complex::Complex64;

use crate::math::lanes::{Cx, Real};
use crate::model::case::Wave;

/// A file's ε is the host's if it differs by less than these shares of it, and of its excess over 1:
/// the rounding of single precision, and that of a number with five digits.
const SINGLE_PRECISION: f64 = 3e-7;
const FIVE_DIGITS: f64 = 2e-5;

/// What an array of a material holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MaterialForm {
    Permittivity,
    Index,
}

impl MaterialForm {
    #[inline(always)]
    pub fn permittivity<R: Real>(self, value: Cx<R>) -> Cx<R> {
        match self {
            Self::Permittivity => value,
            Self::Index => value * value,
        }
    }

    /// What is left of a `permittivity` if only the real part of this form is kept.
    pub fn without_loss(self, permittivity: Complex64) -> Complex64 {
        match self {
            Self::Permittivity => permittivity.re.into(),
            Self::Index => permittivity.sqrt().re.powi(2).into(),
        }
    }
}

/// The medium against which a material scatters, at one frequency.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    /// Relative to the vacuum's, as every permittivity of a source is.
    pub permittivity: f64,
    /// -iωε₀: J over E for each unit of such a permittivity.
    pub vacuum_admittance: Complex64,
    /// A real contrast up to this is none.
    pub rounding: f64,
}

impl Host {
    pub fn of(wave: &Wave) -> Self {
        let permittivity = wave.host().powi(2);
        Self {
            permittivity,
            vacuum_admittance: wave.displacement_factor() / permittivity,
            rounding: 0.0,
        }
    }

    /// For a material in arrays, which hold the host's ε with the digits of their file.
    pub fn as_rounded(self) -> Self {
        let excess = (self.permittivity - 1.0).abs();
        Self {
            rounding: SINGLE_PRECISION * self.permittivity + FIVE_DIGITS * excess,
            ..self
        }
    }

    /// ε - ε_host.
    #[inline(always)]
    pub fn contrast<R: Real>(&self, mut permittivity: Cx<R>) -> Cx<R> {
        let real = permittivity.re + -self.permittivity;
        permittivity.re = real
            .abs()
            .select_above(self.rounding, real, real.splat(0.0));
        permittivity
    }

    /// J = -iωε₀ (ε - ε_host) E, for one component.
    #[inline(always)]
    pub fn current<R: Real>(&self, field: Cx<R>, permittivity: Cx<R>) -> Cx<R> {
        field * self.vacuum_admittance * self.contrast(permittivity)
    }

    /// J over E in a material.
    pub fn admittance(&self, permittivity: Complex64) -> Complex64 {
        self.current(Complex64::ONE.into(), permittivity.into())
            .into()
    }
}
