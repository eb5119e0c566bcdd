//! Riccati-Bessel and angular functions.

mod angular;
mod riccati;
mod scaled;

pub(crate) use angular::{Legendre, LegendreTable, MieAngles};
pub(crate) use riccati::{Pair, Riccati, SMALLEST_ARGUMENT, SecondKind, first_monomial, monomial_ratio};
pub(crate) use scaled::Scaled;
