//! Light as a sum of vector spherical harmonics.

mod harmonics;
mod heading;

pub(crate) use harmonics::VectorHarmonics;
pub(crate) use heading::WaveHeading;
