//! Runs both routes and judges their agreement. Only here do the two wings meet.

mod amplitudes;
mod by_name;
mod caveats;
mod check;
pub(crate) mod compare;
mod point;
mod summary;
mod sweep;

pub(crate) use amplitudes::moment_as_coefficients;
pub(crate) use by_name::ByName;
pub use check::{Check, Verdict};
pub(crate) use compare::DIPOLE_CHECKS;
pub use compare::compare;
pub use point::{VerifyOptions, VerifyPoint};
pub use summary::{VerifySummary, WorstCase};
pub use sweep::{Verification, verify};
