//! A whole audit: the field's tensors, the convention that fits, and a judgement of each quantity.

use serde::Serialize;

use super::finding::{AuditedQuantity, Finding, FindingKind, Judgement};
use super::moments::{definition_of, judge_moment};
use super::names::TOTAL;
use super::observations::{Observations, Observed};
use super::results::ScriptResults;
use super::sections::{follows_from, is_sum_of, judge_section};
use super::variations::{FieldTensors, SetTensors, Variation};
use crate::analysis::decompose::{DecomposeOptions, FieldInput, Visitor};
use crate::analysis::verify::Verdict;
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::warning::{Doubt, Unused, Warning};
use crate::base::wording::brief;
use crate::import::Reading;
use crate::model::tensors::Convention;
use crate::numeric::source::Route;
use crate::numeric::source::Source;

/// How to audit a script. Start from the default, and set what is needed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AuditOptions {
    /// The one that the script means to follow; by default, the one that fits best.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub convention: Option<Convention>,
    /// Of each value, relative to the largest component at its frequency; 1e-5 by default.
    pub rtol: f64,
    /// How to read the field, with its origin and its amplitude.
    pub reading: DecomposeOptions,
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self {
            convention: None,
            rtol: 1e-5,
            reading: DecomposeOptions::default(),
        }
    }
}

/// What an audit came to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Audit {
    /// It agrees if every quantity does.
    pub verdict: Verdict,
    /// The one that was given, or else the first that fits best.
    pub convention: Convention,
    /// Every quantity that the script gave.
    pub quantities: Vec<AuditedQuantity>,
    /// One for each that is wrong, unless it only inherits the mistake of another.
    pub findings: Vec<Finding>,
    /// What else the results hold.
    pub unused: Vec<Unused>,
    /// How the field was understood.
    pub reading: Reading,
    /// Reasons to doubt the verdict.
    pub doubts: Vec<Warning>,
}

/// Sets a script's `results` beside this library's for the same `field`: a reference to a
/// [`Probe`](super::Probe) or to a [`Source`], or a path.
///
/// # Errors
/// Fails if the tolerance is outside 1e-12 to 0.1, the field cannot be read, or the results have no
/// known quantity or do not fit its frequencies. A mistake of the script is a finding, and no
/// error.
pub fn audit(
    field: impl FieldInput,
    results: &ScriptResults,
    options: &AuditOptions,
) -> Result<Audit> {
    audit_with(&field, results, options, &mut |_, _| ())
}

pub(crate) fn audit_with(
    input: &dyn FieldInput,
    results: &ScriptResults,
    options: &AuditOptions,
    progress: &mut (dyn FnMut(usize, usize) + Send),
) -> Result<Audit> {
    if !(1e-12..=0.1).contains(&options.rtol) {
        refuse!(
            "the relative tolerance is {}; give a value from 1e-12 to 0.1",
            brief(options.rtol)
        );
    }
    if options.reading.strict || options.reading.route != Route::Current {
        let cause = message![
            "an audit compares integrals of the current, and tests no equation; drop ",
            Setting::Route,
            " and ",
            Setting::Strict
        ];
        return Err(Error::Source { point: None, cause });
    }
    let mut field = FieldTensors::default();
    let mut of_settings = Vec::new();
    let take = &mut |source: &Source, _| {
        of_settings = Variation::of_settings(source);
        field.right.push(SetTensors::of(source, &options.reading)?);
        Ok(())
    };
    let visited = input.visit(&options.reading, Visitor { progress, take })?;
    let wavelengths_nm: Vec<f64> = field
        .right
        .iter()
        .map(|set| set.tensors.wave.wavelength_nm())
        .collect();
    let observations =
        Observations::of(results, &wavelengths_nm).map_err(|error| results.locate(error))?;

    // Each wrong field costs a pass over the right one, so they are tried only as far as needed.
    let mut best = Assessment::best(&observations.quantities, &field, options)?;
    if !best.agrees() && !of_settings.is_empty() {
        add_variations(input, options, &of_settings, &mut field)?;
        best = Assessment::best(&observations.quantities, &field, options)?;
    }
    if best.has_unexplained() {
        add_variations(input, options, &Variation::halves(), &mut field)?;
        best = Assessment::best(&observations.quantities, &field, options)?;
    }

    let mut audit = Audit {
        verdict: if best.agrees() {
            Verdict::Agree
        } else {
            Verdict::Disagree
        },
        convention: best.convention,
        quantities: Vec::new(),
        findings: Vec::new(),
        unused: observations.unused,
        reading: visited.reading,
        doubts: visited.warnings,
    };
    let mut components = Vec::new();
    for judgement in best.judgements {
        let quantity = &judgement.audited.quantity;
        components.extend(
            judgement
                .hidden
                .iter()
                .map(|indices| format!("{quantity}_{indices}")),
        );
        audit.quantities.push(judgement.audited);
        audit.findings.extend(judgement.finding);
    }
    if !components.is_empty() {
        audit
            .doubts
            .push(Warning::general(Doubt::HidesMistakes { components }));
    }
    Ok(audit)
}

fn add_variations(
    input: &dyn FieldInput,
    options: &AuditOptions,
    variations: &[Variation],
    field: &mut FieldTensors,
) -> Result<()> {
    let mut varied: Vec<(Variation, Vec<SetTensors>)> = variations
        .iter()
        .map(|variation| (*variation, Vec::new()))
        .collect();
    let take = &mut |source: &Source, _| {
        for (variation, sets) in &mut varied {
            sets.extend(variation.apply(source, &options.reading)?);
        }
        Ok(())
    };
    let progress = &mut |_, _| ();
    input.visit(&options.reading, Visitor { progress, take })?;
    varied.retain(|(_, sets)| sets.len() == field.right.len());
    field.varied.append(&mut varied);
    Ok(())
}

/// The results under one convention.
struct Assessment {
    convention: Convention,
    /// For each quantity.
    judgements: Vec<Judgement>,
}

impl Assessment {
    fn best(quantities: &[Observed], field: &FieldTensors, options: &AuditOptions) -> Result<Self> {
        let under = |convention| Self::new(quantities, convention, field, options.rtol);
        if let Some(convention) = options.convention {
            return under(convention);
        }
        // A surface serves the first alone, and nothing if that fails.
        let mut best = under(Convention::ALL[0])?;
        for other in Convention::ALL[1..]
            .iter()
            .filter_map(|convention| under(*convention).ok())
        {
            if other.score(quantities) > best.score(quantities) {
                best = other;
            }
        }
        Ok(best)
    }

    fn new(
        quantities: &[Observed],
        convention: Convention,
        field: &FieldTensors,
        rtol: f64,
    ) -> Result<Self> {
        let mut assessment = Self {
            convention,
            judgements: Vec::new(),
        };
        for observed in quantities {
            let judge = if observed.is_cross_section {
                judge_section
            } else {
                judge_moment
            };
            assessment
                .judgements
                .push(judge(observed, convention, field, rtol)?);
        }
        assessment.drop_inherited_sections(quantities, field, rtol);
        assessment.drop_inherited_total(quantities, rtol);
        Ok(assessment)
    }

    /// A cross section of a wrong moment is no second mistake.
    fn drop_inherited_sections(
        &mut self,
        quantities: &[Observed],
        field: &FieldTensors,
        rtol: f64,
    ) {
        for (index, section) in quantities.iter().enumerate() {
            let is_its_moment =
                |observed: &Observed| !observed.is_cross_section && observed.name == section.name;
            if self.judgements[index].kind() == Some(FindingKind::Unexplained)
                && section.is_cross_section
                && let Some(moment) = quantities.iter().position(is_its_moment)
                && self.judgements[moment].finding.is_some()
                && follows_from(
                    section,
                    &quantities[moment],
                    self.convention,
                    &field.right,
                    rtol,
                )
            {
                self.judgements[index].finding = None;
                self.judgements[index].audited.note =
                    format!("it follows from the wrong {}", section.name);
            }
        }
    }

    /// A total that adds up the script's own cross sections is as right as they are.
    fn drop_inherited_total(&mut self, quantities: &[Observed], rtol: f64) {
        let Some(total) = quantities
            .iter()
            .position(|observed| observed.name == TOTAL)
        else {
            return;
        };
        let is_part = |observed: &Observed| observed.is_cross_section && observed.name != TOTAL;
        let parts: Vec<&Observed> = quantities
            .iter()
            .filter(|observed| is_part(observed))
            .collect();
        let mut judged = quantities
            .iter()
            .zip(&self.judgements)
            .filter(|(observed, _)| is_part(observed));
        let are_right = judged.all(|(_, judgement)| judgement.audited.agrees);
        // Terms of one multipole interfere, so their cross sections must not be added.
        let multipole = |observed: &Observed| definition_of(self.convention, observed.name).1;
        let mut pairs = parts.iter().enumerate().flat_map(|(index, observed)| {
            parts[..index].iter().map(move |other| (observed, other))
        });
        let adds_terms = pairs
            .any(|(observed, other)| multipole(observed).is_of_same_multipole(&multipole(other)));

        let judgement = &mut self.judgements[total];
        if judgement.kind() != Some(FindingKind::Unexplained)
            || !is_sum_of(&quantities[total], &parts, rtol)
        {
            return;
        }
        if adds_terms {
            let predicate = " adds the cross sections of a multipole and of its toroidal partner, \
                             and so leaves out their interference";
            judgement.finding = Some(Finding::new(
                &quantities[total].label,
                FindingKind::OtherDefinition,
                predicate,
            ));
            return;
        }
        judgement.finding = None;
        judgement.audited.agrees = are_right;
        judgement.audited.relative_difference = None;
        judgement.audited.note = "the sum of the script's own cross sections".to_owned();
    }

    fn agrees(&self) -> bool {
        self.judgements
            .iter()
            .all(|judgement| judgement.audited.agrees)
    }

    fn has_unexplained(&self) -> bool {
        self.judgements
            .iter()
            .any(|judgement| judgement.kind() == Some(FindingKind::Unexplained))
    }

    /// How well the convention's own names describe the script: the less it takes to explain a
    /// quantity, the more that counts.
    fn score(&self, quantities: &[Observed]) -> usize {
        let mut score = 0;
        for (observed, judgement) in quantities.iter().zip(&self.judgements) {
            if observed.name != TOTAL
                && definition_of(self.convention, observed.name).0 != self.convention
            {
                continue;
            }
            score += match judgement.kind() {
                None => 5,
                Some(
                    FindingKind::HostIgnored | FindingKind::Components | FindingKind::NotTraceless,
                ) => 4,
                Some(FindingKind::Factor | FindingKind::Conjugated) => 3,
                Some(FindingKind::OtherDefinition) => 1,
                Some(FindingKind::NotFinite | FindingKind::Unexplained) => 0,
            };
        }
        score
    }
}
