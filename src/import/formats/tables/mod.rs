//! Small files of named numbers, such as a script's results: CSV, JSON, `.npz`, `.mat` or HDF5.

mod delimited;
mod json;

use std::path::Path;

use super::arrays;
use super::named::NamedArray;
use crate::base::error::{Error, Result};
use crate::base::text;
use crate::import::vocabulary::Container;

const MOST_MEGABYTES: u64 = 64;

/// Everything in the file. The header of a table is the line with a name that `is_known`.
pub(crate) fn read_named_arrays(
    path: &Path,
    is_known: fn(&str) -> bool,
) -> Result<Vec<NamedArray>> {
    match Container::of(path)? {
        Container::Arrays(container) => arrays::read_all(path, container),
        Container::Vtu => Err(Error::content(
            path,
            "this is XML; save results as CSV, JSON, .npz or .mat",
        )),
        Container::Text => {
            let source = text::read_small(path, MOST_MEGABYTES)?;
            if source.trim_start().starts_with(['{', '[']) {
                json::parse(&source).map_err(|cause| Error::content(path, cause))
            } else {
                delimited::parse(path, &source, is_known)
            }
        }
    }
}
