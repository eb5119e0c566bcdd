//! Sums a series of the vector harmonics N and M on one circle of latitude; theory (40).
//!
//! The sums over l are the same all round the circle, so they are formed once for each m.

use nalgebra::Vector3;
use num_complex::Complex64;

use super::coefficients::LightCoefficients;
use super::harmonics::harmonic_scale;
use super::light::IncidentLight;
use crate::math::lanes::{Cx, Real};
use crate::math::special::Legendre;
use crate::math::spherical::{Angle, SphericalVector};
use crate::model::case::{Direction, Kind};

/// What multiplies the angular functions of one order.
#[derive(Clone, Copy)]
pub(crate) struct OrderWeights<R> {
    /// Of P̄ in the radial part of N.
    pub outward: Cx<R>,
    /// Of τ and π in the rest of N.
    pub of_n: Cx<R>,
    /// Of τ and π in M.
    pub of_m: Cx<R>,
}

impl<R: Real> OrderWeights<R> {
    /// From the factors of l(l+1) g Y r̂, of h_E and of h_M. Each gains the (2l+1)/4 of every series.
    #[inline(always)]
    pub fn new(order: usize, outward: Cx<R>, of_n: Cx<R>, of_m: Cx<R>) -> Self {
        let l = order as f64;
        let common = outward
            .re
            .splat(0.25 * (2.0 * l + 1.0) * harmonic_scale(order));
        Self {
            outward: outward.scale(common * (l * (l + 1.0))),
            of_n: of_n.scale(common),
            of_m: of_m.scale(common),
        }
    }
}

/// A field on one circle of latitude, by its harmonics exp(imφ).
pub(crate) struct RingSeries<R> {
    functions: Vec<Legendre<f64>>,
    /// From the most negative m.
    by_m: Vec<SphericalVector<R>>,
}

impl<R: Real> RingSeries<R> {
    /// Of no use until it is summed.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            functions: Vec::new(),
            by_m: Vec::new(),
        }
    }

    /// Sums as many orders as there are `weights`, which is at least one. N has the coefficients of
    /// `kind_of_n`, and M has the others.
    #[inline(always)]
    pub fn sum(
        &mut self,
        light: &LightCoefficients,
        kind_of_n: Kind,
        weights: &[OrderWeights<R>],
        polar: Angle<f64>,
    ) {
        let model = weights[0].outward.re;
        let largest_m = weights.len().min(light.largest_m);
        light
            .legendre
            .fill_band(polar.cosine, polar.sine, weights.len(), &mut self.functions);
        self.by_m.clear();
        self.by_m
            .resize(2 * largest_m + 1, SphericalVector::zero(model));
        for (index, weight) in weights.iter().enumerate() {
            let order = index + 1;
            let coefficients = &light.orders[index].by_m;
            let sums = &mut self.by_m[largest_m - order.min(largest_m)..];
            for (place, m) in light.all_m(order).enumerate() {
                let slot = light.legendre.band_slot(order, m.unsigned_abs());
                let Legendre { p, tau, pi } = self.functions[slot].with_sign_of(m);
                let with_n = coefficients[kind_of_n][place];
                let with_m = coefficients[kind_of_n.other()][place];
                let sum = &mut sums[place];
                sum.r = sum
                    .r
                    .add_product(weight.outward, Cx::splat(model, with_n * p));
                sum.theta = sum
                    .theta
                    .add_product(weight.of_n, Cx::splat(model, with_n * tau))
                    .add_product(weight.of_m, Cx::splat(model, with_m * pi));
                sum.phi = sum
                    .phi
                    .add_product(
                        weight.of_n,
                        Cx::splat(model, with_n * Complex64::new(0.0, pi)),
                    )
                    .add_product(
                        weight.of_m,
                        Cx::splat(model, with_m * Complex64::new(0.0, tau)),
                    );
            }
        }
    }

    /// The field at one place on the circle.
    #[inline(always)]
    pub fn at(&self, azimuth: Angle<f64>) -> SphericalVector<R> {
        let largest_m = self.by_m.len() / 2;
        let mut field = self.by_m[largest_m];
        let model = field.r.re;
        let turn = Complex64::new(azimuth.cosine, azimuth.sine);
        let mut phase = Complex64::ONE;
        for m in 1..=largest_m {
            phase *= turn;
            for (place, phase) in [(largest_m + m, phase), (largest_m - m, phase.conj())] {
                let harmonic = &self.by_m[place];
                let phase = Cx::splat(model, phase);
                field.r = field.r.add_product(harmonic.r, phase);
                field.theta = field.theta.add_product(harmonic.theta, phase);
                field.phi = field.phi.add_product(harmonic.phi, phase);
            }
        }
        field
    }
}

impl RingSeries<f64> {
    /// The sum along one `direction`. That and the result are in the user's frame.
    pub fn along(
        &mut self,
        light: &IncidentLight,
        kind_of_n: Kind,
        weights: &[OrderWeights<f64>],
        direction: Direction,
    ) -> Vector3<Complex64> {
        let frame = light.axis.frame();
        let seen = Direction::new(frame.tr_mul(&direction.unit()).into()).unwrap_or(Direction::Z);
        self.sum(&light.series, kind_of_n, weights, seen.polar);
        let field = self.at(seen.azimuth).to_cartesian(seen.polar, seen.azimuth);
        frame.map(Complex64::from) * Vector3::from(field.map(Complex64::from))
    }
}
