//! HDF5 files, and the MAT files of version 7.3 that are such.
//!
//! The crate `hdf5-pure` reads types, shapes and attributes, from a `translation` of the file into
//! the versions that it knows. What it does not hand out is read by `raw`. From both, `listing` makes
//! the entries, and this module streams the numbers of any one.

mod attributes;
mod chunks;
mod entry_source;
mod listing;
mod objects;
mod raw;
mod translation;
mod types;

use std::io::{self, BufReader, Seek, SeekFrom};
use std::path::Path;

use hdf5_pure::{ChunkIndex, Dataset, File, Layout};

use super::catalogue::{ArrayFile, Catalogue};
use super::entry::ArrayEntry;
use super::sorter::Sorter;
use crate::base::cancel;
use crate::base::error::{Error, Result};
use crate::import::vocabulary::Part;
use chunks::ChunkedDataset;
use entry_source::{BEST_COMPRESSION, DatasetSource, EntrySource, unreadable};
use raw::{ChunkLayout, Header, RawFile};
use translation::TranslatedFile;

/// Elements to read at a time, unless one frequency or one chunk has more.
const WINDOW: usize = 1 << 20;
/// The same, where that keeps the file's chunks whole.
const LARGEST_WINDOW: usize = 16 * WINDOW;
/// The crate parses a type by recursion, and a message of 64 kB can nest some thousands of them.
const LISTING_STACK: usize = 256 << 20;

struct Hdf5File<'a> {
    path: &'a Path,
    size: u64,
    file: File,
    /// For each entry.
    sources: Vec<EntrySource>,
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
    let file = File::from_source(source).map_err(unreadable(path))?;
    let raw = RawFile::open(path, file.superblock()).map_err(Error::reading(path))?;
    let listing = listing::list(path, &file, &raw)?;
    let hdf5 = Hdf5File {
        path,
        size: raw.size,
        file,
        sources: listing.sources,
    };
    Ok((hdf5, listing.entries))
}

impl Hdf5File<'_> {
    /// Nothing where the crate has to unpack the dataset.
    fn chunks(
        &self,
        dataset: &Dataset,
        source: &DatasetSource,
    ) -> io::Result<Option<ChunkedDataset>> {
        // Several datasets are read at once, so each has a handle of its own.
        let raw = RawFile::open(self.path, self.file.superblock())?;
        let layout = ChunkLayout::of(&raw, &Header::read(&raw, source.address)?)?;
        ChunkedDataset::new(&raw, dataset, &layout, source.element.size)
    }

    fn read_dataset(&self, source: &DatasetSource, sorter: &mut Sorter) -> Result<()> {
        let path = self.path;
        let element = &source.element;
        let dataset = self.file.dataset(&source.path).map_err(unreadable(path))?;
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
        let chunked = self.chunks(&dataset, source).map_err(unreadable(path))?;
        if chunked.is_none() && matches!(dataset.chunk_index(), Ok(Some(ChunkIndex::BTreeV2))) {
            let message = format!(
                "`{}` can grow along two axes, and part of it was never written, or its \
                 compression is not gzip; write all of it, and compress it with gzip",
                sorter.entry.name
            );
            return Err(Error::content(path, message));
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
            EntrySource::Dataset(source) => self.read_dataset(source, sorter),
            EntrySource::OtherFiles => {
                let message = format!(
                    "the numbers of `{}` are stored in other files, which are not opened; \
                     copy them into an ordinary dataset",
                    sorter.entry.name
                );
                Err(Error::content(self.path, message))
            }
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
