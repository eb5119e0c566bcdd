//! E, H and J of a solved sphere, from the whole Mie series.

mod current;
mod plane;
mod points;

pub use plane::{FieldMap, Plane};
pub use points::Field;
