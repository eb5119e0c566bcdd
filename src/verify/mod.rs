//! Runs both routes and judges their agreement. Only here do the two wings meet.

mod check;
mod point;
mod summary;

pub use check::{Check, Verdict, compare};
pub(crate) use check::{as_map, dipole_amplitudes, split_harmonics};
pub use point::{Verification, VerifyOptions, VerifyPoint, verify};
pub use summary::{VerifySummary, WorstCase};
