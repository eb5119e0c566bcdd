//! The cubature for a plain function of position.

use std::ops::Range;

use num_complex::Complex64;

use super::adapt::{check_radii, integrate};
use super::angular::{SphereRule, node_position};
use super::integrand::{Bandwidth, Integrand, ShellBatch, ShellSums, unknown_radial_rate};
use super::tolerance::{ErrorEstimate, Tolerance};
use crate::base::cancel;
use crate::base::error::Result;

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
/// `radii` are the outer radii of its layers: the function may jump there at no cost. A jump
/// elsewhere takes far more points. A peak narrower than about 1% of the ball may fall between the first nodes.
///
/// ```
/// use anapole::{Complex64, Tolerance, integrate_ball};
///
/// let z_squared = |[_, _, z]: [f64; 3]| [Complex64::from(z * z)];
/// let moment = integrate_ball(&[1.0], Tolerance::default(), z_squared)?;
/// assert!(moment.converged);
/// assert!((moment.value[0].re - 4.0 * std::f64::consts::PI / 15.0).abs() <= moment.error.total);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if the radii are not positive and increasing, or the function is not finite somewhere. A
/// missed tolerance is no error: see [`Integral::converged`].
pub fn integrate_ball<const N: usize>(
    radii: &[f64],
    tolerance: Tolerance,
    function: impl Fn([f64; 3]) -> [Complex64; N] + Sync,
) -> Result<Integral<N>> {
    check_radii(radii)?;
    let integrand = Pointwise {
        function,
        components: 0..N,
        radial_rate: unknown_radial_rate(radii),
    };
    let cubature = integrate(&integrand, radii, tolerance)?;
    Ok(Integral {
        value: std::array::from_fn(|component| cubature.values[component]),
        error: cubature.errors[0],
        evaluations: cubature.evaluations,
        converged: cubature.converged,
    })
}

/// A function whose components are all one quantity.
struct Pointwise<F> {
    function: F,
    components: Range<usize>,
    radial_rate: f64,
}

/// Sums over the directions at one radius.
struct SphereSum<const N: usize> {
    /// Σ w f.
    value: [Complex64; N],
    /// Σ w |f|.
    magnitude: f64,
}

impl<const N: usize, F: Fn([f64; 3]) -> [Complex64; N]> Pointwise<F> {
    fn sum_over_sphere(&self, radius: f64, rule: &SphereRule) -> Result<SphereSum<N>> {
        let mut sum = SphereSum {
            value: [Complex64::ZERO; N],
            magnitude: 0.0,
        };
        for polar in rule.polar.nodes() {
            cancel::check()?;
            // A ring is summed by itself first, which keeps the chains of roundings short.
            let mut ring = [Complex64::ZERO; N];
            let weight = polar.weight * rule.azimuth.weight();
            for azimuth in rule.azimuth.nodes() {
                let values = (self.function)(node_position(radius, polar, azimuth));
                for (ring, value) in ring.iter_mut().zip(values) {
                    *ring += value;
                    sum.magnitude += weight * value.l1_norm();
                }
            }
            for (total, ring) in sum.value.iter_mut().zip(ring) {
                *total += ring * weight;
            }
        }
        Ok(sum)
    }
}

impl<const N: usize, F: Fn([f64; 3]) -> [Complex64; N] + Sync> Integrand for Pointwise<F> {
    fn quantities(&self) -> &[Range<usize>] {
        std::slice::from_ref(&self.components)
    }

    fn radial_rate(&self, _layer: usize) -> f64 {
        self.radial_rate
    }

    fn bandwidth(&self, _layer: usize, _radius: f64, _digits: f64) -> Bandwidth {
        Bandwidth::UNKNOWN
    }

    fn may_jump(&self) -> bool {
        true
    }

    fn sum_over_shells(&self, batch: &ShellBatch, sums: &mut [ShellSums]) -> Result<()> {
        for (rule, sums) in batch.rules.iter().zip(sums) {
            for (shell, &radius) in batch.radii[..batch.count].iter().enumerate() {
                let sum = self.sum_over_sphere(radius, rule)?;
                for (shells, value) in sums.values.iter_mut().zip(sum.value) {
                    shells[shell] = value;
                }
                if let Some(magnitudes) = sums.magnitudes.first_mut() {
                    magnitudes[shell] = sum.magnitude;
                }
            }
        }
        Ok(())
    }
}
