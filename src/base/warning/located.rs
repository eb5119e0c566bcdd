//! A doubt with its place in a sweep.

use std::fmt;

use super::doubt::Doubt;
use crate::base::message::{Message, message};
use crate::base::wording::brief;

/// A doubt, and where in a sweep it arose. It displays as reports hold it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What is doubtful.
    pub doubt: Doubt,
    /// The wavelength, if the doubt concerns one of several.
    pub wavelength_nm: Option<f64>,
}

impl Warning {
    /// A warning about a result as a whole.
    pub(crate) fn general(doubt: Doubt) -> Self {
        Self {
            doubt,
            wavelength_nm: None,
        }
    }

    /// The text, for a front end that spells the settings its own way.
    pub fn message(&self) -> Message {
        match self.wavelength_nm {
            Some(wavelength_nm) => {
                message![
                    format!("at {} nm, ", brief(wavelength_nm)),
                    self.doubt.message()
                ]
            }
            None => self.doubt.message(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(formatter)
    }
}

/// Each warning as a report holds it.
pub(crate) fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}
