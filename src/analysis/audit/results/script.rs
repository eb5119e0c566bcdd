//! The arrays of a script, as it gave them.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::names::ResultName;
use crate::base::error::{Error, Result, refuse};
use crate::import::{NamedArray, read_named_arrays};

/// A script's moments or cross sections by name, with one row for each frequency of its field.
///
/// `p` is Nf × 3 and `Qe` is Nf × 3 × 3, or each component is a list, such as `Qe_xy`. A cross
/// section has a `C` before the name, and is in m² unless it ends in `_nm2`. A power has an `I` there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ScriptResults {
    pub(super) arrays: Vec<NamedArray>,
    path: Option<PathBuf>,
}

impl ScriptResults {
    /// From CSV, a table of COMSOL, JSON, `.npz`, `.mat` or HDF5.
    ///
    /// # Errors
    /// Fails if the file cannot be read, or is a table with a damaged row.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self {
            arrays: read_named_arrays(path, |name| ResultName::of(name).is_some())?,
            path: Some(path.into()),
        })
    }

    /// Adds an array, whose `values` have the last axis running fastest.
    ///
    /// # Errors
    /// Fails if the number of `values` does not fit the `shape`.
    pub fn insert(&mut self, name: &str, shape: &[usize], values: Vec<Complex64>) -> Result<()> {
        if shape.iter().copied().fold(1, usize::saturating_mul) != values.len() {
            refuse!(
                "`{name}` has {} values for the shape {shape:?}; give one for each element",
                values.len()
            );
        }
        self.arrays.push(NamedArray {
            name: name.to_owned(),
            shape: shape.into(),
            values: Some(values),
        });
        Ok(())
    }

    /// Whether they are a table of COMSOL, by the lines above its header.
    pub(crate) fn are_from_comsol(&self) -> bool {
        let has_line = |start: &str| {
            let mut notes = self.arrays.iter().filter(|array| array.values.is_none());
            notes.any(|note| note.name.trim_start_matches('"').starts_with(start))
        };
        has_line("% Version") && (has_line("% Model") || has_line("% Table"))
    }

    /// The path of their file, or else a word for them.
    pub(crate) fn name(&self) -> String {
        let path = self.path.as_deref();
        path.map_or("results".into(), |path| path.to_string_lossy().into_owned())
    }

    /// Gives a fault of these results the path of their file, if they have one.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.path {
            Some(path) => match error {
                Error::Source { cause, .. } => Error::content(path, cause),
                other => other.in_file(path),
            },
            None => error,
        }
    }
}
