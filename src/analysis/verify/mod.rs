//! Runs both routes on one sphere, and judges whether they agree.
//!
//! The moments of the quadrature are first turned into Mie coefficients; theory (14). Each is then
//! set beside its closed form as a complex number, and so are the components that should vanish. A
//! check agrees if the difference is within the tolerance plus what rounding explains. A large
//! error of the quadrature makes it inconclusive, and never widens the tolerance.

mod amplitudes;
mod by_name;
mod caveats;
mod check;
pub(crate) mod compare;
mod excitation;
mod point;
mod summary;
mod sweep;

pub(crate) use amplitudes::moment_as_coefficients;
pub(crate) use by_name::ByName;
pub use check::{Check, Verdict};
pub(crate) use compare::DIPOLE_CHECKS;
pub use compare::compare;
pub(crate) use excitation::Excitation;
pub use point::{VerifyOptions, VerifyPoint};
pub use summary::{VerifySummary, WorstCase};
pub use sweep::{Verification, verify};
