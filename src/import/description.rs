//! What a file says of itself.

use num_complex::Complex64;

use super::TimeConvention;
use super::role::Role;
use crate::case::LengthUnit;

/// Parameter sets in one file.
pub(super) const MOST_SETS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Plain,
    Comsol,
    Cst,
    Adda,
    Npz,
    Mat5,
    Mat73,
}

impl Format {
    pub fn name(self) -> &'static str {
        ["column text", "COMSOL spreadsheet", "CST ASCII", "ADDA", "NumPy archive", "MAT 5", "MAT 7.3"][self as usize]
    }

    /// The unit that the format's makers use, where a file names none.
    pub fn usual_length_unit(self) -> Option<LengthUnit> {
        match self {
            Self::Plain | Self::Comsol | Self::Cst => None,
            Self::Adda => Some(LengthUnit::MICROMETRE),
            Self::Npz | Self::Mat5 | Self::Mat73 => Some(LengthUnit::METRE),
        }
    }

    pub fn usual_convention(self) -> Option<TimeConvention> {
        match self {
            Self::Plain => None,
            Self::Comsol | Self::Cst => Some(TimeConvention::Engineering),
            Self::Adda | Self::Npz | Self::Mat5 | Self::Mat73 => Some(TimeConvention::Physics),
        }
    }
}

/// One frequency, or one step of a sweep.
#[derive(Clone, Debug, Default)]
pub(super) struct Set {
    /// As the file writes them, such as `freq=1.575, theta=0`.
    pub parameters: String,
    pub wavelength_nm: Option<f64>,
}

/// ADDA knows no host: its wavelength and index are those in the surrounding medium.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AddaRun {
    /// In the unit of the coordinates.
    pub wavelength: Option<f64>,
    /// If the particle has one isotropic index.
    pub relative_index: Option<Complex64>,
    pub dipoles: Option<usize>,
}

pub(super) struct Description {
    pub format: Format,
    pub length_unit: Option<LengthUnit>,
    pub host: Option<f64>,
    pub sets: Vec<Set>,
    /// What every set has.
    pub roles: Vec<Role>,
    /// Every name in the file, for messages.
    pub names: Vec<String>,
    pub adda: AddaRun,
}

impl Description {
    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// Whether all three components are there; an error if only some are.
    pub fn has_vector(&self, role: fn(usize) -> Role, letter: &str) -> Result<bool, String> {
        match (0..3).filter(|axis| !self.has(role(*axis))).collect::<Vec<_>>()[..] {
            [] => Ok(true),
            [_, _, _] => Ok(false),
            [axis, ..] => Err(format!(
                "{letter}{} is missing; export all three components ({})",
                ["x", "y", "z"][axis],
                self.inventory()
            )),
        }
    }

    pub fn inventory(&self) -> String {
        let shown: Vec<String> = self
            .names
            .iter()
            .take(12)
            .map(|name| name.chars().take(40).collect::<String>().escape_debug().to_string())
            .collect();
        format!("the file has: {}{}", shown.join(", "), if self.names.len() > shown.len() { ", …" } else { "" })
    }
}
