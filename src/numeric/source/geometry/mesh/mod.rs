//! Finite-element meshes: their cells, shape functions and quadrature rules.

mod accuracy;
mod cells;
mod kinds;
mod rules;
mod shapes;

pub(crate) use accuracy::CellAccuracy;
pub(crate) use accuracy::CellSize;
pub use cells::Mesh;
pub(crate) use cells::{CellFault, MeshCell};
pub use kinds::CellKind;
pub(crate) use rules::{ShapeTable, quadrature_rule};
pub(crate) use shapes::cube_to_cell;
