//! Judges one quantity: whether it is right, and else the fewest mistakes that reproduce it.

use super::explanation::Explanation;
use super::factors::by_near_factor;
use super::field::FieldTensors;
use super::finding::{AuditedQuantity, Finding, FindingKind};
use super::fit::Trial;
use super::results::{Observed, PowerUnit};
use super::set::SetTensors;
use crate::base::error::{Result, refuse};
use crate::model::tensors::{Convention, MomentDefinition};
use crate::numeric::source::TimeConvention;

/// What is unexplained counts as this many mistakes.
const UNEXPLAINED_COST: usize = 3;

/// All that is assumed of a script while its quantities are judged.
#[derive(Clone, Copy)]
pub(super) struct Premises<'a> {
    pub convention: Convention,
    /// That of the results, where it is known. Otherwise each moment has that of its definition.
    pub time_convention: Option<TimeConvention>,
    /// Whether all moments are in the other one.
    pub is_conjugated: bool,
    /// That of the powers whose names have none.
    pub power_unit: PowerUnit,
    pub field: &'a FieldTensors,
    pub rtol: f64,
}

/// One thing that a name may stand for.
#[derive(Clone, Copy)]
pub(super) struct NamedMoment {
    /// Whose definition it is.
    pub convention: Convention,
    pub definition: MomentDefinition,
}

impl Premises<'_> {
    /// The convention's own definition comes first. Gurvitz's is borrowed for a name that it lacks,
    /// and also passes for one outside its total.
    pub fn definitions_of(&self, name: &str) -> Vec<NamedMoment> {
        let find = |convention: Convention| {
            let definition = convention.definition(name)?;
            Some(NamedMoment {
                convention,
                definition,
            })
        };
        let own = find(self.convention);
        let may_borrow = self.convention != Convention::Gurvitz
            && own.is_none_or(|own| !own.definition.is_in_total);
        let borrowed = find(Convention::Gurvitz).filter(|_| may_borrow);
        own.into_iter().chain(borrowed).collect()
    }

    /// Whether the script's moment is the conjugate of the one in exp(-iωt).
    pub fn conjugates(&self, definition: &MomentDefinition) -> bool {
        let is_engineering = match self.time_convention {
            Some(stated) => stated == TimeConvention::Engineering,
            None => definition.is_conjugated,
        };
        is_engineering != self.is_conjugated
    }
}

/// One quantity, with one meaning of its name.
pub(super) trait Judge {
    fn observed(&self) -> &Observed;

    /// What it is compared with.
    fn note(&self) -> String;

    /// Whether that meaning is not the convention's own.
    fn is_borrowed(&self) -> bool;

    /// Nothing if the field lacks what it needs, as a surface does.
    fn trial(&self, sets: &[SetTensors]) -> Option<Trial<'_>>;

    /// The mistake in its own formula that gives it from these `sets`.
    fn own_mistake(&self, sets: &[SetTensors]) -> Option<Explanation>;

    /// The same judge for the other time convention, if that would show.
    fn conjugated(&self) -> Option<Box<dyn Judge + '_>>;
}

/// All that is concluded of one quantity.
#[derive(Clone)]
pub(super) struct Judgement {
    pub audited: AuditedQuantity,
    /// It has no findings if the quantity is right, or wrong only because another is.
    pub explanation: Explanation,
    pub is_borrowed: bool,
    /// The indices of components in which this field could show no mistake.
    pub hidden: Vec<String>,
}

impl Judgement {
    /// By the first of the `judges` that finds it right, or else by the one that needs the fewest mistakes.
    pub fn new(label: &str, judges: &[impl Judge], premises: &Premises) -> Result<Self> {
        let mut trials = Vec::new();
        for judge in judges {
            trials.extend(
                judge
                    .trial(&premises.field.plain)
                    .map(|trial| (judge, trial)),
            );
        }
        if let Some((judge, trial)) = trials.iter().find(|(_, trial)| trial.fits()) {
            return Ok(Self::by(*judge, trial, exactly(trial)));
        }
        let explained = trials
            .iter()
            .map(|(judge, trial)| Self::by(*judge, trial, explain(*judge, trial, premises.field)));
        match explained.min_by_key(Self::cost) {
            Some(judgement) => Ok(judgement),
            None => refuse!(
                "`{label}` belongs to the true current, which a surface does not give; audit it on \
                 a volume, or give only alaee's moments"
            ),
        }
    }

    fn by(judge: &dyn Judge, trial: &Trial, mut explanation: Explanation) -> Self {
        let relative_difference =
            Some(trial.difference()).filter(|difference| *difference < f64::MAX);
        for finding in &mut explanation.findings {
            finding.relative_difference = relative_difference;
        }
        Self {
            audited: AuditedQuantity {
                quantity: judge.observed().label.clone(),
                agrees: trial.fits(),
                note: judge.note(),
                relative_difference,
                values: trial.compared(),
            },
            explanation,
            is_borrowed: judge.is_borrowed(),
            hidden: if judge.observed().is_moment() {
                trial.hidden()
            } else {
                Vec::new()
            },
        }
    }

    /// The mistakes that it takes, with a borrowed name as one.
    pub fn cost(&self) -> usize {
        self.explanation.cost + usize::from(self.is_borrowed)
    }

    pub fn kinds(&self) -> Vec<FindingKind> {
        self.explanation
            .findings
            .iter()
            .map(|finding| finding.kind)
            .collect()
    }
}

fn exactly(trial: &Trial) -> Explanation {
    Explanation {
        residual: trial.difference(),
        ..Explanation::default()
    }
}

fn explain(judge: &dyn Judge, trial: &Trial, field: &FieldTensors) -> Explanation {
    let label = &judge.observed().label;
    let difference = trial.difference();
    let finding = if difference == f64::MAX {
        let predicate = " has values that are not finite. A kernel like j(kr)/(kr) is 0/0 at a node \
                         on the origin, unless it is given its limit there";
        Finding::new(label, FindingKind::NotFinite, predicate)
    } else if let Some(explanation) = known_mistakes(judge, field).or_else(|| by_near_factor(trial))
    {
        return explanation;
    } else {
        let predicate =
            format!(" differs by {difference:.1e} of its size, and no known mistake explains that");
        Finding::new(label, FindingKind::Unexplained, predicate)
    };
    Explanation {
        cost: UNEXPLAINED_COST,
        ..Explanation::single(finding, difference.min(1.0))
    }
}

/// One mistake, or else two. Among as many, those that fit no number come first.
fn known_mistakes(judge: &dyn Judge, field: &FieldTensors) -> Option<Explanation> {
    let label = &judge.observed().label;
    let fitting = |judge: &dyn Judge, sets: &[SetTensors]| {
        judge
            .trial(sets)
            .filter(Trial::fits)
            .map(|trial| exactly(&trial))
    };
    let conjugated = judge.conjugated();
    let conjugated = conjugated.as_deref();

    for (variation, sets) in &field.varied {
        if let Some(fit) = fitting(judge, sets) {
            return Some(fit.in_field(label, *variation));
        }
    }
    if let Some(fit) = conjugated.and_then(|judge| fitting(judge, &field.plain)) {
        return Some(fit.conjugated(label));
    }
    let own = judge.own_mistake(&field.plain);
    if own.as_ref().is_some_and(|own| own.cost == 1) {
        return own;
    }

    // A second mistake has to be a plain one, or two could explain anything.
    let second = |judge: &dyn Judge, sets: &[SetTensors]| {
        judge.own_mistake(sets).filter(|own| own.cost == 1)
    };
    let keeps_definition = |own: &Explanation| own.findings[0].kind != FindingKind::OtherDefinition;
    if let Some(pair) = conjugated
        .and_then(|judge| second(judge, &field.plain))
        .filter(keeps_definition)
    {
        return Some(pair.conjugated(label));
    }
    for (variation, sets) in &field.varied {
        if variation.kind() != FindingKind::HostIgnored {
            continue;
        }
        let fit = conjugated.and_then(|judge| fitting(judge, sets));
        if let Some(pair) = fit
            .map(|fit| fit.conjugated(label))
            .or_else(|| second(judge, sets))
        {
            return Some(pair.in_field(label, *variation));
        }
    }
    own
}
