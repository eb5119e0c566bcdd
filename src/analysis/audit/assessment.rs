//! All of a script's results, under one convention and one guess at its common mistakes.

use super::field::AuditedField;
use super::finding::FindingKind;
use super::inheritance::drop_inherited;
use super::judgement::{Judgement, Premises};
use super::mistakes::{CommonMistakes, Variation};
use super::moments::judge_moment;
use super::results::{Measure, Observed, PowerUnit};
use super::sections::judge_section;
use crate::base::error::Result;
use crate::model::tensors::Convention;
use crate::numeric::source::TimeConvention;

/// Differences below this are rounding, and none of them is smaller than another.
const ROUNDING: f64 = 1e-12;

/// What is given of a script.
pub(super) struct Script<'a> {
    pub quantities: &'a [Observed],
    pub time_convention: Option<TimeConvention>,
}

#[derive(Clone)]
pub(super) struct Assessment {
    pub convention: Convention,
    pub common: CommonMistakes,
    /// For each quantity, on top of the common mistakes.
    pub judgements: Vec<Judgement>,
}

impl Assessment {
    /// Nothing if the field with the `common` mistakes is not known.
    pub fn new(
        script: &Script,
        field: &AuditedField,
        convention: Convention,
        common: CommonMistakes,
        rtol: f64,
    ) -> Result<Option<Self>> {
        let Some(tensors) = field.with(common) else {
            return Ok(None);
        };
        let with_powers_in = |power_unit: PowerUnit| -> Result<Self> {
            let premises = Premises {
                convention,
                time_convention: script.time_convention,
                is_conjugated: common.is_conjugated,
                power_unit,
                field: &tensors,
                rtol,
            };
            let mut judgements = Vec::new();
            for observed in script.quantities {
                let judge = if observed.is_moment() {
                    judge_moment
                } else {
                    judge_section
                };
                judgements.push(judge(observed, &premises)?);
            }
            drop_inherited(script.quantities, &mut judgements, &premises);
            Ok(Self {
                convention,
                common,
                judgements,
            })
        };
        let mut best = with_powers_in(PowerUnit::Watt)?;
        if script
            .quantities
            .iter()
            .any(|observed| observed.measure == Measure::Power(None))
        {
            best = best.or_better(with_powers_in(PowerUnit::Kaelberer)?);
        }
        Ok(Some(best))
    }

    /// The number of mistakes that it takes to reproduce the results.
    pub fn cost(&self) -> usize {
        self.common.kinds().len() + self.judgements.iter().map(Judgement::cost).sum::<usize>()
    }

    /// The differences that those mistakes leave, added up.
    pub fn residual(&self) -> f64 {
        let residuals = self
            .judgements
            .iter()
            .map(|judgement| judgement.explanation.residual);
        residuals.sum::<f64>().max(ROUNDING)
    }

    /// The one with fewer mistakes, or else with clearly smaller differences, or else itself.
    pub fn or_better(self, other: Self) -> Self {
        let is_closer = other.residual() < 0.99 * self.residual();
        if other.cost() < self.cost() || (other.cost() == self.cost() && is_closer) {
            return other;
        }
        self
    }

    pub fn agrees(&self) -> bool {
        self.common == CommonMistakes::default()
            && self
                .judgements
                .iter()
                .all(|judgement| judgement.audited.agrees)
    }

    pub fn has_unexplained(&self) -> bool {
        let mut judgements = self.judgements.iter();
        judgements.any(|judgement| judgement.kinds() == [FindingKind::Unexplained])
    }

    /// The wrong fields among its explanations.
    pub fn variations(&self) -> Vec<Variation> {
        let judgements = self.judgements.iter();
        judgements
            .filter_map(|judgement| judgement.explanation.variation)
            .collect()
    }
}
