//! The mistakes that moments and cross sections have in common: a wrong field, and a factor.

use num_complex::Complex64;

use super::finding::{Finding, FindingKind};
use super::fit::{Scaling, Trial};
use super::variations::{FieldTensors, SetTensors, Variation};
use crate::base::text::complex_text;
use crate::base::wording::brief;
use crate::model::case::Wave;

/// Whether the values are those of the field with a known mistake. `trial` sets them beside those
/// of any sets.
pub(super) fn by_variation<'a>(
    label: &str,
    field: &FieldTensors,
    trial: impl Fn(&[SetTensors]) -> Vec<Trial<'a>>,
) -> Option<Finding> {
    let mut varied = field.varied.iter();
    let (variation, _) = varied.find(|(_, sets)| trial(sets).iter().any(Trial::fits))?;
    let kind = match variation {
        Variation::Vacuum { .. } => FindingKind::HostIgnored,
        Variation::Unmirrored | Variation::Half { .. } => FindingKind::OtherDefinition,
    };
    Some(Finding::new(
        label,
        kind,
        format!(": {}", variation.description()),
    ))
}

/// With the digits that a tolerance of 1e-5 leaves.
fn rounded(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}

pub(super) fn factor_text(factor: Complex64) -> String {
    let part = |part: f64| {
        if part.abs() < 1e-5 * factor.norm() {
            0.0
        } else {
            rounded(part)
        }
    };
    complex_text(Complex64::new(part(factor.re), part(factor.im)))
}

/// Such as " is 3 times too large".
fn predicate(scaling: Scaling) -> String {
    let Scaling { factor, power } = scaling;
    if power != 0 {
        return format!(
            " is the right value times a factor that goes as the frequency to the power {power}, \
             and is {} at the first one",
            factor_text(factor)
        );
    }
    if factor.re <= 0.0 || factor.im.abs() > 1e-5 * factor.re {
        return format!(" is the right value times {}", factor_text(factor));
    }
    if factor.re > 1.0 {
        format!(" is {} times too large", brief(rounded(factor.re)))
    } else {
        format!(" is {} times too small", brief(rounded(factor.re.recip())))
    }
}

/// What a constant `factor` is equal to, if that is anything known.
fn meaning(factor: Complex64, wave: &Wave, rtol: f64) -> Option<String> {
    let is = |known: f64| (factor / known - 1.0).norm() <= rtol;
    if is(-1.0) {
        return Some("the sign that iω has in the other time convention".to_owned());
    }
    for power in [1, -1, 2, -2, 3, -3, 4, -4] {
        if is(wave.host().powi(power)) {
            return Some(format!("the host's index to the power {power}"));
        }
        if is(wave.phase_velocity().powi(power)) {
            return Some(format!(
                "the speed of light in the host to the power {power}"
            ));
        }
    }
    let decades = (factor.norm().log10() / 3.0).round() * 3.0;
    (decades != 0.0 && is(10f64.powf(decades)))
        .then(|| "a change of units, where SI is expected".to_owned())
}

/// Whether the values are the right ones times a factor. `known` is what that factor is, if the
/// caller has found out.
pub(super) fn by_factor(trial: &Trial, wave: &Wave, known: Option<String>) -> Option<Finding> {
    // One value fits any factor, which then counts only if it is a known one.
    let confirmed = trial.scaling();
    let scaling = confirmed.unwrap_or(trial.best_scaling(0));
    let is_single = trial.observed.entries.len() == 1;
    let mut explanation = known;
    if explanation.is_none() && scaling.power == 0 && (confirmed.is_some() || is_single) {
        explanation = meaning(scaling.factor, wave, trial.rtol);
    }
    if (confirmed.is_none() && explanation.is_none()) || !scaling.factor.is_finite() {
        return None;
    }
    let mut text = predicate(scaling);
    if let Some(explanation) = explanation {
        text += &format!(": that is {explanation}");
    }
    Some(Finding {
        factor: Some(scaling.factor),
        ..Finding::new(&trial.observed.label, FindingKind::Factor, text)
    })
}
