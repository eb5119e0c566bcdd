//! The coefficients p_lm and q_lm of some light; theory (40).

use std::ops::RangeInclusive;

use nalgebra::Vector3;
use num_complex::Complex64;

use super::harmonics::harmonic_scale;
use crate::math::special::{Legendre, LegendreTable};
use crate::math::spherical::Angle;
use crate::model::case::{ByKind, Kind};

/// E/E0 as its electric part, and H/H0 as its magnetic one.
pub(super) type FieldPair = ByKind<Vector3<Complex64>>;

/// Those of one order l.
#[derive(Debug)]
pub(crate) struct OrderCoefficients {
    /// p as the electric and q as the magnetic ones, for each of [`LightCoefficients::all_m`].
    pub by_m: ByKind<Vec<Complex64>>,
    /// They are all to be multiplied by 2 to this power. Those of an emitter grow past the range of `f64`.
    pub exponent: f64,
}

#[derive(Debug)]
pub(crate) struct LightCoefficients {
    /// From l = 1.
    pub orders: Vec<OrderCoefficients>,
    /// Every coefficient beyond this |m| is 0. It is at least 1.
    pub largest_m: usize,
    pub(super) legendre: LegendreTable,
}

impl OrderCoefficients {
    /// Σ_m |p|² or Σ_m |q|², without the exponent.
    #[inline]
    pub fn square(&self, kind: Kind) -> f64 {
        self.by_m[kind].iter().map(Complex64::norm_sqr).sum()
    }
}

impl LightCoefficients {
    pub(super) fn zeros(orders: usize, largest_m: usize) -> Self {
        let of_order = |order: usize| OrderCoefficients {
            by_m: ByKind::from_fn(|_| vec![Complex64::ZERO; 2 * order.min(largest_m) + 1]),
            exponent: 0.0,
        };
        Self {
            orders: (1..=orders).map(of_order).collect(),
            largest_m,
            legendre: LegendreTable::band(orders, largest_m),
        }
    }

    /// The values of m that an order has.
    #[inline(always)]
    pub(super) fn all_m(&self, order: usize) -> RangeInclusive<isize> {
        let largest = order.min(self.largest_m) as isize;
        -largest..=largest
    }

    /// Adds `addend(l, m, functions)` to each pair. The functions are g P̄, g τ and g π at the angle `polar`.
    pub(super) fn add(
        &mut self,
        polar: Angle<f64>,
        addend: impl Fn(usize, isize, Legendre<f64>) -> ByKind<Complex64>,
    ) {
        let mut functions = Vec::new();
        self.legendre
            .fill_band(polar.cosine, polar.sine, self.orders.len(), &mut functions);
        for order in 1..=self.orders.len() {
            let g = harmonic_scale(order);
            for (place, m) in self.all_m(order).enumerate() {
                let slot = self.legendre.band_slot(order, m.unsigned_abs());
                let Legendre { p, tau, pi } = functions[slot].with_sign_of(m);
                let scaled = Legendre {
                    p: g * p,
                    tau: g * tau,
                    pi: g * pi,
                };
                let pair = addend(order, m, scaled);
                for kind in Kind::BOTH {
                    self.orders[order - 1].by_m[kind][place] += pair[kind];
                }
            }
        }
    }

    /// Adds plane waves that all travel at the angle `polar` to +z; theory (41). `parts(m)` gives their
    /// fields along θ̂ and φ̂, times exp(-imφ) and summed.
    pub(super) fn add_waves(&mut self, polar: Angle<f64>, parts: impl Fn(isize) -> [Complex64; 2]) {
        let by_m: Vec<[Complex64; 2]> = self.all_m(self.orders.len()).map(parts).collect();
        let largest = (by_m.len() / 2) as isize;
        self.add(polar, |_, m, Legendre { tau, pi, .. }| {
            let [theta, phi] = by_m[(largest + m) as usize];
            ByKind {
                electric: tau * theta - Complex64::I * pi * phi,
                magnetic: pi * theta - Complex64::I * tau * phi,
            }
        });
    }
}
