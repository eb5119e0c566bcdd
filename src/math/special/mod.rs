//! Riccati-Bessel and angular functions.

mod elementary;
mod legendre;
mod mie_angles;
mod monomials;
mod riccati;
mod scaled;

pub(crate) use elementary::sin_cos;
pub(crate) use legendre::{Legendre, LegendreTable};
pub(crate) use mie_angles::{MieAngles, PiTau};
pub(crate) use monomials::{first_monomial, monomial_ratio};
pub(crate) use riccati::{Argument, Pair, Riccati, SMALLEST_ARGUMENT, SecondKind, miller_start};
pub(crate) use scaled::Scaled;
