//! E, H and J of a solved sphere, from the whole Mie series.

mod current;
mod plane;
mod point_file;
mod points;
mod series;

pub(crate) use plane::symmetric_node;
pub use plane::{FieldMap, Plane};
pub use point_file::read_points_nm;
pub use points::Field;
