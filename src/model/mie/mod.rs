//! A layered sphere at one wavelength: scattering coefficients and radial functions.

mod film;
mod interface;
mod march;
mod medium;
mod optics;
mod partial_waves;
mod radial;
mod solution;
mod solver;
mod tables;

pub(crate) use film::{FilmWave, TestFunction};
pub(crate) use medium::{Medium, Shell};
pub(crate) use optics::{Optics, Purpose, check_case};
pub(crate) use radial::RadialFunctions;
pub(crate) use solution::Scattering;
pub use solution::Solution;
pub(crate) use solver::{Depth, Solver};
