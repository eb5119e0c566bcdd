//! Riccati-Bessel functions of a complex argument z = n x with Im z ≥ 0.
//!
//! Both recurrences run on values, with a separate binary exponent. Nothing divides by a function
//! that may vanish, and nothing overflows.

use std::f64::consts::{LN_2, LOG2_E};

use num_complex::Complex64;

use crate::lanes::{Cx, Real};

/// Stands in for x = 0, where the fields differ from it by less than rounding.
pub(crate) const SMALLEST_ARGUMENT: f64 = 1e-20;

/// A mantissa beyond 2⁶⁴ is rescaled, which leaves room for the products that callers form.
const RESCALE_ABOVE: f64 = 18_446_744_073_709_551_616.0;

/// The downward recurrence forgets its start as the square of this growth.
const MILLER_GROWTH: f64 = 3e9;

/// A function at orders l and l + 1, both times 2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<R> {
    pub value: Cx<R>,
    pub next: Cx<R>,
    pub exponent: R,
}

impl<R: Real> Pair<R> {
    /// Keeps the mantissas in range, judging by the one that a recurrence has just produced.
    #[inline(always)]
    fn rescaled(self, newest: Cx<R>) -> Self {
        if !newest.size().any_above(RESCALE_ABOVE) {
            return self;
        }
        let shift = self.value.size().larger(self.next.size()).binary_exponent();
        let factor = (-shift).power_of_two();
        Self { value: self.value.scale(factor), next: self.next.scale(factor), exponent: self.exponent + shift }
    }
}

/// The second solution η, theory (4). Either has ψ_l η_{l+1} - ψ_{l+1} η_l = 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SecondKind {
    /// χ, real for a real argument, so that a weak loss is not lost in rounding.
    Standing,
    /// iξ = χ + iψ, which decays where ψ grows, so that the two never cancel.
    Outgoing,
}

impl SecondKind {
    /// The kind that stays independent of ψ for all arguments up to `largest`.
    pub fn up_to(largest: Complex64) -> Self {
        if largest.im <= 1.0 { Self::Standing } else { Self::Outgoing }
    }
}

/// ψ_l and η_l for l from 0 up. Reusable, so that sweeps do not allocate.
#[derive(Clone, Debug)]
pub(crate) struct Riccati<R> {
    pub psi: Vec<Pair<R>>,
    pub eta: Vec<Pair<R>>,
}

impl<R> Default for Riccati<R> {
    fn default() -> Self {
        Self { psi: Vec::new(), eta: Vec::new() }
    }
}

impl<R: Real> Riccati<R> {
    /// η up to order `orders`, upward: it grows with the order, so that direction is stable.
    #[inline(always)]
    pub fn fill_eta(&mut self, index: Complex64, x: R, kind: SecondKind, orders: usize) {
        let inverse = inverse_argument(index, x);
        let mut pair = lowest_eta(index, x, inverse, kind);
        self.eta.resize(orders + 1, pair);
        self.eta[0] = pair;
        let mut odd = 1.0;
        for slot in &mut self.eta[1..] {
            odd += 2.0;
            let next = (-pair.value).plus_product(inverse.scale(x.like(odd)), pair.next);
            pair = Pair { value: pair.next, next, exponent: pair.exponent }.rescaled(next);
            *slot = pair;
        }
    }

    /// ψ up to order `orders`, by Miller's downward recurrence. Needs η₀ and η₁ at the same
    /// argument: their Wronskian fixes the scale and, unlike sin z, never vanishes.
    #[inline(always)]
    pub fn fill_psi(&mut self, index: Complex64, x: R, orders: usize) {
        let inverse = inverse_argument(index, x);
        let start = miller_start(index * x.largest_lane(), orders);
        let mut pair = Pair { value: Cx::like(x, Complex64::ONE), next: Cx::zero(x), exponent: x.like(0.0) };
        self.psi.resize(orders + 1, pair);
        let mut odd = (2 * start + 3) as f64;
        for order in (0..start).rev() {
            odd -= 2.0;
            let value = (-pair.next).plus_product(inverse.scale(x.like(odd)), pair.value);
            pair = Pair { value, next: pair.value, exponent: pair.exponent }.rescaled(value);
            if let Some(slot) = self.psi.get_mut(order) {
                *slot = pair;
            }
        }
        let eta = self.eta[0];
        let wronskian = pair.value * eta.next - pair.next * eta.value;
        let shift = wronskian.size().binary_exponent();
        let factor = wronskian.scale((-shift).power_of_two()).reciprocal();
        let offset = shift + pair.exponent + eta.exponent;
        for slot in &mut self.psi {
            *slot = Pair { value: slot.value * factor, next: slot.next * factor, exponent: slot.exponent - offset };
        }
    }

    /// ψ alone, for the host's real argument.
    #[inline(always)]
    pub fn fill_host_psi(&mut self, x: R, orders: usize) {
        self.fill_eta(Complex64::ONE, x, SecondKind::Standing, 0);
        self.fill_psi(Complex64::ONE, x, orders);
    }
}

#[inline(always)]
fn inverse_argument<R: Real>(index: Complex64, x: R) -> Cx<R> {
    Cx::like(x, index.inv()).scale(x.like(1.0) / x)
}

#[inline(always)]
fn lowest_eta<R: Real>(index: Complex64, x: R, inverse: Cx<R>, kind: SecondKind) -> Pair<R> {
    let (sine, cosine) = (x * index.re).sine_cosine();
    let (zero, depth) = (x.like(0.0), x * index.im);
    let (value, minus_derivative, exponent) = match kind {
        SecondKind::Standing => {
            let growth = if index.im == 0.0 { zero } else { depth.map(f64::exp_m1) };
            let half = growth / (growth * 2.0 + 2.0);
            let (sinh, cosh) = (half * (growth + 2.0), half * growth + 1.0);
            (Cx { re: cosine * cosh, im: -sine * sinh }, Cx { re: sine * cosh, im: cosine * sinh }, zero)
        }
        SecondKind::Outgoing => {
            let halvings = (depth * LOG2_E).map(|bits| bits as u64 as f64);
            let rest = if index.im == 0.0 { zero + 1.0 } else { (halvings * LN_2 - depth).map(f64::exp) };
            let wave = Cx { re: cosine * rest, im: sine * rest };
            (wave, -wave.times_i(), -halvings)
        }
    };
    Pair { value, next: minus_derivative.plus_product(value, inverse), exponent }
}

/// An order from which the downward recurrence has converged by the time it reaches `orders`.
fn miller_start(z: Complex64, orders: usize) -> usize {
    let modulus = z.norm_sqr().sqrt();
    // Below |z| the unwanted solution falls off as exp(-(start² - l²) Im z / |z|²).
    let damped = ((orders + 1) as f64).powi(2) * z.im + 50.0 * modulus * modulus;
    if damped < z.im * modulus * modulus {
        return (damped / z.im).sqrt() as usize + 1;
    }
    // Above |z| it falls off at least as fast as for the real argument |z|.
    let mut order = (modulus as usize).max(orders) + 1;
    let (mut factor, step) = ((2 * order + 1) as f64 / modulus, 2.0 / modulus);
    let (mut before, mut growth) = (0.0, 1.0);
    while growth < MILLER_GROWTH {
        (before, growth) = (growth, factor * growth - before);
        factor += step;
        order += 1;
    }
    order
}

/// The leading monomial of ψ_l: x^(l+1) / (2l+1)!!.
pub(crate) fn first_monomial(x: f64, order: usize) -> f64 {
    (1..=order).fold(x, |product, l| product * x / (2 * l + 1) as f64)
}

/// Monomial `term` of ψ_l over the one before it, without the factor x²; theory (11).
#[inline(always)]
pub(crate) fn monomial_ratio(order: usize, term: usize) -> f64 {
    -1.0 / f64::from((2 * term * (2 * order + 2 * term + 1)) as u32)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::special::Scaled;

    fn table(z: Complex64, kind: SecondKind, orders: usize) -> Riccati<f64> {
        let mut table = Riccati::default();
        table.fill_eta(z, 1.0, kind, orders);
        table.fill_psi(z, 1.0, orders);
        table
    }

    fn plain(pair: Pair<f64>) -> Complex64 {
        Scaled::new(pair.value.into(), pair.exponent).value()
    }

    #[test]
    fn psi_and_chi_match_the_amos_algorithm() {
        for (re, im) in [(0.01, 0.0), (1.0, 0.3), (-7.0, 0.9), (13.0, 0.0), (0.2, 9.0), (40.0, 25.0), (3.0, 300.0)] {
            let z = Complex64::new(re, im);
            let kind = SecondKind::up_to(z);
            let table = table(z, kind, 30);
            let factor = (z * PI / 2.0).sqrt();
            for l in 0..=30 {
                let psi = factor * complex_bessel::besselj(l as f64 + 0.5, z).unwrap();
                assert!((plain(table.psi[l]) / psi - 1.0).norm() < 5e-13, "psi_{l}({z})");
                if kind == SecondKind::Standing {
                    let chi = -factor * complex_bessel::bessely(l as f64 + 0.5, z).unwrap();
                    assert!((plain(table.eta[l]) / chi - 1.0).norm() < 5e-13, "chi_{l}({z})");
                }
            }
        }
    }

    #[test]
    fn the_wronskian_holds_at_every_order_far_outside_the_range_of_f64() {
        for (re, im) in [(1e-14, 0.0), (4.0 * PI, 0.0), (2e4, 0.0), (10.0, 5e3), (1e5, 1e5), (-900.0, 3.0)] {
            let z = Complex64::new(re, im);
            let table = table(z, SecondKind::up_to(z), 2000);
            for (psi, eta) in table.psi.iter().zip(&table.eta) {
                let mantissa = psi.value * eta.next - psi.next * eta.value;
                let wronskian = Scaled::new(mantissa.into(), psi.exponent + eta.exponent).value();
                assert!((wronskian - 1.0).norm() < 1e-12, "{z}: {wronskian}");
            }
        }
    }

    #[test]
    fn psi_0_is_the_sine_whatever_the_number_of_orders() {
        for (re, im) in [(2e4, 0.0), (1000.0, 60.0), (30.0, 200.0), (600.0, 600.0), (0.5, 0.1)] {
            let z = Complex64::new(re, im);
            let (few, many) = (table(z, SecondKind::up_to(z), 40), table(z, SecondKind::up_to(z), 30_000));
            let rounding = 4.0 * f64::EPSILON * (4.0 + z.norm());
            assert!((plain(few.psi[0]).fdiv(z.sin()) - 1.0).norm() < rounding, "{z}");
            assert!((plain(few.psi[40]).fdiv(plain(many.psi[40])) - 1.0).norm() < rounding, "{z}");
        }
    }
}
