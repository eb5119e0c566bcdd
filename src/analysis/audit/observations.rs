//! A script's arrays, sorted into quantities with one value for each frequency and component.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::names::{ResultName, ResultPart};
use super::results::ScriptResults;
use crate::base::error::{Result, refuse};
use crate::base::warning::Unused;
use crate::base::wording::{brief, quoted_list};
use crate::import::NamedArray;
use crate::model::case::SpectralUnit;
use crate::model::tensors::index_names;

/// A row's frequency is one of the field's within this share, which covers a rounded c.
const SAME_FREQUENCY: f64 = 1e-3;

/// One number of a quantity.
#[derive(Clone)]
pub(super) struct Observation {
    /// The number of the field's frequency.
    pub set: usize,
    /// Empty for a cross section.
    pub indices: String,
    pub value: Complex64,
}

#[derive(Clone)]
pub(super) struct Observed {
    /// As findings name it, such as `Qe` or `Cp`.
    pub label: String,
    /// That of the moment.
    pub name: &'static str,
    pub is_cross_section: bool,
    /// In SI.
    pub entries: Vec<Observation>,
}

pub(super) struct Observations {
    /// The moments come first.
    pub quantities: Vec<Observed>,
    pub unused: Vec<Unused>,
}

/// The parts of one number, as far as they have been met.
#[derive(Default)]
struct ObservedParts {
    real: Option<f64>,
    imaginary: Option<f64>,
}

/// By the frequency and the indices.
type PartsByEntry = BTreeMap<(usize, String), ObservedParts>;

impl Observations {
    pub fn of(results: &ScriptResults, wavelengths_nm: &[f64]) -> Result<Self> {
        let count = wavelengths_nm.len();
        let mut unused = Vec::new();
        let mut sections = Vec::new();
        let mut moments: Vec<(&'static str, PartsByEntry)> = Vec::new();
        let mut set_of_row: Vec<usize> = (0..count).collect();
        for array in &results.arrays {
            match ResultName::of(&array.name) {
                None => unused.push(Unused::new(&array.name, "it is no moment or cross section")),
                Some(ResultName::Spectral(unit)) => {
                    set_of_row = match_rows(array, unit, wavelengths_nm)?
                }
                Some(ResultName::CrossSection { name, unit_m2 }) => {
                    if sections.iter().any(|known: &Observed| known.name == name) {
                        refuse!("`{}` is given twice; keep one", array.name);
                    }
                    sections.push(section(array, name, unit_m2, count)?);
                }
                Some(ResultName::Moment {
                    name,
                    order,
                    indices,
                    part,
                }) => {
                    let index = moments
                        .iter()
                        .position(|(known, _)| *known == name)
                        .unwrap_or(moments.len());
                    if index == moments.len() {
                        moments.push((name, PartsByEntry::new()));
                    }
                    let names = if indices.is_empty() {
                        index_names(order)
                    } else {
                        vec![indices]
                    };
                    add_parts(array, &names, part, count, &mut moments[index].1)?;
                }
            }
        }

        let mut quantities = Vec::new();
        for (name, parts) in moments {
            quantities.push(moment(name, parts)?);
        }
        quantities.extend(sections);
        if quantities.is_empty() {
            let names: Vec<String> = unused.into_iter().map(|unused| unused.name).collect();
            refuse!(
                "there is nothing to audit among {}; name moments like p, Qe or Qe_xy, \
                 and cross sections like Cp or Csum",
                quoted_list(&names)
            );
        }
        for entry in quantities
            .iter_mut()
            .flat_map(|quantity| &mut quantity.entries)
        {
            entry.set = set_of_row[entry.set];
        }
        Ok(Self { quantities, unused })
    }
}

/// The values of an array as `rows` of `width` each.
fn table(array: &NamedArray, rows: usize, width: usize) -> Result<Vec<Complex64>> {
    let Some(values) = &array.values else {
        refuse!(
            "`{}` is not an array of numbers; save it as one",
            array.name
        );
    };
    let long = |shape: &[usize]| -> Vec<usize> {
        shape
            .iter()
            .copied()
            .filter(|length| *length != 1)
            .collect()
    };
    let tensor = vec![3; width.ilog(3) as usize];
    let by_rows = [[&[rows], &tensor[..]].concat(), vec![rows, width]];
    let by_components = [&tensor[..], &[rows]].concat();

    let mut readings = vec![(long(&array.shape), values.clone())];
    // JSON has each complex number as a pair.
    if let Some((2, shape)) = array.shape.split_last()
        && values.iter().all(|value| value.im == 0.0)
    {
        let join = |pair: &[Complex64]| Complex64::new(pair[0].re, pair[1].re);
        readings.push((long(shape), values.chunks(2).map(join).collect()));
    }
    for (long_axes, values) in readings {
        if by_rows.iter().any(|shape| long_axes == long(shape)) {
            return Ok(values);
        }
        if long_axes == long(&by_components) {
            let transposed = |index: usize| values[index % width * rows + index / width];
            return Ok((0..values.len()).map(transposed).collect());
        }
    }
    refuse!(
        "`{}` has the shape {:?}, but the field has {rows} frequencies; give it as {rows}{}",
        array.name,
        array.shape,
        " × 3".repeat(tensor.len())
    )
}

/// For each row, the field's frequency that it names.
fn match_rows(
    array: &NamedArray,
    unit: SpectralUnit,
    wavelengths_nm: &[f64],
) -> Result<Vec<usize>> {
    let mut sets: Vec<usize> = Vec::new();
    for value in table(array, wavelengths_nm.len(), 1)? {
        let listed_nm = unit.wavelength_nm(value.re);
        let distance = |set: &usize| (wavelengths_nm[*set] / listed_nm - 1.0).abs();
        let free = (0..wavelengths_nm.len()).filter(|set| !sets.contains(set));
        let nearest = free.min_by(|left, right| distance(left).total_cmp(&distance(right)));
        let Some(set) = nearest.filter(|set| distance(set) <= SAME_FREQUENCY) else {
            refuse!(
                "`{}` has a row at {} nm, where the field has none left; give the results of this \
                 field, and name the unit like f_THz or wavelength_nm",
                array.name,
                brief(listed_nm)
            );
        };
        sets.push(set);
    }
    Ok(sets)
}

fn section(array: &NamedArray, name: &'static str, unit_m2: f64, rows: usize) -> Result<Observed> {
    let mut entries = Vec::new();
    for (set, value) in table(array, rows, 1)?.into_iter().enumerate() {
        entries.push(Observation {
            set,
            indices: String::new(),
            value: value * unit_m2,
        });
    }
    Ok(Observed {
        label: format!("C{name}"),
        name,
        is_cross_section: true,
        entries,
    })
}

/// `names` are the indices of the components that the array has.
fn add_parts(
    array: &NamedArray,
    names: &[String],
    part: ResultPart,
    rows: usize,
    parts: &mut PartsByEntry,
) -> Result<()> {
    for (index, value) in table(array, rows, names.len())?.into_iter().enumerate() {
        let number = parts
            .entry((index / names.len(), names[index % names.len()].clone()))
            .or_default();
        let earlier = match part {
            ResultPart::Whole => number
                .real
                .replace(value.re)
                .or(number.imaginary.replace(value.im)),
            ResultPart::Real => number.real.replace(value.re),
            ResultPart::Imaginary => number.imaginary.replace(value.re),
        };
        if earlier.is_some() {
            refuse!(
                "`{}` gives what an earlier array gave too; keep one of them",
                array.name
            );
        }
    }
    Ok(())
}

fn moment(name: &'static str, parts: PartsByEntry) -> Result<Observed> {
    let mut entries = Vec::new();
    for ((set, indices), number) in parts {
        let (Some(real), Some(imaginary)) = (number.real, number.imaginary) else {
            refuse!(
                "`{name}_{indices}` has only one of its two parts; save the real and the imaginary one"
            );
        };
        entries.push(Observation {
            set,
            indices,
            value: Complex64::new(real, imaginary),
        });
    }
    Ok(Observed {
        label: name.to_owned(),
        name,
        is_cross_section: false,
        entries,
    })
}
