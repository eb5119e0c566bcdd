//! What an audit says of one quantity.

use num_complex::Complex64;
use serde::Serialize;

/// The kind of mistake that explains a quantity's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FindingKind {
    /// They are the right ones times a factor.
    Factor,
    /// Some components are wrong, and the others right.
    Components,
    /// They are those of the other time convention.
    Conjugated,
    /// A trace is left in, or is removed wrongly.
    NotTraceless,
    /// They are those for a host of 1.
    HostIgnored,
    /// They are right for another quantity, or for part of the field.
    OtherDefinition,
    /// Some are NaN or infinite.
    NotFinite,
    /// They are wrong, and no known mistake gives them.
    Unexplained,
}

/// One wrong quantity, with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Such as `Qe` or `Cp`.
    pub quantity: String,
    /// What is wrong.
    pub kind: FindingKind,
    /// The same in words.
    pub message: String,
    /// The indices of the wrong components, where others are right.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub components: Vec<String>,
    /// The script's values over the right ones, at the first frequency, where that is one number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<Complex64>,
    /// The largest difference, over the largest component at its frequency.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relative_difference: Option<f64>,
}

/// One quantity that a script gave.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AuditedQuantity {
    /// Such as `Qe` or `Cp`.
    pub quantity: String,
    /// Whether it agrees with this library within the tolerance.
    pub agrees: bool,
    /// What it was compared with, or which other quantity's mistake it inherits.
    pub note: String,
    /// As in a [`Finding`]; nothing if a value is not finite.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relative_difference: Option<f64>,
}

/// All that is concluded of one quantity.
pub(super) struct Judgement {
    pub audited: AuditedQuantity,
    /// Nothing if it is right, or wrong only because another is.
    pub finding: Option<Finding>,
    /// The indices of components in which this field could show no mistake.
    pub hidden: Vec<String>,
}

impl Finding {
    /// `predicate` follows the quantity's name.
    pub(super) fn new(quantity: &str, kind: FindingKind, predicate: impl AsRef<str>) -> Self {
        Self {
            quantity: quantity.to_owned(),
            kind,
            message: format!("{quantity}{}", predicate.as_ref()),
            components: Vec::new(),
            factor: None,
            relative_difference: None,
        }
    }
}

impl Judgement {
    /// `explain` is asked only if the `difference` is beyond `rtol`.
    pub fn new(
        quantity: &str,
        note: String,
        difference: f64,
        rtol: f64,
        explain: impl FnOnce() -> Option<Finding>,
    ) -> Self {
        let agrees = difference <= rtol;
        let relative_difference = (difference < f64::MAX).then_some(difference);
        let mut finding = None;
        if relative_difference.is_none() {
            let predicate = " has values that are not finite. A kernel like j(kr)/(kr) is 0/0 at \
                             a node on the origin, unless it is given its limit there";
            finding = Some(Finding::new(quantity, FindingKind::NotFinite, predicate));
        } else if !agrees {
            let unexplained = || {
                let predicate = format!(
                    " differs by {difference:.1e} of its size, and no known mistake explains that"
                );
                Finding::new(quantity, FindingKind::Unexplained, predicate)
            };
            finding = Some(Finding {
                relative_difference,
                ..explain().unwrap_or_else(unexplained)
            });
        }
        Self {
            audited: AuditedQuantity {
                quantity: quantity.to_owned(),
                agrees,
                note,
                relative_difference,
            },
            finding,
            hidden: Vec::new(),
        }
    }

    pub fn kind(&self) -> Option<FindingKind> {
        self.finding.as_ref().map(|finding| finding.kind)
    }
}
