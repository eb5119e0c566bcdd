//! The probe as a file, for a user's script to read.

use std::io::Write;

use crate::analysis::audit::Probe;
use crate::base::error::{Error, Result};
use crate::base::wording::AXIS_NAMES;
use crate::model::case::Vector;
use crate::output::writers::csv::{self, Record, Row};
use crate::output::writers::mat::MatWriter;
use crate::output::writers::npz::NpzWriter;

type ProbeQuantity = fn(&Probe, [f64; 3], f64) -> Vector;

/// The start of each array's name.
const QUANTITIES: [(&str, ProbeQuantity); 2] = [("E", Probe::field), ("n_", Probe::index)];

/// `x`, `y`, `z`, `f`, `host` and any `E0`, in SI.
fn lists(probe: &Probe) -> Vec<(&'static str, Vec<f64>)> {
    let in_metres = |axis_nm: Vec<f64>| axis_nm.into_iter().map(|node| node / 1e9).collect();
    let mut lists: Vec<_> = AXIS_NAMES
        .into_iter()
        .zip(probe.axes_nm().map(in_metres))
        .collect();
    lists.push(("f", probe.frequencies_hz()));
    lists.push(("host", vec![probe.host()]));
    lists.extend(
        probe
            .stored_amplitude()
            .map(|amplitude| ("E0", vec![amplitude])),
    );
    lists
}

fn shape(probe: &Probe) -> [usize; 4] {
    let [nx, ny, nz] = probe.axes_nm().map(|axis| axis.len());
    [nx, ny, nz, probe.wavelengths_nm().len()]
}

/// With the frequency running fastest, then z.
fn sampled(probe: &Probe, quantity: ProbeQuantity) -> Vec<Vector> {
    let wavelengths_nm = probe.wavelengths_nm();
    let mut vectors = Vec::new();
    for point_nm in probe.points_nm() {
        vectors.extend(
            wavelengths_nm
                .iter()
                .map(|nm| quantity(probe, point_nm, *nm)),
        );
    }
    vectors
}

/// Writes the probe as a NumPy archive in the layout of MENP: `x y z f` in SI, `Ex Ey Ez n_x n_y
/// n_z` of shape Nx × Ny × Nz × Nf, and `host`.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn probe_npz(probe: &Probe, mut writer: impl Write + Send) -> Result<()> {
    let mut archive = NpzWriter::new(&mut writer);
    for (name, values) in lists(probe) {
        // As a scalar, one number converts to a float and broadcasts with anything.
        let shape = if values.len() == 1 {
            vec![]
        } else {
            vec![values.len()]
        };
        archive.add_array(name, &shape, |positions| Ok(values[positions].to_vec()))?;
    }
    for (start, quantity) in QUANTITIES {
        let vectors = sampled(probe, quantity);
        for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
            archive.add_array(&format!("{start}{name}"), &shape(probe), |positions| {
                Ok(vectors[positions]
                    .iter()
                    .map(|vector| vector[axis])
                    .collect())
            })?;
        }
    }
    archive.finish()
}

/// Writes the same arrays as a MAT file, with the lists as columns.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn probe_mat(probe: &Probe, mut writer: impl Write + Send) -> Result<()> {
    let mut file = MatWriter::new(&mut writer)?;
    for (name, values) in lists(probe) {
        file.add(name, &[values.len(), 1], &[values])?;
    }
    let [nx, ny, nz, sets] = shape(probe);
    for (start, quantity) in QUANTITIES {
        let vectors = sampled(probe, quantity);
        for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
            let mut real = Vec::new();
            let mut imaginary = Vec::new();
            // MATLAB has x running fastest.
            for point in 0..vectors.len() {
                let [i, j, k, set] = [
                    point % nx,
                    point / nx % ny,
                    point / (nx * ny) % nz,
                    point / (nx * ny * nz),
                ];
                let value = vectors[((i * ny + j) * nz + k) * sets + set][axis];
                real.push(value.re);
                imaginary.push(value.im);
            }
            file.add(&format!("{start}{name}"), &shape(probe), &[real, imaginary])?;
        }
    }
    file.finish()
}

struct ProbeRow {
    point_nm: [f64; 3],
    frequency_hz: f64,
    field: Vector,
    index: Vector,
}

impl Record for ProbeRow {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.position(self.point_nm)?;
        row.number("f", self.frequency_hz)?;
        row.vector("E", &self.field)?;
        row.vector("n_", &self.index)
    }
}

/// Writes the same as CSV, with positions in nm, in one block of rows for each frequency `f` in Hz.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn probe_csv(probe: &Probe, mut writer: impl Write + Send) -> Result<()> {
    let points_nm = probe.points_nm();
    let comments = format!(
        "# anapole-probe/1\n# host = {}\n# points = {}\n",
        probe.host(),
        points_nm.len()
    );
    let mut bytes = comments.into_bytes();
    if let Some(amplitude) = probe.stored_amplitude() {
        bytes.extend(format!("# E0 = {amplitude:e}\n").bytes());
    }
    let mut position = 0;
    for (wavelength_nm, frequency_hz) in probe
        .wavelengths_nm()
        .into_iter()
        .zip(probe.frequencies_hz())
    {
        bytes.extend(format!("# frequency = {frequency_hz:e}\n").bytes());
        for &point_nm in &points_nm {
            let row = ProbeRow {
                point_nm,
                frequency_hz,
                field: probe.field(point_nm, wavelength_nm),
                index: probe.index(point_nm, wavelength_nm),
            };
            csv::append(&mut bytes, position, &row)?;
            position += 1;
        }
    }
    write_whole(&mut writer, &bytes)
}

/// Writes the probe as formulas in `x`, `y`, `z` and `lambda0`, for COMSOL to load as variables. They
/// are in exp(+jωt), and give `probe_Ex`, `probe_epsx`, `probe_Jx` and so on.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn probe_comsol(probe: &Probe, mut writer: impl Write + Send) -> Result<()> {
    let mut text = String::new();
    for variable in probe.comsol_variables() {
        text += &format!(
            "{} {} \"{}\"\n",
            variable.name, variable.expression, variable.description
        );
    }
    write_whole(&mut writer, text.as_bytes())
}

fn write_whole(writer: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    writer
        .write_all(bytes)
        .and_then(|()| writer.flush())
        .map_err(Error::Write)
}
