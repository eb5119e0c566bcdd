//! Lengths, photon energies and frequencies with their units.

use std::fmt;
use std::str::FromStr;

use crate::base::constants::SPEED_OF_LIGHT;
use crate::base::error::{Error, Result, refuse};

/// h c in eV nm.
pub(super) const ELECTRONVOLT_NM: f64 = 1_239.841_984_332_002_6;

const LENGTHS: [LengthUnit; 8] = [
    LengthUnit {
        name: "pm",
        power: -3,
        multiple: 1,
    },
    LengthUnit::NANOMETRE,
    LengthUnit::MICROMETRE,
    LengthUnit {
        name: "mm",
        power: 6,
        multiple: 1,
    },
    LengthUnit {
        name: "cm",
        power: 7,
        multiple: 1,
    },
    LengthUnit::METRE,
    LengthUnit {
        name: "in",
        power: 5,
        multiple: 254,
    },
    LengthUnit {
        name: "mil",
        power: 2,
        multiple: 254,
    },
];

const OTHER_SPECTRAL_UNITS: [SpectralUnit; 7] = [
    SpectralUnit::Electronvolt,
    SpectralUnit::HERTZ,
    SpectralUnit::Frequency {
        name: "kHz",
        power: 3,
    },
    SpectralUnit::Frequency {
        name: "MHz",
        power: 6,
    },
    SpectralUnit::Frequency {
        name: "GHz",
        power: 9,
    },
    SpectralUnit::Frequency {
        name: "THz",
        power: 12,
    },
    SpectralUnit::Frequency {
        name: "PHz",
        power: 15,
    },
];

/// A unit of length: `pm`, `nm`, `um` (or `µm`), `mm`, `cm` or `m`, or `in` or `mil`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LengthUnit {
    name: &'static str,
    /// In nm it is `multiple` times ten to this power.
    power: i32,
    multiple: u8,
}

impl LengthUnit {
    pub(crate) const NANOMETRE: Self = Self {
        name: "nm",
        power: 0,
        multiple: 1,
    };
    pub(crate) const MICROMETRE: Self = Self {
        name: "um",
        power: 3,
        multiple: 1,
    };
    pub(crate) const METRE: Self = Self {
        name: "m",
        power: 9,
        multiple: 1,
    };

    /// Nanometres in one of this unit.
    pub fn in_nm(self) -> f64 {
        f64::from(self.multiple) * 10f64.powi(self.power)
    }

    /// `in` is a plain word too, so it is a unit only where nothing else can stand.
    pub(crate) fn is_metric(self) -> bool {
        self.multiple == 1
    }

    /// Shifts the decimal point rather than multiplying, so that 0.07 µm is exactly 70 nm.
    pub(crate) fn convert(self, value: f64) -> f64 {
        if self.power == 0 || !self.is_metric() {
            return value * self.in_nm();
        }
        let text = format!("{value:e}");
        // NaN and infinity have no exponent.
        let Some((digits, exponent)) = text.split_once('e') else {
            return value;
        };
        let exponent = exponent.parse::<i32>().unwrap_or(0) + self.power;
        format!("{digits}e{exponent}").parse().unwrap_or(value)
    }
}

const SPELT_OUT: [(&str, &str); 7] = [
    ("picometer", "pm"),
    ("nanometer", "nm"),
    ("micron", "um"),
    ("micrometer", "um"),
    ("millimeter", "mm"),
    ("centimeter", "cm"),
    ("meter", "m"),
];

impl FromStr for LengthUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let spelt = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
        let singular = spelt
            .strip_suffix('s')
            .unwrap_or(&spelt)
            .replace("metre", "meter");
        let spelt = match SPELT_OUT.into_iter().find(|(word, _)| *word == singular) {
            Some((_, name)) => name,
            None => &spelt,
        };
        match LENGTHS.into_iter().find(|unit| unit.name == spelt) {
            Some(unit) => Ok(unit),
            None => refuse!("`{text}` is not a unit of length; use pm, nm, um, mm, cm or m"),
        }
    }
}

impl fmt::Display for LengthUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// A unit in which a vacuum wavelength can be given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpectralUnit {
    Length(LengthUnit),
    Electronvolt,
    /// With its power of ten in Hz.
    Frequency {
        name: &'static str,
        power: i32,
    },
}

impl SpectralUnit {
    pub const NANOMETRE: Self = Self::Length(LengthUnit::NANOMETRE);
    pub const HERTZ: Self = Self::Frequency {
        name: "Hz",
        power: 0,
    };

    pub fn parse(text: &str) -> Option<Self> {
        if let Some(length) = text
            .parse()
            .ok()
            .filter(|length: &LengthUnit| length.is_metric())
        {
            return Some(Self::Length(length));
        }
        OTHER_SPECTRAL_UNITS
            .into_iter()
            .find(|unit| unit.name().eq_ignore_ascii_case(text))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Length(unit) => unit.name,
            Self::Electronvolt => "eV",
            Self::Frequency { name, .. } => name,
        }
    }

    pub fn wavelength_nm(self, value: f64) -> f64 {
        match self {
            Self::NANOMETRE => value,
            Self::Length(unit) => unit.convert(value),
            Self::Electronvolt => ELECTRONVOLT_NM / value,
            Self::Frequency { power, .. } => SPEED_OF_LIGHT * 10f64.powi(9 - power) / value,
        }
    }
}

/// A finite number and whatever follows it.
pub(super) fn number_and_unit(text: &str) -> Result<(f64, String)> {
    let text = text.trim().replace('\u{2212}', "-");
    match fast_float2::parse_partial::<f64, _>(&text) {
        Ok((_, used)) if text[used..].starts_with(',') => {
            refuse!("`{text}` has a comma; use a decimal point")
        }
        Ok((value, used)) if value.is_finite() => Ok((value, text[used..].trim().to_owned())),
        _ => refuse!("`{text}` is not a finite number; write it like 200 or 0.2um"),
    }
}

/// Reads a length such as `200`, `0.2um` or `0.2 µm`, in nm. A bare number is in nm.
///
/// ```
/// assert_eq!(anapole::parse_length_nm("0.07 µm")?, 70.0);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if the text is not a finite number, or its unit is not a known length.
pub fn parse_length_nm(text: &str) -> Result<f64> {
    let (value, unit) = number_and_unit(text)?;
    let length_nm = if unit.is_empty() {
        value
    } else {
        unit.parse::<LengthUnit>()?.convert(value)
    };
    if !length_nm.is_finite() {
        refuse!("`{text}` is too large for a length; check its unit");
    }
    Ok(length_nm)
}

/// Reads a point such as `-10,0,5` or `(0.1um, 0, 20nm)`, in nm.
///
/// # Errors
/// Fails if the text does not have three such lengths.
pub fn parse_point_nm(text: &str) -> Result<[f64; 3]> {
    let bare = text.trim().trim_matches(['(', ')', '[', ']']);
    let coordinates: Vec<&str> = bare.split(',').collect();
    match coordinates[..] {
        [x, y, z] => Ok([
            parse_length_nm(x)?,
            parse_length_nm(y)?,
            parse_length_nm(z)?,
        ]),
        _ => refuse!("`{text}` is not a point; give three coordinates, like -10,0,5"),
    }
}

impl serde::Serialize for LengthUnit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}
