//! Reasons to doubt a result, as data and in words.
//!
//! A [`Doubt`] holds the figures of one such reason, so that a program can act on it. A [`Warning`]
//! adds its wavelength in a sweep, and displays as a sentence with a remedy.

mod contradiction;
mod doubt;
mod located;
mod unused;
mod words;

pub use contradiction::Contradiction;
pub use doubt::Doubt;
pub use located::Warning;
pub(crate) use located::{merge_repeats, texts};
pub use unused::{Likeness, Unused};
