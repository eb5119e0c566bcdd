//! Adaptive quadrature of complex vectors over a layered ball. It knows no optics.
//!
//! The ball is cut into radial *panels*, which are shells that never cross an interface. Each panel
//! is summed with a product of fine rules in r, θ and φ. It is then summed again with coarser
//! rules, and the changes estimate the error along each of the three axes (`panel`).
//!
//! The panels that err most are refined along their worst axis, until every quantity meets its
//! tolerance or the budget is spent (`adapt`). "The quadrature" in `docs/theory.md` has the
//! formulas.

mod adapt;
mod angular;
mod integrand;
mod panel;
mod pointwise;
mod radial;
mod tolerance;

pub(crate) use adapt::{check_radii, integrate};
pub(crate) use angular::{HIGHEST_POLAR_DEGREE, POLAR_RULES, PolarRule, SphereRule, node_position};
pub(crate) use integrand::{Bandwidth, Integrand, ShellBatch, ShellSums, unknown_radial_rate};
pub(crate) use panel::norm;
pub use pointwise::{Integral, integrate_ball};
pub use tolerance::{ErrorEstimate, Tolerance};
