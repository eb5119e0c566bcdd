//! A script's arrays, sorted into quantities with one value for each frequency and component.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::names::{Measure, ResultName, ResultPart};
use super::recognition::{Recognition, ResultAssignment, recognise};
use super::script::ScriptResults;
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::warning::Unused;
use crate::base::wording::{brief, quoted_list};
use crate::import::NamedArray;
use crate::model::case::SpectralUnit;
use crate::model::tensors::index_names;

/// A row's frequency is one of the field's within this share, which covers a rounded c.
const SAME_FREQUENCY: f64 = 1e-3;

/// One number of a quantity.
#[derive(Clone)]
pub(crate) struct Observation {
    /// The number of the field's frequency.
    pub set: usize,
    /// Empty for a cross section.
    pub indices: String,
    pub value: Complex64,
}

#[derive(Clone)]
pub(crate) struct Observed {
    /// As findings name it, such as `Qe` or `Cp`.
    pub label: String,
    /// Those of its moments. `CpT` has two, and a total has none.
    pub names: Vec<&'static str>,
    pub measure: Measure,
    /// In SI.
    pub entries: Vec<Observation>,
}

impl Observed {
    pub fn is_moment(&self) -> bool {
        self.measure == Measure::Moment
    }
}

pub(crate) struct Observations {
    /// The moments come first.
    pub quantities: Vec<Observed>,
    pub unused: Vec<Unused>,
    /// Those of the unused that look like results.
    pub not_judged: Vec<String>,
}

/// The parts of one number, as far as they have been met.
#[derive(Default)]
struct ObservedParts {
    real: Option<f64>,
    imaginary: Option<f64>,
}

/// By the frequency and the indices.
type PartsByEntry = BTreeMap<(usize, String), ObservedParts>;

/// The arrays that have been sorted so far.
struct Collector<'a> {
    wavelengths_nm: &'a [f64],
    moments: Vec<(&'static str, PartsByEntry)>,
    sections: Vec<Observed>,
    /// The field's frequency that each row names, if the rows name any.
    set_of_row: Option<Vec<usize>>,
}

impl Collector<'_> {
    fn add(&mut self, array: &NamedArray, name: ResultName) -> Result<()> {
        let count = self.wavelengths_nm.len();
        match name {
            ResultName::Spectral(unit) => {
                let sets = match_rows(array, unit, self.wavelengths_nm)?;
                if *self.set_of_row.get_or_insert_with(|| sets.clone()) != sets {
                    refuse!(
                        "`{}` orders the rows otherwise than an earlier column does; keep one of them",
                        array.name
                    );
                }
            }
            ResultName::Section {
                names,
                measure,
                scale,
            } => {
                let section = section(array, names, measure, scale, count)?;
                if self
                    .sections
                    .iter()
                    .any(|known| known.label == section.label)
                {
                    refuse!("`{}` is given twice; keep one", array.name);
                }
                self.sections.push(section);
            }
            ResultName::Moment {
                name,
                order,
                indices,
                part,
                scale,
            } => {
                let components = if indices.is_empty() {
                    index_names(order)
                } else {
                    vec![indices]
                };
                let mut values = table(array, count, components.len())?;
                values.iter_mut().for_each(|value| *value *= scale);
                let known = self.moments.iter().position(|(known, _)| *known == name);
                let index = known.unwrap_or(self.moments.len());
                if known.is_none() {
                    self.moments.push((name, PartsByEntry::new()));
                }
                add_parts(
                    &array.name,
                    values,
                    &components,
                    part,
                    &mut self.moments[index].1,
                )?;
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<Observed>> {
        let mut quantities = Vec::new();
        for (name, parts) in self.moments {
            quantities.push(moment(name, parts)?);
        }
        quantities.extend(self.sections);
        if let Some(set_of_row) = self.set_of_row {
            for entry in quantities
                .iter_mut()
                .flat_map(|quantity| &mut quantity.entries)
            {
                entry.set = set_of_row[entry.set];
            }
        }
        Ok(quantities)
    }
}

/// Whether a saved workspace may well have this name for something else, as `Im` and `lambda0`. If
/// such an array does not fit the field, that is a warning and no error.
fn may_be_coincidence(array: &NamedArray, name: &ResultName) -> bool {
    let is_bare_power = matches!(
        name,
        ResultName::Section {
            measure: Measure::Power(None),
            ..
        }
    );
    is_bare_power || array.name.eq_ignore_ascii_case("lambda0")
}

impl Observations {
    pub fn of(
        results: &ScriptResults,
        assignments: &[ResultAssignment],
        wavelengths_nm: &[f64],
    ) -> Result<Self> {
        let mut collector = Collector {
            wavelengths_nm,
            moments: Vec::new(),
            sections: Vec::new(),
            set_of_row: None,
        };
        let mut unused = Vec::new();
        let mut not_judged = Vec::new();
        let recognitions = recognise(&results.arrays, assignments, wavelengths_nm.len())?;
        for (array, recognition) in results.arrays.iter().zip(recognitions) {
            let doubt = match recognition {
                Recognition::Known(name) => {
                    let is_uncertain = may_be_coincidence(array, &name);
                    match collector.add(array, name) {
                        Ok(()) => continue,
                        Err(_) if is_uncertain => "it does not fit the field",
                        Err(error) => return Err(error),
                    }
                }
                Recognition::Doubtful => "its name or its unit is not known",
                Recognition::Irrelevant(reason) => {
                    unused.push(Unused::new(&array.name, reason));
                    continue;
                }
            };
            let listed = Unused::new(&array.name, doubt);
            not_judged.push(listed.name.clone());
            unused.push(listed);
        }

        let quantities = collector.finish()?;
        if quantities.is_empty() {
            let names: Vec<String> = unused.into_iter().map(|unused| unused.name).collect();
            let cause = message![
                format!(
                    "there is nothing to audit among {}; name moments like p, Qe or Qe_xy, and cross \
                     sections like Cp or Csum, or say what your names mean with ",
                    quoted_list(&names)
                ),
                Setting::Name
            ];
            return Err(Error::of_source(cause));
        }
        Ok(Self {
            quantities,
            unused,
            not_judged,
        })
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

/// `scale` is its unit in SI.
fn section(
    array: &NamedArray,
    names: Vec<&'static str>,
    measure: Measure,
    scale: f64,
    rows: usize,
) -> Result<Observed> {
    let mut entries = Vec::new();
    for (set, value) in table(array, rows, 1)?.into_iter().enumerate() {
        entries.push(Observation {
            set,
            indices: String::new(),
            value: value * scale,
        });
    }
    let letter = if measure == Measure::CrossSection {
        'C'
    } else {
        'I'
    };
    let word = match names[..] {
        [] => "sum".to_owned(),
        ["p", "T"] => "pT".to_owned(),
        _ => names.join("+"),
    };
    Ok(Observed {
        label: format!("{letter}{word}"),
        names,
        measure,
        entries,
    })
}

/// `names` are the indices of the components that each row of the `values` has.
fn add_parts(
    heading: &str,
    values: Vec<Complex64>,
    names: &[String],
    part: ResultPart,
    parts: &mut PartsByEntry,
) -> Result<()> {
    for (index, value) in values.into_iter().enumerate() {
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
            refuse!("`{heading}` gives what an earlier array gave too; keep one of them");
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
        names: vec![name],
        measure: Measure::Moment,
        entries,
    })
}
