//! P, M, Te, Tm and the spherical multipoles of any current. It has never heard of Mie theory.

mod adaptive;
mod closure;
mod kernels;
mod layout;
mod moments;
mod result;
mod samples;

pub use adaptive::Integration;
pub(crate) use adaptive::{Current, Ring, integrate};
pub use closure::integrate_current;
pub(crate) use kernels::Angle;
pub(crate) use layout::Layout;
pub use moments::Dipoles;
pub use result::{CrossSections, Multipoles};
pub(crate) use samples::sum_samples;
pub use samples::{Sample, integrate_samples};
