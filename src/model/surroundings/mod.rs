//! What is around a particle: a uniform host, or a host on a stack of films and a substrate.
//!
//! [`Surroundings`] describe that for every wavelength. At one wavelength they are a `Stack`, which
//! gives the plane waves that any incident wave makes in the host; theory (37). A uniform host is the
//! stack whose substrate is the host itself.

mod description;
mod stack;

pub use description::{Film, Substrate, SubstrateSide, Surroundings};
pub(crate) use stack::{HalfSpace, HostWave, Lighting, LinearPolarisation, Stack};
