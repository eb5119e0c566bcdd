//! What the cubature asks of an integrand.

use std::ops::Range;

use num_complex::Complex64;

use super::angular::SphereRule;
use super::radial::RADII;
use crate::base::error::Result;

/// Radians across a ball of which nothing is known: about four panels at the default tolerance.
const UNKNOWN_PHASE: f64 = 50.0;

/// Nodes to evaluate: every radius, with every direction of each rule.
pub(crate) struct ShellBatch<'a> {
    pub layer: usize,
    /// Those past `count` repeat the last one, to fill a vector.
    pub radii: [f64; RADII],
    pub count: usize,
    /// The finest comes first.
    pub rules: &'a [SphereRule],
}

/// The sums of one rule over the directions, for each radius of a batch.
#[derive(Clone)]
pub(crate) struct ShellSums {
    /// Σ w f for each component.
    pub values: Vec<[Complex64; RADII]>,
    /// Σ w |f| for each quantity, or a bound on it: the scale of its rounding errors. Empty if
    /// that is not wanted.
    pub magnitudes: Vec<[f64; RADII]>,
}

impl ShellSums {
    /// Without magnitudes.
    pub(super) fn blank(integrand: &dyn Integrand) -> Self {
        Self {
            values: vec![[Complex64::ZERO; RADII]; integrand.components()],
            magnitudes: Vec::new(),
        }
    }
}

/// Where to start refining. It decides the cost, never the verdict.
pub(crate) struct Bandwidth {
    /// The highest degree in cos θ.
    pub polar: f64,
    /// The highest harmonic in φ.
    pub azimuthal: usize,
}

impl Bandwidth {
    /// For a function of which nothing is known: 34 × 37 nodes, which touch a peak of 1% of the
    /// radius.
    pub const UNKNOWN: Self = Self {
        polar: 47.0,
        azimuthal: 26,
    };
}

/// [`Integrand::radial_rate`] for a function of which nothing is known.
pub(crate) fn unknown_radial_rate(radii: &[f64]) -> f64 {
    UNKNOWN_PHASE / radii[radii.len() - 1]
}

/// A list of complex vectors, each of which has to meet the tolerance by itself.
pub(crate) trait Integrand: Sync {
    /// Which components make up each quantity. They follow each other from 0, without gaps.
    fn quantities(&self) -> &[Range<usize>];

    /// The radians, or e-foldings, that the integrand is expected to cover per unit of radius.
    fn radial_rate(&self, layer: usize) -> f64;

    /// The angular detail expected out to `radius`, down to 10^-`digits`.
    fn bandwidth(&self, layer: usize, radius: f64, digits: f64) -> Bandwidth;

    /// Whether it may have steps of which nobody has told. Each panel then gets further sums.
    fn may_jump(&self) -> bool;

    /// Fills one [`ShellSums`] for each rule of the batch.
    fn sum_over_shells(&self, batch: &ShellBatch, sums: &mut [ShellSums]) -> Result<()>;

    /// The components of all quantities together.
    fn components(&self) -> usize {
        self.quantities().last().map_or(0, |last| last.end)
    }
}
