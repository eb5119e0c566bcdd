//! Checks that agree, but say less than their rtol suggests.

use super::check::{Check, Verdict};
use crate::base::wording::brief;

/// A tolerance or an error beyond this share of the value is worth a line of the summary.
const NOTABLE: f64 = 1e-6;

/// One check at one wavelength, with a size relative to its value.
#[derive(Clone, Debug, PartialEq)]
struct Instance {
    check: String,
    wavelength_nm: f64,
    relative: f64,
}

/// How often something happened, and its worst instance.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Tally {
    pub count: usize,
    worst: Option<Instance>,
}

impl Tally {
    fn add(&mut self, check: &Check, wavelength_nm: f64, size: f64) {
        self.count += 1;
        let relative = size / check.analytic.norm();
        if self
            .worst
            .as_ref()
            .is_none_or(|worst| relative > worst.relative)
        {
            self.worst = Some(Instance {
                check: check.name.clone(),
                wavelength_nm,
                relative,
            });
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Caveats {
    /// For each check: where the rounding floor, and not rtol, sets a wide tolerance.
    loose: Vec<Tally>,
    /// Where the rounding of the sphere's own sizes and indices moves both routes alike.
    pub uncertain: Tally,
}

impl Caveats {
    /// `place` is that of the check among those of its wavelength.
    pub fn add(&mut self, position: usize, check: &Check, wavelength_nm: f64) {
        if check.verdict != Verdict::Agree || check.below_floor {
            return;
        }
        let notable = NOTABLE * check.analytic.norm();
        if check.tolerance > notable && check.rounding_floor > 0.5 * check.tolerance {
            if self.loose.len() <= position {
                self.loose.resize(position + 1, Tally::default());
            }
            self.loose[position].add(check, wavelength_nm, check.tolerance);
        }
        // Where a check agrees, the quadrature's error and the floor are each within the tolerance.
        if check.error_estimate > notable + 2.0 * check.tolerance {
            self.uncertain
                .add(check, wavelength_nm, check.error_estimate);
        }
    }

    pub fn loose_count(&self) -> usize {
        self.loose.iter().map(|tally| tally.count).sum()
    }

    /// What follows the verdict of the check at `place`.
    pub fn qualification(&self, position: usize) -> String {
        let Some(worst) = self
            .loose
            .get(position)
            .and_then(|tally| tally.worst.as_ref())
        else {
            return String::new();
        };
        format!(
            ", but loosely: within {:.1e} at {} nm",
            worst.relative,
            brief(worst.wavelength_nm)
        )
    }

    /// The lines under the table.
    pub fn text(&self) -> String {
        let mut text = String::new();
        if self.loose_count() > 0 {
            text += &format!(
                "{} checks are loose: the rounding floor, not rtol, sets their tolerance, \
                 and an error within it would pass.\n",
                self.loose_count()
            );
        }
        if let Some(worst) = &self.uncertain.worst {
            let amount = if worst.relative < 1.0 {
                format!("up to {:.1e} of its value", worst.relative)
            } else {
                "more than its whole value".to_owned()
            };
            text += &format!(
                "{} checks are of values that the last digit of a radius or an index moves, \
                 in both routes alike: {} at {} nm may be off by {amount}.\n",
                self.uncertain.count,
                worst.check,
                brief(worst.wavelength_nm)
            );
        }
        text
    }
}
