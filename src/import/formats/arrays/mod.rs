//! Files of named arrays: NumPy archives, MAT files and HDF5.
//!
//! The module of each container lists its variables in a `Catalogue`, and can stream the bytes of
//! any one. The rest is the same for all. `selection` chooses among variables with similar names,
//! `layout` and `spread` match the axes of each to x, y, z and the frequency, and the `Sorter`
//! splits its numbers into columns.

mod catalogue;
mod entry;
mod hdf5;
mod hdf5_chunks;
mod hdf5_headers;
mod hdf5_types;
mod layout;
mod mat5;
mod mat5_elements;
mod npy_header;
mod npz;
mod reader;
mod selection;
mod sorter;
mod spread;

use std::path::Path;

use super::named::NamedArray;
use super::reader::Arrays;
use crate::base::error::Result;
use crate::import::vocabulary::{ArrayContainer, Container, Profile, RunLog};
use catalogue::Catalogue;
use reader::ArrayReader;

fn catalogue(path: &Path, container: ArrayContainer) -> Result<Catalogue<'_>> {
    match container {
        ArrayContainer::Npz => npz::open(path),
        ArrayContainer::Mat5 => mat5::open(path),
        ArrayContainer::Hdf5 => hdf5::open(path),
        ArrayContainer::Mat73 => {
            let mut catalogue = hdf5::open(path)?;
            catalogue
                .entries
                .iter_mut()
                .for_each(entry::ArrayEntry::reverse_axes);
            Ok(catalogue)
        }
    }
}

fn reader(path: &Path, container: ArrayContainer) -> Result<ArrayReader<'_>> {
    let catalogue = catalogue(path, container)?;
    let names = catalogue.entries.iter().map(|entry| entry.name.as_str());
    let profile = Profile::by_names(Container::Arrays(container), names);
    Ok(ArrayReader::new(path, profile, catalogue))
}

pub(super) fn open(path: &Path, container: ArrayContainer) -> Result<Arrays<'_>> {
    let reader = reader(path, container)?;
    Ok(Arrays {
        path,
        profile: reader.profile,
        items: selection::items(&reader.catalogue.entries),
        names_line: None,
        length_unit: None,
        log: RunLog::default(),
        reader: Box::new(reader),
    })
}

/// Every variable of a small file.
pub(super) fn read_all(path: &Path, container: ArrayContainer) -> Result<Vec<NamedArray>> {
    let reader = reader(path, container)?;
    (0..reader.catalogue.entries.len())
        .map(|index| reader.read_whole(index))
        .collect()
}
