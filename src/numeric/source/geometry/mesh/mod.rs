//! Finite-element meshes: their cells, shape functions and quadrature rules.
//!
//! Within a cell, the field is interpolated from the nodes by the cell's own shape functions.
//! `accuracy` chooses for each cell the lowest degree of rule that integrates the kernels over it;
//! "Meshes" in `docs/theory.md`.

mod accuracy;
mod cells;
mod cubic;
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
