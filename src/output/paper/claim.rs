//! One statement of the paper, and whether it holds.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::base::wording::brief;

/// A number, or the name of a multipole.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ClaimValue {
    /// A wavelength in nm, a ratio, or a gain κ.
    Number(f64),
    /// Such as `b3`.
    Multipole(String),
}

/// Whether a claim holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ClaimStatus {
    /// The computed value meets the claim's criterion.
    Reproduced,
    /// It does not.
    Differs,
}

/// One statement of the paper's text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// Such as `fig4-transparency`.
    pub id: &'static str,
    /// What is claimed, with its unit.
    pub quantity: &'static str,
    /// The paper's value.
    pub stated: ClaimValue,
    /// The library's value.
    pub computed: ClaimValue,
    /// What "reproduced" means for this claim.
    pub criterion: String,
    /// The outcome.
    pub status: ClaimStatus,
    /// Further computed values that bear on it.
    pub evidence: BTreeMap<&'static str, f64>,
}

impl fmt::Display for ClaimValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => {
                // Six decimals for a gain, and three for a wavelength or a ratio.
                let scale = if *value < 0.1 { 1e6 } else { 1e3 };
                formatter.pad(&brief((value * scale).round() / scale))
            }
            Self::Multipole(name) => formatter.pad(name),
        }
    }
}

impl fmt::Display for ClaimStatus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Reproduced => "reproduced",
            Self::Differs => "differs",
        })
    }
}

impl ClaimStatus {
    pub(super) fn of(holds: bool) -> Self {
        if holds {
            Self::Reproduced
        } else {
            Self::Differs
        }
    }
}

impl Claim {
    pub(super) fn with_evidence(mut self, name: &'static str, value: f64) -> Self {
        self.evidence.insert(name, value);
        self
    }
}
