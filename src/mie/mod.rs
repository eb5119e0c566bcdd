//! A layered sphere at one wavelength: scattering coefficients and radial functions.

mod march;
mod optics;
mod radial;
mod solution;
mod solver;
mod state;
mod tables;
mod thin;

pub(crate) use optics::{Medium, Optics, Shell, check_case};
pub(crate) use radial::RadialFunctions;
pub(crate) use solution::Depth;
pub use solution::Solution;
pub(crate) use solver::Solver;
pub(crate) use thin::{TestFunction, ThinWave};
