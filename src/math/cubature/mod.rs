//! Adaptive quadrature of complex vectors over a layered ball. It has never heard of optics.
//!
//! The ball is cut into radial panels. Each panel is summed with a fine product rule, and three
//! more times with one axis made coarser, which gives an error estimate for each axis.

mod adapt;
mod angular;
mod integrand;
mod panel;
mod pointwise;
mod radial;
mod tolerance;

pub(crate) use adapt::{check_radii, integrate};
pub(crate) use angular::{POLAR_LEVELS, PolarRule, SphereRule, node_position};
pub(crate) use integrand::{Bandwidth, Integrand, ShellBatch, ShellSums, unknown_radial_rate};
pub(crate) use panel::norm;
pub use pointwise::{Integral, integrate_ball};
pub use tolerance::{ErrorEstimate, Tolerance};
