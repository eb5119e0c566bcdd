//! What is asked of a pattern.

use serde::Serialize;

use super::angles::Angles;
use super::sum::MultipoleSum;
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::model::case::{Direction, Expansion, limits};

/// Where the far field is wanted, and of what. Start from the default, and set what is needed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PatternOptions {
    /// The angles to +z; by default every degree from 0 to 180.
    pub theta_deg: Angles,
    /// The angles about z, from +x; by default 0 and 90. Each is paired with every θ.
    pub phi_deg: Angles,
    /// Sums of multipoles whose own fields to add; none by default.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub multipoles: Vec<MultipoleSum>,
    /// Whether a plot has a logarithmic scale.
    #[serde(skip)]
    pub logarithmic: bool,
}

impl Default for PatternOptions {
    fn default() -> Self {
        Self {
            theta_deg: Angles::range(0.0, 180.0, 181).expect("the default is valid"),
            phi_deg: Angles::new([0.0, 90.0]).expect("the default is valid"),
            multipoles: Vec::new(),
            logarithmic: false,
        }
    }
}

/// A direction, as it was asked for.
#[derive(Clone, Copy)]
pub(crate) struct PatternAngles {
    pub theta_deg: f64,
    pub phi_deg: f64,
}

impl PatternAngles {
    pub fn direction(self) -> Result<Direction> {
        Direction::from_degrees(self.theta_deg, self.phi_deg)
    }
}

impl PatternOptions {
    /// The directions at one wavelength.
    pub(crate) fn count(&self) -> usize {
        self.theta_deg.degrees().len() * self.phi_deg.degrees().len()
    }

    /// θ runs fastest.
    pub(crate) fn angles(&self, position: usize) -> PatternAngles {
        let thetas = self.theta_deg.degrees();
        PatternAngles {
            theta_deg: thetas[position % thetas.len()],
            phi_deg: self.phi_deg.degrees()[position / thetas.len()],
        }
    }

    pub(crate) fn check(&self, wavelengths: usize) -> Result<()> {
        if self.count().saturating_mul(wavelengths) > limits::POINTS {
            refuse_past_limit!(
                "{} directions at {wavelengths} wavelengths are past the limit of {} values; \
                 ask for fewer",
                self.count(),
                limits::POINTS
            );
        }
        for (index, sum) in self.multipoles.iter().enumerate() {
            if self.multipoles[..index].contains(sum) {
                refuse!("the multipoles `{sum}` are chosen twice; name them once");
            }
        }
        Ok(())
    }

    /// The orders and terms that the chosen multipoles need.
    pub(super) fn expansion(&self) -> Result<Expansion> {
        let mut orders = 1;
        let mut terms = 1;
        for addend in self.multipoles.iter().flat_map(|sum| &sum.addends) {
            orders = orders.max(addend.order);
            terms = terms.max(addend.term.unwrap_or(0) + 1);
        }
        Expansion::new(orders, terms)
    }
}
