//! Finds the convention, and then the smallest set of mistakes that reproduces a script's results.
//!
//! The convention is chosen with a loose tolerance, so that a slight mistake such as a rounded
//! constant does not hide it. Under that convention, every known set of common mistakes is then tried
//! with the user's tolerance. One is accepted only if the numbers single it out.

use super::assessment::{Assessment, Script};
use super::field::AuditedField;
use super::fit::CLEARLY_SMALLER;
use super::mistakes::{CommonMistakes, Constants, Variation};
use crate::base::cancel;
use crate::base::error::Result;
use crate::model::tensors::Convention;

/// For the choice of the convention, a quantity within this share is right.
const LOOSE_RTOL: f64 = 0.01;

pub(super) struct Diagnosis {
    /// Without any common mistake. It says which quantities are right.
    pub plain: Assessment,
    /// The ones with the fewest mistakes, the closest first. They have the same kinds of common
    /// mistake, and differ in details that the results cannot tell apart. There may be none.
    pub with_common: Vec<Assessment>,
}

pub(super) struct Search<'a, 'b> {
    pub script: Script<'a>,
    pub field: &'a mut AuditedField<'b>,
    /// Those among which it may choose, the preferred one first.
    pub conventions: &'a [Convention],
    pub rtol: f64,
}

impl Search<'_, '_> {
    pub fn run(mut self) -> Result<Diagnosis> {
        let none = CommonMistakes::default();
        let first_guess = self.loosely_best(&[none])?;
        let plain = self.plain(first_guess.convention, self.rtol)?;
        if plain.agrees() {
            return Ok(Diagnosis {
                plain,
                with_common: Vec::new(),
            });
        }

        // The usual mistakes first. Rarer ones and pairs cost many more passes over the field.
        let of_settings = self.field.of_settings.clone();
        let mut commons = [vec![none], CommonMistakes::of_field()].concat();
        self.field.prepare(&[none], &of_settings)?;
        self.field.prepare(&commons, &[])?;
        let (loose, diagnosis) = self.among(&commons)?;
        let best = diagnosis.with_common.first().unwrap_or(&diagnosis.plain);
        if !best.has_unexplained() && loose.residual() <= self.rtol {
            return Ok(diagnosis);
        }
        self.field.prepare(&[none], &Variation::halves())?;
        self.field.prepare(&commons, &of_settings)?;
        commons.extend(CommonMistakes::pairs_of_field());
        self.field.prepare(&commons, &[])?;
        Ok(self.among(&commons)?.1)
    }

    fn assess(
        &self,
        convention: Convention,
        common: CommonMistakes,
        rtol: f64,
    ) -> Result<Option<Assessment>> {
        cancel::check()?;
        Assessment::new(&self.script, self.field, convention, common, rtol)
    }

    fn plain(&self, convention: Convention, rtol: f64) -> Result<Assessment> {
        let assessment = self.assess(convention, CommonMistakes::default(), rtol)?;
        Ok(assessment.expect("the right field is always known"))
    }

    /// Each of the `commons`, and the same in the other time convention if that would show.
    fn with_conjugates(&self, commons: &[CommonMistakes]) -> Vec<CommonMistakes> {
        let mut all = commons.to_vec();
        if self
            .script
            .quantities
            .iter()
            .any(|observed| observed.is_moment())
        {
            all.extend(commons.iter().map(|common| CommonMistakes {
                is_conjugated: true,
                ..*common
            }));
        }
        all
    }

    /// The convention, and the one of the `commons`, that need the fewest mistakes.
    fn loosely_best(&self, commons: &[CommonMistakes]) -> Result<Assessment> {
        let rtol = self.rtol.max(LOOSE_RTOL);
        // A surface serves the first convention alone, and nothing if that fails.
        let mut best = self.plain(self.conventions[0], rtol)?;
        for &convention in self.conventions {
            for &common in commons {
                if let Ok(Some(other)) = self.assess(convention, common, rtol) {
                    best = best.or_better(other);
                }
            }
        }
        cancel::check()?;
        Ok(best)
    }

    /// The loosely best assessment, and the diagnosis under its convention.
    fn among(&mut self, commons: &[CommonMistakes]) -> Result<(Assessment, Diagnosis)> {
        let commons = self.with_conjugates(commons);
        let loose = self.loosely_best(&commons)?;
        let convention = loose.convention;
        let mut candidates = Vec::new();
        for &common in &commons[1..] {
            candidates.extend(self.assess(convention, common, self.rtol)?);
        }

        // Rounded constants move the results by less than the loose tolerance, so the other mistakes
        // are known by now.
        let with_constants = |constants| CommonMistakes {
            constants,
            ..loose.common
        };
        let rounded: Vec<CommonMistakes> = Constants::rounded()
            .into_iter()
            .map(with_constants)
            .collect();
        self.field.prepare(&rounded, &loose.variations())?;
        for common in rounded {
            candidates.extend(self.assess(convention, common, self.rtol)?);
        }

        let plain = self.plain(convention, self.rtol)?;
        candidates.retain(|candidate| improves_on(candidate, &plain, self.rtol));
        let with_common = singled_out(candidates);
        Ok((loose, Diagnosis { plain, with_common }))
    }
}

/// Whether common mistakes explain the results better than none do.
fn improves_on(candidate: &Assessment, plain: &Assessment, rtol: f64) -> bool {
    let pairs = || plain.judgements.iter().zip(&candidate.judgements);
    let keeps_the_right_ones =
        pairs().all(|(before, after)| after.audited.agrees || !before.audited.agrees);
    // In noisy results, some change always brings a difference just under the tolerance.
    let removes_a_difference = pairs().any(|(before, after)| {
        let difference = before.audited.relative_difference.unwrap_or(0.0);
        difference > rtol && after.explanation.residual <= CLEARLY_SMALLER * difference
    });
    let is_simpler = candidate.cost() < plain.cost();
    let is_closer = candidate.cost() == plain.cost()
        && plain.residual() > rtol
        && candidate.residual() <= CLEARLY_SMALLER * plain.residual();
    keeps_the_right_ones && removes_a_difference && (is_simpler || is_closer)
}

/// The best `candidates`, unless they disagree on the kinds of the mistakes.
fn singled_out(mut candidates: Vec<Assessment>) -> Vec<Assessment> {
    let least_cost = candidates.iter().map(Assessment::cost).min();
    candidates.retain(|candidate| Some(candidate.cost()) == least_cost);
    candidates.sort_by(|left, right| left.residual().total_cmp(&right.residual()));
    let Some(closest) = candidates.first() else {
        return candidates;
    };
    let least_residual = closest.residual();
    let kinds = closest.common.kinds();
    candidates.retain(|candidate| CLEARLY_SMALLER * candidate.residual() < least_residual);
    if candidates
        .iter()
        .any(|candidate| candidate.common.kinds() != kinds)
    {
        candidates.clear();
    }
    candidates
}
