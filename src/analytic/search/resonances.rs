//! Wavelengths that resolve every resonance, however narrow.
//!
//! A peak can hide between two samples, but the phase of its denominator cannot: it turns by π
//! across the resonance. So intervals are halved until no partial wave turns by much within one.

use super::denominators::{DenominatorList, Denominators, OperatingPoint, turn};
use super::scope::{Scope, Spacing};
use crate::base::error::Result;
use crate::base::sweep;
use crate::model::case::{Kind, Span, Sphere};

/// Of the samples from which the halving starts.
const FIRST_SPACING: Spacing = Spacing {
    fewest_intervals: 200,
    phase_step: 0.05,
    power: 0.0,
};
/// The change of any phase between final samples.
const PHASE_STEP: f64 = 0.15;
/// Relative to the wavelength. Finer than this, rounding begins to show in a spectrum.
pub(super) const NARROWEST: f64 = 1e-11;

/// The denominators at one wavelength.
struct PhaseSample {
    wavelength_nm: f64,
    denominators: DenominatorList,
}

impl PhaseSample {
    /// Whether no resonance can hide between this sample and `next`.
    fn resolves(&self, next: &Self) -> bool {
        if next.wavelength_nm - self.wavelength_nm <= NARROWEST * self.wavelength_nm {
            return true;
        }
        for (from, to) in self.denominators.iter().zip(&next.denominators) {
            for kind in Kind::BOTH {
                if turn(&from[kind], &to[kind]) > PHASE_STEP {
                    return false;
                }
            }
        }
        true
    }
}

/// Rising wavelengths that show every resonance of the far field, if `most_work` pays for them.
pub(crate) fn resolving_wavelengths(
    sphere: &Sphere,
    span: Span,
    most_work: f64,
) -> Result<Vec<f64>> {
    resolving_grid(&Scope::new(sphere, span, 0, most_work)?, 1.0)
}

/// Rising wavelengths from end to end of a search, with the gain scaled by `gain_factor`.
pub(super) fn resolving_grid(scope: &Scope, gain_factor: f64) -> Result<Vec<f64>> {
    let first = scope.sample(&FIRST_SPACING)?;
    let edges = first.wavelengths_nm;
    scope.check_work(edges.len() as f64 + scope.solves_for_resonances(first.phase))?;

    let mut grid = sweep::collect(edges.len() - 1, 16, |intervals| {
        let mut denominators = Denominators::new(scope);
        let depth = denominators.whole_depth();
        let mut sample = |wavelength_nm| -> Result<PhaseSample> {
            let point = OperatingPoint {
                wavelength_nm,
                gain_factor,
            };
            Ok(PhaseSample {
                wavelength_nm,
                denominators: denominators.at(point, depth)?,
            })
        };
        let mut grid = Vec::new();
        let mut left = sample(edges[intervals.start])?;
        for &edge in &edges[intervals.start + 1..=intervals.end] {
            // The right ends of the intervals still to do, the nearest last.
            let mut pending = vec![sample(edge)?];
            while let Some(right) = pending.pop() {
                if left.resolves(&right) {
                    grid.push(left.wavelength_nm);
                    left = right;
                } else {
                    let middle = sample(0.5 * (left.wavelength_nm + right.wavelength_nm))?;
                    pending.extend([right, middle]);
                }
            }
        }
        Ok(grid)
    })?;
    grid.push(scope.span.longest_nm);
    Ok(grid)
}
