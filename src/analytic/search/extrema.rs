//! Minima and maxima of a quantity against wavelength.

use std::collections::hash_map::{Entry, HashMap};

use serde::Serialize;

use super::quantity::Quantity;
use super::resonances::resolving_grid;
use super::scope::{MOST_WORK, Scope, search_span};
use super::turns::{CurveSample, Turn, TurningPoint, doubtful_middles, turning_points};
use crate::analytic::spectrum::{Spectrometer, SpectrumOptions};
use crate::base::error::{Result, refuse_past_limit};
use crate::base::sweep;
use crate::base::wording::brief;
use crate::model::case::{Case, Span, Sphere};
use crate::model::mie::{Depth, Optics, Solution};

/// Halving adds some tens of samples at a kink or a turn. Only noise makes it add this many times
/// the first ones.
const MOST_GROWTH: usize = 200;
/// The smaller part of the golden section.
const GOLDEN: f64 = 0.381_966_011_250_105_1;
/// Samples times the cost of a mean intensity, in steps of one order at one radius: about a minute.
const MOST_MEAN_WORK: f64 = 5e9;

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
///
/// # Errors
/// Fails if the wavelengths span no range, the sphere has no such quantity, or it cannot be solved
/// somewhere in the range.
pub fn find_extrema(case: &Case, quantity: &Quantity) -> Result<Vec<Extremum>> {
    ExtremumSearch::new(case).find(quantity)
}

/// Searches one case for several quantities, which share the samples that resolve its resonances.
pub(crate) struct ExtremumSearch<'a> {
    pub case: &'a Case,
    /// By the least number of orders that they follow.
    grids: HashMap<usize, Vec<f64>>,
}

impl<'a> ExtremumSearch<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self {
            case,
            grids: HashMap::new(),
        }
    }

    /// As [`find_extrema`].
    pub fn find(&mut self, quantity: &Quantity) -> Result<Vec<Extremum>> {
        let span = search_span(self.case)?;
        let options = quantity.options(&self.case.sphere)?;
        let orders = options.expansion.orders();
        let grid = match self.grids.entry(orders) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(slot) => slot.insert(first_grid(&self.case.sphere, span, orders)?),
        };
        extrema_from(grid, self.case, quantity, options)
    }
}

/// Wavelengths from end to end of the `span` that resolve every resonance.
fn first_grid(sphere: &Sphere, span: Span, least_orders: usize) -> Result<Vec<f64>> {
    let scope = Scope::new(sphere, span, least_orders, MOST_WORK)?;
    let mut grid = resolving_grid(&scope, 1.0)?;
    // An extremum may lie within the first or the last interval, so those are graded.
    for _ in 0..3 {
        grid.insert(1, span.shortest_nm + 0.1 * (grid[1] - span.shortest_nm));
        let last = grid.len() - 1;
        grid.insert(
            last,
            span.longest_nm - 0.1 * (span.longest_nm - grid[last - 1]),
        );
    }
    grid.dedup();
    Ok(grid)
}

fn extrema_from(
    grid: &[f64],
    case: &Case,
    quantity: &Quantity,
    options: SpectrumOptions,
) -> Result<Vec<Extremum>> {
    let sphere = &case.sphere;
    if options.intensities {
        check_mean_work(sphere, grid[0], grid.len())?;
    }

    let evaluate = |wavelengths_nm: &[f64]| {
        sweep::collect(wavelengths_nm.len(), options.chunk(case), |positions| {
            let mut curve = QuantityCurve::new(sphere, quantity, options);
            let mut samples = Vec::with_capacity(positions.len());
            for &wavelength_nm in &wavelengths_nm[positions] {
                let value = curve.at(wavelength_nm)?;
                samples.push(CurveSample {
                    wavelength_nm,
                    value,
                });
            }
            Ok(samples)
        })
    };
    let mut samples = evaluate(grid)?;
    loop {
        let middles = doubtful_middles(&samples);
        if middles.is_empty() {
            break;
        }
        if samples.len() > MOST_GROWTH * grid.len() {
            refuse_past_limit!(
                "{quantity} is lost in rounding between {} and {} nm, \
                 so its extrema cannot be told; choose another quantity or range",
                brief(middles[0]),
                brief(middles[middles.len() - 1])
            );
        }
        samples.extend(evaluate(&middles)?);
        samples.sort_by(|left, right| left.wavelength_nm.total_cmp(&right.wavelength_nm));
    }

    let turns = turning_points(&samples);
    let numbers: Vec<usize> = (0..turns.len()).collect();
    sweep::map(&numbers, |&number| {
        let kind = turns[number].kind;
        let mut curve = QuantityCurve::new(sphere, quantity, options);
        let wavelength_nm = curve.refine(bracket(&turns, number, grid), kind)?;
        let solution = Solution::to_depth(sphere, wavelength_nm, Depth::FarField(0))?;
        let dominant = solution.dominant_multipole();
        Ok(Extremum {
            quantity: quantity.clone(),
            kind,
            wavelength_nm,
            value: curve.at(wavelength_nm)?,
            q_sca: solution.efficiencies().q_sca,
            dominant: dominant.name.to_string(),
            dominant_q_sca: dominant.q_sca,
        })
    })
}

fn check_mean_work(sphere: &Sphere, shortest_nm: f64, samples: usize) -> Result<()> {
    let optics = Optics::new(sphere, shortest_nm)?;
    optics.check_integrable()?;
    // Each layer has one panel of 16 radii, and about three more radii for each radian.
    let radii: f64 = optics
        .shells
        .iter()
        .map(|shell| 16.0 + 3.0 * shell.medium.modulus * shell.lit_thickness())
        .sum();
    let work = samples as f64 * radii * optics.near_field_orders() as f64;
    if work > MOST_MEAN_WORK {
        refuse_past_limit!(
            "searching a mean intensity here is {} times the limit on work; narrow the range",
            brief((work / MOST_MEAN_WORK).ceil())
        );
    }
    Ok(())
}

/// Three wavelengths about a turn, between which the curve has no other. They are as far apart as
/// the first `grid` allows, since rounding blurs the top of a curve.
fn bracket(turns: &[TurningPoint], number: usize, grid: &[f64]) -> [f64; 3] {
    let middle = turns[number].wavelength_nm;
    let nearest = grid.partition_point(|sample| *sample < middle);
    let mut first = grid[nearest.saturating_sub(2)];
    let mut last = grid[(nearest + 1).min(grid.len() - 1)];
    if let Some(before) = turns[..number].last() {
        first = first.max(before.wavelength_nm);
    }
    if let Some(after) = turns.get(number + 1) {
        last = last.min(after.wavelength_nm);
    }
    [first, middle, last]
}

/// A quantity as a function of wavelength.
struct QuantityCurve<'a> {
    sphere: &'a Sphere,
    quantity: &'a Quantity,
    spectrometer: Spectrometer<'a>,
}

impl<'a> QuantityCurve<'a> {
    fn new(sphere: &'a Sphere, quantity: &'a Quantity, options: SpectrumOptions) -> Self {
        Self {
            sphere,
            quantity,
            spectrometer: Spectrometer::new(sphere, options),
        }
    }

    fn at(&mut self, wavelength_nm: f64) -> Result<f64> {
        let point = self.spectrometer.measure(wavelength_nm)?;
        Ok(self.quantity.of(&point, self.sphere))
    }

    /// Golden-section search in a bracket, which copes with kinks and zeros.
    fn refine(&mut self, [first, middle, last]: [f64; 3], kind: Turn) -> Result<f64> {
        // With this sign, every extremum is a minimum.
        let sign = if kind == Turn::Minimum { 1.0 } else { -1.0 };
        let mut low = first;
        let mut high = last;
        let mut best = middle;
        let mut least = sign * self.at(best)?;
        while high - low > 8.0 * f64::EPSILON * high {
            let wider_side = if high - best > best - low {
                high - best
            } else {
                low - best
            };
            let mut other = best + GOLDEN * wider_side;
            let value = sign * self.at(other)?;
            if value < least {
                least = value;
                std::mem::swap(&mut best, &mut other);
            }
            // The worse of the two becomes an end.
            if other < best {
                low = other;
            } else {
                high = other;
            }
        }

        // On a smooth top, rounding hides half the digits from comparisons. A parabola regains
        // some.
        let step = (1e-3 * (last - first)).min(best - first).min(last - best);
        let before = sign * self.at(best - step)?;
        let after = sign * self.at(best + step)?;
        let shift = 0.5 * step * (before - after) / (before + after - 2.0 * least);
        if shift.abs() < step && sign * self.at(best + shift)? <= least + 1e-14 * least.abs() {
            return Ok(best + shift);
        }
        Ok(best)
    }
}
