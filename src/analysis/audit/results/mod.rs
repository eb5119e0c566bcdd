//! What a script gave, as it gave it, and what that means.
//!
//! Each array is recognised by its `names` and `units`, and then sorted into `observations`.

mod names;
mod observations;
mod recognition;
mod script;
mod units;

pub(super) use names::{Measure, PowerUnit};
pub(super) use observations::{Observation, Observations, Observed};
pub use recognition::ResultAssignment;
pub use script::ScriptResults;
