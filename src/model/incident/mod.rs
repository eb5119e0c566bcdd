//! Any light as a sum of vector spherical harmonics, with the coefficients p_lm and q_lm.
//!
//! A sphere mixes neither l nor m, so it multiplies p_lm by a_l and q_lm by b_l; theory (40). Both
//! routes start from these coefficients, as they do from the Mie solution.
//!
//! `waves`, `beam` and `emitter` each give their own field at any point, and their `coefficients`.
//! `light` joins them under one name, and `ring` sums a series on a circle of latitude.

mod beam;
mod coefficients;
mod emitter;
mod harmonics;
mod heading;
mod light;
mod ring;
mod rotation;
mod waves;

pub(crate) use coefficients::LightCoefficients;
pub(crate) use harmonics::VectorHarmonics;
pub(crate) use heading::WaveHeading;
pub(crate) use light::IncidentLight;
pub(crate) use ring::{OrderWeights, RingSeries};
pub(crate) use rotation::rotate;
