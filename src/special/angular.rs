//! Angular functions: π_l and τ_l of the Mie series, and normalised Legendre functions.

use std::f64::consts::PI;

use crate::lanes::Real;

/// π_l(cos θ) and τ_l(cos θ) of Bohren and Huffman, one order after another from l = 1.
pub(crate) struct MieAngles<R> {
    cosine: R,
    order: f64,
    before: R,
    current: R,
}

impl<R: Real> MieAngles<R> {
    #[inline(always)]
    pub fn new(cosine: R) -> Self {
        Self { cosine, order: 1.0, before: cosine.like(0.0), current: cosine.like(1.0) }
    }

    /// (π_l, τ_l), in Wiscombe's arrangement, which is exact at the poles.
    #[inline(always)]
    pub fn advance(&mut self) -> (R, R) {
        let (pi, product) = (self.current, self.cosine * self.current);
        let difference = product - self.before;
        let tau = difference * self.order - self.before;
        self.before = pi;
        self.current = product + difference + difference * (1.0 / self.order);
        self.order += 1.0;
        (pi, tau)
    }
}

/// P_l^m, τ_lm = dP/dθ and π_lm = m P / sin θ, normalised as in Y_lm, with the Condon-Shortley sign.
#[derive(Clone, Copy)]
pub(crate) struct Legendre<R> {
    pub p: R,
    pub tau: R,
    pub pi: R,
}

/// Recurrence coefficients for 0 ≤ m ≤ l ≤ `orders`.
pub(crate) struct LegendreTable {
    /// For each l > m: 1/a_lm and a_lm, where cos θ P_{l-1} = a_l P_l + a_{l-1} P_{l-2}.
    steps: Vec<(f64, f64)>,
    /// For each l: P_l^l / (sin θ P_{l-1}^{l-1}), and √(l(l+1)).
    diagonal: Vec<(f64, f64)>,
}

impl LegendreTable {
    pub fn new(orders: usize) -> Self {
        let step = |l: f64, m: f64| ((l * l - m * m) / (4.0 * l * l - 1.0)).sqrt();
        let pairs = (0..=orders).flat_map(|l| (0..=l).map(move |m| step(l as f64, m as f64)));
        let diagonal = (0..=orders).map(|l| l as f64).map(|l| (-(1.0 + 0.5 / l).sqrt(), (l * (l + 1.0)).sqrt()));
        Self { steps: pairs.map(|a| (1.0 / a, a)).collect(), diagonal: diagonal.collect() }
    }

    /// Where (l, m) lies in the output of [`Self::fill`].
    #[inline(always)]
    pub const fn slot(l: usize, m: usize) -> usize {
        l * (l + 1) / 2 + m
    }

    /// Every function with 1 ≤ l ≤ `orders`. For m ≥ 1 the recurrence runs on P / sin θ, which is
    /// finite at the poles.
    #[inline(always)]
    pub fn fill<R: Real>(&self, cosine: R, sine: R, orders: usize, out: &mut [Legendre<R>]) {
        let zero = cosine.like(0.0);
        let mut corner = cosine.like(0.5 / PI.sqrt());
        for m in 0..=orders {
            if m > 0 {
                corner = if m > 1 { corner * sine } else { corner } * self.diagonal[m].0;
            }
            let (mut coupled, mut current) = (zero, corner);
            for l in m..=orders {
                let slot = Self::slot(l, m);
                if l > m {
                    let (inverse, step) = self.steps[slot];
                    (coupled, current) = (current * step, (cosine * current - coupled) * inverse);
                }
                out[slot] = if m == 0 {
                    Legendre { p: current, tau: zero, pi: zero }
                } else {
                    let tau = cosine * current * l as f64 - coupled * (2 * l + 1) as f64;
                    Legendre { p: current * sine, tau, pi: current * m as f64 }
                };
                if m == 1 {
                    out[slot - 1].tau = out[slot].p * self.diagonal[l].1;
                }
            }
        }
    }
}
