//! What each column of a material's table holds, and in what unit.

use std::f64::consts::TAU;
use std::str::FromStr;

use crate::base::constants::SPEED_OF_LIGHT;
use crate::base::error::{Error, Result, refuse};
use crate::model::case::units::{LengthUnit, SpectralUnit};

/// A unit of wavelength, energy or frequency, with those that only spectroscopists use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TableUnit {
    /// As `table:` takes it.
    pub name: &'static str,
    base: SpectralUnit,
    /// How many of this unit make one of `base`.
    per_base: f64,
}

/// One of the four real numbers that describe a medium.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum OpticalPart {
    N,
    K,
    RealPermittivity,
    ImaginaryPermittivity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TableColumn {
    /// With its unit, if that is known.
    Wavelength(Option<TableUnit>),
    Value(OpticalPart),
    Skipped,
}

/// What a column holds of its optical constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arithmetic {
    Plain,
    /// As in Draine's tables.
    LessOne,
    Negated,
}

/// Parses from the COLUMNS of `table:COLUMNS:PATH`, like `um,n,k`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TableColumns {
    pub(super) meanings: Vec<TableColumn>,
    pub names: Vec<String>,
    /// Whether n and k are only the likelier reading of the names.
    pub(super) is_guess: bool,
    /// For each column, once the names of a header have been looked at for it; else empty.
    pub(super) arithmetic: Vec<Arithmetic>,
}

impl TableUnit {
    pub const NANOMETRE: Self = Self::scaled("nm", SpectralUnit::NANOMETRE, 1.0);
    pub const MICROMETRE: Self =
        Self::scaled("um", SpectralUnit::Length(LengthUnit::MICROMETRE), 1.0);

    const fn scaled(name: &'static str, base: SpectralUnit, per_base: f64) -> Self {
        Self {
            name,
            base,
            per_base,
        }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim_matches([' ', '(', ')', '[', ']']);
        let lower = text.to_lowercase();
        let per_cm = 1.0 / (100.0 * SPEED_OF_LIGHT);
        Some(match lower.as_str() {
            "a" | "å" | "ang" | "angstrom" | "angstroms" | "ångström" => {
                Self::scaled("angstrom", SpectralUnit::NANOMETRE, 10.0)
            }
            "mev" => Self::scaled("meV", SpectralUnit::Electronvolt, 1000.0),
            "1/cm" | "cm-1" | "cm^-1" | "cm⁻¹" => {
                Self::scaled("1/cm", SpectralUnit::HERTZ, per_cm)
            }
            "rad/s" => Self::scaled("rad/s", SpectralUnit::HERTZ, TAU),
            _ => {
                let base = SpectralUnit::parse(text)?;
                Self::scaled(base.name(), base, 1.0)
            }
        })
    }

    pub fn wavelength_nm(self, value: f64) -> f64 {
        self.base.wavelength_nm(value / self.per_base)
    }
}

impl OpticalPart {
    pub fn is_of_index(self) -> bool {
        matches!(self, Self::N | Self::K)
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::N | Self::RealPermittivity)
    }
}

impl TableColumn {
    pub fn is_wavelength(&self) -> bool {
        matches!(self, Self::Wavelength(_))
    }

    pub fn part(&self) -> Option<OpticalPart> {
        match self {
            Self::Value(part) => Some(*part),
            _ => None,
        }
    }
}

impl TableColumns {
    /// Columns that have no names but their numbers.
    pub(super) fn numbered(meanings: Vec<TableColumn>) -> Self {
        let numbers = 1..=meanings.len();
        Self {
            names: numbers.map(|number| format!("column {number}")).collect(),
            meanings,
            is_guess: false,
            arithmetic: Vec::new(),
        }
    }

    /// The column of wavelengths for the values in `column`: the nearest to its left, if any is.
    pub(super) fn wavelength_column(&self, column: usize) -> Option<usize> {
        let before = &self.meanings[..column];
        let nearest = before.iter().rposition(TableColumn::is_wavelength);
        nearest.or(self.meanings.iter().position(TableColumn::is_wavelength))
    }

    pub(super) fn parts(&self) -> Vec<OpticalPart> {
        self.meanings.iter().filter_map(TableColumn::part).collect()
    }
}

impl FromStr for TableColumns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut columns = Self::numbered(Vec::new());
        for name in text.split(',').map(str::trim) {
            let meaning = match name.to_lowercase().as_str() {
                "n" => TableColumn::Value(OpticalPart::N),
                "k" => TableColumn::Value(OpticalPart::K),
                "eps1" => TableColumn::Value(OpticalPart::RealPermittivity),
                "eps2" => TableColumn::Value(OpticalPart::ImaginaryPermittivity),
                "-" | "_" | "skip" => TableColumn::Skipped,
                _ => match TableUnit::parse(name) {
                    Some(unit) => TableColumn::Wavelength(Some(unit)),
                    None => refuse!(
                        "`{name}` is no column of a table; name each by its unit \
                         (nm, um, m, angstrom, eV, THz, 1/cm), as n, k, eps1 or eps2, or - to skip it"
                    ),
                },
            };
            if meaning.part().is_some() && columns.meanings.contains(&meaning) {
                refuse!("the columns `{text}` name {name} twice; skip one of them with -");
            }
            columns.meanings.push(meaning);
            columns.names.push(name.to_owned());
        }
        let parts = columns.parts();
        let is_of_one_kind = parts
            .iter()
            .all(|part| part.is_of_index() == parts[0].is_of_index());
        let has_real_part = parts.iter().any(|part| part.is_real());
        if !has_real_part || !is_of_one_kind || columns.wavelength_column(0).is_none() {
            refuse!(
                "the columns `{text}` need a unit, and either n or eps1, each perhaps with k or \
                 eps2; write them like um,n,k or eV,eps1,eps2"
            );
        }
        Ok(columns)
    }
}
