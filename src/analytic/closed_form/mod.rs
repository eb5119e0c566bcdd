//! Closed forms for every term of the Cartesian series of a layered sphere.

mod antiderivative;
mod forms;
mod remainder;
mod rounding;
mod terms;

pub use forms::ClosedForms;
pub(crate) use rounding::Rounding;
