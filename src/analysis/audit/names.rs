//! What an array of a script's results is, from its name.

use crate::model::case::SpectralUnit;
use crate::model::tensors::{Convention, MomentDefinition};

/// In place of a moment's name: the sum of the cross sections.
pub(super) const TOTAL: &str = "sum";
const TOTAL_NAMES: [&str; 4] = [TOTAL, "total", "tot", "sca"];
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
    },
    CrossSection {
        /// That of a moment, or [`TOTAL`].
        name: &'static str,
        unit_m2: f64,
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

impl ResultName {
    /// From a name such as `Qe_xy`, `real(px)`, `results/p/x` or `Cp (nm^2)`.
    pub fn of(name: &str) -> Option<Self> {
        let lower = name
            .to_lowercase()
            .replace('²', "2")
            .replace('^', "")
            .replace(['µ', 'μ'], "u");
        // The groups that it lies in may mean nothing.
        let mut rest = lower.as_str();
        loop {
            let words = rest.split(|letter: char| !letter.is_alphanumeric());
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            let found = Self::spectral(&words)
                .or(Self::section(&words))
                .or(Self::moment(&words));
            match rest.split_once('/') {
                Some((_, inner)) if found.is_none() => rest = inner,
                _ => return found,
            }
        }
    }

    fn spectral(words: &[&str]) -> Option<Self> {
        match words {
            ["f" | "freq" | "frequency"] => Some(Self::Spectral(SpectralUnit::HERTZ)),
            ["f" | "freq" | "frequency" | "wavelength" | "lambda", unit] => {
                SpectralUnit::parse(unit).map(Self::Spectral)
            }
            _ => None,
        }
    }

    fn section(words: &[&str]) -> Option<Self> {
        let (last, before) = words.split_last()?;
        let (joined, unit_m2) = match AREA_UNITS_M2.iter().find(|(unit, _)| unit == last) {
            Some((_, unit_m2)) => (before.join("_"), *unit_m2),
            None => (words.join("_"), 1.0),
        };
        let word = SECTION_STARTS
            .iter()
            .find_map(|start| joined.strip_prefix(start))?;
        let name = if TOTAL_NAMES.contains(&word) {
            TOTAL
        } else {
            moment_named(word)?.name
        };
        Some(Self::CrossSection { name, unit_m2 })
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
        })
    }
}
