//! Step 1 of reading a field: from the bytes of a file to named arrays.

pub(crate) mod arrays;
pub(crate) mod columns;
mod contents;
mod encoding;
mod lattice;
mod named;
mod points;
mod store;
mod tables;
pub(crate) mod vtu;

pub(crate) use contents::{Contents, Progress, ReadRequest};
pub(crate) use named::NamedArray;
pub(crate) use points::{FilePoints, SurfacePoints};
pub(crate) use store::LoadedColumn;
pub(crate) use tables::read_named_arrays;
