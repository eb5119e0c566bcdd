//! The moments P, M, Te and Tm and the spherical multipoles of any current. It knows no Mie theory.
//!
//! Each of them is the integral of J against a *kernel*, a known function of position; theory (12)
//! and (13). One set of [`kernels`] serves two kinds of input:
//!
//! - a current that can be evaluated anywhere, which `adaptive` hands to the cubature;
//! - a current that is known only at weighted points, which `samples` adds up.
//!
//! The integrals come back as one list of numbers, in the order of a [`Packing`]. `result` gives
//! them their SI factors, and makes [`Multipoles`] of them.

mod adaptive;
mod kernels;
mod packing;
mod projection;
mod radial_kernels;
mod radiation;
mod result;
mod samples;
mod user_current;

pub use adaptive::Integration;
pub(crate) use adaptive::{Current, Ring, integrate};
pub(crate) use packing::Packing;
pub(crate) use radiation::{amplitude_of_sum, sum_radiation};
pub use result::{CrossSections, Multipoles};
pub(crate) use samples::{GroupedSample, sum_group, sum_samples};
pub use samples::{Sample, integrate_samples};
pub use user_current::{integrate_current, integrate_current_in_batches};
