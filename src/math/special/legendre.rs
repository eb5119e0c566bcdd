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

/// The coefficient a_lm of the recurrence cos θ P_{l-1} = a_l P_l + a_{l-1} P_{l-2} at fixed m.
#[derive(Clone, Copy)]
struct Coupling {
    value: f64,
    inverse: f64,
}

/// Recurrence coefficients for 0 ≤ m ≤ l ≤ `orders`.
pub(crate) struct LegendreTable {
    /// By [`Self::slot`]; only those with l > m are used.
    couplings: Vec<Coupling>,
    /// For each l ≥ 1: P_l^l / (sin θ P_{l-1}^{l-1}).
    diagonal_steps: Vec<f64>,
    /// For each l: √(l(l+1)), which is τ_l0 / P_l^1.
    ladder_factors: Vec<f64>,
}

impl LegendreTable {
    pub fn new(orders: usize) -> Self {
        let mut table = Self {
            couplings: Vec::new(),
            diagonal_steps: Vec::new(),
            ladder_factors: Vec::new(),
        };
        for order in 0..=orders {
            let l = order as f64;
            for m in 0..=order {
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
        let zero = one * 0.0;
        // The function with l = m, from which each column starts; at first Y_00.
        let mut diagonal = one * (0.5 / PI.sqrt());
        for m in 0..=orders {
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
                let slot = Self::slot(l, m);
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
                    out[Self::slot(l, 0)].tau = p * self.ladder_factors[l];
                }
            }
        }
    }
}
