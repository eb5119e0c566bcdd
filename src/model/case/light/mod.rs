//! The light that falls on a particle.

mod direction;

pub use direction::{Direction, Polarisation};
