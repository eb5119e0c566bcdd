//! What both routes start from: the case that a user describes, the Mie solution of a sphere, and
//! the tensors and conventions in which results are given.

pub(crate) mod case;
pub(crate) mod incident;
pub(crate) mod mie;
pub(crate) mod surroundings;
pub mod tensors;
