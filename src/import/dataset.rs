//! A file that has been read, and hands out one parameter set after another.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::description::{Description, Format};
use super::geometry::Geometry;
use super::role::Role;
use super::settings::{Settings, Source};
use super::store::Store;
use super::{Assumption, Context, ImportOptions, Reading, arrays, columns};
use crate::error::{Error, Result};

pub(crate) struct Dataset {
    pub(super) description: Description,
    pub(super) settings: Settings,
    pub(super) geometry: Geometry,
    pub(super) store: Store,
    /// Whether the file states how many points it has, which then has been checked.
    pub(super) has_known_count: bool,
}

/// The binary format that a file's first bytes announce; none for text.
fn binary_format(path: &Path) -> Result<Option<Format>> {
    crate::text::check_rereadable(path)?;
    let mut start = Vec::new();
    File::open(path).and_then(|file| file.take(520).read_to_end(&mut start)).map_err(Error::reading(path))?;
    let is_hdf5 = |offset: usize| start.get(offset..).is_some_and(|rest| rest.starts_with(b"\x89HDF"));
    let refusal = match &start[..] {
        [] => "the file is empty; export it again",
        [b'P', b'K', 3, 4, ..] => return Ok(Some(Format::Npz)),
        _ if is_hdf5(512) || is_hdf5(0) || start.starts_with(b"MATLAB 7.3") => return Ok(Some(Format::Mat73)),
        _ if start.starts_with(b"MATLAB 5") => return Ok(Some(Format::Mat5)),
        [0x93, b'N', b'U', b'M', ..] => {
            "a single NumPy array has no axes; save x, y, z and the fields together with numpy.savez"
        }
        [0x1F, 0x8B, ..] => "the file is compressed with gzip; unpack it first",
        _ => return Ok(None),
    };
    Err(Error::content(path, refusal))
}

impl Dataset {
    /// Reads a file of any known layout. `progress` hears of bytes read and bytes in all.
    pub fn open(
        path: &Path,
        options: &ImportOptions,
        context: Context,
        progress: &mut (dyn FnMut(usize, usize) + Send),
    ) -> Result<Self> {
        let settle = |description: &Description| {
            Settings::new(description, options, context).map_err(|error| error.in_file(path))
        };
        let mut dataset = match binary_format(path)? {
            Some(format) => arrays::read(path, format, settle)?,
            None => columns::read(path, settle, progress)?,
        };
        dataset.settings.reading.weights = dataset.weights()?;
        dataset.settings.reading.samples += dataset.geometry.count;
        Ok(dataset)
    }

    /// Where the volumes come from; an error if from nowhere.
    fn weights(&mut self) -> Result<Assumption> {
        if matches!(self.settings.source, Source::Dipoles) {
            return Ok(Assumption::new("none", "dipole moments need none"));
        }
        if self.description.has(Role::Weight) {
            return Ok(Assumption::new("w", "from the file"));
        }
        let (path, format) = (self.geometry.path.clone(), self.description.format);
        if matches!(format, Format::Plain | Format::Cst) && !self.has_known_count {
            self.geometry.check_not_truncated()?;
        }
        let Some(grid) = &mut self.geometry.grid else {
            let message = "the points are scattered, and cannot be integrated without weights; export on a regular grid, or add a column `w` of volumes";
            return Err(Error::content(&path, message));
        };
        if format == Format::Adda {
            grid.use_uniform_voxels();
        }
        if let Some(axis) = grid.flat_axis() {
            return Err(Error::content(
                &path,
                format!("all points have the same {}, so they fill no volume; export a 3D grid", ["x", "y", "z"][axis]),
            ));
        }
        let rule = if matches!(format, Format::Npz | Format::Mat5 | Format::Mat73) {
            "trapezoid rule"
        } else {
            "a cell around each point"
        };
        let [nx, ny, nz] = grid.shape();
        Ok(Assumption::new(
            rule,
            format!(
                "from the coordinates, {} {nx} × {ny} × {nz} grid",
                if grid.is_whole { "a whole" } else { "part of a" }
            ),
        ))
    }

    pub fn frames(&self) -> usize {
        self.settings.waves.len()
    }

    /// How the file was understood, and doubts about the file as a whole.
    pub fn into_reading(self) -> (Reading, Vec<String>) {
        (self.settings.reading, self.settings.warnings)
    }
}
