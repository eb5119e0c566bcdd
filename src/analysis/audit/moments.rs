//! The mistakes in the formula of one moment.

use super::explanation::Explanation;
use super::factors::{KnownFactor, by_factor, factor_text, known_for_moment};
use super::finding::{FactorMeaning, Finding, FindingKind};
use super::fit::{ExpectedValue, Trial, frequency};
use super::judgement::{Judge, Judgement, NamedMoment, Premises};
use super::portions::Portion;
use super::results::Observed;
use super::set::SetTensors;
use super::traces::without_traces;
use crate::base::error::Result;
use crate::model::tensors::{Convention, multiplicity};

#[derive(Clone, Copy)]
struct MomentJudge<'a> {
    observed: &'a Observed,
    moment: NamedMoment,
    is_borrowed: bool,
    is_conjugated: bool,
    rtol: f64,
}

pub(super) fn judge_moment(observed: &Observed, premises: &Premises) -> Result<Judgement> {
    let mut judges = Vec::new();
    for moment in premises.definitions_of(observed.names[0]) {
        judges.push(MomentJudge {
            observed,
            moment,
            is_borrowed: moment.convention != premises.convention,
            is_conjugated: premises.conjugates(&moment.definition),
            rtol: premises.rtol,
        });
    }
    Judgement::new(&observed.label, &judges, premises)
}

impl Judge for MomentJudge<'_> {
    fn observed(&self) -> &Observed {
        self.observed
    }

    fn note(&self) -> String {
        format!(
            "{}, {}",
            self.moment.convention.possessive(),
            self.portion().description()
        )
    }

    fn is_borrowed(&self) -> bool {
        self.is_borrowed
    }

    fn trial(&self, sets: &[SetTensors]) -> Option<Trial<'_>> {
        self.trial_of(self.portion(), sets)
    }

    /// The explanations that leave most freedom come last.
    fn own_mistake(&self, sets: &[SetTensors]) -> Option<Explanation> {
        let trial = self.trial(sets)?;
        let mut known = Vec::from_iter(self.other_normalisation(&trial, &sets[0]));
        if known.is_empty() {
            known = known_for_moment(sets[0].wave(), self.moment.definition.part);
        }
        by_factor(&trial, &known)
            .or_else(|| self.by_definition(sets))
            .or_else(|| self.by_trace(&trial))
            .or_else(|| self.by_components(&trial))
            .or_else(|| self.by_factor_and_components(&trial, &known))
    }

    fn conjugated(&self) -> Option<Box<dyn Judge + '_>> {
        Some(Box::new(Self {
            is_conjugated: !self.is_conjugated,
            ..*self
        }))
    }
}

impl<'a> MomentJudge<'a> {
    fn portion(&self) -> Portion {
        Portion::of(&self.moment.definition)
    }

    /// Beside any `portion` of its multipole, with the factor of its own definition.
    fn trial_of(&self, portion: Portion, sets: &[SetTensors]) -> Option<Trial<'a>> {
        let definition = &self.moment.definition;
        let mut tensors = Vec::new();
        for set in sets {
            let factor = set.factor(definition);
            let tensor = portion
                .tensor(definition.part, set)?
                .map(|value| value * factor);
            let floor = set.floor(definition.part) * factor.norm();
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
        let trial = Trial {
            observed: self.observed,
            expected,
            rtol: self.rtol,
        };
        Some(if self.is_conjugated {
            trial.conjugated()
        } else {
            trial
        })
    }

    fn finding(&self, kind: FindingKind, predicate: impl AsRef<str>) -> Finding {
        Finding::new(&self.observed.label, kind, predicate)
    }

    /// The number of another convention, with this one's own tensor and time factor.
    fn other_normalisation(&self, trial: &Trial, set: &SetTensors) -> Option<KnownFactor> {
        let own = &self.moment.definition;
        let mut closest = None;
        for &convention in Convention::ALL {
            let Some(other) = convention.definition(own.name) else {
                continue;
            };
            let known = KnownFactor {
                meaning: FactorMeaning::Normalisation,
                value: (set.factor(&other) / set.factor(own)).norm(),
                description: format!("{} normalisation", convention.possessive()),
            };
            if known.holds_for(trial) {
                if Portion::of(&other) == self.portion() {
                    return Some(known);
                }
                closest = closest.or(Some(known));
            }
        }
        closest
    }

    fn by_definition(&self, sets: &[SetTensors]) -> Option<Explanation> {
        let defined = self.portion();
        for portion in Portion::ALL
            .into_iter()
            .filter(|portion| *portion != defined)
        {
            let Some(trial) = self.trial_of(portion, sets) else {
                continue;
            };
            let saying = |verb: &str| {
                let predicate = format!(
                    " {verb} {}, and not {}",
                    portion.description(),
                    defined.description()
                );
                self.finding(FindingKind::OtherDefinition, predicate)
            };
            if trial.fits() {
                return Some(Explanation::single(saying("is"), trial.difference()));
            }
            if let Some(scaling) = trial.scaling().or_else(|| trial.conjugated().scaling()) {
                return Some(Explanation {
                    cost: 2,
                    ..Explanation::single(saying("is a multiple of"), scaling.residual)
                });
            }
        }
        None
    }

    fn by_trace(&self, trial: &Trial) -> Option<Explanation> {
        let detraced = without_traces(self.observed, self.moment.definition.part.order)?;
        let entries = self.observed.entries.iter().zip(&detraced.entries);
        let has_trace = entries
            .zip(&trial.expected)
            .any(|((entry, free), expected)| {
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
            let finding = self.finding(FindingKind::NotTraceless, predicate);
            return Some(Explanation::single(finding, rest.difference()));
        }
        if let Some(scaling) = rest.scaling() {
            let predicate = format!(
                " has its trace left in; without it, it is the right value times {}",
                factor_text(scaling.factor)
            );
            let finding = Finding {
                factor: Some(scaling.factor),
                ..self.finding(FindingKind::NotTraceless, predicate)
            };
            return Some(Explanation {
                cost: 2,
                ..Explanation::single(finding, scaling.residual)
            });
        }
        self.by_wrong_trace(trial)
    }

    /// A wrong trace spoils all components with the same pattern of repeated indices alike.
    fn by_wrong_trace(&self, trial: &Trial) -> Option<Explanation> {
        let confirmed = trial.confirmed();
        let is_alike = |left: &String, right: &String| multiplicity(left) == multiplicity(right);
        let is_repeated = |indices: &String| {
            ['x', 'y', 'z']
                .iter()
                .any(|axis| indices.matches(*axis).count() > 1)
        };
        let is_systematic = trial.wrong().iter().all(|wrong| {
            is_repeated(wrong) && !confirmed.iter().any(|right| is_alike(wrong, right))
        });
        let mut explanation = self.by_components(trial).filter(|_| is_systematic)?;
        explanation.cost = 1;
        let finding = &mut explanation.findings[0];
        finding.kind = FindingKind::NotTraceless;
        finding.message += ": its trace does not vanish, so it is removed wrongly";
        Some(explanation)
    }

    /// Whether most components share one factor, and the others are wrong on top of it.
    fn by_factor_and_components(
        &self,
        trial: &Trial,
        known: &[KnownFactor],
    ) -> Option<Explanation> {
        let first_set = self.observed.entries[0].set;
        let pairs = self.observed.entries.iter().zip(&trial.expected);
        for (entry, expected) in pairs.filter(|(entry, _)| entry.set == first_set) {
            let scaled = trial.scaled(entry.value / expected.value, 0);
            let confirmed = scaled.confirmed();
            if confirmed.len() <= scaled.wrong().len() {
                continue;
            }
            let mut rest = self.observed.clone();
            rest.entries
                .retain(|entry| confirmed.contains(&entry.indices));
            let pairs = self.observed.entries.iter().zip(&trial.expected);
            let kept = pairs.filter(|(entry, _)| confirmed.contains(&entry.indices));
            let of_rest = Trial {
                observed: &rest,
                expected: kept.map(|(_, expected)| *expected).collect(),
                rtol: self.rtol,
            };
            let factor = by_factor(&of_rest, known)?.findings.remove(0);
            let mut explanation = self.by_components(&scaled)?;
            explanation.findings[0].message += " but for that factor";
            return Some(explanation.after(factor));
        }
        None
    }

    fn by_components(&self, trial: &Trial) -> Option<Explanation> {
        let confirmed = trial.confirmed();
        let components = trial.wrong();
        let label = &self.observed.label;
        let mut names: Vec<String> = components
            .iter()
            .map(|indices| format!("{label}_{indices}"))
            .collect();
        let last = names.pop().filter(|_| !confirmed.is_empty())?;
        let subject = if names.is_empty() {
            format!("{last} is")
        } else {
            format!("{} and {last} are", names.join(", "))
        };
        let cost = if components.len() <= confirmed.len() {
            1
        } else {
            2
        };
        let residual = trial.difference_without(&components);
        let finding = Finding {
            message: format!("{subject} wrong, the other components are right"),
            components,
            ..self.finding(FindingKind::Components, "")
        };
        Some(Explanation {
            cost,
            ..Explanation::single(finding, residual)
        })
    }
}
