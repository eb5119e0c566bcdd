//! Radiation patterns: the far field of a sphere or of any field, whole or of chosen multipoles.
//!
//! A sphere's pattern is its series S₁ and S₂; theory (30). That of a field is the Fourier integral
//! of its current, which needs no expansion; theory (24). Single multipoles radiate as in theory
//! (26).
//!
//! ```
//! use anapole::pattern::{self, PatternOptions};
//! use anapole::{Case, Sphere};
//!
//! // At an anapole the Cartesian and the toroidal dipole radiate alike, and cancel.
//! let case = Case::new(Sphere::new(["100:3.5".parse()?], 1.0)?, "461.948".parse()?);
//! let mut options = PatternOptions::default();
//! options.multipoles = vec!["a1c".parse()?, "a1c+a1t".parse()?];
//! let forward = &pattern::of_sphere(&case, &options)?[0];
//! let [alone, together] = [0, 1].map(|sum| forward.multipoles[sum].differential_nm2);
//! assert!(together < 1e-9 * alone);
//! # Ok::<(), anapole::Error>(())
//! ```

mod angles;
mod field;
mod options;
mod point;
mod sphere;
mod sum;

pub use angles::Angles;
pub use field::{FieldPattern, of_field};
pub(crate) use field::{FieldRadiator, visit_radiators};
pub(crate) use options::PatternAngles;
pub use options::PatternOptions;
pub use point::{PartialField, PatternPoint};
pub use sphere::of_sphere;
pub(crate) use sphere::{SphereRadiator, SphereSweep};
pub use sum::MultipoleSum;
