//! Lasing thresholds: the gain at which a partial wave has a pole at a real wavelength.

use num_complex::Complex64;
use serde::Serialize;

use super::resonances::{Denominators, resolving_grid, span_nm, turn};
use crate::case::{Case, CoefficientName, Kind, Sphere};
use crate::error::Result;
use crate::special::Scaled;
use crate::sweep;

/// Thresholds are sought up to this κ, or to twice the sphere's own if that is more.
const SOUGHT_KAPPA: f64 = 0.1;
/// Evenly spaced starts for each wave, for modes too broad to stand out.
const SPREAD_STARTS: usize = 4;
const MOST_STEPS: usize = 40;

/// The gain at which one mode starts to lase.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Threshold {
    /// The coefficient that has the pole, such as `b3`.
    pub mode: String,
    /// Where it lases.
    pub wavelength_nm: f64,
    /// The κ of n - iκ at threshold, in the layer with the most gain.
    pub kappa: f64,
    /// The threshold over the sphere's own gain, with all amplifying layers scaled alike.
    pub gain_factor: f64,
    /// Whether the sphere is at or above this threshold, where the linear model is void.
    pub exceeded: bool,
}

/// The thresholds between the ends of the case's wavelengths, lowest first; none without gain.
///
/// The search covers κ up to 0.1, or twice the sphere's own, and the orders that reach the far field.
pub fn find_thresholds(case: &Case) -> Result<Vec<Threshold>> {
    let (sphere, span) = (&case.sphere, span_nm(case)?);
    if !sphere.has_gain() {
        return Ok(Vec::new());
    }
    let mut starts = Vec::new();
    for gain_factor in [0.0, 1.0] {
        starts.extend(resonant_starts(sphere, span, gain_factor)?);
    }
    let poles = sweep::collect(starts.len(), 8, |positions| {
        let mut denominators = Denominators::new(sphere);
        Ok(starts[positions].iter().filter_map(|start| start.converge(&mut denominators, span)).collect())
    })?;
    let (mut known, mut thresholds): (Vec<Pole>, _) = (Vec::new(), Vec::new());
    for pole in poles {
        let own_kappa = sphere.largest_gain(pole.wavelength_nm)?;
        let kappa = own_kappa * pole.gain_factor;
        if kappa > 0.0 && kappa <= SOUGHT_KAPPA.max(2.0 * own_kappa) && !known.iter().any(|other| other.is_same(&pole))
        {
            let Pole { wave, wavelength_nm, gain_factor } = pole;
            let mode = CoefficientName { kind: Kind::BOTH[wave % 2], order: wave / 2 + 1, term: None }.to_string();
            thresholds.push(Threshold { mode, wavelength_nm, kappa, gain_factor, exceeded: gain_factor <= 1.0 });
            known.push(pole);
        }
    }
    thresholds.sort_by(|left, right| left.gain_factor.total_cmp(&right.gain_factor));
    Ok(thresholds)
}

/// A pole, or a guess at one.
#[derive(Clone, Copy)]
struct Pole {
    /// The place of the partial wave among the denominators.
    wave: usize,
    wavelength_nm: f64,
    gain_factor: f64,
}

/// Guesses where a wave's phase turns fastest, and a few more spread over the range.
fn resonant_starts(sphere: &Sphere, span: (f64, f64), gain_factor: f64) -> Result<Vec<Pole>> {
    let (grid, mut denominators) = (resolving_grid(sphere, span, gain_factor)?, Denominators::new(sphere));
    let (mut before, mut starts) = (denominators.at(grid[0], gain_factor)?, Vec::new());
    for wave in 0..before.len() {
        let spread = (0..=SPREAD_STARTS).map(|index| span.0 + (span.1 - span.0) * index as f64 / SPREAD_STARTS as f64);
        starts.extend(spread.map(|wavelength_nm| Pole { wave, wavelength_nm, gain_factor }));
    }
    // For each wave, its speed over the last interval, and whether that was an increase.
    let mut speeds = vec![(f64::INFINITY, false); before.len()];
    for pair in grid.windows(2) {
        let after = denominators.at(pair[1], gain_factor)?;
        for (wave, (last, (from, to))) in speeds.iter_mut().zip(before.iter().zip(&after)).enumerate() {
            // The threshold keeps the rounding of a phase that stands still from making peaks.
            let speed = Some(turn(from, to)).filter(|angle| *angle > 1e-6).unwrap_or(0.0) / (pair[1] - pair[0]);
            if last.1 && speed < last.0 {
                starts.push(Pole { wave, wavelength_nm: pair[0], gain_factor });
            }
            *last = (speed, speed > last.0 * 1.0001);
        }
        before = after;
    }
    Ok(starts)
}

impl Pole {
    /// Newton's method on the real and imaginary parts of the denominator. Nothing if it leaves
    /// the range or the limits, or does not settle.
    fn converge(mut self, denominators: &mut Denominators, (shortest, longest): (f64, f64)) -> Option<Self> {
        let own_kappa = denominators.sphere.largest_gain(self.wavelength_nm).ok().filter(|kappa| *kappa > 0.0)?;
        let (wave, mut strayed) = (self.wave, 0);
        let mut at = |wavelength_nm, gain_factor| denominators.at(wavelength_nm, gain_factor).ok()?.get(wave).copied();
        for _ in 0..MOST_STEPS {
            let inward = if self.wavelength_nm < 0.5 * (shortest + longest) { 1.0 } else { -1.0 };
            let (wavelength_step, gain_step) =
                (inward * (1e-8 * self.wavelength_nm).min(0.5 * (longest - shortest)), 1e-8 / own_kappa);
            let here = at(self.wavelength_nm, self.gain_factor)?;
            let slope = |there: Scaled, step: f64| {
                (Complex64::from(there.under(here.exponent) * here.mantissa.reciprocal()) - 1.0) / step
            };
            let by_wavelength = slope(at(self.wavelength_nm + wavelength_step, self.gain_factor)?, wavelength_step);
            let by_gain = slope(at(self.wavelength_nm, self.gain_factor + gain_step)?, gain_step);
            let determinant = by_wavelength.re * by_gain.im - by_wavelength.im * by_gain.re;
            let (shift, boost) = (-by_gain.im / determinant, by_wavelength.im / determinant);
            let length = (shift / self.wavelength_nm).abs().max((boost * own_kappa).abs());
            let damping = (0.05 / length).min(1.0);
            let wanted = self.wavelength_nm + damping * shift;
            self = Self {
                wave,
                wavelength_nm: wanted.clamp(shortest, longest),
                gain_factor: self.gain_factor + damping * boost,
            };
            strayed += usize::from(self.wavelength_nm != wanted);
            if !length.is_finite() || strayed > 3 {
                return None;
            }
            if length < 1e-12 {
                return Some(self);
            }
        }
        None
    }

    fn is_same(&self, other: &Self) -> bool {
        self.wave == other.wave && (self.wavelength_nm / other.wavelength_nm - 1.0).abs() < 1e-8
    }
}
