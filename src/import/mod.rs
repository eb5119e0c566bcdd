//! Users' files, as weighted samples of a current.
//!
//! A reader turns a file into a [`description::Description`], a [`geometry::Geometry`] and columns
//! in a [`store::Store`]. The settings then fill in what the file leaves open, and each parameter
//! set becomes a [`Frame`].

mod arrays;
mod columns;
mod dataset;
mod description;
mod frame;
mod geometry;
mod lattice;
mod options;
mod role;
mod settings;
mod store;
mod survey;
mod wavelengths;

pub(crate) use dataset::Dataset;
pub(crate) use frame::{Frame, STRIDE};
pub(crate) use options::Context;
pub use options::{Assumption, ImportOptions, Reading, TimeConvention};
