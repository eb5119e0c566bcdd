//! Adaptive quadrature of complex vectors over a layered ball. It has never heard of optics.
//!
//! The ball is cut into radial panels. Each panel is summed with a fine product rule, and three
//! more times with one axis made coarser, which gives an error estimate for each axis.

mod adapt;
mod integrand;
mod panel;
mod pointwise;
mod rules;

pub use adapt::{ErrorEstimate, Tolerance};
pub(crate) use adapt::{check_radii, integrate};
pub(crate) use integrand::{Bandwidth, Batch, Integrand, ShellSums};
pub(crate) use panel::{norm, spans};
pub use pointwise::{Integral, integrate_ball};
pub(crate) use pointwise::{node_position, unknown_bandwidth, unknown_radial_rate};
pub(crate) use rules::{POLAR_LEVELS, PolarRule};
