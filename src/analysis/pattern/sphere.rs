//! The pattern of a sphere, from its coefficients; theory (30).

use std::ops::Range;
use std::sync::Arc;

use nalgebra::Vector3;
use num_complex::Complex64;

use super::options::{PatternAngles, PatternOptions};
use super::point::PatternPoint;
use crate::base::error::{Result, refuse_past_limit};
use crate::base::sweep;
use crate::math::special::{MieAngles, PiTau};
use crate::model::case::{ByKind, Case, Illumination, Kind, Sphere, Wave};
use crate::model::incident::{IncidentLight, OrderWeights, RingSeries};
use crate::model::mie::{Depth, Purpose, Solution, check_case, orders_within};

/// The far field of a sphere under the light of its case. θ runs fastest, then φ, then the wavelength.
///
/// # Errors
/// Fails if a wavelength is outside a material's data, or the sphere is past a limit of size or
/// index, or too many directions are asked for.
pub fn of_sphere(case: &Case, options: &PatternOptions) -> Result<Vec<PatternPoint>> {
    let sweep = SphereSweep::new(case, options)?;
    sweep::collect(sweep.count(), SphereSweep::CHUNK, |positions| {
        sweep.run(positions)
    })
}

/// Every direction at every wavelength of a case.
pub(crate) struct SphereSweep<'a> {
    case: &'a Case,
    options: &'a PatternOptions,
}

impl<'a> SphereSweep<'a> {
    /// Enough directions to be worth solving the sphere for.
    pub const CHUNK: usize = 512;

    pub fn new(case: &'a Case, options: &'a PatternOptions) -> Result<Self> {
        options.check(case.wavelengths.count())?;
        check_case(case, Purpose::Series)?;
        Ok(Self { case, options })
    }

    pub fn count(&self) -> usize {
        self.case.wavelengths.count() * self.options.count()
    }

    pub fn run(&self, positions: Range<usize>) -> Result<Vec<PatternPoint>> {
        let mut points = Vec::with_capacity(positions.len());
        for (set, directions) in sweep::rows_of(positions, self.options.count()) {
            let wavelength_nm = self.case.wavelengths.at(set);
            let radiator = SphereRadiator::new(
                &self.case.sphere,
                wavelength_nm,
                &self.case.light,
                self.options,
            )?;
            for direction in directions {
                points.push(radiator.point(self.options.angles(direction))?);
            }
        }
        Ok(points)
    }
}

/// a_l and b_l, for each order from 1.
type Coefficients = Vec<ByKind<Complex64>>;

/// A sphere at one wavelength.
pub(crate) struct SphereRadiator<'a> {
    options: &'a PatternOptions,
    wave: Wave,
    whole: Coefficients,
    /// For each chosen sum.
    chosen: Vec<Coefficients>,
    /// Nothing under x̂ exp(ikz). Otherwise the coefficients hold the exponents of its series.
    light: Option<Arc<IncidentLight>>,
}

/// S₁ and S₂.
fn scattering_amplitudes(coefficients: &Coefficients, cosine: f64) -> [Complex64; 2] {
    let mut angles = MieAngles::new(cosine);
    let mut s1 = Complex64::ZERO;
    let mut s2 = Complex64::ZERO;
    for (order, coefficient) in (1..).zip(coefficients) {
        let l = f64::from(order);
        let weight = (2.0 * l + 1.0) / (l * (l + 1.0));
        let PiTau { pi, tau } = angles.advance();
        s1 += weight * (coefficient.electric * pi + coefficient.magnetic * tau);
        s2 += weight * (coefficient.electric * tau + coefficient.magnetic * pi);
    }
    [s1, s2]
}

impl<'a> SphereRadiator<'a> {
    pub fn new(
        sphere: &Sphere,
        wavelength_nm: f64,
        light: &Illumination,
        options: &'a PatternOptions,
    ) -> Result<Self> {
        let expansion = options.expansion()?;
        let depth = Depth::FarField(expansion.orders());
        let solution = Solution::to_depth_under(sphere, wavelength_nm, light, depth)?;
        let forms = solution.closed_forms(expansion);
        let mut chosen = Vec::new();
        for sum in &options.multipoles {
            let mut coefficients = vec![ByKind::default(); expansion.orders()];
            for &addend in &sum.addends {
                let mut value = forms.named(addend).expect("the expansion has every addend");
                if let Some(light) = &solution.light {
                    light.check_listed(addend.order)?;
                    value *= light.series.orders[addend.order - 1].exponent.exp2();
                }
                if !value.norm_sqr().is_finite() {
                    refuse_past_limit!("{addend} is past the limit of 1e154; choose lower terms");
                }
                coefficients[addend.order - 1][addend.kind] += value;
            }
            chosen.push(coefficients);
        }
        let whole = match &solution.light {
            None => {
                let both = |(electric, magnetic)| ByKind { electric, magnetic };
                solution.coefficients().map(both).collect()
            }
            Some(light) => {
                let orders = orders_within(solution.size_parameter()).max(expansion.orders());
                let both =
                    |order| ByKind::from_fn(|kind| solution.lit_wave(light, kind, order).scattered);
                (1..=orders).map(both).collect()
            }
        };
        Ok(Self {
            options,
            wave: solution.wave(),
            whole,
            chosen,
            light: solution.light,
        })
    }

    /// The highest order that radiates.
    pub fn orders(&self) -> usize {
        // An emitter's own field interferes with the scattered one.
        let emitter = self.light.as_ref().and_then(|light| light.emitter());
        let of_emitter = emitter.map_or(0, |dipole| dipole.position.norm() as usize);
        self.whole.len().max(of_emitter)
    }

    pub fn point(&self, angles: PatternAngles) -> Result<PatternPoint> {
        if let Some(light) = &self.light {
            return self.lit_point(light, angles);
        }
        let direction = angles.direction()?;
        let cosine = direction.unit().z;
        let [theta, phi] = direction.transverse_axes();
        // φ̂ is (-sin φ, cos φ, 0).
        let amplitude_nm = |[s1, s2]: [Complex64; 2]| -> Vector3<Complex64> {
            (theta * (s2 * phi.y) + phi * (s1 * phi.x))
                * (Complex64::I / self.wave.wavenumber_per_nm())
        };
        let [s1, s2] = scattering_amplitudes(&self.whole, cosine);
        let mut point =
            PatternPoint::new(self.wave.wavelength_nm(), angles, amplitude_nm([s1, s2]));
        point.s1 = Some(s1);
        point.s2 = Some(s2);
        for (sum, coefficients) in self.options.multipoles.iter().zip(&self.chosen) {
            point.add(
                sum,
                amplitude_nm(scattering_amplitudes(coefficients, cosine)),
            );
        }
        Ok(point)
    }

    /// Theory (26), with the coefficients of (40).
    fn lit_point(&self, light: &IncidentLight, angles: PatternAngles) -> Result<PatternPoint> {
        let direction = angles.direction()?;
        let wavenumber = self.wave.wavenumber_per_nm();
        let amplitude_nm = |coefficients: &Coefficients| {
            let mut weights = Vec::with_capacity(coefficients.len());
            for (order, both) in (1..).zip(coefficients) {
                let nothing = Complex64::ZERO.into();
                weights.push(OrderWeights::new(
                    order,
                    nothing,
                    both.electric.into(),
                    both.magnetic.into(),
                ));
            }
            RingSeries::new().along(light, Kind::Electric, &weights, direction)
                * (Complex64::I / wavenumber)
        };
        let scattered_nm = amplitude_nm(&self.whole);
        let mut point = PatternPoint::new(self.wave.wavelength_nm(), angles, scattered_nm);
        if let Some(emitter) = light.emitter() {
            point.set_total(scattered_nm + emitter.far_field(direction).unscale(wavenumber));
        }
        for (sum, coefficients) in self.options.multipoles.iter().zip(&self.chosen) {
            point.add(sum, amplitude_nm(coefficients));
        }
        Ok(point)
    }
}
