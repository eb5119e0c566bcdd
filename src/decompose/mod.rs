//! The multipoles of a user's file, how far to trust them, and their comparison with a sphere.

mod against;
mod point;
mod run;

pub use against::{Comparison, Reference, SampledCheck};
pub use point::DecomposedPoint;
pub(crate) use run::decompose_with_progress;
pub use run::{DecomposeOptions, Decomposition, decompose};
