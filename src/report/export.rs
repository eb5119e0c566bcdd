//! A sphere's exact field on a grid, in the layouts that `decompose` reads.

use std::io::{self, Write};
use std::ops::Range;

use npyz::WriterBuilder;
use num_complex::Complex64;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::csv::{self, Record, Row};
use crate::case::{SPEED_OF_LIGHT, Sphere, Vector, limits};
use crate::error::{Error, Result, brief, exact, refuse};
use crate::field::FieldMap;
use crate::mie::Solution;
use crate::sweep;

const RESOLUTIONS: Range<usize> = 4..302;
const CHUNK: usize = 512;

/// A cube of nodes around a sphere at one wavelength.
#[derive(Clone, Debug)]
pub struct ExportGrid {
    sphere: Sphere,
    solution: Solution,
    /// Of each layer, then of the host.
    indices: Vec<Complex64>,
    axis_nm: Vec<f64>,
}

struct Node {
    point_nm: [f64; 3],
    e: Vector,
    index: Complex64,
}

impl ExportGrid {
    /// `resolution` nodes along each axis (4 to 301; an odd number puts one at the origin), from
    /// -`extent_nm` to `extent_nm`. By default the outermost lie half a step outside the sphere.
    pub fn new(sphere: &Sphere, wavelength_nm: f64, resolution: usize, extent_nm: Option<f64>) -> Result<Self> {
        if !RESOLUTIONS.contains(&resolution) {
            refuse!(Limit: "a resolution of {resolution} is outside the limit; use {} to {} nodes along each axis", RESOLUTIONS.start, RESOLUTIONS.end - 1);
        }
        let extent_nm = extent_nm.unwrap_or(sphere.radius_nm() * (resolution - 1) as f64 / (resolution - 2) as f64);
        limits::check_length("extent", extent_nm)?;
        if extent_nm < sphere.radius_nm() {
            refuse!(
                "an extent of {} nm cuts the sphere; give at least its radius, {} nm",
                brief(extent_nm),
                brief(sphere.radius_nm())
            );
        }
        let solution = Solution::for_fields(sphere, wavelength_nm)?;
        solution.check_points(&[[extent_nm; 3]])?;
        let indices = sphere
            .layers()
            .iter()
            .map(|layer| layer.material.index_at(wavelength_nm))
            .chain([Ok(sphere.host().into())]);
        let axis_nm = (0..resolution).map(|index| FieldMap::node(extent_nm, resolution, index)).collect();
        Ok(Self { sphere: sphere.clone(), solution, indices: indices.collect::<Result<_>>()?, axis_nm })
    }

    fn count(&self) -> usize {
        self.axis_nm.len().pow(3)
    }

    /// Node `position`, with z running fastest.
    fn point_nm(&self, position: usize) -> [f64; 3] {
        let side = self.axis_nm.len();
        [position / (side * side), position / side % side, position % side].map(|index| self.axis_nm[index])
    }

    fn index_at(&self, point_nm: [f64; 3]) -> Complex64 {
        self.indices[self.solution.layer_at(point_nm)]
    }

    fn nodes(&self, positions: Range<usize>) -> Result<Vec<Node>> {
        let points: Vec<[f64; 3]> = positions.map(|position| self.point_nm(position)).collect();
        let fields = self.solution.fields(&points)?;
        Ok(points
            .into_iter()
            .zip(fields)
            .map(|(point_nm, field)| Node { point_nm, e: field.e, index: self.index_at(point_nm) })
            .collect())
    }
}

impl Record for Node {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.position(self.point_nm)?;
        row.vector("E", &self.e)?;
        row.complex("n", self.index)
    }
}

/// Writes E in V/m and the index at each node as CSV, under comments that give the wavelength and the host.
pub fn export_csv(grid: &ExportGrid, mut writer: impl Write + Send) -> Result<()> {
    let (wave, sphere) = (grid.solution.wave(), grid.sphere.to_string().replace(char::is_control, " "));
    // Separators in a file's name must not start a new cell of a spreadsheet.
    let sphere = sphere.replace([',', ';'], " /");
    let (wavelength, count) = (exact(wave.wavelength_nm()), grid.count());
    let comments = format!(
        "# anapole-export/1: {sphere}\n# wavelength_nm = {wavelength}\n# host = {}\n# points = {count}\n",
        wave.host()
    );
    writer.write_all(comments.as_bytes()).map_err(Error::Write)?;
    let format = |positions: Range<usize>| {
        let mut bytes = Vec::new();
        positions
            .clone()
            .zip(grid.nodes(positions)?)
            .try_for_each(|(position, node)| csv::append(&mut bytes, position, &node))?;
        Ok(bytes)
    };
    sweep::stream(count, CHUNK, format, |bytes| writer.write_all(&bytes).map_err(Error::Write))?;
    writer.flush().map_err(Error::Write)
}

/// Writes the same as a NumPy archive in the layout of MENP, with the host's index as `host`.
pub fn export_npz(grid: &ExportGrid, writer: impl Write + Send) -> Result<()> {
    let mut archive = ZipWriter::new_stream(io::BufWriter::new(writer));
    let (wave, side) = (grid.solution.wave(), grid.axis_nm.len() as u64);
    let axis_m: Vec<f64> = grid.axis_nm.iter().map(|node| node / 1e9).collect();
    let (frequency, host) = ([SPEED_OF_LIGHT * 1e9 / wave.wavelength_nm()], [wave.host()]);
    for (name, values) in [("x", &axis_m[..]), ("y", &axis_m), ("z", &axis_m), ("f", &frequency), ("host", &host)] {
        add_array(&mut archive, name, &[values.len() as u64], |positions| Ok(values[positions].to_vec()))?;
    }
    for (axis, letter) in ['x', 'y', 'z'].into_iter().enumerate() {
        let shape = [side, side, side, 1];
        add_array(&mut archive, &format!("E{letter}"), &shape, |positions| {
            Ok(grid.nodes(positions)?.iter().map(|node| node.e[axis]).collect())
        })?;
        add_array(&mut archive, &format!("n_{letter}"), &shape, |positions| {
            Ok(positions.map(|at| grid.index_at(grid.point_nm(at))).collect())
        })?;
    }
    archive.finish().map_err(|error| Error::Write(error.into()))?.flush().map_err(Error::Write)
}

fn add_array<T: npyz::AutoSerialize + Send>(
    archive: &mut ZipWriter<impl Write + io::Seek + Send>,
    name: &str,
    shape: &[u64],
    values: impl Fn(Range<usize>) -> Result<Vec<T>> + Sync,
) -> Result<()> {
    let options = SimpleFileOptions::default().compression_level(Some(1));
    archive.start_file(format!("{name}.npy"), options).map_err(|error| Error::Write(error.into()))?;
    let mut header = Vec::new();
    // Only the header comes from the array writer, which cannot cross threads.
    drop(
        npyz::WriteOptions::<T>::new()
            .default_dtype()
            .shape(shape)
            .writer(&mut header)
            .begin_nd()
            .map_err(Error::Write)?,
    );
    archive.write_all(&header).map_err(Error::Write)?;
    let encode = |positions| {
        let (mut bytes, writer) =
            (Vec::new(), T::writer(&T::default_dtype()).map_err(|error| Error::Write(io::Error::other(error)))?);
        values(positions)?
            .iter()
            .try_for_each(|value| npyz::TypeWrite::write_one(&writer, &mut bytes, value))
            .map_err(Error::Write)?;
        Ok(bytes)
    };
    sweep::stream(shape.iter().product::<u64>() as usize, CHUNK, encode, |bytes| {
        archive.write_all(&bytes).map_err(Error::Write)
    })
}
