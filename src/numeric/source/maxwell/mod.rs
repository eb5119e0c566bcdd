//! What the derivatives of a field say of it: the measurements behind the checks against Maxwell's
//! equations, and the shell route.
//!
//! A [`NodeField`] gives E and ε at any node of a grid. `grid_fit` finds from it the ε with which E
//! solves the wave equation, `divergence` compares the ways to pair components with axes, and
//! `walls` tests the mirrors. `surface_fit` finds ε and µ from E and H on a closed surface. A
//! [`Shell`] is such a surface, made from E in the outer layers of a grid.
//!
//! Nothing is judged here; that is the job of [`maxwell`](crate::maxwell).

mod divergence;
mod grid_fit;
mod nodes;
mod shell;
mod stencil;
mod surface_fit;
mod walls;

pub(crate) use divergence::Pairing;
pub(crate) use grid_fit::{GridFit, WaveFit, is_same_material};
pub(crate) use nodes::NodeField;
pub use shell::Route;
pub(crate) use shell::{Shell, ShellGrid, ShellNodes};
pub(crate) use surface_fit::{ConstantFit, SurfaceSums};
