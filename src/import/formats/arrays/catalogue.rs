//! The variables of a file of arrays, as its reader lists them before any is read.

use std::path::Path;

use super::entry::ArrayEntry;
use super::sorter::Sorter;
use crate::base::error::{Error, Result};

/// Variables in one file. Links in a damaged one could make them endless.
pub(super) const MOST_ENTRIES: usize = 10_000;
/// Structs or groups within each other.
pub(super) const MOST_DEPTH: usize = 16;

pub(super) trait ArrayFile: Sync {
    /// Streams the elements of the entry at `place` of its catalogue into `sorter`.
    fn read(&self, index: usize, sorter: &mut Sorter) -> Result<()>;
}

pub(super) struct Catalogue<'a> {
    pub entries: Vec<ArrayEntry>,
    pub file: Box<dyn ArrayFile + 'a>,
}

pub(super) fn too_many_entries(path: &Path) -> Error {
    let message = format!(
        "the file has more than the limit of {MOST_ENTRIES} variables, or {MOST_DEPTH} levels of \
         them; save only what is needed"
    );
    Error::content(path, message)
}

/// Whether MATLAB or Lumerical keeps its own books in a group, which is then listed as one.
pub(super) fn is_bookkeeping(name: &str) -> bool {
    ["#refs#", "#subsystem#", "Lumerical_dataset"]
        .iter()
        .any(|end| name.ends_with(end))
}
