//! Associated Legendre functions, normalised as in Y_lm, with the Condon-Shortley sign.

use std::f64::consts::PI;
use std::ops::{Mul, Sub};

use crate::math::lanes::Real;

/// P_l^m, τ_lm = dP/dθ and π_lm = m P / sin θ.
#[derive(Clone, Copy)]
pub(crate) struct Legendre<R> {
    pub p: R,
    pub tau: R,
    pub pi: R,
}

impl Legendre<f64> {
    /// From those of |m|. Y_{l,-m} is (-1)^m times the conjugate of Y_lm.
    #[inline(always)]
    pub fn with_sign_of(self, m: isize) -> Self {
        if m >= 0 {
            return self;
        }
        let sign = if m % 2 == 0 { 1.0 } else { -1.0 };
        Self {
            p: sign * self.p,
            tau: sign * self.tau,
            pi: -sign * self.pi,
        }
    }
}

/// The coefficient a_lm of the recurrence cos θ P_{l-1} = a_l P_l + a_{l-1} P_{l-2} at fixed m.
#[derive(Clone, Copy, Debug)]
struct Coupling {
    value: f64,
    inverse: f64,
}

/// Recurrence coefficients for 0 ≤ m ≤ l ≤ `orders`.
#[derive(Debug)]
pub(crate) struct LegendreTable {
    /// By [`Self::slot`]; only those with l > m are used.
    couplings: Vec<Coupling>,
    /// For each l ≥ 1: P_l^l / (sin θ P_{l-1}^{l-1}).
    diagonal_steps: Vec<f64>,
    /// For each l: √(l(l+1)), which is τ_l0 / P_l^1.
    ladder_factors: Vec<f64>,
    /// Rows end at this m, or at l.
    largest_m: usize,
}

impl LegendreTable {
    pub fn new(orders: usize) -> Self {
        Self::band(orders, orders)
    }

    /// For [`Self::fill_band`], with m up to `largest_m` alone. That is at least 1.
    pub fn band(orders: usize, largest_m: usize) -> Self {
        let mut table = Self {
            largest_m,
            couplings: Vec::new(),
            diagonal_steps: Vec::new(),
            ladder_factors: Vec::new(),
        };
        for order in 0..=orders {
            let l = order as f64;
            for m in 0..=order.min(largest_m) {
                let m = m as f64;
                let value = ((l * l - m * m) / (4.0 * l * l - 1.0)).sqrt();
                table.couplings.push(Coupling {
                    value,
                    inverse: 1.0 / value,
                });
            }
            table.diagonal_steps.push(-(1.0 + 0.5 / l).sqrt());
            table.ladder_factors.push((l * (l + 1.0)).sqrt());
        }
        table
    }

    /// Where (l, m) lies in the output of [`Self::fill`]: a triangle, row after row.
    #[inline(always)]
    pub const fn slot(l: usize, m: usize) -> usize {
        l * (l + 1) / 2 + m
    }

    /// The length of that output.
    pub const fn slots(orders: usize) -> usize {
        Self::slot(orders + 1, 0)
    }

    /// Where (l, m) lies in the output of [`Self::fill_band`]: the triangle, and then rows of one length.
    #[inline(always)]
    pub fn band_slot(&self, l: usize, m: usize) -> usize {
        let full_rows = l.saturating_sub(self.largest_m);
        Self::slot(l - full_rows, m) + full_rows * (self.largest_m + 1)
    }

    /// Every function of the band with 1 ≤ l ≤ `orders`. It makes room in `out`.
    pub fn fill_band(&self, cosine: f64, sine: f64, orders: usize, out: &mut Vec<Legendre<f64>>) {
        let blank = Legendre {
            p: 0.0,
            tau: 0.0,
            pi: 0.0,
        };
        out.resize(self.band_slot(orders + 1, 0), blank);
        self.fill_columns(
            1.0,
            [cosine, sine],
            orders,
            |l, m| self.band_slot(l, m),
            out,
        );
    }

    /// Every function with 1 ≤ l ≤ `orders`. For m ≥ 1 the recurrence runs on P / sin θ, which is
    /// finite at the poles.
    #[inline(always)]
    pub fn fill<R: Real>(&self, cosine: R, sine: R, orders: usize, out: &mut [Legendre<R>]) {
        self.fill_with(cosine.splat(1.0), cosine, sine, orders, out);
    }

    /// The same for any kind of number that has `one`, such as a complex one.
    #[inline(always)]
    pub fn fill_with<R>(&self, one: R, cosine: R, sine: R, orders: usize, out: &mut [Legendre<R>])
    where
        R: Copy + Sub<Output = R> + Mul<Output = R> + Mul<f64, Output = R>,
    {
        self.fill_columns(one, [cosine, sine], orders, Self::slot, out);
    }

    #[inline(always)]
    fn fill_columns<R>(
        &self,
        one: R,
        [cosine, sine]: [R; 2],
        orders: usize,
        slot_of: impl Fn(usize, usize) -> usize,
        out: &mut [Legendre<R>],
    ) where
        R: Copy + Sub<Output = R> + Mul<Output = R> + Mul<f64, Output = R>,
    {
        let zero = one * 0.0;
        // The function with l = m, from which each column starts; at first Y_00.
        let mut diagonal = one * (0.5 / PI.sqrt());
        for m in 0..=orders.min(self.largest_m) {
            if m > 1 {
                diagonal = diagonal * sine;
            }
            if m > 0 {
                diagonal = diagonal * self.diagonal_steps[m];
            }
            let mut current = diagonal;
            // a_l P_{l-1}, which the next step and the derivative both need.
            let mut coupled = zero;
            for l in m..=orders {
                let slot = slot_of(l, m);
                if l > m {
                    let coupling = self.couplings[slot];
                    let next = (cosine * current - coupled) * coupling.inverse;
                    coupled = current * coupling.value;
                    current = next;
                }
                if m == 0 {
                    // Its τ follows from the column m = 1.
                    out[slot] = Legendre {
                        p: current,
                        tau: zero,
                        pi: zero,
                    };
                    continue;
                }
                let p = current * sine;
                let tau = cosine * current * l as f64 - coupled * (2 * l + 1) as f64;
                out[slot] = Legendre {
                    p,
                    tau,
                    pi: current * m as f64,
                };
                if m == 1 {
                    out[slot_of(l, 0)].tau = p * self.ladder_factors[l];
                }
            }
        }
    }
}
