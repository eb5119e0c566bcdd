//! The mistakes in the formula of one cross section, or of one power.

use super::explanation::Explanation;
use super::factors::{by_factor, known_for_any};
use super::finding::{Finding, FindingKind};
use super::fit::{ExpectedValue, Trial, frequency};
use super::judgement::{Judge, Judgement, Premises};
use super::results::{Measure, Observed, PowerUnit};
use super::section_meanings::{SectionMeaning, meanings, other_meanings};
use super::set::SetTensors;
use crate::base::error::Result;
use crate::model::tensors::Tensor;

struct SectionJudge<'a> {
    observed: &'a Observed,
    meaning: SectionMeaning,
    premises: &'a Premises<'a>,
}

pub(super) fn judge_section(observed: &Observed, premises: &Premises) -> Result<Judgement> {
    let mut judges = Vec::new();
    for meaning in meanings(observed, premises) {
        judges.push(SectionJudge {
            observed,
            meaning,
            premises,
        });
    }
    Judgement::new(&observed.label, &judges, premises)
}

/// Nothing for a cross section.
fn power_unit(observed: &Observed, premises: &Premises) -> Option<PowerUnit> {
    match observed.measure {
        Measure::Power(unit) => Some(unit.unwrap_or(premises.power_unit)),
        Measure::Moment | Measure::CrossSection => None,
    }
}

/// The value of `observed` that belongs to a cross section of 1 m².
pub(super) fn per_m2(observed: &Observed, premises: &Premises, set: &SetTensors) -> f64 {
    power_unit(observed, premises).map_or(1.0, |unit| set.power_per_m2(unit))
}

/// As a script has it that sums over the distinct components alone.
fn norm_of_distinct(tensor: &Tensor) -> f64 {
    tensor
        .components()
        .map(|(_, value)| value.norm())
        .fold(0.0, f64::hypot)
}

impl Judge for SectionJudge<'_> {
    fn observed(&self) -> &Observed {
        self.observed
    }

    fn note(&self) -> String {
        let unit = match power_unit(self.observed, self.premises) {
            Some(PowerUnit::Watt) => ", in watts",
            Some(PowerUnit::Kaelberer) => ", as Kaelberer's intensity",
            None => "",
        };
        format!("{}{unit}", self.meaning.description)
    }

    fn is_borrowed(&self) -> bool {
        self.meaning.is_borrowed
    }

    fn trial(&self, sets: &[SetTensors]) -> Option<Trial<'_>> {
        self.trial_of(&self.meaning, Tensor::norm, sets)
    }

    fn own_mistake(&self, sets: &[SetTensors]) -> Option<Explanation> {
        self.by_sign(sets)
            .or_else(|| self.by_distinct_components(sets))
            .or_else(|| self.by_definition(sets))
            .or_else(|| by_factor(&self.trial(sets)?, &known_for_any(sets[0].wave())))
    }

    fn conjugated(&self) -> Option<Box<dyn Judge + '_>> {
        None
    }
}

impl SectionJudge<'_> {
    fn trial_of(
        &self,
        meaning: &SectionMeaning,
        norm: fn(&Tensor) -> f64,
        sets: &[SetTensors],
    ) -> Option<Trial<'_>> {
        let mut expected = Vec::new();
        for entry in &self.observed.entries {
            let set = &sets[entry.set];
            let mut value_m2 = 0.0;
            let mut floor_m2 = 0.0;
            for addend in &meaning.addends {
                let tensor = addend.portion.tensor(addend.part, set)?;
                value_m2 += set.section_m2(addend.part, norm(&tensor));
                floor_m2 += set.section_m2(addend.part, set.floor(addend.part));
            }
            let unit = per_m2(self.observed, self.premises, set);
            expected.push(ExpectedValue {
                value: (unit * value_m2).into(),
                size: (unit * value_m2.max(floor_m2)).max(f64::MIN_POSITIVE),
                frequency: frequency(sets, entry.set),
            });
        }
        Some(Trial {
            observed: self.observed,
            expected,
            rtol: self.premises.rtol,
        })
    }

    fn if_it_fits(
        &self,
        trial: Option<Trial>,
        kind: FindingKind,
        predicate: &str,
    ) -> Option<Explanation> {
        let trial = trial.filter(Trial::fits)?;
        let finding = Finding::new(&self.observed.label, kind, predicate);
        Some(Explanation::single(finding, trial.difference()))
    }

    fn by_sign(&self, sets: &[SetTensors]) -> Option<Explanation> {
        let trial = self.trial_of(
            &self.meaning.with_toroidal_subtracted()?,
            Tensor::norm,
            sets,
        );
        let predicate = " subtracts the toroidal term, as p - (ik/c) T does. In exp(-iωt) it is \
                         added: p + (ik/c) T";
        self.if_it_fits(trial, FindingKind::Sign, predicate)
    }

    fn by_distinct_components(&self, sets: &[SetTensors]) -> Option<Explanation> {
        let trial = self.trial_of(&self.meaning, norm_of_distinct, sets);
        let predicate = " counts each distinct component once. The sum runs over all indices, so xy \
                         and yx both count";
        self.if_it_fits(trial, FindingKind::OffDiagonalOnce, predicate)
    }

    fn by_definition(&self, sets: &[SetTensors]) -> Option<Explanation> {
        other_meanings(self.observed).iter().find_map(|other| {
            let predicate = format!(
                " is that of {}, and not of {}",
                other.description, self.meaning.description
            );
            let trial = self.trial_of(other, Tensor::norm, sets);
            self.if_it_fits(trial, FindingKind::OtherDefinition, &predicate)
        })
    }
}
