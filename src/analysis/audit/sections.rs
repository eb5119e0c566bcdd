//! Judges one cross section of a script.

use num_complex::Complex64;

use super::factors::{by_factor, by_variation};
use super::finding::{Finding, FindingKind, Judgement};
use super::fit::{ExpectedValue, Trial};
use super::moments::{Portion, definition_of, frequency, lacks_terms};
use super::names::TOTAL;
use super::observations::Observed;
use super::variations::{FieldTensors, SetTensors};
use crate::base::error::Result;
use crate::model::case::{CoefficientName, Kind};
use crate::model::tensors::{Convention, MomentDefinition, Tensor, multiplicity};

/// One reading of a cross section's name: the portions whose cross sections it adds up.
struct SectionMeaning {
    description: String,
    addends: Vec<(CoefficientName, Portion)>,
}

impl SectionMeaning {
    fn of_one(part: CoefficientName, portion: Portion) -> Self {
        Self {
            description: portion.description().to_owned(),
            addends: vec![(part, portion)],
        }
    }

    fn of_total(convention: Convention) -> Self {
        let mut addends = Vec::new();
        for group in convention
            .definitions()
            .chunk_by(MomentDefinition::is_of_same_multipole)
        {
            let part = group[0].part;
            let last = group.len() - 1;
            addends.push((
                part,
                part.term
                    .map_or(Portion::Exact, |first| Portion::Terms { first, last }),
            ));
        }
        Self {
            description: format!("the sum of {} multipoles", convention.possessive()),
            addends,
        }
    }

    /// As MENP's `approxME` has it: only the electric multipoles have their toroidal terms.
    fn of_approximate_total() -> Self {
        let mut addends = Vec::new();
        for order in 1..=2 {
            for (kind, last) in [(Kind::Electric, 1), (Kind::Magnetic, 0)] {
                addends.push((
                    CoefficientName::term(kind, order, 0),
                    Portion::Terms { first: 0, last },
                ));
            }
        }
        Self {
            description: "the sum of the long-wavelength dipoles and quadrupoles".to_owned(),
            addends,
        }
    }
}

/// What a convention may mean by the cross section of `name`, the plainest reading first.
fn meanings(convention: Convention, name: &str) -> Vec<SectionMeaning> {
    if name == TOTAL {
        let mut meanings = vec![SectionMeaning::of_total(convention)];
        if convention != Convention::Alaee {
            meanings.push(SectionMeaning::of_approximate_total());
        }
        return meanings;
    }
    let (_, definition) = definition_of(convention, name);
    let part = definition.part;
    let mut meanings = vec![SectionMeaning::of_one(part, Portion::of(part))];
    // Papers list a Cartesian multipole alone as often as with its toroidal partners.
    if part.term == Some(0) {
        meanings.extend(
            [1, 2].map(|last| SectionMeaning::of_one(part, Portion::Terms { first: 0, last })),
        );
    }
    meanings
}

fn other_meanings(name: &str) -> Vec<SectionMeaning> {
    if name == TOTAL {
        return Convention::ALL
            .iter()
            .flat_map(|other| meanings(*other, name))
            .collect();
    }
    let (_, definition) = definition_of(Convention::Gurvitz, name);
    Portion::ALL
        .map(|portion| SectionMeaning::of_one(definition.part, portion))
        .into()
}

fn section_m2(part: CoefficientName, norm: f64, set: &SetTensors) -> f64 {
    1e-18 * Tensor::cross_section_nm2(part.kind, part.order, norm, &set.tensors.wave)
}

fn trial<'a>(
    observed: &'a Observed,
    meaning: &SectionMeaning,
    sets: &[SetTensors],
    rtol: f64,
) -> Option<Trial<'a>> {
    let mut expected = Vec::new();
    for entry in &observed.entries {
        let set = &sets[entry.set];
        let mut value = 0.0;
        let mut floor = f64::MIN_POSITIVE;
        for &(part, portion) in &meaning.addends {
            value += section_m2(part, portion.tensor(part, set)?.norm(), set);
            floor += section_m2(part, set.floor(part), set);
        }
        expected.push(ExpectedValue {
            value: value.into(),
            size: value.max(floor),
            frequency: frequency(sets, entry.set),
        });
    }
    Some(Trial {
        observed,
        expected,
        rtol,
    })
}

pub(super) fn judge_section(
    observed: &Observed,
    convention: Convention,
    field: &FieldTensors,
    rtol: f64,
) -> Result<Judgement> {
    let label = &observed.label;
    let defined_meanings = meanings(convention, observed.name);
    let trials_of = |sets: &[SetTensors]| -> Vec<Trial> {
        defined_meanings
            .iter()
            .map_while(|meaning| trial(observed, meaning, sets, rtol))
            .collect()
    };
    let trials = trials_of(&field.right);
    if trials.is_empty() {
        return lacks_terms(label);
    }
    let chosen = trials.iter().position(Trial::fits).unwrap_or(0);

    let by_definition = || {
        let fits = |meaning: &SectionMeaning| {
            trial(observed, meaning, &field.right, rtol).is_some_and(|trial| trial.fits())
        };
        let other = other_meanings(observed.name).into_iter().find(fits)?;
        let predicate = format!(
            " is that of {}, and not of {}",
            other.description, defined_meanings[0].description
        );
        Some(Finding::new(label, FindingKind::OtherDefinition, predicate))
    };
    let wave = &field.right[0].tensors.wave;
    let explain = || {
        by_variation(label, field, trials_of)
            .or_else(by_definition)
            .or_else(|| trials.iter().find_map(|trial| by_factor(trial, wave, None)))
    };
    let note = defined_meanings[chosen].description.clone();
    Ok(Judgement::new(
        label,
        note,
        trials[chosen].difference(),
        rtol,
        explain,
    ))
}

fn is_same(observed: &Observed, by_set: &[Complex64], rtol: f64) -> bool {
    let is_close =
        |value: Complex64, other: Complex64| (value - other).norm() <= rtol * other.norm();
    observed
        .entries
        .iter()
        .all(|entry| is_close(entry.value, by_set[entry.set]))
}

/// Whether a `total` is the sum of the script's own `parts`.
pub(super) fn is_sum_of(total: &Observed, parts: &[&Observed], rtol: f64) -> bool {
    let mut sums = vec![Complex64::ZERO; total.entries.len()];
    for entry in parts.iter().flat_map(|part| &part.entries) {
        sums[entry.set] += entry.value;
    }
    parts.len() > 1 && is_same(total, &sums, rtol)
}

/// Whether a cross `section` is that of the script's own `moment`.
pub(super) fn follows_from(
    section: &Observed,
    moment: &Observed,
    convention: Convention,
    sets: &[SetTensors],
    rtol: f64,
) -> bool {
    let (_, definition) = definition_of(convention, moment.name);
    let is_whole = moment.entries.len() == sets.len() * 3usize.pow(definition.part.order as u32);
    let mut sections = vec![Complex64::ZERO; sets.len()];
    for entry in &moment.entries {
        let set = &sets[entry.set];
        let norm = entry.value.norm() / definition.factor(&set.tensors.wave).norm();
        let count = if is_whole {
            1.0
        } else {
            multiplicity(&entry.indices)
        };
        sections[entry.set] += count * section_m2(definition.part, norm, set);
    }
    is_same(section, &sections, rtol)
}
