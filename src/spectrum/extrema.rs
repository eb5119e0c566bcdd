//! Minima and maxima of a quantity against wavelength.

use serde::Serialize;

use super::resonances::{resolving_grid, span_nm};
use super::{Quantity, Spectrometer, SpectrumOptions};
use crate::case::{Case, Sphere, Wavelengths};
use crate::error::{Result, brief, refuse};
use crate::mie::{Depth, Solution};
use crate::sweep;

/// A rise and fall smaller than this share of the value may be rounding, and is no extremum.
const LEAST_PROMINENCE: f64 = 1e-10;
const GOLDEN: f64 = 0.381_966_011_250_105_1;
/// Samples times the cost of a mean intensity, in steps of one order at one radius: about a minute.
const MOST_MEAN_WORK: f64 = 5e9;

/// Which way a curve turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Turn {
    /// A local minimum.
    Minimum,
    /// A local maximum.
    Maximum,
}

/// A local minimum or maximum inside the range.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Extremum {
    /// What has the extremum.
    pub quantity: Quantity,
    /// Whether it is a minimum or a maximum.
    pub kind: Turn,
    /// Where it lies.
    pub wavelength_nm: f64,
    /// The quantity there.
    pub value: f64,
    /// The scattering efficiency there.
    pub q_sca: f64,
    /// The multipole that scatters most there, such as `b3`.
    pub dominant: String,
    /// That multipole's part of `q_sca`.
    pub dominant_q_sca: f64,
}

/// Every local extremum of `quantity` between the ends of the case's wavelengths, in order.
///
/// The search samples by itself, densely enough for resonances down to a relative width of 1e-11,
/// so the case's own sampling does not matter.
///
/// ```
/// use anapole::{Case, Turn, find_extrema};
///
/// let extrema = find_extrema(&Case::preset("fig4a")?, &"q_sca".parse()?)?;
/// let dip = extrema.iter().find(|extremum| extremum.kind == Turn::Minimum).unwrap();
/// assert!((dip.wavelength_nm - 817.528).abs() < 1e-3);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn find_extrema(case: &Case, quantity: &Quantity) -> Result<Vec<Extremum>> {
    let (sphere, (shortest, longest)) = (&case.sphere, span_nm(case)?);
    let options = quantity.options(sphere)?;
    let mut grid = resolving_grid(sphere, (shortest, longest), 1.0)?;
    // An extremum may lie within the first or the last interval.
    for share in [0.1, 0.1, 0.1] {
        grid.insert(1, shortest + share * (grid[1] - shortest));
        grid.insert(grid.len() - 1, longest - share * (longest - grid[grid.len() - 2]));
    }
    let ends = Case::new(sphere.clone(), Wavelengths::range(shortest, longest, 2)?);
    let chunk = Spectrometer::chunk(&ends, options);
    if options.intensities {
        check_mean_work(sphere, shortest, grid.len())?;
    }
    let values = sweep::collect(grid.len(), chunk, |positions| {
        let mut curve = Curve::new(sphere, quantity, options);
        positions.map(|position| curve.at(grid[position])).collect()
    })?;
    let turns = turning_points(&values);
    sweep::collect(turns.len(), 1, |positions| {
        let (index, kind) = turns[positions.start];
        let mut curve = Curve::new(sphere, quantity, options);
        let wavelength_nm = curve.refine([grid[index - 1], grid[index], grid[index + 1]], kind)?;
        let solution = Solution::to_depth(sphere, wavelength_nm, Depth::FarField(0))?;
        let (dominant, dominant_q_sca) = solution.dominant_multipole();
        let (value, q_sca) = (curve.at(wavelength_nm)?, solution.efficiencies().q_sca);
        Ok(vec![Extremum { quantity: quantity.clone(), kind, wavelength_nm, value, q_sca, dominant, dominant_q_sca }])
    })
}

fn check_mean_work(sphere: &Sphere, shortest_nm: f64, samples: usize) -> Result<()> {
    let optics = crate::mie::Optics::new(sphere, shortest_nm)?;
    optics.check_integrable()?;
    let radii: f64 = optics.shells.iter().map(|shell| 16.0 + 3.0 * shell.medium.modulus * shell.thickness).sum();
    let work = samples as f64 * radii * optics.near_field_orders() as f64;
    if work > MOST_MEAN_WORK {
        refuse!(Limit: "searching a mean intensity here is {} times the limit on work; narrow the range", brief((work / MOST_MEAN_WORK).ceil()));
    }
    Ok(())
}

/// The samples at which a curve turns, once it has moved back by more than rounding could.
fn turning_points(values: &[f64]) -> Vec<(usize, Turn)> {
    let (mut turns, mut extreme, mut heading) = (Vec::new(), 0, 0.0);
    for (index, value) in values.iter().enumerate() {
        let change = value - values[extreme];
        if change * heading > 0.0 {
            extreme = index;
        } else if change.abs() > LEAST_PROMINENCE * values[extreme].abs() {
            if heading != 0.0 {
                turns.push((extreme, if heading > 0.0 { Turn::Maximum } else { Turn::Minimum }));
            }
            (extreme, heading) = (index, change.signum());
        }
    }
    turns
}

struct Curve<'a> {
    sphere: &'a Sphere,
    quantity: &'a Quantity,
    spectrometer: Spectrometer<'a>,
}

impl<'a> Curve<'a> {
    fn new(sphere: &'a Sphere, quantity: &'a Quantity, options: SpectrumOptions) -> Self {
        Self { sphere, quantity, spectrometer: Spectrometer::new(sphere, options) }
    }

    fn at(&mut self, wavelength_nm: f64) -> Result<f64> {
        Ok(self.quantity.of(&self.spectrometer.measure(wavelength_nm)?, self.sphere))
    }

    /// Golden-section search in a bracket, which copes with kinks and zeros.
    fn refine(&mut self, bracket: [f64; 3], kind: Turn) -> Result<f64> {
        let sign = if kind == Turn::Minimum { 1.0 } else { -1.0 };
        let [mut low, mut best, mut high] = bracket;
        let mut least = sign * self.at(best)?;
        while high - low > 8.0 * f64::EPSILON * high {
            let trial = best + GOLDEN * if high - best > best - low { high - best } else { low - best };
            let value = sign * self.at(trial)?;
            let (winner, loser) = if value < least { (trial, best) } else { (best, trial) };
            (best, least) = (winner, least.min(value));
            *(if loser < winner { &mut low } else { &mut high }) = loser;
        }
        // On a smooth top, rounding hides half the digits from comparisons; a parabola regains some.
        let step = (1e-3 * (bracket[2] - bracket[0])).min(best - bracket[0]).min(bracket[2] - best);
        let (before, after) = (sign * self.at(best - step)?, sign * self.at(best + step)?);
        let shift = 0.5 * step * (before - after) / (before + after - 2.0 * least);
        let is_as_good = shift.abs() < step && sign * self.at(best + shift)? <= least + 1e-14 * least.abs();
        Ok(if is_as_good { best + shift } else { best })
    }
}
