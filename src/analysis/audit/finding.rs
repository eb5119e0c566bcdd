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
    /// They are those of formulas with a rounded c₀, ε₀ or π.
    RoundedConstants,
    /// They are those of a current that is formed with the real part of n or of ε.
    LossIgnored,
    /// They are those about another origin.
    Origin,
    /// A cross section subtracts a toroidal term that it should add.
    Sign,
    /// A cross section counts each distinct component once.
    OffDiagonalOnce,
}

/// What the factor of a finding is equal to, within 1e-5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FactorMeaning {
    /// The number that another convention has.
    Normalisation,
    /// -1.
    Sign,
    /// A power of the host's index.
    Host,
    /// A power of the speed of light in the host.
    Velocity,
    /// A power of the incident amplitude.
    Amplitude,
    /// That of Gaussian formulas, or of Gaussian units.
    Gaussian,
    /// A power of 1000.
    Units,
    /// None of these, or several.
    Unknown,
}

/// One mistake, with its evidence.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Such as `Qe` or `Cp`; or `all`, for a mistake that several quantities have in common.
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
    /// Of a finding of the kind `factor`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub meaning: Option<FactorMeaning>,
    /// The script's origin at the first frequency, in a finding of the kind `origin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin_nm: Option<[f64; 3]>,
    /// All that the factor is equal to.
    #[serde(skip)]
    pub(super) possible_meanings: Vec<FactorMeaning>,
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
    #[serde(skip)]
    pub(crate) values: Vec<ComparedValue>,
}

/// One number of a quantity, beside the right one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ComparedValue {
    /// The number of the field's frequency.
    pub set: usize,
    /// Empty unless the quantity is a moment.
    pub indices: String,
    pub script: Complex64,
    pub right: Complex64,
    /// Over the largest component at that frequency.
    pub difference: f64,
    pub is_wrong: bool,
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
            meaning: None,
            origin_nm: None,
            possible_meanings: Vec::new(),
        }
    }
}
