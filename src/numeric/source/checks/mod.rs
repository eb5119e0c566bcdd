//! Tests of whether a source is what it is said to be: a whole model and not half of one, or one
//! cell of an array.

mod halves;
mod tiling;

pub(crate) use tiling::SAME_LENGTH;
