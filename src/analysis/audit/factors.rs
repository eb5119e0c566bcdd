//! Values that are the right ones times a factor, and what that factor means.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::explanation::Explanation;
use super::finding::{FactorMeaning, Finding, FindingKind};
use super::fit::{CLEARLY_SMALLER, Scaling, Trial};
use crate::base::constants::{SPEED_OF_LIGHT, VACUUM_PERMITTIVITY};
use crate::base::text::complex_text;
use crate::base::wording::brief;
use crate::model::case::{CoefficientName, Kind, Wave};

/// A meaning has to hold to this, whatever the tolerance: 4/3 is not the index of water.
const MEANING_RTOL: f64 = 1e-5;
/// A factor that does not quite fit may leave this share of the size.
const NEAR: f64 = 0.01;

/// A number by which scripts are often off.
pub(super) struct KnownFactor {
    pub meaning: FactorMeaning,
    pub value: f64,
    pub description: String,
}

impl KnownFactor {
    fn new(meaning: FactorMeaning, value: f64, description: impl Into<String>) -> Self {
        Self {
            meaning,
            value,
            description: description.into(),
        }
    }

    pub fn holds_for(&self, trial: &Trial) -> bool {
        // A power of 1 means nothing.
        (self.value - 1.0).abs() > MEANING_RTOL
            && trial.scaled(self.value.into(), 0).difference() <= MEANING_RTOL.min(trial.rtol)
    }
}

/// Those of a moment, a cross section or a power alike.
pub(super) fn known_for_any(wave: &Wave) -> Vec<KnownFactor> {
    let sign = "the sign that iω has in the other time convention";
    let mut known = vec![KnownFactor::new(FactorMeaning::Sign, -1.0, sign)];
    let bases = [
        KnownFactor::new(FactorMeaning::Host, wave.host(), "the host's index"),
        KnownFactor::new(
            FactorMeaning::Velocity,
            wave.phase_velocity(),
            "the speed of light in the host",
        ),
        KnownFactor::new(
            FactorMeaning::Amplitude,
            wave.amplitude(),
            "the incident amplitude",
        ),
    ];
    for base in bases {
        for power in [1, -1, 2, -2, 3, -3, 4, -4] {
            let description = format!("{} to the power {power}", base.description);
            known.push(KnownFactor::new(
                base.meaning,
                base.value.powi(power),
                description,
            ));
        }
    }
    for thousands in -20..=20 {
        let description = "a change of units, where SI is expected";
        known.push(KnownFactor::new(
            FactorMeaning::Units,
            1000f64.powi(thousands),
            description,
        ));
    }
    known
}

/// Those, and the two that Gaussian units give a moment.
pub(super) fn known_for_moment(wave: &Wave, part: CoefficientName) -> Vec<KnownFactor> {
    let mut in_formulas = 1.0 / (4.0 * PI * VACUUM_PERMITTIVITY);
    // A coulomb is 10 c₀ statcoulombs, and a metre is 100 centimetres.
    let mut in_cgs = 10.0 * SPEED_OF_LIGHT * 100f64.powi(part.order as i32);
    if part.kind == Kind::Magnetic {
        in_formulas /= SPEED_OF_LIGHT;
        in_cgs /= SPEED_OF_LIGHT;
    }
    let mut known = known_for_any(wave);
    known.extend([
        KnownFactor::new(
            FactorMeaning::Gaussian,
            in_formulas,
            "a formula in Gaussian units, used with SI numbers",
        ),
        KnownFactor::new(
            FactorMeaning::Gaussian,
            in_cgs,
            "its value in Gaussian (CGS) units",
        ),
    ]);
    known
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
    let Scaling { factor, power, .. } = scaling;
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

/// `remark` follows the predicate. `meanings` are all that hold.
fn explanation(
    trial: &Trial,
    scaling: Scaling,
    remark: &str,
    meanings: Vec<FactorMeaning>,
) -> Explanation {
    let finding = Finding {
        factor: Some(scaling.factor),
        meaning: Some(match meanings[..] {
            [only] => only,
            _ => FactorMeaning::Unknown,
        }),
        possible_meanings: meanings,
        ..Finding::new(
            &trial.observed.label,
            FindingKind::Factor,
            predicate(scaling) + remark,
        )
    };
    Explanation::single(finding, scaling.residual)
}

/// Whether the values are the right ones times a factor, which may be among the `known` ones.
pub(super) fn by_factor(trial: &Trial, known: &[KnownFactor]) -> Option<Explanation> {
    let confirmed = trial.scaling();
    let scaling = confirmed.unwrap_or_else(|| trial.best_scaling(0));
    let is_near = |known: &&KnownFactor| (scaling.factor / known.value - 1.0).norm() < NEAR;
    let holding: Vec<&KnownFactor> = known
        .iter()
        .filter(is_near)
        .filter(|known| known.holds_for(trial))
        .collect();
    // One value fits any factor, which then counts only if it is a known one.
    if confirmed.is_none() && holding.is_empty() {
        return None;
    }
    let descriptions: Vec<&str> = holding
        .iter()
        .map(|known| known.description.as_str())
        .collect();
    let mut remark = String::new();
    if !holding.is_empty() {
        remark = format!(": that is {}", descriptions.join(", or "));
    }
    let meanings = holding.iter().map(|known| known.meaning).collect();
    Some(explanation(trial, scaling, &remark, meanings))
}

/// Whether a constant factor accounts for nearly all of the difference.
pub(super) fn by_near_factor(trial: &Trial) -> Option<Explanation> {
    let scaling = trial.best_scaling(0);
    let left = scaling.residual * scaling.factor.norm();
    let is_near = scaling.residual < NEAR && left < CLEARLY_SMALLER * trial.difference();
    if !is_near || !trial.can_confirm_a_factor() {
        return None;
    }
    let remark = format!(
        ", but for {:.1e} of its size, which no known mistake explains",
        scaling.residual
    );
    Some(explanation(trial, scaling, &remark, Vec::new()))
}
