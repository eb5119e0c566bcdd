//! What a column or an array can be, and in what units.

use std::fmt;

use crate::base::wording::AXIS_NAMES;
use crate::model::case::{LengthUnit, SpectralUnit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantity {
    Position,
    Electric,
    Magnetic,
    Current,
    /// A density; or the dipole moment of a voxel, for a solver that has those.
    Polarisation,
    Permittivity,
    Index,
    /// The k of n + ik, positive for loss in either time convention.
    Extinction,
    Conductivity,
    Weight,
    /// Of a surface.
    Normal,
    Area,
    /// The number of a part of the model.
    Domain,
    /// A wavelength, or a frequency.
    Spectral,
    Host,
}

/// An axis is 0, 1 or 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subscript {
    /// A scalar, an isotropic material, or a vector with all of its components.
    None,
    /// A vector's component, or a tensor's on the diagonal.
    Axis(usize),
    OffDiagonal {
        row: usize,
        column: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Role {
    pub quantity: Quantity,
    pub subscript: Subscript,
}

/// Of a complex number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Real,
    Imaginary,
}

/// What the unit of a column means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ColumnUnit {
    Length(LengthUnit),
    Spectral(SpectralUnit),
    /// To V/m, A/m, A/m², C/m², S/m, nm² or nm³.
    Factor(f64),
    /// It has one, which does not fit its role.
    Unknown,
}

impl Quantity {
    pub const fn whole(self) -> Role {
        Role {
            quantity: self,
            subscript: Subscript::None,
        }
    }

    pub fn along(self, axis: usize) -> Role {
        self.entry(axis, axis)
    }

    pub fn entry(self, row: usize, column: usize) -> Role {
        let subscript = if row == column {
            Subscript::Axis(row)
        } else {
            Subscript::OffDiagonal { row, column }
        };
        Role {
            quantity: self,
            subscript,
        }
    }

    /// Whether it is a vector that varies with the frequency.
    pub fn is_field(self) -> bool {
        matches!(
            self,
            Self::Electric | Self::Magnetic | Self::Current | Self::Polarisation
        )
    }

    pub fn is_vector(self) -> bool {
        self.is_field() || matches!(self, Self::Position | Self::Normal)
    }

    /// Whether it describes a material by itself.
    pub fn is_material(self) -> bool {
        matches!(self, Self::Permittivity | Self::Index)
    }

    pub fn is_tensor(self) -> bool {
        self.is_material() || matches!(self, Self::Extinction | Self::Conductivity)
    }

    pub fn is_complex(self) -> bool {
        self.is_field() || self.is_material() || self == Self::Conductivity
    }

    /// Whether it has one value for each frequency, and none for each point.
    pub fn is_of_set(self) -> bool {
        matches!(self, Self::Spectral | Self::Host)
    }

    /// What a column's `unit` means for it; nothing if it does not fit.
    pub fn unit(self, unit: &str) -> Option<ColumnUnit> {
        let factor = match self {
            Self::Position => return unit.parse().ok().map(ColumnUnit::Length),
            Self::Spectral => return SpectralUnit::parse(unit).map(ColumnUnit::Spectral),
            Self::Weight => length_to_power(unit, 3)?.in_nm().powi(3),
            Self::Area => length_to_power(unit, 2)?.in_nm().powi(2),
            Self::Magnetic => per_length(unit, 'A', 1)?,
            Self::Electric => per_length(unit, 'V', 1)?,
            Self::Current => per_length(unit, 'A', 2)?,
            Self::Polarisation => per_length(unit, 'C', 2)?,
            Self::Conductivity => per_length(unit, 'S', 1)?,
            _ if ["1", "-", ""].contains(&unit) => 1.0,
            _ => return None,
        };
        Some(ColumnUnit::Factor(factor))
    }
}

impl Role {
    /// Whether the two share a component.
    pub fn overlaps(self, other: Self) -> bool {
        let is_whole = self.subscript == Subscript::None || other.subscript == Subscript::None;
        self.quantity == other.quantity && (is_whole || self.subscript == other.subscript)
    }

    pub fn is_whole_vector(self) -> bool {
        self.quantity.is_vector() && self.subscript == Subscript::None
    }
}

/// Its usual name.
impl fmt::Display for Role {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.quantity {
            Quantity::Position if self.is_whole_vector() => "r",
            Quantity::Position => "",
            Quantity::Electric => "E",
            Quantity::Magnetic => "H",
            Quantity::Normal => "normal",
            Quantity::Area => "area",
            Quantity::Domain => "domain",
            Quantity::Current => "J",
            Quantity::Polarisation => "P",
            Quantity::Permittivity => "eps",
            Quantity::Index => "n",
            Quantity::Extinction => "k",
            Quantity::Conductivity => "sigma",
            Quantity::Weight => "w",
            Quantity::Spectral => "f",
            Quantity::Host => "host",
        })?;
        let is_word = self.quantity.is_tensor() || self.quantity == Quantity::Normal;
        let joint = if is_word { "_" } else { "" };
        match self.subscript {
            Subscript::None => Ok(()),
            Subscript::Axis(axis) => write!(formatter, "{joint}{}", AXIS_NAMES[axis]),
            Subscript::OffDiagonal { row, column } => {
                write!(
                    formatter,
                    "{joint}{}{}",
                    AXIS_NAMES[row], AXIS_NAMES[column]
                )
            }
        }
    }
}

/// The length in a unit like `nm^3`, `nm3` or `nm³`.
fn length_to_power(unit: &str, power: i32) -> Option<LengthUnit> {
    let marks = match power {
        1 => ["", "", ""],
        2 => ["^2", "2", "²"],
        _ => ["^3", "3", "³"],
    };
    let length = marks
        .iter()
        .find_map(|mark| unit.trim().strip_suffix(mark))?;
    length.parse().ok()
}

/// The SI value of a unit like `kV/cm`: a multiple of `base`, over a length to a `power`.
fn per_length(unit: &str, base: char, power: i32) -> Option<f64> {
    let (multiple, length) = unit.split_once('/')?;
    let prefix = match multiple
        .trim()
        .strip_suffix([base, base.to_ascii_lowercase()])?
    {
        "" => 1.0,
        "m" => 1e-3,
        "k" | "K" => 1e3,
        "M" => 1e6,
        _ => return None,
    };
    Some(prefix * (1e9 / length_to_power(length, power)?.in_nm()).powi(power))
}
