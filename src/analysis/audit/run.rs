//! A whole audit: its options, its steps and its result.

use serde::Serialize;

use super::assessment::Script;
use super::field::AuditedField;
use super::finding::{AuditedQuantity, Finding};
use super::results::{Observations, ResultAssignment, ScriptResults};
use super::search::{Diagnosis, Search};
use crate::analysis::decompose::{DecomposeOptions, FieldInput};
use crate::analysis::verify::Verdict;
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::warning::{Doubt, Unused, Warning};
use crate::base::wording::brief;
use crate::import::Reading;
use crate::model::tensors::Convention;
use crate::numeric::source::{Route, TimeConvention};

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
    /// Which columns or arrays of the results hold the quantities, where their names do not say it.
    #[serde(rename = "name", skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<ResultAssignment>,
    /// The time factor of the results. By default it is engineering for a table of COMSOL and in
    /// Savinov's convention, and else physics.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub results_time_convention: Option<TimeConvention>,
}

impl Default for AuditOptions {
    fn default() -> Self {
        Self {
            convention: None,
            rtol: 1e-5,
            reading: DecomposeOptions::default(),
            names: Vec::new(),
            results_time_convention: None,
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
    /// The fewest mistakes that reproduce the results. Those common to all quantities come first.
    pub findings: Vec<Finding>,
    /// What else the results hold.
    pub unused: Vec<Unused>,
    /// How the field was understood.
    pub reading: Reading,
    /// Reasons to doubt the verdict.
    pub doubts: Vec<Warning>,
    /// The vacuum wavelengths of the field.
    pub wavelengths_nm: Vec<f64>,
    /// The incident amplitude that the cross sections refer to, in V/m.
    pub amplitude: f64,
}

/// Sets a script's `results` beside this library's for the same `field`: a reference to a
/// [`Probe`](super::Probe) or to a [`Source`](crate::source::Source), or a path.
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
    options.check()?;
    let mut reading = options.reading.clone();
    reading.takes_stored_amplitude = true;
    let (mut field, visited) = AuditedField::read(input, &reading, progress)?;
    let amplitude = field.right()[0].wave().amplitude();
    let wavelengths_nm: Vec<f64> = field
        .right()
        .iter()
        .map(|set| set.wave().wavelength_nm())
        .collect();
    let observations = Observations::of(results, &options.names, &wavelengths_nm)
        .map_err(|error| results.locate(error))?;

    let of_comsol = results
        .are_from_comsol()
        .then_some(TimeConvention::Engineering);
    let search = Search {
        script: Script {
            quantities: &observations.quantities,
            time_convention: options.results_time_convention.or(of_comsol),
        },
        field: &mut field,
        conventions: match &options.convention {
            Some(given) => std::slice::from_ref(given),
            None => Convention::ALL,
        },
        rtol: options.rtol,
    };
    let diagnosis = search.run()?;

    let mut doubts = visited.warnings;
    doubts.extend(hidden_components(&diagnosis).map(Warning::general));
    if !observations.not_judged.is_empty() {
        let names = observations.not_judged;
        doubts.push(Warning::general(Doubt::NotJudged { names }));
    }
    Ok(Audit {
        verdict: if diagnosis.plain.agrees() {
            Verdict::Agree
        } else {
            Verdict::Disagree
        },
        convention: diagnosis.plain.convention,
        quantities: diagnosis.quantities(),
        findings: diagnosis.findings(&field),
        unused: observations.unused,
        reading: visited.reading,
        doubts,
        wavelengths_nm,
        amplitude,
    })
}

impl AuditOptions {
    fn check(&self) -> Result<()> {
        if !(1e-12..=0.1).contains(&self.rtol) {
            refuse!(
                "the relative tolerance is {}; give a value from 1e-12 to 0.1",
                brief(self.rtol)
            );
        }
        if self.reading.origin.is_some() {
            let cause = message![
                "an audit needs the origin that your script uses; give ",
                Setting::Origin,
                " as three coordinates"
            ];
            return Err(Error::of_source(cause));
        }
        if self.reading.strict || self.reading.route != Route::Current {
            let cause = message![
                "an audit compares integrals of the current, and tests no equation; drop ",
                Setting::Route,
                " and ",
                Setting::Strict
            ];
            return Err(Error::of_source(cause));
        }
        Ok(())
    }
}

/// About the components in which this field could show no mistake.
fn hidden_components(diagnosis: &Diagnosis) -> Option<Doubt> {
    let mut components = Vec::new();
    for judgement in &diagnosis.plain.judgements {
        let quantity = &judgement.audited.quantity;
        components.extend(
            judgement
                .hidden
                .iter()
                .map(|indices| format!("{quantity}_{indices}")),
        );
    }
    (!components.is_empty()).then_some(Doubt::HidesMistakes { components })
}
