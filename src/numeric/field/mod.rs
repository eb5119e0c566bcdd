//! E, H and J of a solved sphere, from the whole Mie series; theory (3).
//!
//! `points` sums the series at any positions. `current` sums it at the nodes of the cubature, where
//! the nodes of one shell share their radial functions. That is the numerical route of the
//! verifier. Under other light than x̂ exp(ikz), `lit_series` and `lit_current` do the same with every m.

mod current;
mod integrate;
mod lit_current;
mod lit_series;
mod plane;
mod point_file;
mod points;
mod series;

pub(crate) use plane::symmetric_node;
pub use plane::{FieldMap, Plane};
pub use point_file::read_points_nm;
pub use points::Field;
