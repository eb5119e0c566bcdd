//! The multipoles of a user's field, how far to trust them, and their comparison with a sphere.
//!
//! `input` shows the field as one source for each frequency. For each of them `routes` chooses
//! between the current and the shell around it, and has the field tested against Maxwell's
//! equations. `analysis` makes one pass over that current or shell, and derives the cross sections,
//! the energy balance and the doubts from its sums. If a sphere is given, `against` compares the
//! multipoles with its closed forms, and `causes` and `staircase` look for the reason of a
//! disagreement.

mod against;
mod analysis;
mod causes;
mod decomposition;
mod field_options;
mod input;
mod omitted;
mod options;
mod origin;
mod point;
mod responses;
mod routes;
mod scales;
mod shell;
mod shell_route;
mod staircase;
mod surroundings;

pub use against::{Comparison, Reference, SampledCheck};
pub use decomposition::Decomposition;
pub(crate) use decomposition::Findings;
pub use field_options::{FIELD_OPTIONS, FieldOption, OptionForm};
pub(crate) use input::{FieldInput, Visited, Visitor, decompose_with_cuts, visit_sources};
pub use input::{SourceSweep, decompose};
pub use options::DecomposeOptions;
pub use origin::OriginRule;
pub use point::DecomposedPoint;
pub use shell::ShellComparison;
