//! The result of testing one field.

use std::fmt;

use num_complex::Complex64;
use serde::Serialize;

use crate::base::warning::{Contradiction, Doubt};
use crate::base::wording::serialize_as_text;
use crate::model::case::Wave;
use crate::numeric::source::is_same_material;

/// What Maxwell's equations say of a field as it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MaxwellVerdict {
    /// It solves them wherever they could be tested.
    Holds,
    /// It does not, so it was misread or is no solution.
    Contradicted,
    /// They could not be tested, which says nothing either way.
    Unchecked,
}

impl fmt::Display for MaxwellVerdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Holds => "holds",
            Self::Contradicted => "contradicted",
            Self::Unchecked => "unchecked",
        })
    }
}

serialize_as_text!(MaxwellVerdict);

/// A field beside Maxwell's equations.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MaxwellCheck {
    /// What they say.
    pub verdict: MaxwellVerdict,
    /// Why, in words.
    pub reason: String,
    /// On a grid: one for each material that has nodes deep inside it.
    pub materials: Vec<MaterialFit>,
    /// On a grid: |div E| / |∇E| over those nodes. It is 0 for a true field but for the grid's error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub divergence: Option<f64>,
    /// On a surface, or on the shell of a grid that has E alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surface: Option<SurfaceFit>,
    /// If it is contradicted: the likely cause.
    #[serde(skip)]
    pub contradiction: Option<Contradiction>,
}

/// The permittivity with which E solves the wave equation in one material.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MaterialFit {
    /// As it was read, in exp(-iωt).
    pub eps_stated: Complex64,
    /// 0 if E does not vary.
    pub eps_fitted: Complex64,
    /// The share of ∇²E that the fit leaves.
    pub residual: f64,
    /// The nodes that it rests on.
    pub nodes: usize,
    /// Whether the fit is good enough, and the grid fine enough, for it to be judged.
    pub counts: bool,
}

/// The ε and µ with which E and H solve the curl equations on a closed surface.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SurfaceFit {
    /// The host's.
    pub eps_stated: f64,
    /// 0 if E has no normal part.
    pub eps_fitted: Complex64,
    /// The share of its equation that the fit leaves.
    pub eps_residual: f64,
    /// It should be 1.
    pub mu_fitted: Complex64,
    /// The share of its equation that the fit leaves.
    pub mu_residual: f64,
    /// With their mirror images.
    pub points: usize,
}

impl MaxwellCheck {
    pub(crate) fn unchecked(reason: impl Into<String>) -> Self {
        Self {
            verdict: MaxwellVerdict::Unchecked,
            reason: reason.into(),
            materials: Vec::new(),
            divergence: None,
            surface: None,
            contradiction: None,
        }
    }

    pub(super) fn holds(reason: impl Into<String>) -> Self {
        Self {
            verdict: MaxwellVerdict::Holds,
            ..Self::unchecked(reason)
        }
    }

    pub(super) fn contradicted(cause: Contradiction) -> Self {
        let mut check = Self::unchecked("");
        check.contradict(cause);
        check
    }

    /// Gives it another verdict, and keeps its fits.
    pub(crate) fn contradict(&mut self, cause: Contradiction) {
        self.verdict = MaxwellVerdict::Contradicted;
        self.reason = cause.finding();
        self.contradiction = Some(cause);
    }

    pub(crate) fn is_contradicted(&self) -> bool {
        self.verdict == MaxwellVerdict::Contradicted
    }

    /// Whether it holds, and some material other than the host was among those tested.
    pub(crate) fn confirms_particle(&self, wave: &Wave) -> bool {
        let host = wave.host().powi(2).into();
        let is_of_particle =
            |fit: &MaterialFit| fit.counts && !is_same_material(host, fit.eps_stated);
        self.verdict == MaxwellVerdict::Holds && self.materials.iter().any(is_of_particle)
    }

    pub(crate) fn doubt(&self) -> Option<Doubt> {
        let cause = self.contradiction.clone()?;
        Some(Doubt::Contradicted { cause })
    }
}
