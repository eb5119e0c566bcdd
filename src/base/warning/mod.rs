//! Reasons to doubt a result, as data and in words.

mod doubt;
mod located;
mod unused;
mod words;

pub use doubt::Doubt;
pub use located::Warning;
pub(crate) use located::{merge_repeats, texts};
pub use unused::{Likeness, Unused};
