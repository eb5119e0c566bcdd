//! What an array of a script's results is, from its name and its unit.

use super::units::in_si;
use crate::model::case::{LengthUnit, SpectralUnit};
use crate::model::tensors::{Convention, MomentDefinition};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    Moment,
    CrossSection,
    /// With its unit, if its name has one.
    Power(Option<PowerUnit>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PowerUnit {
    Watt,
    /// Kaelberer's intensity, which is a Gaussian formula with SI numbers.
    Kaelberer,
}

const TOTAL_NAMES: [&str; 4] = ["sum", "total", "tot", "sca"];
const SECTION_STARTS: [&str; 3] = ["c_", "c", "sigma_"];
const AREA_UNITS_M2: [(&str, f64); 3] = [("nm2", 1e-18), ("um2", 1e-12), ("m2", 1.0)];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum ResultName {
    Moment {
        name: &'static str,
        order: usize,
        /// Empty for the whole tensor.
        indices: String,
        part: ResultPart,
        /// Its unit, in SI.
        scale: f64,
    },
    /// A cross section or a power.
    Section {
        /// Those of its moments, such as `p` and `T`. The total has none.
        names: Vec<&'static str>,
        measure: Measure,
        scale: f64,
    },
    Spectral(SpectralUnit),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ResultPart {
    Whole,
    Real,
    Imaginary,
}

/// Gurvitz has every name that any convention has.
fn moment_named(word: &str) -> Option<&'static MomentDefinition> {
    let mut definitions = Convention::Gurvitz.definitions().iter();
    definitions.find(|definition| definition.name.eq_ignore_ascii_case(word))
}

/// The moments of a cross section, from a word such as `qe`, `pt`, `p_t_t2` or `sum`.
fn moments_named(word: &str) -> Option<Vec<&'static str>> {
    if TOTAL_NAMES.contains(&word) {
        return Some(Vec::new());
    }
    if let Some(definition) = moment_named(word) {
        return Some(vec![definition.name]);
    }
    let joined = word.replace('_', "");
    for multipole in Convention::Gurvitz.moments_by_multipole() {
        let names: Vec<&'static str> = multipole.iter().map(|definition| definition.name).collect();
        for count in 2..=names.len() {
            if names[..count].concat().eq_ignore_ascii_case(&joined) {
                return Some(names[..count].to_vec());
            }
        }
    }
    None
}

/// A heading without the brackets at its end, and what stands in those.
pub(super) fn split_unit(heading: &str) -> Option<(&str, &str)> {
    let heading = heading.trim_end();
    let inside_end = heading.strip_suffix([')', ']'])?.len();
    let mut depth = 0;
    for (position, letter) in heading.char_indices().rev() {
        match letter {
            ')' | ']' => depth += 1,
            '(' | '[' if depth == 1 => {
                return Some((
                    heading[..position].trim_end(),
                    heading[position + 1..inside_end].trim(),
                ));
            }
            '(' | '[' => depth -= 1,
            _ => (),
        }
    }
    None
}

impl ResultName {
    /// From a heading such as `Qe_xy`, `real(px)`, `results/p/x` or `px (C*m)`.
    pub fn of(heading: &str) -> Option<Self> {
        let with_unit = split_unit(heading).and_then(|(name, unit)| Self::with_unit(name, unit));
        with_unit.or_else(|| Self::of_name(heading))
    }

    /// From a `name`, and a `unit` that stood in brackets.
    pub fn with_unit(name: &str, unit: &str) -> Option<Self> {
        let spectral = if unit == "1/s" {
            Some(SpectralUnit::HERTZ)
        } else {
            SpectralUnit::parse(unit)
        };
        if let Some(spectral) = spectral
            && let Some(Self::Spectral(_)) = Self::of_name(&format!("{name}_{}", spectral.name()))
        {
            return Some(Self::Spectral(spectral));
        }
        let mut named = Self::of_name(name)?;
        match &mut named {
            Self::Moment { scale, .. } => *scale = in_si(unit)?,
            Self::Section { scale, measure, .. } => {
                *scale = in_si(unit)?;
                if matches!(measure, Measure::Power(_)) && unit.ends_with('W') {
                    *measure = Measure::Power(Some(PowerUnit::Watt));
                }
            }
            Self::Spectral(_) => return None,
        }
        Some(named)
    }

    fn of_name(name: &str) -> Option<Self> {
        // The groups that it lies in may mean nothing.
        let mut rest = name.trim();
        loop {
            let lower = rest
                .to_lowercase()
                .replace('²', "2")
                .replace('^', "")
                .replace(['µ', 'μ'], "u");
            let words = lower.split(|letter: char| !letter.is_alphanumeric());
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            // A small `it` more likely counts iterations.
            let power = Self::power(&words).filter(|_| rest.starts_with('I'));
            let found = Self::spectral(&words)
                .or(Self::section(&words))
                .or(Self::moment(&words))
                .or(power);
            match rest.split_once('/') {
                Some((_, inner)) if found.is_none() => rest = inner,
                _ => return found,
            }
        }
    }

    fn spectral(words: &[&str]) -> Option<Self> {
        match words {
            ["f" | "freq" | "frequency"] => Some(Self::Spectral(SpectralUnit::HERTZ)),
            ["lambda0"] => Some(Self::Spectral(SpectralUnit::Length(LengthUnit::METRE))),
            [
                "f" | "freq" | "frequency" | "wavelength" | "lambda" | "lambda0",
                unit,
            ] => SpectralUnit::parse(unit).map(Self::Spectral),
            _ => None,
        }
    }

    fn section(words: &[&str]) -> Option<Self> {
        let (last, before) = words.split_last()?;
        let (joined, scale) = match AREA_UNITS_M2.iter().find(|(unit, _)| unit == last) {
            Some((_, unit_m2)) => (before.join("_"), *unit_m2),
            None => (words.join("_"), 1.0),
        };
        let word = SECTION_STARTS
            .iter()
            .find_map(|start| joined.strip_prefix(start))?;
        Some(Self::Section {
            names: moments_named(word)?,
            measure: Measure::CrossSection,
            scale,
        })
    }

    fn power(words: &[&str]) -> Option<Self> {
        let (joined, unit) = match words {
            [before @ .., "w"] => (before.join("_"), Some(PowerUnit::Watt)),
            _ => (words.join("_"), None),
        };
        Some(Self::Section {
            names: moments_named(joined.strip_prefix('i')?.trim_start_matches('_'))?,
            measure: Measure::Power(unit),
            scale: 1.0,
        })
    }

    fn moment(words: &[&str]) -> Option<Self> {
        let mut part = ResultPart::Whole;
        let mut joined = String::new();
        for word in words {
            match *word {
                "re" | "real" => part = ResultPart::Real,
                "im" | "imag" => part = ResultPart::Imaginary,
                _ => joined += word,
            }
        }
        let stem = joined.trim_end_matches(['x', 'y', 'z']);
        let definition = moment_named(stem)?;
        let indices = joined[stem.len()..].to_owned();
        let order = definition.part.order;
        [0, order].contains(&indices.len()).then_some(Self::Moment {
            name: definition.name,
            order,
            indices,
            part,
            scale: 1.0,
        })
    }
}
