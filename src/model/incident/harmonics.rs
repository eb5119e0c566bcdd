//! The vector spherical harmonics in one direction: what each multipole radiates that way, and what
//! a plane wave that travels that way excites; theory (26).

use std::f64::consts::PI;

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use super::heading::WaveHeading;
use crate::math::special::{Legendre, LegendreTable};
use crate::model::case::{Kind, Wave};

/// g of theory (26).
#[inline(always)]
pub(super) fn harmonic_scale(order: usize) -> f64 {
    let l = order as f64;
    (16.0 * PI / ((2.0 * l + 1.0) * l * (l + 1.0))).sqrt()
}

pub(crate) struct VectorHarmonics {
    direction: WaveHeading,
    legendre: Vec<Legendre<Complex64>>,
    /// exp(imφ), from m = 0.
    phases: Vec<Complex64>,
}

impl VectorHarmonics {
    /// For an evanescent wave they are continued to its complex angle, and nothing is conjugated.
    pub fn new(direction: impl Into<WaveHeading>, orders: usize) -> Self {
        let direction: WaveHeading = direction.into();
        let blank = Legendre {
            p: Complex64::ZERO,
            tau: Complex64::ZERO,
            pi: Complex64::ZERO,
        };
        let mut legendre = vec![blank; LegendreTable::slots(orders)];
        let table = LegendreTable::new(orders);
        table.fill_with(
            Complex64::ONE,
            direction.cosine,
            direction.sine.into(),
            orders,
            &mut legendre,
        );
        let turn = Complex64::new(direction.azimuth.cosine, direction.azimuth.sine);
        let phases = (0..=orders).map(|m| turn.powu(m as u32)).collect();
        Self {
            direction,
            legendre,
            phases,
        }
    }

    /// Those of one order from m = -l to l, along θ̂ and φ̂. Each of the two lists has the norm √2.
    pub fn of_order(&self, kind: Kind, order: usize) -> Vec<Vector2<Complex64>> {
        let scale = harmonic_scale(order);
        let mut harmonics = vec![Vector2::zeros(); 2 * order + 1];
        for m in 0..=order {
            let Legendre { tau, pi, .. } = self.legendre[LegendreTable::slot(order, m)];
            let vector = |pi: Complex64| match kind {
                Kind::Electric => Vector2::new(tau, Complex64::I * pi),
                Kind::Magnetic => Vector2::new(pi, Complex64::I * tau),
            };
            // Y_{l,-m} is (-1)^m times the conjugate of Y_lm.
            let sign = if m % 2 == 0 { 1.0 } else { -1.0 };
            harmonics[order - m] = vector(-pi) * (self.phases[m].conj() * sign * scale);
            harmonics[order + m] = vector(pi) * (self.phases[m] * scale);
        }
        harmonics
    }

    /// F/E0 in nm of one multipole or term, from its `coefficients` for m = -l to l.
    pub fn amplitude_nm(
        &self,
        wave: &Wave,
        kind: Kind,
        coefficients: &[Complex64],
    ) -> Vector3<Complex64> {
        let order = coefficients.len() / 2;
        let mut sum = Vector2::zeros();
        for (harmonic, coefficient) in self.of_order(kind, order).iter().zip(coefficients) {
            sum += harmonic * *coefficient;
        }
        // i (2l+1) / 4k.
        let factor = Complex64::I * coefficients.len() as f64 / (4.0 * wave.wavenumber_per_nm());
        let [theta, phi] = self.direction.transverse_axes();
        (theta * sum.x + phi * sum.y) * factor
    }
}
