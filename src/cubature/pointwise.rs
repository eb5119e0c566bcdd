//! The cubature for a plain function of position.

use num_complex::Complex64;

use super::adapt::{ErrorEstimate, Tolerance, check_radii, integrate};
use super::integrand::{Bandwidth, Batch, Integrand, ShellSums};
use super::rules::PolarNode;
use crate::error::Result;

/// The integral of a complex vector of `N` components.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral<const N: usize> {
    /// The integral.
    pub value: [Complex64; N],
    /// Its estimated error.
    pub error: ErrorEstimate,
    /// How often the integrand was called.
    pub evaluations: u64,
    /// Whether the tolerance was met. If not, neither the value nor its error is to be trusted.
    pub converged: bool,
}

/// Integrates a function of position over a ball around the origin, in any unit of length.
///
/// `radii` are the outer radii of its layers: the function may jump there, and should be smooth
/// elsewhere. A peak narrower than about 1% of the ball may fall between the first nodes.
///
/// ```
/// use anapole::{Complex64, Tolerance, integrate_ball};
///
/// let moment = integrate_ball(&[1.0], Tolerance::default(), |[_, _, z]| [Complex64::from(z * z)])?;
/// assert!(moment.converged);
/// assert!((moment.value[0].re - 4.0 * std::f64::consts::PI / 15.0).abs() <= moment.error.total);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn integrate_ball<const N: usize>(
    radii: &[f64],
    tolerance: Tolerance,
    function: impl Fn([f64; 3]) -> [Complex64; N] + Sync,
) -> Result<Integral<N>> {
    check_radii(radii)?;
    let integrand = Pointwise { function, quantities: [N], radial_rate: unknown_radial_rate(radii) };
    let outcome = integrate(&integrand, radii, tolerance)?;
    let value = std::array::from_fn(|component| outcome.values[component]);
    Ok(Integral { value, error: outcome.errors[0], evaluations: outcome.evaluations, converged: outcome.converged })
}

/// For a function of which nothing is known: about four panels across the ball.
pub(crate) fn unknown_radial_rate(radii: &[f64]) -> f64 {
    50.0 / radii[radii.len() - 1]
}

/// For a function of which nothing is known: nodes a few degrees apart.
pub(crate) fn unknown_bandwidth() -> Bandwidth {
    Bandwidth { polar: 47.0, azimuthal: 26 }
}

pub(crate) fn node_position(radius: f64, polar: &PolarNode, (cosine, sine): (f64, f64)) -> [f64; 3] {
    [radius * polar.sine * cosine, radius * polar.sine * sine, radius * polar.cosine]
}

struct Pointwise<F> {
    function: F,
    quantities: [usize; 1],
    radial_rate: f64,
}

impl<const N: usize, F: Fn([f64; 3]) -> [Complex64; N] + Sync> Integrand for Pointwise<F> {
    fn quantities(&self) -> &[usize] {
        &self.quantities
    }

    fn radial_rate(&self, _: usize) -> f64 {
        self.radial_rate
    }

    fn bandwidth(&self, _: usize, _: f64, _: f64) -> Bandwidth {
        unknown_bandwidth()
    }

    fn sum_over_shells(&self, batch: &Batch, sums: &mut [ShellSums]) {
        for (rule, sums) in batch.rules.iter().zip(sums) {
            for (shell, &radius) in batch.radii[..batch.count].iter().enumerate() {
                let (mut total, mut magnitude) = ([Complex64::ZERO; N], 0.0);
                for polar in rule.polar.nodes() {
                    let (mut ring, weight) = ([Complex64::ZERO; N], polar.weight * rule.azimuth.weight());
                    for &azimuth in rule.azimuth.nodes() {
                        for (sum, value) in ring.iter_mut().zip((self.function)(node_position(radius, polar, azimuth)))
                        {
                            *sum += value;
                            magnitude += weight * value.l1_norm();
                        }
                    }
                    total.iter_mut().zip(ring).for_each(|(total, ring)| *total += ring * weight);
                }
                sums.values.iter_mut().zip(total).for_each(|(shells, total)| shells[shell] = total);
                sums.magnitudes[0][shell] = magnitude;
            }
        }
    }
}
