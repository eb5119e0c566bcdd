//! One radial panel: its value, its rounding floor, and an error estimate for each axis.

use std::ops::Range;

use num_complex::Complex64;

use super::integrand::{Batch, Integrand, ShellSums};
use super::rules::{GAUSS, LOBATTO, RADII, SphereRule};
use crate::error::{Result, brief, refuse};

/// A difference between two rules bounds the finer one's error only if convergence is fast. This
/// factor covers integrands with kinks, where it is not.
const SAFETY: f64 = 4.0;
/// Rounding of the integrand and of the sums, in units of ε ∫|f|.
const ROUNDING_OF_VALUES: f64 = 3.0;
/// Rounding that a whole shell shares, in units of ε ∫|∮f| dr.
const ROUNDING_OF_SHELLS: f64 = 16.0;
/// Rounding of the radii, in units of ε ∫ r |∂f/∂r|.
const ROUNDING_OF_RADII: f64 = 4.0;
/// End nodes move inward by this share of the radius, onto their own side of an interface.
const INSET: f64 = 4.0 * f64::EPSILON;
/// A panel this thin, relative to the ball, has no room for distinct nodes.
const NARROWEST: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Axis {
    Radial,
    Polar,
    Azimuthal,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::Radial, Self::Polar, Self::Azimuthal];
}

/// A panel that is yet to be summed.
pub(super) struct Job {
    pub layer: usize,
    pub radii: Range<f64>,
    pub rule: SphereRule,
    /// After refining an angle, the panel's former value is the coarse sum for that axis.
    pub coarse: Option<(Axis, Vec<Complex64>)>,
}

pub(super) struct Panel {
    layer: usize,
    radii: Range<f64>,
    rule: SphereRule,
    /// For each component.
    pub value: Vec<Complex64>,
    /// For each quantity and axis, beyond what rounding explains.
    pub errors: Vec<[f64; 3]>,
    /// For each quantity.
    pub floors: Vec<f64>,
}

impl Job {
    /// The fine rule, then the coarser ones that are still needed.
    fn rules(&self) -> Vec<SphereRule> {
        let coarser =
            [(Axis::Polar, self.rule.with_coarser_polar()), (Axis::Azimuthal, self.rule.with_coarser_azimuth())];
        let needed = coarser.into_iter().filter(|(axis, _)| self.coarse.as_ref().is_none_or(|known| known.0 != *axis));
        [self.rule].into_iter().chain(needed.map(|(_, rule)| rule)).collect()
    }

    pub fn evaluations(&self) -> u64 {
        self.rules().iter().map(|rule| rule.size()).sum::<u64>() * GAUSS.len() as u64
            + self.rule.size() * LOBATTO.len() as u64
    }

    /// The batch of a radial rule, and its weights with the volume element r².
    fn batch<'a>(&self, radial: &[(f64, f64)], rules: &'a [SphereRule]) -> (Batch<'a>, [f64; RADII]) {
        let Range { start, end } = self.radii;
        let (lowest, highest) = (start + INSET * end, end - INSET * end);
        let radii: [f64; RADII] = std::array::from_fn(|i| {
            (start + (end - start) * radial[i.min(radial.len() - 1)].0).max(lowest).min(highest)
        });
        let weights =
            std::array::from_fn(|i| radial.get(i).map_or(0.0, |node| node.1 * (end - start) * radii[i] * radii[i]));
        (Batch { layer: self.layer, radii, count: radial.len(), rules }, weights)
    }

    pub fn run(self, integrand: &impl Integrand) -> Result<Panel> {
        let quantities = integrand.quantities();
        let rules = self.rules();
        let blank = ShellSums {
            values: vec![[Complex64::ZERO; RADII]; quantities.iter().sum()],
            magnitudes: vec![[0.0; RADII]; quantities.len()],
        };
        let mut sums = vec![blank; rules.len()];

        let (batch, weights) = self.batch(&LOBATTO, &rules[..1]);
        integrand.sum_over_shells(&batch, &mut sums[..1]);
        let coarse_radial = self.radial_sum(&sums[0], &weights)?;

        let (batch, weights) = self.batch(&GAUSS, &rules);
        integrand.sum_over_shells(&batch, &mut sums);
        let value = self.radial_sum(&sums[0], &weights)?;
        let mut coarse = vec![coarse_radial];
        for sums in &sums[1..] {
            coarse.push(self.radial_sum(sums, &weights)?);
        }
        if let Some((axis, known)) = self.coarse {
            coarse.insert(axis as usize, known);
        }

        // Rounding errors of the angular nodes add up at random.
        let value_rounding = ROUNDING_OF_VALUES + (self.rule.polar.size().max(self.rule.azimuth.size()) as f64).sqrt();
        let (mut errors, mut floors) = (Vec::with_capacity(quantities.len()), Vec::with_capacity(quantities.len()));
        for (components, magnitudes) in spans(quantities).zip(&sums[0].magnitudes) {
            let magnitude: f64 = magnitudes.iter().zip(&weights).map(|(magnitude, weight)| magnitude * weight).sum();
            let shells = sums[0].values[components.clone()].iter();
            let coherent: f64 = shells.map(|shells| shell_rounding(shells, &batch.radii, &weights)).sum();
            let floor = f64::EPSILON * (value_rounding * magnitude + coherent);
            let difference = |axis: usize| norm(components.clone().map(|c| value[c] - coarse[axis][c]));
            errors.push(std::array::from_fn(|axis| SAFETY * (difference(axis) - floor).max(0.0)));
            floors.push(floor);
        }
        Ok(Panel { layer: self.layer, radii: self.radii, rule: self.rule, value, errors, floors })
    }

    fn radial_sum(&self, sums: &ShellSums, weights: &[f64; RADII]) -> Result<Vec<Complex64>> {
        let sum = |shells: &[Complex64; RADII]| shells.iter().zip(weights).map(|(shell, weight)| shell * weight).sum();
        let totals: Vec<Complex64> = sums.values.iter().map(sum).collect();
        if !totals.iter().all(|total| total.is_finite()) {
            refuse!(NonFinite: "the integrand is not finite between the radii {} and {}; it must be finite everywhere in the ball",
                brief(self.radii.start), brief(self.radii.end));
        }
        Ok(totals)
    }
}

impl Panel {
    /// What replaces this panel when `axis` is refined; nothing if it cannot be.
    pub fn refinement(&self, axis: Axis, ball_radius: f64) -> Vec<Job> {
        let Range { start, end } = self.radii;
        let job = |radii, rule, coarse| Job { layer: self.layer, radii, rule, coarse };
        let finer = match axis {
            Axis::Radial if end - start > NARROWEST * ball_radius => {
                let middle = 0.5 * (start + end);
                return vec![job(start..middle, self.rule, None), job(middle..end, self.rule, None)];
            }
            Axis::Radial => None,
            Axis::Polar => self.rule.polar.finer().map(|polar| SphereRule { polar, ..self.rule }),
            Axis::Azimuthal => self.rule.azimuth.finer().map(|azimuth| SphereRule { azimuth, ..self.rule }),
        };
        finer.map(|rule| job(start..end, rule, Some((axis, self.value.clone())))).into_iter().collect()
    }
}

/// The rounding that does not average out over a shell, in units of ε.
fn shell_rounding(shells: &[Complex64; RADII], radii: &[f64; RADII], weights: &[f64; RADII]) -> f64 {
    let size: f64 = shells.iter().zip(weights).map(|(shell, weight)| shell.l1_norm() * weight).sum();
    let variation: f64 = (1..RADII).map(|i| (shells[i] - shells[i - 1]).l1_norm() * radii[i].powi(3)).sum();
    ROUNDING_OF_SHELLS * size + ROUNDING_OF_RADII * variation
}

/// The components of each quantity.
pub(crate) fn spans(quantities: &[usize]) -> impl Iterator<Item = Range<usize>> + '_ {
    quantities.iter().scan(0, |end, size| {
        *end += size;
        Some(*end - size..*end)
    })
}

/// The Euclidean norm, without overflow or underflow.
pub(crate) fn norm(components: impl Iterator<Item = Complex64> + Clone) -> f64 {
    let plain = components.clone().map(|c| c.norm_sqr()).sum::<f64>();
    if (1e-280..1e280).contains(&plain) { plain.sqrt() } else { components.fold(0.0, |total, c| total.hypot(c.norm())) }
}
