//! The multipoles of a user's field, how far to trust them, and their comparison with a sphere.

mod against;
mod analysis;
mod causes;
mod decomposition;
mod field_options;
mod input;
mod omitted;
mod options;
mod point;
mod responses;
mod scales;

pub use against::{Comparison, Reference, SampledCheck};
pub use decomposition::Decomposition;
pub(crate) use decomposition::Findings;
pub use field_options::{FIELD_OPTIONS, FieldOption, OptionForm};
pub(crate) use input::{FieldInput, Visited, Visitor, decompose_with_cuts, visit_sources};
pub use input::{SourceSweep, decompose};
pub use options::DecomposeOptions;
pub use point::DecomposedPoint;
