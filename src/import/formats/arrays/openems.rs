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
            entry.dimensions = Dimensions::labelled(["component", "z", "y", "x"]);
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
    /// The names of whatever else the file holds.
    others: Vec<String>,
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
            others: Vec::new(),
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
        let names = catalogue.entries.iter().map(|entry| &entry.name);
        dump.others = names.filter(|name| !dump.has_read(name)).cloned().collect();
        Ok(dump)
    }

    fn has_read(&self, name: &str) -> bool {
        let field = name
            .strip_prefix(FIELDS)
            .and_then(|rest| rest.split_once('_'));
        if let Some((number, "real" | "imag")) = field {
            return number
                .parse()
                .is_ok_and(|number: usize| number < self.frequencies_hz.len());
        }
        AXES.contains(&name) || [VERSION, FREQUENCIES].contains(&name)
    }
}

fn is_plane(catalogue: &Catalogue) -> bool {
    let mut axes = AXES.iter().filter_map(|name| catalogue.find(name));
    axes.any(|index| catalogue.entries[index].len() == 1)
}

/// The dump at `path`, whose `catalogue` has been read, or the whole box that it is a face of.
pub(super) fn assemble(path: &Path, catalogue: &Catalogue) -> Result<Assembled> {
    let mut assembled = Assembled::default();
    match files_of_box(path).filter(|_| is_plane(catalogue)) {
        Some(files) => {
            check_presence(path, &files)?;
            add_box(&files, &mut assembled)?;
        }
        None => {
            let dump = Dump::read(path, catalogue)?;
            assembled.add_list("f", &dump.frequencies_hz);
            assembled.add_axes(&dump.axes_m);
            assembled.add_on_grid('E', &dump.axes_m, dump.components);
            assembled.doubts.push(Doubt::TakenAsElectric);
            for name in dump.others {
                assembled.add_unused(ArrayEntry::other(name));
            }
        }
    }
    assembled.add_unused(ArrayEntry::irrelevant(
        VERSION.to_owned(),
        "it marks the solver",
    ));
    Ok(assembled)
}

fn check_presence(path: &Path, files: &[[PathBuf; 2]]) -> Result<()> {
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
    Ok(())
}

fn add_box(files: &[[PathBuf; 2]], assembled: &mut Assembled) -> Result<()> {
    let mut read = |file: &PathBuf| -> Result<Dump> {
        let dump = Dump::read(file, &hdf5::open(file)?)?;
        let file_name = file.file_name().unwrap_or_default().to_string_lossy();
        for name in &dump.others {
            assembled.add_unused(ArrayEntry::other(format!("{file_name}/{name}")));
        }
        Ok(dump)
    };
    let mut frequencies_hz = Vec::new();
    let mut faces = Vec::new();
    for [of_electric, of_magnetic] in files {
        let electric = read(of_electric)?;
        let magnetic = read(of_magnetic)?;
        if faces.is_empty() {
            frequencies_hz.clone_from(&electric.frequencies_hz);
        }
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
    assembled.add_list("f", &frequencies_hz);
    assembled.add_faces(&faces, frequencies_hz.len());
    Ok(())
}
