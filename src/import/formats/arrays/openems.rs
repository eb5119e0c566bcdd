//! The frequency-domain dumps of openEMS: one volume, or the twelve files of a far-field box.
//!
//! A dump has its axes under `Mesh`, and a real and an imaginary array of the shape (3, Nz, Ny, Nx)
//! for each frequency. It does not say which quantity it holds.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::assembled::{Assembled, BoxValues, Face};
use super::catalogue::Catalogue;
use super::entry::{ArrayEntry, Dimensions};
use super::hdf5;
use crate::base::error::{Error, Result};
use crate::base::warning::Doubt;

const VERSION: &str = "@openEMS_HDF5_version";
const FREQUENCIES: &str = "FieldData/FD@frequency";
const FIELDS: &str = "FieldData/FD/f";
const AXES: [&str; 3] = ["Mesh/x", "Mesh/y", "Mesh/z"];
const FACES: usize = 6;

pub(super) fn is_dump(catalogue: &Catalogue) -> bool {
    catalogue.find(VERSION).is_some()
}

/// For a user who chooses the arrays by name. A cubic grid would hide that their axes are reversed.
pub(super) fn name_dimensions(catalogue: &mut Catalogue) {
    for entry in &mut catalogue.entries {
        if entry.name.starts_with("FieldData/") && entry.shape.len() == 4 {
            entry.dimensions =
                Dimensions::Named(["component", "z", "y", "x"].map(str::to_owned).into());
        }
    }
}

/// The files of E and of H on each face, if `path` is named as one of them: `STEM_E_0.h5`.
pub(crate) fn files_of_box(path: &Path) -> Option<Vec<[PathBuf; 2]>> {
    let name = path.file_name()?.to_str()?;
    let is_ending = |face: usize, letter: &str| name.strip_suffix(&format!("_{letter}_{face}.h5"));
    let stem = (0..FACES).find_map(|face| is_ending(face, "E").or(is_ending(face, "H")))?;
    let files =
        |face| ["E", "H"].map(|letter| path.with_file_name(format!("{stem}_{letter}_{face}.h5")));
    Some((0..FACES).map(files).collect())
}

struct Dump {
    axes_m: [Vec<f64>; 3],
    frequencies_hz: Vec<f64>,
    components: [BoxValues; 3],
}

impl Dump {
    fn read(path: &Path, catalogue: &Catalogue) -> Result<Self> {
        if catalogue.find(FREQUENCIES).is_none() || catalogue.find(AXES[0]).is_none() {
            let message = "this dump of openEMS is in the time domain, or on a cylindrical mesh; \
                           dump a Cartesian one in the frequency domain, with dump_type=10";
            return Err(Error::content(path, message));
        }
        let [x, y, z] = AXES.map(|name| catalogue.read_reals(path, name));
        let mut dump = Self {
            axes_m: [x?, y?, z?],
            frequencies_hz: catalogue.read_reals(path, FREQUENCIES)?,
            components: Default::default(),
        };
        let [nx, ny, nz] = dump.axes_m.each_ref().map(Vec::len);
        for number in 0..dump.frequencies_hz.len() {
            let part = |part: &str| {
                catalogue.read_named(
                    path,
                    &format!("{FIELDS}{number}_{part}"),
                    Some(&[3, nz, ny, nx]),
                )
            };
            let parts = part("real")?.into_iter().zip(part("imag")?);
            let values: Vec<Complex64> = parts
                .map(|(real, imaginary)| Complex64::new(real.re, imaginary.re))
                .collect();
            for (component, values) in dump.components.iter_mut().zip(values.chunks(nx * ny * nz)) {
                component.extend(values);
            }
        }
        Ok(dump)
    }

    fn is_plane(&self) -> bool {
        self.axes_m.iter().any(|nodes| nodes.len() == 1)
    }
}

/// The dump at `path`, whose `catalogue` has been read, or the whole box that it is a face of.
pub(super) fn assemble(path: &Path, catalogue: &Catalogue) -> Result<Assembled> {
    let dump = Dump::read(path, catalogue)?;
    let mut assembled = Assembled::default();
    assembled.add_list("f", &dump.frequencies_hz);
    match files_of_box(path).filter(|_| dump.is_plane()) {
        Some(files) => {
            let faces = read_faces(path, &files, &dump.frequencies_hz)?;
            assembled.add_faces(&faces, dump.frequencies_hz.len());
        }
        None => {
            assembled.add_axes(&dump.axes_m);
            assembled.add_on_grid('E', &dump.axes_m, dump.components);
            assembled.doubts.push(Doubt::TakenAsElectric);
        }
    }
    assembled.add_unused(ArrayEntry::irrelevant(
        VERSION.to_owned(),
        "it marks the solver",
    ));
    for entry in &catalogue.entries {
        let name = entry.name.as_str();
        if !(name.starts_with(FIELDS)
            || AXES.contains(&name)
            || [VERSION, FREQUENCIES].contains(&name))
        {
            assembled.add_unused(ArrayEntry::other(name.to_owned()));
        }
    }
    Ok(assembled)
}

fn read_faces(path: &Path, files: &[[PathBuf; 2]], frequencies_hz: &[f64]) -> Result<Vec<Face>> {
    let missing = files.iter().flatten().filter(|file| !file.is_file());
    let names: Vec<_> = missing
        .filter_map(|file| Some(file.file_name()?.to_string_lossy()))
        .collect();
    if !names.is_empty() {
        let message = format!(
            "this is a face of a far-field box, of whose twelve files these are missing: {}; keep \
             them together",
            names.join(", ")
        );
        return Err(Error::content(path, message));
    }
    let read = |file: &PathBuf| Dump::read(file, &hdf5::open(file)?);
    let mut faces = Vec::new();
    for [of_electric, of_magnetic] in files {
        let electric = read(of_electric)?;
        let magnetic = read(of_magnetic)?;
        let has_frequencies =
            electric.frequencies_hz == frequencies_hz && magnetic.frequencies_hz == frequencies_hz;
        if !has_frequencies || electric.axes_m != magnetic.axes_m {
            let message = format!(
                "it and {} differ from the rest of the box in their frequencies, or from each \
                 other in their nodes; use the files of one run",
                of_magnetic.display()
            );
            return Err(Error::content(of_electric, message));
        }
        faces.push(Face {
            axes: electric.axes_m,
            electric: electric.components,
            magnetic: magnetic.components,
        });
    }
    Ok(faces)
}
