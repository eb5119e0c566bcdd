//! What a user says of a file, and what the library says back about how it read it.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::case::{LengthUnit, Material, Sphere, Wavelengths};
use crate::error::{Error, Result, refuse};

/// The time factor of a file's complex fields. Parses from `physics` or `engineering`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TimeConvention {
    /// exp(-iωt), as everywhere in this library.
    Physics,
    /// exp(+jωt): E, J and ε are conjugated on reading.
    Engineering,
}

impl FromStr for TimeConvention {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "physics" => Ok(Self::Physics),
            "engineering" => Ok(Self::Engineering),
            _ => refuse!("`{text}` is not a time convention; use physics for exp(-iωt) or engineering for exp(+jωt)"),
        }
    }
}

/// What a file may not say. A value that contradicts the file is an error.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ImportOptions {
    /// One for each parameter set. Where the file has its own, these select among them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelengths: Option<Wavelengths>,
    /// The host's index; 1 if nothing says otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub host: Option<f64>,
    /// The material at every point of a file that has E but no permittivity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<Material>,
    /// The unit of the coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_unit: Option<LengthUnit>,
    /// The time factor, in place of the format's usual one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_convention: Option<TimeConvention>,
}

/// The sphere that a file is compared with, which supplies what neither file nor options do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub sphere: Option<&'a Sphere>,
    pub wavelength_nm: Option<f64>,
}

/// One thing that was taken, and where from.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// What was taken.
    pub value: String,
    /// Why.
    pub source: String,
}

impl Assumption {
    pub(super) fn new(value: impl ToString, source: impl ToString) -> Self {
        Self { value: value.to_string(), source: source.to_string() }
    }
}

/// How a file was understood. It displays as a few lines for a person.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The layout that was recognised.
    pub layout: &'static str,
    /// The points in the file.
    pub samples: usize,
    /// The points without a value, as outside a geometry; the most of any parameter set.
    pub skipped: usize,
    /// The unit of the coordinates.
    pub length_unit: Assumption,
    /// The time factor.
    pub time_convention: Assumption,
    /// The vacuum wavelengths.
    pub wavelength: Assumption,
    /// The host's index.
    pub host: Assumption,
    /// How the current was formed.
    pub current: Assumption,
    /// The volume of each point.
    pub weights: Assumption,
    /// The data of a material from a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_data: Option<crate::case::MaterialData>,
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{:<13}{}, {} points, {} skipped as NaN", "layout", self.layout, self.samples, self.skipped)?;
        let names = ["lengths", "time factor", "wavelength", "host", "current", "weights"];
        let assumptions =
            [&self.length_unit, &self.time_convention, &self.wavelength, &self.host, &self.current, &self.weights];
        names
            .into_iter()
            .zip(assumptions)
            .try_for_each(|(name, taken)| writeln!(out, "{name:<13}{} ({})", taken.value, taken.source))
    }
}
