//! Judges one moment of a script.

use num_complex::Complex64;

use super::factors::{by_factor, by_variation, factor_text};
use super::finding::{Finding, FindingKind, Judgement};
use super::fit::{ExpectedValue, Trial};
use super::observations::Observed;
use super::variations::{FieldTensors, SetTensors};
use crate::base::error::{Result, refuse};
use crate::model::case::{CoefficientName, Kind};
use crate::model::tensors::{Convention, MomentDefinition, Tensor, multiplicity};

/// What scripts compute under the name of a multipole.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Portion {
    Exact,
    /// The sum of the terms from the first to the last.
    Terms {
        first: usize,
        last: usize,
    },
    /// The exact multipole less its Cartesian term.
    AboveCartesian,
    /// The two parts of the exact electric dipole.
    WithBesselZero,
    WithBesselTwo,
}

impl Portion {
    pub const ALL: [Self; 9] = [
        Self::Exact,
        Self::term(0),
        Self::term(1),
        Self::term(2),
        Self::Terms { first: 0, last: 1 },
        Self::Terms { first: 0, last: 2 },
        Self::AboveCartesian,
        Self::WithBesselZero,
        Self::WithBesselTwo,
    ];

    const fn term(term: usize) -> Self {
        Self::Terms {
            first: term,
            last: term,
        }
    }

    pub fn of(part: CoefficientName) -> Self {
        part.term.map_or(Self::Exact, Self::term)
    }

    /// Of the multipole that `part` belongs to; nothing if the field or the multipole has none.
    pub fn tensor(self, part: CoefficientName, set: &SetTensors) -> Option<Tensor> {
        let named = |term| set.tensors.named(CoefficientName { term, ..part });
        let is_electric_dipole = part.kind == Kind::Electric && part.order == 1;
        let bessel = set.bessel_dipole.as_ref().filter(|_| is_electric_dipole);
        match self {
            Self::Exact => named(None).cloned(),
            Self::Terms { first, last } => {
                let mut sum = named(Some(first))?.clone();
                for term in first + 1..=last {
                    sum = sum.plus(1.0, named(Some(term))?);
                }
                Some(sum)
            }
            Self::AboveCartesian => Some(named(None)?.plus(-1.0, named(Some(0))?)),
            Self::WithBesselZero => bessel.cloned(),
            Self::WithBesselTwo => Some(named(None)?.plus(-1.0, bessel?)),
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Exact => "the exact multipole",
            Self::Terms { last: 0, .. } => "the long-wavelength multipole",
            Self::Terms { first: 1, .. } => "the toroidal term",
            Self::Terms { first: 2, .. } => "the second toroidal term",
            Self::Terms { last: 1, .. } => "the long-wavelength multipole with its toroidal term",
            Self::Terms { .. } => "the long-wavelength multipole with two toroidal terms",
            Self::AboveCartesian => "the exact multipole less the long-wavelength one",
            Self::WithBesselZero => "the j₀ part of the exact dipole",
            Self::WithBesselTwo => "the j₂ part of the exact dipole",
        }
    }
}

/// A name as a convention means it. One that it lacks is taken as Gurvitz has it.
pub(super) fn definition_of(convention: Convention, name: &str) -> (Convention, MomentDefinition) {
    let find = |convention: Convention| {
        let mut definitions = convention.definitions().iter();
        Some((
            convention,
            *definitions.find(|definition| definition.name == name)?,
        ))
    };
    find(convention)
        .or(find(Convention::Gurvitz))
        .expect("names are recognised by Gurvitz's list")
}

pub(super) fn frequency(sets: &[SetTensors], set: usize) -> f64 {
    sets[0].tensors.wave.wavelength_nm() / sets[set].tensors.wave.wavelength_nm()
}

pub(super) fn lacks_terms<T>(label: &str) -> Result<T> {
    refuse!(
        "`{label}` belongs to the true current, which a surface does not give; audit it on a \
         volume, or give only alaee's moments"
    )
}

struct MomentJudge<'a> {
    observed: &'a Observed,
    definition: MomentDefinition,
    field: &'a FieldTensors,
    rtol: f64,
}

pub(super) fn judge_moment(
    observed: &Observed,
    convention: Convention,
    field: &FieldTensors,
    rtol: f64,
) -> Result<Judgement> {
    let (convention, definition) = definition_of(convention, observed.name);
    let judge = MomentJudge {
        observed,
        definition,
        field,
        rtol,
    };
    let portion = Portion::of(definition.part);
    let Some(trial) = judge.trial(definition, portion, &field.right) else {
        return lacks_terms(&observed.label);
    };
    let note = format!("{}, {}", convention.possessive(), portion.description());
    Ok(Judgement {
        hidden: trial.hidden(),
        ..Judgement::new(&observed.label, note, trial.difference(), rtol, || {
            judge.explain(&trial)
        })
    })
}

impl<'a> MomentJudge<'a> {
    /// Beside a `portion` of its multipole, with the factor of `definition`.
    fn trial(
        &self,
        definition: MomentDefinition,
        portion: Portion,
        sets: &[SetTensors],
    ) -> Option<Trial<'a>> {
        let mut tensors = Vec::new();
        for set in sets {
            let wave = &set.tensors.wave;
            let tensor = definition.scale(&portion.tensor(definition.part, set)?, wave);
            let floor = set.floor(definition.part) * definition.factor(wave).norm();
            tensors.push((tensor.largest().max(floor), tensor));
        }
        let mut expected = Vec::new();
        for entry in &self.observed.entries {
            let (size, tensor) = &tensors[entry.set];
            expected.push(ExpectedValue {
                value: tensor.get(&entry.indices)?,
                size: *size,
                frequency: frequency(sets, entry.set),
            });
        }
        Some(Trial {
            observed: self.observed,
            expected,
            rtol: self.rtol,
        })
    }

    fn finding(&self, kind: FindingKind, predicate: impl AsRef<str>) -> Finding {
        Finding::new(&self.observed.label, kind, predicate)
    }

    /// The explanations that fit nothing come first, and those that leave most freedom last.
    fn explain(&self, trial: &Trial) -> Option<Finding> {
        let defined = Portion::of(self.definition.part);
        let varied =
            |sets: &[SetTensors]| Vec::from_iter(self.trial(self.definition, defined, sets));
        by_variation(&self.observed.label, self.field, varied)
            .or_else(|| self.by_conjugation(trial, false))
            .or_else(|| self.by_factor(trial))
            .or_else(|| self.by_conjugation(trial, true))
            .or_else(|| self.by_definition())
            .or_else(|| self.by_trace(trial))
            .or_else(|| self.by_components(trial))
    }

    fn by_conjugation(&self, trial: &Trial, with_factor: bool) -> Option<Finding> {
        let conjugated = trial.conjugated();
        let mut predicate = " is the complex conjugate of the right value".to_owned();
        let mut factor = None;
        if with_factor {
            let scaling = conjugated.scaling()?;
            predicate += &format!(", times {}", factor_text(scaling.factor));
            factor = Some(scaling.factor);
        } else if !conjugated.fits() {
            return None;
        }
        predicate += ": it is in the other time convention";
        Some(Finding {
            factor,
            ..self.finding(FindingKind::Conjugated, predicate)
        })
    }

    fn by_factor(&self, trial: &Trial) -> Option<Finding> {
        let mut known = None;
        for &other in Convention::ALL {
            let (whose, definition) = definition_of(other, self.observed.name);
            // Their number, with this convention's own tensor and time factor.
            let wave = &self.field.right[0].tensors.wave;
            let ratio = (definition.factor(wave) / self.definition.factor(wave)).norm();
            let rescaled = trial.changed(|expected| ExpectedValue {
                value: expected.value * ratio,
                size: expected.size * ratio,
                ..expected
            });
            let is_closest = definition.part == self.definition.part || known.is_none();
            if whose == other && rescaled.fits() && is_closest {
                known = Some(format!("{} normalisation", other.possessive()));
            }
        }
        by_factor(trial, &self.field.right[0].tensors.wave, known)
    }

    fn by_definition(&self) -> Option<Finding> {
        let defined = Portion::of(self.definition.part);
        for portion in Portion::ALL
            .into_iter()
            .filter(|portion| *portion != defined)
        {
            let Some(trial) = self.trial(self.definition, portion, &self.field.right) else {
                continue;
            };
            let is_multiple = trial.scaling().or(trial.conjugated().scaling()).is_some();
            if trial.fits() || is_multiple {
                let start = if trial.fits() {
                    " is"
                } else {
                    " is a multiple of"
                };
                let predicate = format!(
                    "{start} {}, and not {}",
                    portion.description(),
                    defined.description()
                );
                return Some(self.finding(FindingKind::OtherDefinition, predicate));
            }
        }
        None
    }

    fn by_trace(&self, trial: &Trial) -> Option<Finding> {
        let detraced = without_traces(self.observed, self.definition.part.order)?;
        let mut pairs = self
            .observed
            .entries
            .iter()
            .zip(&detraced.entries)
            .zip(&trial.expected);
        let has_trace = pairs.any(|((entry, free), expected)| {
            (entry.value - free.value).norm() > self.rtol * expected.size
        });
        if !has_trace {
            return None;
        }
        let rest = Trial {
            observed: &detraced,
            ..trial.changed(|expected| expected)
        };
        if rest.fits() {
            let predicate = " has its trace left in; without it, it is right";
            return Some(self.finding(FindingKind::NotTraceless, predicate));
        }
        if let Some(scaling) = rest.scaling() {
            let predicate = format!(
                " has its trace left in; without it, it is the right value times {}",
                factor_text(scaling.factor)
            );
            return Some(Finding {
                factor: Some(scaling.factor),
                ..self.finding(FindingKind::NotTraceless, predicate)
            });
        }
        // A wrong trace spoils all components with the same pattern of repeated indices alike.
        let wrong = trial.wrong();
        let confirmed = trial.confirmed();
        let is_alike = |left: &String, right: &String| multiplicity(left) == multiplicity(right);
        let is_repeated = |indices: &String| {
            ['x', 'y', 'z']
                .iter()
                .any(|axis| indices.matches(*axis).count() > 1)
        };
        let is_systematic = wrong.iter().all(|wrong_entry| {
            is_repeated(wrong_entry) && !confirmed.iter().any(|right| is_alike(wrong_entry, right))
        });
        (is_systematic && !confirmed.is_empty()).then(|| {
            let finding = self.wrong_components(wrong);
            Finding {
                kind: FindingKind::NotTraceless,
                message: finding.message.clone()
                    + ": its trace does not vanish, so it is removed wrongly",
                ..finding
            }
        })
    }

    fn by_components(&self, trial: &Trial) -> Option<Finding> {
        (!trial.confirmed().is_empty()).then(|| self.wrong_components(trial.wrong()))
    }

    fn wrong_components(&self, components: Vec<String>) -> Finding {
        let label = &self.observed.label;
        let mut names: Vec<String> = components
            .iter()
            .map(|indices| format!("{label}_{indices}"))
            .collect();
        let last = names.pop().unwrap_or_default();
        let subject = if names.is_empty() {
            format!("{last} is")
        } else {
            format!("{} and {last} are", names.join(", "))
        };
        Finding {
            message: format!("{subject} wrong, the other components are right"),
            components,
            ..self.finding(FindingKind::Components, "")
        }
    }
}

/// Less the traces of a quadrupole or an octupole; nothing if a component of one is missing.
fn without_traces(observed: &Observed, order: usize) -> Option<Observed> {
    if order < 2 {
        return None;
    }
    let sorted = |indices: &str| {
        let mut letters: Vec<char> = indices.chars().collect();
        letters.sort();
        letters
    };
    let mut detraced = observed.clone();
    let by_set = observed
        .entries
        .chunk_by(|left, right| left.set == right.set);
    let own_sets = detraced
        .entries
        .chunk_by_mut(|left, right| left.set == right.set);
    for (entries, results) in by_set.zip(own_sets) {
        let trace = |free: &str| -> Option<Complex64> {
            let mut sum = Complex64::ZERO;
            for pair in ["xx", "yy", "zz"] {
                let wanted = sorted(&format!("{free}{pair}"));
                sum += entries
                    .iter()
                    .find(|entry| sorted(&entry.indices) == wanted)?
                    .value;
            }
            Some(sum)
        };
        for entry in results {
            let letters: Vec<char> = entry.indices.chars().collect();
            // Each pair of equal indices has a Kronecker delta, over 3 or over 5.
            for (first, second) in [(0, 1), (0, 2), (1, 2)] {
                if letters.get(second) == Some(&letters[first]) {
                    let free = String::from_iter(letters.get(3 - first - second));
                    entry.value -= trace(&free)? / (2 * order - 1) as f64;
                }
            }
        }
    }
    Some(detraced)
}
