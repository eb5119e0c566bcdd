//! The judgement of one amplitude.

use std::fmt;

use num_complex::Complex64;
use serde::Serialize;

use super::amplitudes::Measurement;
use crate::analytic::closed_form::Rounding;
use crate::model::case::CoefficientName;
use crate::model::incident::IncidentLight;
use crate::model::tensors::Dipole;

/// Amplitudes below this have passed through numbers too small for `f64`.
const UNDERFLOW: f64 = 1e-250;

/// The outcome of a check. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The integration converged, and the two values are within the tolerance.
    #[default]
    Agree,
    /// The integration is not accurate enough to tell.
    Inconclusive,
    /// The values differ by more than the tolerance.
    Disagree,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Agree => "agree",
            Self::Inconclusive => "inconclusive",
            Self::Disagree => "disagree",
        })
    }
}

/// One amplitude by both routes. Every size but `relative_difference` is absolute.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// `a1c`, `b1t`, `a2`, `b3s4`, …
    #[serde(skip)]
    pub name: String,
    /// From the closed form, or from the boundary conditions.
    pub analytic: Complex64,
    /// From the volume integral of J.
    pub numeric: Complex64,
    /// A bound on the error of `numeric`: the quadrature's, the rounding floor, and what the
    /// rounding of the sphere's sizes and indices does to both routes alike.
    pub error_estimate: f64,
    /// What rounding in the two routes can explain.
    pub rounding_floor: f64,
    /// rtol |analytic| + the rounding floor.
    pub tolerance: f64,
    /// |numeric - analytic| / |analytic|; over the tolerance instead where `analytic` is 0.
    pub relative_difference: f64,
    /// The norm of the components that a sphere's symmetry forbids. It has to meet the tolerance
    /// too.
    pub stray: f64,
    /// Whether |analytic| is within the tolerance of 0, so that agreement confirms only its
    /// smallness.
    pub below_floor: bool,
    /// The outcome.
    pub verdict: Verdict,
}

impl AsRef<str> for Check {
    fn as_ref(&self) -> &str {
        &self.name
    }
}

/// What the analytic route says of one amplitude.
pub(super) struct Expectation {
    pub name: CoefficientName,
    pub value: Complex64,
    pub rounding: Rounding,
}

impl Expectation {
    /// From that under a plane wave, for a multipole that the `light` excites with this `strength`.
    pub fn under(self, light: &IncidentLight, strength: f64) -> Self {
        let mut rounding = Rounding {
            separate: strength * self.rounding.separate,
            shared: (strength * self.rounding.shared).min(f64::MAX),
        };
        if Dipole::of_name(self.name).is_some() {
            rounding.separate += self.value.norm() * light.rounding_at_centre();
        }
        Self {
            name: self.name,
            value: strength * self.value,
            rounding,
        }
    }
}

impl Check {
    pub(super) fn judge(
        expected: Expectation,
        measured: Measurement,
        rtol: f64,
        converged: bool,
    ) -> Self {
        let size = expected.value.norm();
        let difference = (measured.amplitude - expected.value).norm();
        let rounding_floor = measured.error.rounding + expected.rounding.separate + UNDERFLOW;
        let tolerance = rtol * size + rounding_floor;
        let quadrature_error = measured.error.truncation();

        // A large error never widens the tolerance. It only keeps the check from deciding.
        let is_within =
            |bound: f64| difference.is_finite() && difference <= bound && measured.stray <= bound;
        let is_too_coarse = quadrature_error > tolerance && is_within(tolerance + quadrature_error);
        let verdict = if !converged || is_too_coarse {
            Verdict::Inconclusive
        } else if is_within(tolerance) {
            Verdict::Agree
        } else {
            Verdict::Disagree
        };

        let scale = if size > 0.0 { size } else { tolerance };
        Self {
            name: expected.name.to_string(),
            analytic: expected.value,
            numeric: measured.amplitude,
            error_estimate: (quadrature_error + rounding_floor + expected.rounding.shared)
                .min(f64::MAX),
            rounding_floor,
            tolerance,
            relative_difference: (difference / scale).min(f64::MAX),
            stray: measured.stray,
            below_floor: size <= tolerance,
            verdict,
        }
    }
}
