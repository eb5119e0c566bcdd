//! What the listing of a file and the reading of its numbers share.

use std::fmt::Display;
use std::path::Path;

use super::raw::Address;
use crate::base::error::Error;
use crate::import::formats::encoding::Element;

/// Deflate packs no better than about 1,030 to 1.
pub(super) const BEST_COMPRESSION: u64 = 1100;

/// Where the numbers of an entry are.
pub(super) enum EntrySource {
    Dataset(DatasetSource),
    Attribute(Vec<f64>),
    /// A virtual dataset, or one with external storage.
    OtherFiles,
    Nowhere,
}

pub(super) struct DatasetSource {
    /// Of hard links.
    pub path: String,
    pub address: Address,
    pub element: Element,
}

pub(super) fn unreadable<E: Display>(path: &Path) -> impl Fn(E) -> Error + '_ {
    move |error| {
        let message = format!(
            "the HDF5 data cannot be read ({error}); \
             if the file is not truncated, save it with -v7 or as .npz"
        );
        Error::content(path, message)
    }
}
