//! A particle on a substrate, with any films between: its far field on both sides, and its balance.
//!
//! The current lies wholly in the host, and already holds the stack's echo. By reciprocity, its far
//! field in any direction is its overlap with the wave that would come in from there. That wave is one
//! or two plane waves in the host, so no Sommerfeld integrals are needed; theory (38) and (39).
//!
//! ```
//! use anapole::source::{Geometry, Source, Values};
//! use anapole::stack::{Substrate, SubstrateSide, Surroundings};
//! use anapole::{Complex64, DecomposeOptions, Wave, decompose};
//!
//! // A vertical dipole 10 nm above glass sends most of its light into the glass.
//! let current = [[Complex64::ZERO, Complex64::ZERO, Complex64::I]];
//! let point = Geometry::points(&[[0.0, 0.0, 10.0]], &[1.0])?;
//! let source = Source::from_current(point, Wave::new(600.0, 1.0)?, Values::components(&current))?;
//!
//! let mut options = DecomposeOptions::default();
//! let glass = Substrate::new("1.5".parse()?, 0.0)?.on_side(SubstrateSide::Below);
//! options.surroundings = Surroundings::on(glass);
//! let stack = decompose(&source, &options)?.points[0].stack.clone().unwrap();
//! assert!(stack.substrate_side_nm2 > 4.0 * stack.host_side_nm2);
//! # Ok::<(), anapole::Error>(())
//! ```

mod overlap;
mod particle;
mod placement;
mod ring_powers;
mod sides;

pub use crate::model::surroundings::{Film, Substrate, SubstrateSide, Surroundings};
pub(crate) use overlap::{Emission, UniformField, WaveHeadings};
pub(crate) use particle::Particle;
pub use particle::StackResponse;
pub(crate) use placement::LitStack;
