//! What the cubature asks of an integrand.

use num_complex::Complex64;

use super::rules::{RADII, SphereRule};

/// Nodes to evaluate: every radius, with every direction of each rule.
pub(crate) struct Batch<'a> {
    pub layer: usize,
    /// Those past `count` repeat the last one, to fill a vector.
    pub radii: [f64; RADII],
    pub count: usize,
    pub rules: &'a [SphereRule],
}

/// The sums of one rule over the directions, for each radius of a batch.
#[derive(Clone)]
pub(crate) struct ShellSums {
    /// Σ w f for each component.
    pub values: Vec<[Complex64; RADII]>,
    /// Σ w |f| for each quantity, or a bound on it: the scale of its rounding errors.
    pub magnitudes: Vec<[f64; RADII]>,
}

/// Where to start refining. It decides the cost, never the verdict.
pub(crate) struct Bandwidth {
    /// The highest degree in cos θ.
    pub polar: f64,
    /// The highest harmonic in φ.
    pub azimuthal: usize,
}

/// A list of complex vectors, each of which has to meet the tolerance by itself.
pub(crate) trait Integrand: Sync {
    /// The number of components of each quantity.
    fn quantities(&self) -> &[usize];

    /// The radians, or e-foldings, that the integrand is expected to cover per unit of radius.
    fn radial_rate(&self, layer: usize) -> f64;

    /// The angular detail expected out to `radius`, down to 10^-`digits`.
    fn bandwidth(&self, layer: usize, radius: f64, digits: f64) -> Bandwidth;

    /// Fills one [`ShellSums`] for each rule of the batch.
    fn sum_over_shells(&self, batch: &Batch, sums: &mut [ShellSums]);
}
