//! Gives each parameter set of a file its wavelength.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::SpectralValue;
use crate::import::vocabulary::{ParameterSet, TagKind, is_same};
use crate::model::case::Wavelengths;
use crate::numeric::source::Eigenmode;

/// The parameters in a column's name keep only four or five digits.
const SAME_PARAMETER: f64 = 2e-3;
/// Wavelengths of the file that a message lists.
const SHOWN_WAVELENGTHS: usize = 8;

/// A parameter set to use.
#[derive(Clone, Copy)]
pub(crate) struct ChosenSet {
    /// Among those of the file, from 0.
    pub number: usize,
    pub wavelength_nm: f64,
    pub eigenmode: Option<Eigenmode>,
}

pub(crate) struct Choice {
    pub sets: Vec<ChosenSet>,
    /// Where their wavelengths come from.
    pub reason: Message,
    pub is_from_file: bool,
}

/// The file's own wavelengths come first, among which the `given` ones select. Failing those, the
/// given ones count; then the rounded ones of its parameters; then the `fallback_nm` of a sphere.
pub(crate) fn choose(
    path: &Path,
    sets: &[ParameterSet],
    given: Option<&Wavelengths>,
    fallback_nm: Option<f64>,
) -> Result<Choice> {
    let fault = |cause| Error::content(path, cause);
    let file_nm: Option<Vec<f64>> = sets.iter().map(|set| set.wavelength_nm).collect();
    let rounded_nm: Option<Vec<f64>> = sets
        .iter()
        .map(|set| set.spectral_tag()?.wavelength_nm())
        .collect();
    // One more than there are sets is enough to tell that they are too many.
    let given_nm: Option<Vec<f64>> = given.map(|given| given.iter().take(sets.len() + 1).collect());
    let is_from_file = file_nm.is_some() || rounded_nm.is_some();
    let from_setting = message!["from ", Setting::Wavelength];
    let from_sphere = message!["from the sphere it is compared with"];

    let (mut chosen, reason) = match (file_nm, given_nm, rounded_nm) {
        (Some(file_nm), None, _) => (numbered(&file_nm), message!["from the file"]),
        (Some(file_nm), Some(given_nm), _) => (
            select(&file_nm, &given_nm).map_err(fault)?,
            message!["from the file"],
        ),
        (None, Some(given_nm), Some(rounded_nm)) => {
            (refine(&rounded_nm, &given_nm).map_err(fault)?, from_setting)
        }
        (None, Some(given_nm), None) => (
            numbered(&assign(sets, &given_nm).map_err(fault)?),
            from_setting,
        ),
        (None, None, Some(rounded_nm)) => {
            let by_sphere =
                fallback_nm.and_then(|fallback_nm| refine(&rounded_nm, &[fallback_nm]).ok());
            match by_sphere.filter(|chosen| chosen.len() == sets.len()) {
                Some(chosen) => (chosen, from_sphere),
                None => (
                    numbered(&rounded_nm),
                    message![
                        "from the file's rounded parameters; ",
                        Setting::Wavelength,
                        " gives more digits"
                    ],
                ),
            }
        }
        (None, None, None) => {
            let Some(fallback_nm) = fallback_nm else {
                return Err(Error::lacking(path, Setting::Wavelength, lack(sets)));
            };
            (
                numbered(&assign(sets, &[fallback_nm]).map_err(fault)?),
                from_sphere,
            )
        }
    };
    let is_eigenvalue = !is_lambda_a_wavelength(sets, chosen.iter().map(|set| set.wavelength_nm));
    // A mode that does not radiate has a real frequency, and is one of the others all the same.
    let any_mode = sets.iter().find_map(|set| eigenmode(set, is_eigenvalue));
    let without_loss = any_mode.map(|_| Eigenmode {
        quality_factor: None,
    });
    for set in &mut chosen {
        set.eigenmode = eigenmode(&sets[set.number], is_eigenvalue).or(without_loss);
    }
    Ok(Choice {
        sets: chosen,
        reason,
        is_from_file,
    })
}

fn lack(sets: &[ParameterSet]) -> Message {
    let parameters = &sets[0].parameters;
    if parameters.is_empty() {
        return message!["the file gives no wavelength; give ", Setting::Wavelength];
    }
    message![
        format!("the file's parameters (`{parameters}`) state no frequency with a unit; "),
        how_many(sets)
    ]
}

fn eigenmode(set: &ParameterSet, is_lambda_an_eigenvalue: bool) -> Option<Eigenmode> {
    let of_tag = set.spectral_tag().and_then(|tag| match tag.kind {
        TagKind::Lambda if is_lambda_an_eigenvalue => Some(Eigenmode {
            quality_factor: None,
        }),
        _ if tag.value.im != 0.0 => Some(Eigenmode::of_frequency(tag.value)),
        _ => None,
    });
    set.eigenmode.or(of_tag)
}

/// Whether the first set has a `lambda` that is one of the wavelengths, in m, mm, µm or nm.
fn is_lambda_a_wavelength(
    sets: &[ParameterSet],
    mut wavelengths_nm: impl Iterator<Item = f64>,
) -> bool {
    let Some(tag) = sets[0].spectral_tag().filter(|tag| tag.value.im == 0.0) else {
        return false;
    };
    wavelengths_nm.any(|wavelength_nm| {
        let units_nm = [1.0, 1e3, 1e6, 1e9];
        units_nm
            .iter()
            .any(|unit_nm| (tag.value.re * unit_nm / wavelength_nm - 1.0).abs() <= SAME_PARAMETER)
    })
}

fn numbered(wavelengths_nm: &[f64]) -> Vec<ChosenSet> {
    let numbered = wavelengths_nm.iter().enumerate();
    numbered
        .map(|(number, &wavelength_nm)| ChosenSet {
            number,
            wavelength_nm,
            eigenmode: None,
        })
        .collect()
}

fn no_data_at(wanted_nm: f64, file_nm: &[f64]) -> Message {
    let shown = |wavelength_nm: f64| SpectralValue::among(wavelength_nm, file_nm[0]);
    let known = file_nm.iter().take(SHOWN_WAVELENGTHS);
    let known: Vec<String> = known.map(|in_file| shown(*in_file).number).collect();
    message![
        format!("the file has no data at {}, ", SpectralValue::of(wanted_nm)),
        format!(
            "only at {} {}; choose among those, or drop ",
            known.join(", "),
            shown(file_nm[0]).unit
        ),
        Setting::Wavelength
    ]
}

/// The file's sets at the wanted wavelengths, all of which it has to have.
fn select(file_nm: &[f64], wanted_nm: &[f64]) -> Result<Vec<ChosenSet>, Message> {
    for &wanted in wanted_nm {
        if !file_nm.iter().any(|in_file| is_same(*in_file, wanted)) {
            return Err(no_data_at(wanted, file_nm));
        }
    }
    let mut sets = numbered(file_nm);
    sets.retain(|set| {
        wanted_nm
            .iter()
            .any(|wanted| is_same(set.wavelength_nm, *wanted))
    });
    Ok(sets)
}

/// The sets whose rounded wavelengths are nearest to the given ones, with the digits of those.
fn refine(rounded_nm: &[f64], given_nm: &[f64]) -> Result<Vec<ChosenSet>, Message> {
    let distance = |rounded: f64, given: f64| (rounded / given - 1.0).abs();
    let mut in_order = rounded_nm.iter().zip(given_nm);
    if given_nm.len() == rounded_nm.len()
        && in_order.all(|(rounded, given)| distance(*rounded, *given) <= SAME_PARAMETER)
    {
        return Ok(numbered(given_nm));
    }
    let mut sets = Vec::new();
    for &given in given_nm {
        let distances = rounded_nm.iter().map(|rounded| distance(*rounded, given));
        let nearest = distances.fold(f64::INFINITY, f64::min);
        if nearest > SAME_PARAMETER {
            return Err(no_data_at(given, rounded_nm));
        }
        for mut set in numbered(rounded_nm) {
            if distance(set.wavelength_nm, given) == nearest {
                set.wavelength_nm = given;
                sets.push(set);
            }
        }
    }
    sets.sort_by_key(|set| set.number);
    sets.dedup_by_key(|set| set.number);
    Ok(sets)
}

/// A set's frequency, or the reciprocal of its wavelength, in whatever unit the file has.
fn swept_frequency(set: &ParameterSet) -> Option<f64> {
    let tag = set.spectral_tag()?;
    match tag.kind {
        TagKind::Frequency => Some(tag.value.re),
        TagKind::Wavelength | TagKind::Lambda => Some(tag.value.norm().recip()),
    }
}

/// The frequencies of the sets, each once, in the order in which they first occur.
fn distinct_frequencies(sets: &[ParameterSet]) -> Vec<Option<f64>> {
    let mut distinct = Vec::new();
    for frequency in sets.iter().map(swept_frequency) {
        if !distinct.contains(&frequency) {
            distinct.push(frequency);
        }
    }
    distinct
}

/// The remedy for a wrong number of wavelengths.
fn how_many(sets: &[ParameterSet]) -> Message {
    let values = match distinct_frequencies(sets).len() {
        1 if sets.len() == 1 => "one value".to_owned(),
        1 => format!(
            "one value for all sets, or {} in the file's order",
            sets.len()
        ),
        count => format!("{count} values, one for each frequency in the file's order"),
    };
    message!["give ", Setting::Wavelength, " with ", values]
}

/// One wavelength for each set, from one for each set or one for each frequency.
fn assign(sets: &[ParameterSet], given_nm: &[f64]) -> Result<Vec<f64>, Message> {
    let distinct = distinct_frequencies(sets);
    let mut assigned_nm = Vec::new();
    if given_nm.len() == sets.len() {
        assigned_nm.extend(given_nm);
    } else if given_nm.len() == distinct.len() {
        for frequency in sets.iter().map(swept_frequency) {
            if let Some(index) = distinct.iter().position(|known| *known == frequency) {
                assigned_nm.push(given_nm[index]);
            }
        }
    }
    if assigned_nm.len() != sets.len() {
        return Err(message![
            format!(
                "the number of wavelengths does not fit the file's {} parameter sets; ",
                sets.len()
            ),
            how_many(sets)
        ]);
    }
    let has_lambda = sets[0]
        .spectral_tag()
        .is_some_and(|tag| tag.kind == TagKind::Lambda);
    if !has_lambda || is_lambda_a_wavelength(sets, given_nm.iter().copied()) {
        check_order(sets, &assigned_nm)?;
    }
    Ok(assigned_nm)
}

/// Whatever its unit, frequency times wavelength has to be the same for every set.
fn check_order(sets: &[ParameterSet], assigned_nm: &[f64]) -> Result<(), Message> {
    let mut first = None;
    for (number, (set, wavelength_nm)) in sets.iter().zip(assigned_nm).enumerate() {
        let Some(frequency) = swept_frequency(set) else {
            continue;
        };
        let speed = frequency * wavelength_nm;
        let (first_number, first_speed) = *first.get_or_insert((number, speed));
        if (speed / first_speed - 1.0).abs() > SAME_PARAMETER {
            let shown = |number: usize| {
                format!(
                    "{} for `{}`",
                    SpectralValue::of(assigned_nm[number]),
                    sets[number].parameters
                )
            };
            return Err(message![
                shown(number),
                " does not fit ",
                shown(first_number),
                "; ",
                how_many(sets)
            ]);
        }
    }
    Ok(())
}
