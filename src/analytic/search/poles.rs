//! Closes in on one pole, in wavelength and gain, by Newton's method.

use num_complex::Complex64;

use super::denominators::{DenominatorList, Denominators, OperatingPoint};
use crate::base::error::{Error, Result};
use crate::model::case::CoefficientName;
use crate::model::mie::Depth;

const MOST_STEPS: usize = 40;
/// Steps that may run into an end of the range before the pole counts as lying beyond it.
const MOST_STEPS_OUTSIDE: usize = 3;
/// Near a pole each step is at most half of the last. Steps that do not shrink to this share only
/// slide down the x^l of a high order, and a start is given up after so many.
const SHRINKING: f64 = 0.75;
const MOST_SLIDING_STEPS: usize = 6;
/// The step of the finite differences, in ln λ and in κ: about the root of the rounding.
const DIFFERENCE_STEP: f64 = 1e-8;
/// The longest step of Newton's method, and the one at which it has settled, likewise.
const LONGEST_STEP: f64 = 0.05;
const SETTLED_STEP: f64 = 1e-12;
/// Newton's method finds κ to about 1e-16. A κ below this comes from the balance of power instead.
const FAINT_KAPPA: f64 = 1e-9;

/// A pole, or a guess at one.
#[derive(Clone, Copy)]
pub(super) struct Pole {
    pub wave: CoefficientName,
    pub point: OperatingPoint,
}

/// The denominators at a point, and a small step away in each direction.
pub(super) struct Tangents {
    here: DenominatorList,
    shifted: DenominatorList,
    boosted: DenominatorList,
    shift_nm: f64,
    boost: f64,
}

/// From a point to where the tangent of a denominator vanishes.
pub(super) struct NewtonStep {
    pub shift_nm: f64,
    /// Of the gain factor.
    pub boost: f64,
}

impl Tangents {
    /// `given_kappa` is the gain at a factor of 1.
    pub fn new(
        denominators: &mut Denominators,
        point: OperatingPoint,
        given_kappa: f64,
        depth: Depth,
    ) -> Result<Self> {
        // Toward the middle of the range, since a material may have no data beyond it.
        let span = denominators.scope.span;
        let middle_nm = 0.5 * (span.shortest_nm + span.longest_nm);
        let length_nm = (DIFFERENCE_STEP * point.wavelength_nm).min(0.5 * span.width_nm());
        let shift_nm = length_nm.copysign(middle_nm - point.wavelength_nm);
        let boost = DIFFERENCE_STEP / given_kappa;
        let shifted = OperatingPoint {
            wavelength_nm: point.wavelength_nm + shift_nm,
            ..point
        };
        let boosted = OperatingPoint {
            gain_factor: point.gain_factor + boost,
            ..point
        };
        Ok(Self {
            here: denominators.at(point, depth)?,
            shifted: denominators.at(shifted, depth)?,
            boosted: denominators.at(boosted, depth)?,
            shift_nm,
            boost,
        })
    }

    pub fn orders(&self) -> usize {
        self.here.len().min(self.shifted.len())
    }

    pub fn step(&self, wave: CoefficientName) -> NewtonStep {
        let [here, shifted, boosted] =
            [&self.here, &self.shifted, &self.boosted].map(|list| list[wave.order - 1][wave.kind]);
        let exponent = here.exponent.max(shifted.exponent).max(boosted.exponent);
        let value = Complex64::from(here.under(exponent));
        let by_wavelength = (Complex64::from(shifted.under(exponent)) - value) / self.shift_nm;
        let by_gain = (Complex64::from(boosted.under(exponent)) - value) / self.boost;

        // Cramer's rule for the real step with value + by_wavelength shift + by_gain boost = 0.
        let cross = |left: Complex64, right: Complex64| left.re * right.im - left.im * right.re;
        let determinant = cross(by_wavelength, by_gain);
        NewtonStep {
            shift_nm: cross(by_gain, value) / determinant,
            boost: cross(value, by_wavelength) / determinant,
        }
    }
}

impl Pole {
    /// Nothing if the iteration leaves the range or does not settle.
    pub fn converge(mut self, denominators: &mut Denominators) -> Result<Option<Self>> {
        let scope = denominators.scope;
        let span = scope.span;
        let depth = Depth::OnlyOutside(self.wave.order);
        let mut steps_outside = 0;
        let mut sliding_steps = 0;
        let mut last_length = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let wavelength_nm = self.point.wavelength_nm;
            let given_kappa = scope.sphere.largest_gain(wavelength_nm)?;
            if given_kappa == 0.0 {
                return Ok(None);
            }
            let step = match Tangents::new(denominators, self.point, given_kappa, depth) {
                Ok(tangents) => tangents.step(self.wave),
                // The denominator is 0 to the last bit.
                Err(Error::NonFinite(_)) => return Ok(Some(self)),
                Err(error) => return Err(error),
            };
            let length = (step.shift_nm / wavelength_nm).hypot(step.boost * given_kappa);
            if !length.is_finite() {
                return Ok(None);
            }
            let damping = (LONGEST_STEP / length).min(1.0);
            let wanted_nm = wavelength_nm + damping * step.shift_nm;
            self.point.wavelength_nm = wanted_nm.clamp(span.shortest_nm, span.longest_nm);
            self.point.gain_factor += damping * step.boost;
            if length < SETTLED_STEP {
                if (self.point.gain_factor * given_kappa).abs() < FAINT_KAPPA {
                    self.point.gain_factor = self.faint_threshold(denominators, given_kappa)?;
                }
                return Ok(Some(self));
            }
            if self.point.wavelength_nm != wanted_nm {
                steps_outside += 1;
            }
            if length > SHRINKING * last_length {
                sliding_steps += 1;
            }
            last_length = length;
            if steps_outside > MOST_STEPS_OUTSIDE || sliding_steps > MOST_SLIDING_STEPS {
                return Ok(None);
            }
        }
        Ok(None)
    }

    /// The gain factor at which the mode gains what it radiates and absorbs. Both powers keep their
    /// digits however small they are, and so weak a gain acts linearly.
    fn faint_threshold(&self, denominators: &mut Denominators, given_kappa: f64) -> Result<f64> {
        let at = |gain_factor| OperatingPoint {
            gain_factor,
            ..self.point
        };
        let trial_factor = 10.0 * FAINT_KAPPA / given_kappa;
        let passive = denominators.scattering(at(0.0), self.wave)?;
        let pumped = denominators.scattering(at(trial_factor), self.wave)?;

        // |a|² + absorbed is the net loss for an incident wave of amplitude 1. Times the square of
        // the denominator, it is that for a mode of amplitude 1.
        let same_mode = (pumped.denominator * passive.denominator.inv()).value();
        let loss = passive.coefficient.norm_sqr() + passive.absorbed;
        let pumped_loss = (pumped.coefficient.norm_sqr() + pumped.absorbed) * same_mode.norm_sqr();
        Ok((trial_factor * loss / (loss - pumped_loss)).max(0.0))
    }
}
