//! The time factor of a source's arrays.

use std::str::FromStr;

use num_complex::Complex64;
use serde::Serialize;

use crate::base::error::{Error, Result, refuse};

/// The time factor of complex fields. Parses from `physics` or `engineering`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TimeConvention {
    /// exp(-iωt), as everywhere in this library.
    Physics,
    /// exp(+jωt): E, J and ε are conjugated on reading.
    Engineering,
}

impl TimeConvention {
    /// A value in this convention, as it is in the library's.
    #[inline]
    pub(crate) fn to_physics(self, value: Complex64) -> Complex64 {
        match self {
            Self::Physics => value,
            Self::Engineering => value.conj(),
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Physics => "physics, exp(-iωt)",
            Self::Engineering => "engineering, exp(+jωt)",
        }
    }
}

impl FromStr for TimeConvention {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "physics" => Ok(Self::Physics),
            "engineering" => Ok(Self::Engineering),
            _ => refuse!(
                "`{text}` is not a time convention; \
                 use physics for exp(-iωt) or engineering for exp(+jωt)"
            ),
        }
    }
}
