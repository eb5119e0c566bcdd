//! HDF5 files, and the MAT files of version 7.3 that are such.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{BufReader, Seek, SeekFrom};
use std::path::Path;

use hdf5_pure::{AttrValue, ChunkIndex, Dataset, File, Group, Layout};

use super::catalogue::{
    ArrayFile, Catalogue, MOST_DEPTH, MOST_ENTRIES, is_bookkeeping, too_many_entries,
};
use super::entry::{ArrayEntry, EntryContent, MemoryOrder};
use super::hdf5_attributes::{
    Attributes, DimensionNames, Meaning, is_bookkeeping_attribute, numbers_of,
};
use super::hdf5_chunks::ChunkedDataset;
use super::hdf5_headers::TranslatedFile;
use super::hdf5_types::members;
use super::sorter::Sorter;
use crate::base::cancel;
use crate::base::error::{Error, Result};
use crate::import::formats::encoding::Element;
use crate::import::vocabulary::Part;

/// Elements to read at a time, unless one frequency or one chunk has more.
const WINDOW: usize = 1 << 20;
/// The same, where that keeps the file's chunks whole.
const LARGEST_WINDOW: usize = 16 * WINDOW;
/// Deflate packs no better than about 1,030 to 1.
const BEST_COMPRESSION: u64 = 1100;
/// The crate parses a type by recursion, and a message of 64 kB can nest some thousands of them.
const LISTING_STACK: usize = 256 << 20;
/// MATLAB's classes that are stored as integers, and are no numbers.
const NOT_NUMBERS: [&str; 3] = ["char", "string", "function_handle"];

/// Where the numbers of an entry are.
enum EntrySource {
    Dataset { name: String, element: Element },
    Attribute(Vec<f64>),
    Nowhere,
}

struct Hdf5File<'a> {
    path: &'a Path,
    size: u64,
    file: File,
    /// For each entry.
    sources: Vec<EntrySource>,
    dimension_names: DimensionNames,
}

fn unreadable<E: Display>(path: &Path) -> impl Fn(E) -> Error + '_ {
    move |error| {
        let message = format!(
            "the HDF5 data cannot be read ({error}); \
             if the file is not truncated, save it with -v7 or as .npz"
        );
        Error::content(path, message)
    }
}

/// With the axes as HDF5 has them: the last runs fastest.
pub(super) fn open(path: &Path) -> Result<Catalogue<'_>> {
    let builder = std::thread::Builder::new().stack_size(LISTING_STACK);
    let (hdf5, entries) = std::thread::scope(|scope| {
        let listing = builder
            .spawn_scoped(scope, || list(path))
            .map_err(Error::reading(path))?;
        // The crate does not foresee every false header.
        listing
            .join()
            .unwrap_or_else(|_| Err(unreadable(path)("a header is damaged")))
    })?;
    cancel::check()?;
    Ok(Catalogue {
        entries,
        file: Box::new(hdf5),
    })
}

fn list(path: &Path) -> Result<(Hdf5File<'_>, Vec<ArrayEntry>)> {
    let source = TranslatedFile::open(path).map_err(Error::reading(path))?;
    let mut hdf5 = Hdf5File {
        path,
        size: source.size,
        file: File::from_source(source).map_err(unreadable(path))?,
        sources: Vec::new(),
        dimension_names: DimensionNames::default(),
    };
    let mut entries = Vec::new();
    hdf5.list_group(&hdf5.file.root(), "", 0, &mut entries)?;
    hdf5.dimension_names.apply(&mut entries);
    Ok((hdf5, entries))
}

impl Hdf5File<'_> {
    fn add(
        &mut self,
        entry: ArrayEntry,
        source: EntrySource,
        entries: &mut Vec<ArrayEntry>,
    ) -> Result<()> {
        if entries.len() >= MOST_ENTRIES {
            return Err(too_many_entries(self.path));
        }
        entries.push(entry);
        self.sources.push(source);
        Ok(())
    }

    fn list_group(
        &mut self,
        group: &Group,
        name: &str,
        depth: usize,
        entries: &mut Vec<ArrayEntry>,
    ) -> Result<()> {
        if depth > MOST_DEPTH {
            return Err(too_many_entries(self.path));
        }
        let count_before = entries.len();
        let full_name = |leaf: &str| {
            if name.is_empty() {
                leaf.to_owned()
            } else {
                format!("{name}/{leaf}")
            }
        };
        for (leaf, dataset) in group.iter_datasets().map_err(unreadable(self.path))? {
            self.list_dataset(&dataset, &full_name(&leaf), entries)?;
        }
        for (leaf, inner) in group.iter_groups().map_err(unreadable(self.path))? {
            if is_bookkeeping(&leaf) {
                self.add(
                    ArrayEntry::other(full_name(&leaf)),
                    EntrySource::Nowhere,
                    entries,
                )?;
            } else {
                self.list_group(&inner, &full_name(&leaf), depth + 1, entries)?;
            }
        }
        self.list_attributes(name, group.attrs().map_err(unreadable(self.path))?, entries)?;
        if entries.len() == count_before && depth > 0 {
            self.add(
                ArrayEntry::other(name.to_owned()),
                EntrySource::Nowhere,
                entries,
            )?;
        }
        Ok(())
    }

    fn list_dataset(
        &mut self,
        dataset: &Dataset,
        name: &str,
        entries: &mut Vec<ArrayEntry>,
    ) -> Result<()> {
        let mut attributes = dataset.attrs().map_err(unreadable(self.path))?;
        let class = attributes.get("MATLAB_class").and_then(AttrValue::as_str);
        let has_no_numbers = class.is_some_and(|class| NOT_NUMBERS.contains(&class))
            || attributes.contains_key("MATLAB_empty");
        let (Ok(datatype), Ok(shape), false) =
            (dataset.datatype(), dataset.shape(), has_no_numbers)
        else {
            return self.add(
                ArrayEntry::other(name.to_owned()),
                EntrySource::Nowhere,
                entries,
            );
        };
        let types = dataset.attr_datatypes().map_err(unreadable(self.path))?;
        self.dimension_names.note(name, &attributes);
        let meaning = Meaning::take_from(&mut attributes, types.contains_key("DIMENSION_LIST"));
        for member in members(&datatype) {
            let member_name = format!("{name}{}", member.suffix);
            let Some(element) = member.element else {
                self.add(
                    ArrayEntry::other(member_name),
                    EntrySource::Nowhere,
                    entries,
                )?;
                continue;
            };
            let content = EntryContent::numbers(element.is_complex());
            let mut entry = ArrayEntry::new(member_name, &shape, MemoryOrder::RowMajor, content);
            entry.unit = meaning.unit.clone();
            entry.scaling = meaning.scaling.clone();
            entry.dimensions = meaning.dimensions.clone();
            if entry.len().saturating_mul(element.size) as u64 / BEST_COMPRESSION > self.size {
                entry.damage = Some("it claims more data than the file can hold".to_owned());
            }
            let name = name.to_owned();
            self.add(entry, EntrySource::Dataset { name, element }, entries)?;
        }
        self.list_attributes(name, attributes, entries)
    }

    fn list_attributes(
        &mut self,
        owner: &str,
        attributes: Attributes,
        entries: &mut Vec<ArrayEntry>,
    ) -> Result<()> {
        for (key, value) in BTreeMap::from_iter(attributes) {
            if is_bookkeeping_attribute(&key) {
                continue;
            }
            let name = format!("{owner}@{key}");
            match numbers_of(&value) {
                Some(numbers) => {
                    let shape = [numbers.len() as u64];
                    let entry = ArrayEntry::new(
                        name,
                        &shape,
                        MemoryOrder::RowMajor,
                        EntryContent::Attribute,
                    );
                    self.add(entry, EntrySource::Attribute(numbers), entries)?;
                }
                None => self.add(ArrayEntry::other(name), EntrySource::Nowhere, entries)?,
            }
        }
        Ok(())
    }

    fn read_dataset(&self, name: &str, element: &Element, sorter: &mut Sorter) -> Result<()> {
        let path = self.path;
        let dataset = self.file.dataset(name).map_err(unreadable(path))?;
        let shape = dataset.shape().map_err(unreadable(path))?;
        let count = shape.iter().copied().fold(1, u64::saturating_mul) as usize;
        let mut raw_file = std::fs::File::open(path).map_err(Error::reading(path))?;
        let chunk_shape = match dataset.layout().map_err(unreadable(path))? {
            Layout::Contiguous {
                address: Some(address),
                size,
            } => {
                if size < count.saturating_mul(element.size) as u64 {
                    return Err(sorter.damaged("it has fewer numbers than its shape says"));
                }
                raw_file
                    .seek(SeekFrom::Start(address))
                    .map_err(|error| sorter.damaged(error))?;
                return sorter.read(element, &mut BufReader::new(raw_file), 0..count);
            }
            Layout::Chunked {
                index: ChunkIndex::BTreeV2,
                ..
            } => {
                let message = format!(
                    "`{name}` can grow along two axes, and its index of chunks cannot be read; \
                     save it with at most one unlimited axis, or without libver=\"latest\""
                );
                return Err(Error::content(path, message));
            }
            Layout::Chunked { chunk_shape, .. } => chunk_shape,
            _ => Vec::new(),
        };
        // The crate allocates what a header claims, so a false one is caught first.
        let chunk_bytes = chunk_shape
            .iter()
            .copied()
            .fold(element.size as u64, u64::saturating_mul);
        if chunk_bytes / BEST_COMPRESSION > self.size {
            return Err(sorter.damaged("it claims more data than the file can hold"));
        }

        // A row is one step along the slowest axis. Windows hold whole chunks where those fit, so
        // that none is unpacked twice.
        let rows = shape.first().map_or(1, |rows| *rows as usize);
        let row_length = count / rows;
        let rows_that_fit = (LARGEST_WINDOW / row_length).max(1);
        let chunk_rows = chunk_shape
            .first()
            .map_or(1, |rows| *rows as usize)
            .clamp(1, rows_that_fit);
        let window_rows = (WINDOW / row_length).max(1).next_multiple_of(chunk_rows);
        let chunked = ChunkedDataset::new(&dataset, element.size);
        for first in (0..rows).step_by(window_rows) {
            let count = window_rows.min(rows - first);
            let bytes = match &chunked {
                Some(chunked) => chunked
                    .read_rows(&mut raw_file, first..first + count)
                    .map_err(unreadable(path))?,
                None => dataset
                    .read_raw_rows(first as u64, count as u64)
                    .map_err(unreadable(path))?,
            };
            let elements = first * row_length..(first + count) * row_length;
            sorter.read(element, &mut &bytes[..], elements)?;
        }
        Ok(())
    }
}

impl ArrayFile for Hdf5File<'_> {
    fn read(&self, position: usize, sorter: &mut Sorter) -> Result<()> {
        match &self.sources[position] {
            EntrySource::Dataset { name, element } => self.read_dataset(name, element, sorter),
            EntrySource::Attribute(numbers) => sorter.take(Part::Real, 0, numbers.clone()),
            EntrySource::Nowhere => Err(sorter.damaged("it has no numbers")),
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        let dataset = self.file.dataset(name).ok()?;
        let is_one = dataset.shape().ok()?.iter().all(|length| *length == 1);
        let fits_file = dataset.element_size().ok()? <= self.size;
        (is_one && fits_file)
            .then(|| dataset.read_string().ok())??
            .pop()
    }
}
