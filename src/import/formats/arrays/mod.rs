//! Files of named arrays: NumPy archives, MAT files and HDF5.
//!
//! The module of each container lists its variables in a `Catalogue`, and can stream the bytes of
//! any one. The rest is the same for all. `selection` chooses among variables with similar names,
//! `layout` and `spread` match the axes of each to x, y, z and the frequency, and the `Sorter`
//! splits its numbers into columns.
//!
//! The layouts of `openems` and `tidy3d` are first `assembled` into such arrays, in memory.

mod assembled;
mod catalogue;
mod dimensions;
mod entry;
mod hdf5;
mod layout;
mod mat5;
mod mat5_elements;
mod npy_header;
mod npz;
mod openems;
mod reader;
mod selection;
mod sorter;
mod spread;
mod tidy3d;

use std::path::Path;

use super::named::NamedArray;
use super::reader::Arrays;
use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::import::options::ImportOptions;
use crate::import::vocabulary::{ArrayContainer, Container, Profile, RunLog};
use assembled::Assembled;
use catalogue::Catalogue;
pub(super) use openems::files_of_box;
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

fn reader<'a>(
    path: &'a Path,
    container: ArrayContainer,
    catalogue: Catalogue<'a>,
) -> ArrayReader<'a> {
    let names = catalogue.entries.iter().map(|entry| entry.name.as_str());
    let profile = Profile::by_names(Container::Arrays(container), names);
    ArrayReader::new(path, profile, catalogue)
}

/// Nothing unless the file has a solver's own layout. A user who names its arrays gets them as they are.
fn assemble(
    path: &Path,
    catalogue: &Catalogue,
    options: &ImportOptions,
) -> Result<Option<Assembled>> {
    if !options.assignments.is_empty() {
        return Ok(None);
    }
    if openems::is_dump(catalogue) {
        return openems::assemble(path, catalogue).map(Some);
    }
    let Some(description) = tidy3d::description(catalogue) else {
        return Ok(None);
    };
    tidy3d::assemble(path, catalogue, &description, options.monitor.as_deref()).map(Some)
}

pub(super) fn open<'a>(
    path: &'a Path,
    container: ArrayContainer,
    options: &ImportOptions,
) -> Result<Arrays<'a>> {
    let mut catalogue = catalogue(path, container)?;
    let mut doubts = Vec::new();
    if let Some(assembled) = assemble(path, &catalogue, options)? {
        if options.axes.is_some() {
            let cause = message![
                "the solver's layout fixes the order of its axes; drop ",
                Setting::Axes
            ];
            return Err(Error::content(path, cause));
        }
        (catalogue, doubts) = assembled.into_catalogue();
    } else if openems::is_dump(&catalogue) {
        openems::name_dimensions(&mut catalogue);
    }
    let mut reader = reader(path, container, catalogue);
    reader.doubts = doubts;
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
    let reader = reader(path, container, catalogue(path, container)?);
    (0..reader.catalogue.entries.len())
        .map(|index| reader.read_whole(index))
        .collect()
}
