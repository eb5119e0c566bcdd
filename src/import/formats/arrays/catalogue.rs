//! The variables of a file of arrays, as its reader lists them before any is read.

use std::path::Path;

use num_complex::Complex64;

use super::entry::ArrayEntry;
use super::sorter::{Sorter, damaged};
use super::spread::Spread;
use crate::base::error::{Error, Result};
use crate::import::formats::store::Store;
use crate::import::vocabulary::{Label, Quantity};
use crate::model::case::limits;

/// Variables in one file. Links in a damaged one could make them endless.
pub(super) const MOST_ENTRIES: usize = 10_000;
/// Structs or groups within each other.
pub(super) const MOST_DEPTH: usize = 16;

pub(super) trait ArrayFile: Sync {
    /// Streams the elements of the entry at `place` of its catalogue into `sorter`.
    fn read(&self, index: usize, sorter: &mut Sorter) -> Result<()>;

    /// The one string that a variable holds, if the container can have such.
    fn text(&self, _name: &str) -> Option<String> {
        None
    }
}

pub(super) struct Catalogue<'a> {
    pub entries: Vec<ArrayEntry>,
    pub file: Box<dyn ArrayFile + 'a>,
}

impl Catalogue<'_> {
    /// The entry with this `index`, as columns of the role that it is labelled with.
    pub fn read(
        &self,
        path: &Path,
        index: usize,
        label: Label,
        spread: Spread,
        factor: f64,
    ) -> Result<Store> {
        let mut sorter = Sorter {
            path,
            entry: &self.entries[index],
            label,
            spread,
            factor,
            store: Store::default(),
        };
        self.file.read(index, &mut sorter)?;
        Ok(sorter.store)
    }

    /// All its elements, in the order of the file.
    pub fn read_list(&self, path: &Path, index: usize) -> Result<Vec<Complex64>> {
        // A host is the plainest thing that may be complex.
        let label = Label::of(Quantity::Host.whole());
        let mut store = self.read(path, index, label, Spread::default(), 1.0)?;
        let mut list = Vec::new();
        if let Some(column) = store.take(label.role, 0, true)? {
            for (index, real) in column.real().iter().enumerate() {
                list.push(Complex64::new(
                    *real,
                    column.imaginary().get(index).copied().unwrap_or(0.0),
                ));
            }
        }
        Ok(list)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name == name)
    }

    /// All elements of an array that the file has to have, with this `shape` if one is given.
    pub fn read_named(
        &self,
        path: &Path,
        name: &str,
        shape: Option<&[usize]>,
    ) -> Result<Vec<Complex64>> {
        let Some(index) = self.find(name) else {
            return Err(damaged(path, format!("it has no `{name}`")));
        };
        let entry = &self.entries[index];
        let fits = shape.is_none_or(|shape| entry.shape == shape) && entry.len() > 0;
        if !fits || entry.damage.is_some() || entry.len() > 3 * limits::POINTS {
            return Err(damaged(
                path,
                format!("`{name}` has the shape {:?}", entry.shape),
            ));
        }
        self.read_list(path, index)
    }

    /// Likewise, of real numbers.
    pub fn read_reals(&self, path: &Path, name: &str) -> Result<Vec<f64>> {
        Ok(self
            .read_named(path, name, None)?
            .into_iter()
            .map(|value| value.re)
            .collect())
    }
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
