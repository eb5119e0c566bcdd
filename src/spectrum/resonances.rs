//! Wavelengths that resolve every resonance, however narrow.
//!
//! A peak can hide between two samples, but the phase of its denominator cannot: it turns by π
//! across the resonance. So intervals are halved until no partial wave turns by much within one.

use num_complex::Complex64;

use crate::case::{Case, Sphere};
use crate::error::{Result, brief, refuse};
use crate::mie::{Depth, Optics, Solver};
use crate::special::Scaled;
use crate::sweep;

const FEWEST_INTERVALS: usize = 200;
/// The change of the optical path Σ |n| Δx between first samples, and of any phase between final ones.
const PATH_STEP: f64 = 0.05;
const PHASE_STEP: f64 = 0.15;
/// Relative to the wavelength. Finer than this, rounding begins to show in a spectrum.
const NARROWEST: f64 = 1e-11;
/// Samples times partial waves times layers: some tens of seconds.
const MOST_WORK: f64 = 2e8;

/// Computes the denominators of a sphere's partial waves, which vanish at its poles.
pub(super) struct Denominators<'a> {
    pub sphere: &'a Sphere,
    solver: Solver,
}

impl<'a> Denominators<'a> {
    pub fn new(sphere: &'a Sphere) -> Self {
        Self { sphere, solver: Solver::new() }
    }

    /// Electric and magnetic in turn, for l = 1, 2, …, with the gain scaled by `gain_factor`.
    pub fn at(&mut self, wavelength_nm: f64, gain_factor: f64) -> Result<Vec<Scaled>> {
        self.solver.solution.optics.retune(self.sphere, wavelength_nm, gain_factor)?;
        let solution = self.solver.run(Depth::FarField(0))?;
        // The core's wave carries n^(l+1), whose phase depends on which root of ε was taken.
        let core = solution.optics.shells[0].medium;
        let turn = core.inverse_index * core.modulus;
        let phases = std::iter::successors(Some(turn * turn), |phase| Some(phase * turn));
        let pairs = solution.scattering.iter().zip(phases);
        Ok(pairs
            .flat_map(|(pair, phase)| pair.map(|wave| wave.denominator.times(Scaled::new(phase.into(), 0.0))))
            .collect())
    }
}

/// The angle from one denominator to another.
pub(super) fn turn(from: &Scaled, to: &Scaled) -> f64 {
    (Complex64::from(to.mantissa) * Complex64::from(from.mantissa).conj()).arg().abs()
}

/// The ends of a case's wavelengths, which have to differ.
pub(super) fn span_nm(case: &Case) -> Result<(f64, f64)> {
    let (shortest, longest) = case.wavelengths.span_nm();
    if shortest == longest {
        refuse!("a search needs a range, not only {} nm; give wavelengths like 790:890:2", brief(shortest));
    }
    Ok((shortest, longest))
}

/// Increasing wavelengths from end to end of `span_nm`, with the gain scaled by `gain_factor`.
pub(crate) fn resolving_grid(sphere: &Sphere, (shortest, longest): (f64, f64), gain_factor: f64) -> Result<Vec<f64>> {
    let (largest, smallest) = (Optics::new(sphere, shortest)?, Optics::new(sphere, longest)?);
    let change = largest.path().max(smallest.path() * longest / shortest) * (1.0 - shortest / longest);
    let count = FEWEST_INTERVALS.max((change / PATH_STEP) as usize);
    // Each partial wave resonates once in π of the path, and may need every halving.
    let waves = 2.0 * largest.far_field_orders() as f64;
    let work = (count as f64 + waves * change * 10.0) * waves * largest.shells.len() as f64;
    if work > MOST_WORK {
        refuse!(Limit: "searching {} to {} nm on this sphere is {:.1} times the limit on work; narrow the range", brief(shortest), brief(longest), work / MOST_WORK);
    }
    // Evenly spaced in k for the resonances, and in log λ for a material's dispersion over a wide range.
    let mut edges: Vec<f64> =
        (1..count).map(|index| shortest / (1.0 - (1.0 - shortest / longest) * index as f64 / count as f64)).collect();
    if longest > 2.0 * shortest {
        edges.extend(
            (1..FEWEST_INTERVALS)
                .map(|index| shortest * (longest / shortest).powf((index as f64 - 0.5) / FEWEST_INTERVALS as f64)),
        );
    }
    edges.extend([shortest, longest]);
    edges.retain(|edge| (shortest..=longest).contains(edge));
    edges.sort_by(f64::total_cmp);
    edges.dedup();

    let mut grid = sweep::collect(edges.len() - 1, 16, |intervals| {
        let (mut denominators, mut grid) = (Denominators::new(sphere), Vec::new());
        let mut left = (edges[intervals.start], denominators.at(edges[intervals.start], gain_factor)?);
        for &edge in &edges[intervals.start + 1..=intervals.end] {
            let mut pending = vec![(edge, denominators.at(edge, gain_factor)?)];
            while let Some(right) = pending.pop() {
                let turns = left.1.iter().zip(&right.1).any(|(from, to)| turn(from, to) > PHASE_STEP);
                if turns && right.0 - left.0 > NARROWEST * left.0 {
                    let middle = 0.5 * (left.0 + right.0);
                    pending.extend([right, (middle, denominators.at(middle, gain_factor)?)]);
                } else {
                    grid.push(std::mem::replace(&mut left, right).0);
                }
            }
        }
        Ok(grid)
    })?;
    grid.push(longest);
    Ok(grid)
}
