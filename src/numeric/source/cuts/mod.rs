//! Pictures of ε and |J| on three planes through a source, which show a user what was read.

mod canvas;
mod painting;

pub(crate) use canvas::{Cut, Cuts};
