//! Where in a sweep the total of a convention is furthest from the exact scattering.

use crate::base::warning::Warning;
use crate::model::tensors::{Convention, ConventionMoments};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct WorstTotal(Option<Total>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Total {
    convention: Convention,
    excess: f64,
    wavelength_nm: f64,
}

impl WorstTotal {
    pub fn add(&mut self, moments: &ConventionMoments, scattering_nm2: f64, wavelength_nm: f64) {
        let excess = moments.excess_over(scattering_nm2);
        if self.0.is_none_or(|worst| excess.abs() > worst.excess.abs()) {
            self.0 = Some(Total {
                convention: moments.convention,
                excess,
                wavelength_nm,
            });
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        let worst = self.0?;
        Some(Warning::at(
            worst.convention.doubt(worst.excess)?,
            Some(worst.wavelength_nm),
        ))
    }
}
