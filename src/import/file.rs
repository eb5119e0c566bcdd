//! A file that has been read, and lends one parameter set after another as a source.

use std::fmt;
use std::path::{Path, PathBuf};

use super::formats::{Contents, FilePoints, Progress, ReadRequest, arrays, columns, vtu};
use super::options::{Fallbacks, ImportOptions};
use super::resolve::{LoadedSet, Reading, lend, volumes};
use super::variables::{Ledger, PointsMayBe};
use super::vocabulary::{Container, FileQuantity};
use crate::base::error::{Error, Result};
use crate::base::warning::Warning;
use crate::numeric::source::{BoxFault, Source, VectorAreas};

/// A solver's output, in any layout that [`decompose`](crate::decompose) reads.
///
/// Memory holds one frequency or parameter set at a time; the others wait in a temporary file.
/// See [the module](super) for an example.
pub struct FieldFile {
    path: PathBuf,
    contents: Contents,
    /// The sets that have been lent so far.
    lent: usize,
    /// The columns of the latest one.
    loaded: LoadedSet,
}

impl fmt::Debug for FieldFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("FieldFile")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

impl FieldFile {
    /// Reads a file, with `options` for what it does not say.
    pub fn open(path: impl AsRef<Path>, options: &ImportOptions) -> Result<Self> {
        Self::open_with(path.as_ref(), options, Fallbacks::default(), &mut |_, _| ())
    }

    /// `progress` hears of bytes read and bytes in all.
    pub(crate) fn open_with(
        path: &Path,
        options: &ImportOptions,
        fallbacks: Fallbacks,
        progress: &mut (dyn FnMut(usize, usize) + Send),
    ) -> Result<Self> {
        let request = ReadRequest {
            path,
            options,
            fallbacks,
            points_may_be: PointsMayBe::Anything,
        };
        options.selection.check()?;
        let mut contents = read(request, progress)?;
        let weights = volumes::settle(path, &mut contents, options.weights)?;
        let settings = &mut contents.settings;
        let ledger = Ledger::of(&contents.description.items, settings.has_own_wavelength);
        settings.reading.weights = weights;
        settings.reading.samples += contents.points.count();
        settings.reading.unused = ledger.unused;
        settings
            .warnings
            .extend(ledger.doubts.into_iter().map(Warning::general));
        Ok(Self {
            path: path.into(),
            contents,
            lent: 0,
            loaded: LoadedSet::default(),
        })
    }

    /// The number of sources in all: one for each frequency or parameter set that was chosen.
    pub fn count(&self) -> usize {
        self.contents.settings.sets.len()
    }

    /// How the file was understood. Of the skipped points, it counts those without coordinates.
    pub fn reading(&self) -> &Reading {
        &self.contents.settings.reading
    }

    /// Doubts about the file as a whole.
    pub fn warnings(&self) -> &[Warning] {
        &self.contents.settings.warnings
    }

    /// The next frequency or parameter set, in the file's order; nothing after the last.
    pub fn next_source(&mut self) -> Result<Option<Source<'_>>> {
        self.loaded = LoadedSet::default();
        let Some(&set) = self.contents.settings.sets.get(self.lent) else {
            return Ok(None);
        };
        self.lent += 1;
        let is_last = self.lent == self.count();
        let contents = &mut self.contents;
        self.loaded = LoadedSet::take(contents, set.number, is_last)?;
        let fault = |cause| Error::content(&self.path, cause);
        self.loaded.check_loss_is_given_once().map_err(fault)?;
        if let Some(weights_nm3) = self.loaded.real(FileQuantity::Weight.whole()) {
            volumes::check_weights(weights_nm3, &contents.points).map_err(fault)?;
        }
        let source = lend(&self.contents, &self.loaded, set);
        source.map(Some).map_err(|error| error.in_file(&self.path))
    }

    /// Gives a fault of one of this file's sources its path and its line.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match error {
            Error::Source { point, cause } => {
                let line = point.and_then(|point| self.contents.points.line(point));
                Error::located(&self.path, line, cause)
            }
            other => other,
        }
    }
}

fn read(request: ReadRequest, progress: Progress) -> Result<Contents> {
    let mut contents = match Container::of(request.path)? {
        Container::Text => columns::read(request, progress),
        Container::Arrays(container) => arrays::read(request, container),
        Container::Vtu => vtu::read(request),
    }?;
    if let FilePoints::Surface(points) = &mut contents.points
        && !contents.description.has_any(FileQuantity::Normal)
    {
        match VectorAreas::of_box(&points.positions_nm) {
            Ok(areas) => points.areas = Some(areas),
            Err(BoxFault::Damaged(cause)) => return Err(Error::content(request.path, cause)),
            // E and H without a material may as well fill a volume, which only the points show.
            Err(BoxFault::NoBox) => {
                drop(contents);
                let points_may_be = PointsMayBe::NoBox;
                return read(
                    ReadRequest {
                        points_may_be,
                        ..request
                    },
                    progress,
                );
            }
        }
    }
    Ok(contents)
}
