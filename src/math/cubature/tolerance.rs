//! How accurate an integral has to be, and how accurate it is.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::base::error::{Result, refuse};
use crate::base::wording::brief;

/// From a few roundings of `f64` up to one correct digit.
const RTOL: RangeInclusive<f64> = 1e-15..=0.1;

/// When an adaptive integration stops. The default is 1e-10, within 200 million evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tolerance {
    rtol: f64,
    max_evaluations: u64,
}

impl Tolerance {
    /// A relative tolerance from 1e-15 to 0.1, which each quantity has to meet by itself.
    ///
    /// # Errors
    /// Fails if `rtol` is outside that range.
    pub fn relative(rtol: f64) -> Result<Self> {
        if !RTOL.contains(&rtol) {
            refuse!(
                "the relative tolerance is {}; give a value from 1e-15 to 0.1",
                brief(rtol)
            );
        }
        Ok(Self {
            rtol,
            ..Self::default()
        })
    }

    /// The same tolerance with another budget, which counts points and is never exceeded.
    ///
    /// # Errors
    /// Fails if the budget is 0.
    pub fn with_max_evaluations(self, max_evaluations: u64) -> Result<Self> {
        if max_evaluations == 0 {
            refuse!("the budget is 0 evaluations; give a positive number");
        }
        Ok(Self {
            max_evaluations,
            ..self
        })
    }

    /// The relative tolerance.
    pub fn rtol(self) -> f64 {
        self.rtol
    }

    /// The budget.
    pub fn max_evaluations(self) -> u64 {
        self.max_evaluations
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self {
            rtol: 1e-10,
            max_evaluations: 200_000_000,
        }
    }
}

/// The absolute error of an integral, as the Euclidean norm over its components.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// The whole estimate; `f64::MAX` if the budget allowed no evaluation.
    pub total: f64,
    /// The part of it that is rounding, which no refinement removes.
    pub rounding: f64,
}

impl ErrorEstimate {
    pub(crate) const ZERO: Self = Self {
        total: 0.0,
        rounding: 0.0,
    };
    /// Of an integral that was never evaluated.
    pub(super) const UNKNOWN: Self = Self {
        total: f64::MAX,
        rounding: 0.0,
    };

    /// The error of a value of your own, in that value's unit.
    ///
    /// None of it counts as rounding, so it can make a check of [`compare`](crate::compare)
    /// inconclusive, but never widens the tolerance.
    ///
    /// # Errors
    /// Fails if `total` is negative or not finite.
    pub fn new(total: f64) -> Result<Self> {
        if !(total >= 0.0 && total.is_finite()) {
            refuse!(
                "the error estimate is {}; give a finite value of 0 or more",
                brief(total)
            );
        }
        Ok(Self {
            total,
            rounding: 0.0,
        })
    }

    /// The part that refinement can remove.
    pub(crate) fn truncation(self) -> f64 {
        self.total - self.rounding
    }

    /// In another unit. An unknown error stays unknown.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let total = if self.total == Self::UNKNOWN.total {
            self.total
        } else {
            (self.total * factor).min(f64::MAX)
        };
        Self {
            total,
            rounding: self.rounding * factor,
        }
    }
}
