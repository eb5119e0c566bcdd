//! Closed forms for every term of the Cartesian series of a layered sphere.
//!
//! A Mie coefficient is an integral of the inner wave times ψ_l(x); theory (10). Its term s has one
//! monomial of ψ_l in its place, and integration by parts then leaves only the values of the wave
//! at the interfaces; theory (16). So a term is a sum over the edges of the layers, with no
//! quadrature.
//!
//! `antiderivative` gives the factors of those values, `terms` adds up the edges, and `rounding`
//! bounds what that sum loses in floating point.

mod antiderivative;
mod forms;
mod remainder;
mod rounding;
mod terms;

pub use forms::ClosedForms;
pub(crate) use rounding::Rounding;
