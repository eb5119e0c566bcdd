//! Sets a script's multipoles beside this library's, and says what is wrong with them.
//!
//! The script's arrays are recognised by their names, and compared with the right tensors under
//! each convention. Where they differ, the audit looks for the fewest known mistakes that reproduce
//! them. A mistake may belong to one quantity, such as a constant factor, or to the whole script,
//! such as a rounded speed of light.
//!
//! ```
//! use anapole::audit::{AuditOptions, FindingKind, Probe, ScriptResults, audit};
//! use anapole::tensors::Convention;
//! use anapole::{DecomposeOptions, decompose};
//!
//! // In place of a script: the exact electric dipole's cross section, in m² and twice too large.
//! let probe = Probe::new(1.33)?;
//! let points = decompose(&probe, &DecomposeOptions::default())?.points;
//! let doubled = points.iter().map(|point| 2e-18 * point.multipoles.cross_sections().electric[0]);
//! let mut results = ScriptResults::default();
//! results.insert("Cp", &[points.len()], doubled.map(Into::into).collect())?;
//!
//! let report = audit(&probe, &results, &AuditOptions::default())?;
//! assert_eq!(report.convention, Convention::Alaee);
//! assert_eq!(report.findings[0].kind, FindingKind::Factor);
//! # Ok::<(), anapole::Error>(())
//! ```

mod assessment;
mod conclusion;
mod explanation;
mod factors;
mod field;
mod finding;
mod fit;
mod inheritance;
mod judgement;
mod mistakes;
mod moments;
mod portions;
mod probe;
mod results;
mod run;
mod search;
mod section_meanings;
mod sections;
mod set;
mod traces;

pub(crate) use finding::ComparedValue;
pub use finding::{AuditedQuantity, FactorMeaning, Finding, FindingKind};
pub use probe::Probe;
pub use results::{ResultAssignment, ScriptResults};
pub(crate) use run::audit_with;
pub use run::{Audit, AuditOptions, audit};
