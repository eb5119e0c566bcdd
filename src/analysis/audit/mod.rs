//! Sets a script's multipoles beside this library's, and says what is wrong with them.
//!
//! The script's arrays are recognised by their names, and compared with the right tensors under
//! each convention. For a quantity that differs, the audit tries known mistakes in turn, such as a
//! constant factor or a forgotten host, and reports the one that reproduces the script's values.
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

mod factors;
mod finding;
mod fit;
mod moments;
mod names;
mod observations;
mod probe;
mod results;
mod run;
mod sections;
mod variations;

pub use finding::{AuditedQuantity, Finding, FindingKind};
pub use probe::Probe;
pub use results::ScriptResults;
pub(crate) use run::audit_with;
pub use run::{Audit, AuditOptions, audit};
