//! Riccati-Bessel and angular functions.

mod angular;
mod elementary;
mod riccati;
mod scaled;

pub(crate) use angular::{Legendre, LegendreTable, MieAngles};
pub(crate) use elementary::sine_cosine;
pub(crate) use riccati::{
    Argument, Pair, Riccati, SMALLEST_ARGUMENT, SecondKind, first_monomial, miller_start, monomial_ratio,
};
pub(crate) use scaled::Scaled;
