//! Gives each parameter set of a file its wavelength.

use super::Context;
use super::description::Set;
use super::settings::is_same;
use crate::case::Wavelengths;
use crate::error::{Result, brief, refuse};

/// The sets to use, each with its wavelength, and where those come from.
pub(super) fn choose(
    sets: &[Set],
    given: Option<&Wavelengths>,
    context: Context,
) -> Result<(Vec<(usize, f64)>, &'static str)> {
    let own: Option<Vec<f64>> = sets.iter().map(|set| set.wavelength_nm).collect();
    let given: Option<Vec<f64>> = given.map(|given| given.iter().take(sets.len() + 1).collect());
    let numbered = |list: Vec<f64>| list.into_iter().enumerate().collect();
    match (own, given) {
        (Some(own), None) => Ok((numbered(own), "from the file")),
        (Some(own), Some(given)) => {
            if let Some(missing) = given.iter().find(|wanted| !own.iter().any(|known| is_same(*known, **wanted))) {
                let known: Vec<String> = own.iter().take(8).map(|known| brief(*known)).collect();
                refuse!(
                    "the file has no data at {} nm, only at {} nm; choose among those, or drop --wavelength",
                    brief(*missing),
                    known.join(", ")
                );
            }
            Ok((
                own.into_iter()
                    .enumerate()
                    .filter(|(_, known)| given.iter().any(|wanted| is_same(*known, *wanted)))
                    .collect(),
                "from the file",
            ))
        }
        (None, Some(given)) => Ok((numbered(assign(sets, &given)?), "from --wavelength")),
        (None, None) => match context.wavelength_nm {
            Some(wavelength_nm) => {
                Ok((numbered(assign(sets, &[wavelength_nm])?), "from the sphere it is compared with"))
            }
            None if sets[0].parameters.is_empty() => refuse!("the file gives no wavelength; give --wavelength"),
            None => refuse!(
                "the file's parameters (`{}`) are rounded and have no unit; {}",
                sets[0].parameters,
                how_many(sets)
            ),
        },
    }
}

/// A set's frequency, or the reciprocal of its wavelength, in whatever unit the file has.
fn swept_frequency(set: &Set) -> Option<f64> {
    set.parameters.split([' ', ';']).find_map(|parameter| {
        let (name, value) = parameter.trim_end_matches(',').split_once('=')?;
        let value: f64 = value.replace(',', ".").parse().ok()?;
        let name = name.to_lowercase();
        let is_length = ["lambda", "lda", "wl", "wavelength"].iter().any(|start| name.starts_with(start));
        if is_length {
            Some(1.0 / value)
        } else {
            (name.starts_with("freq") || name == "f" || name == "f0").then_some(value)
        }
    })
}

/// The frequencies of the sets, each once, in the order in which they first occur.
fn distinct_frequencies(sets: &[Set]) -> Vec<Option<f64>> {
    let mut distinct = Vec::new();
    for frequency in sets.iter().map(swept_frequency) {
        distinct.extend((!distinct.contains(&frequency)).then_some(frequency));
    }
    distinct
}

fn how_many(sets: &[Set]) -> String {
    match distinct_frequencies(sets).len() {
        1 if sets.len() > 1 => {
            format!("give --wavelength with one value for all sets, or {} in the file's order", sets.len())
        }
        1 => "give --wavelength with one value".to_owned(),
        count => format!("give --wavelength with {count} values, one for each frequency in the file's order"),
    }
}

/// One wavelength for each set, from one for each set or one for each frequency.
fn assign(sets: &[Set], given: &[f64]) -> Result<Vec<f64>> {
    let distinct = distinct_frequencies(sets);
    let assigned: Vec<f64> = match given.len() {
        count if count == sets.len() => given.to_vec(),
        count if count == distinct.len() => sets
            .iter()
            .filter_map(|set| distinct.iter().position(|frequency| *frequency == swept_frequency(set)))
            .map(|index| given[index])
            .collect(),
        _ => refuse!(
            "the number of wavelengths does not fit the file's {} parameter sets; {}",
            sets.len(),
            how_many(sets)
        ),
    };
    // Whatever the unit, frequency times wavelength is the same for every set.
    let speeds: Vec<(&Set, f64, f64)> =
        sets.iter().zip(&assigned).filter_map(|(set, nm)| Some((set, *nm, swept_frequency(set)? * nm))).collect();
    if let Some((set, wavelength_nm, _)) = speeds.iter().find(|(.., speed)| (speed / speeds[0].2 - 1.0).abs() > 2e-3) {
        refuse!(
            "{} nm for `{}` does not fit {} nm for `{}`; {}",
            brief(*wavelength_nm),
            set.parameters,
            brief(speeds[0].1),
            speeds[0].0.parameters,
            how_many(sets)
        );
    }
    Ok(assigned)
}
