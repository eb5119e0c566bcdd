//! Riccati-Bessel functions of a complex argument z = n x with Im z ≥ 0.
//!
//! Both recurrences run on values, with a separate binary exponent. Nothing divides by a function
//! that may vanish, and nothing overflows.

use std::f64::consts::{LN_2, LOG2_E};

use num_complex::Complex64;

use super::Scaled;
use super::elementary::{sine_cosine, sinh_cosh};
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
    #[inline(always)]
    pub fn times(self, mantissa: Cx<R>, exponent: R) -> Self {
        Self { value: self.value * mantissa, next: self.next * mantissa, exponent: self.exponent + exponent }
    }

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
    /// The multiple of iψ in η.
    pub fn weight(self) -> f64 {
        if self == Self::Outgoing { 1.0 } else { 0.0 }
    }

    /// The kind that stays independent of ψ for all arguments up to `largest`.
    pub fn up_to(largest: Complex64) -> Self {
        if largest.im <= 1.0 { Self::Standing } else { Self::Outgoing }
    }
}

/// z, with the choice of η.
pub(crate) struct Argument<R> {
    pub z: Cx<R>,
    pub inverse: Cx<R>,
    /// [`SecondKind::weight`].
    pub outgoing: R,
}

impl<R: Real> Argument<R> {
    /// z = `index` x.
    #[inline(always)]
    pub fn along(index: Complex64, x: R, kind: SecondKind) -> Self {
        Self {
            z: Cx::like(x, index).scale(x),
            inverse: Cx::like(x, index.inv()).scale(x.like(1.0) / x),
            outgoing: x.like(kind.weight()),
        }
    }

    /// η₀ is cos z, or exp(iz) if outgoing: the same form, with e^-Im z for cosh and for -sinh.
    #[inline(always)]
    fn lowest_eta(&self) -> Pair<R> {
        let (sine, cosine) = sine_cosine(self.z.re);
        let halvings = (self.z.im * LOG2_E).nearest_integer() * self.outgoing;
        let (sinh, cosh) = sinh_cosh(self.z.im - halvings * LN_2);
        let (odd, even) = (sinh - cosh * self.outgoing, cosh - sinh * self.outgoing);
        let (value, minus_derivative) =
            (Cx { re: cosine * even, im: -sine * odd }, Cx { re: sine * even, im: cosine * odd });
        Pair { value, next: minus_derivative.plus_product(value, self.inverse), exponent: -halvings }
    }
}

/// ψ_l and η_l for l from 0 up. Reusable, so that sweeps do not allocate.
pub(crate) struct Riccati<R> {
    pub eta: Vec<Pair<R>>,
    /// As the recurrence leaves them, without their common factor `psi_scale`.
    psi: Vec<Pair<R>>,
    psi_scale: Scaled<R>,
}

impl<R: Real> Riccati<R> {
    #[inline(always)]
    pub fn new(zero: R) -> Self {
        Self { eta: Vec::new(), psi: Vec::new(), psi_scale: Scaled { mantissa: Cx::zero(zero), exponent: zero } }
    }

    /// η up to order `orders`, upward: it grows with the order, so that direction is stable.
    #[inline(always)]
    pub fn fill_eta(&mut self, argument: &Argument<R>, orders: usize) {
        let mut pair = argument.lowest_eta();
        self.eta.resize(orders + 1, pair);
        self.eta[0] = pair;
        let mut odd = pair.exponent.like(1.0);
        for slot in &mut self.eta[1..] {
            odd = odd + 2.0;
            let next = (-pair.value).plus_product(argument.inverse.scale(odd), pair.next);
            pair = Pair { value: pair.next, next, exponent: pair.exponent }.rescaled(next);
            *slot = pair;
        }
    }

    /// ψ up to order `orders`, by Miller's downward recurrence from a [`miller_start`]. Needs η₀
    /// and η₁ at the same argument: their Wronskian fixes the scale and, unlike sin z, never vanishes.
    #[inline(always)]
    pub fn fill_psi(&mut self, argument: &Argument<R>, start: usize, orders: usize) {
        let zero = argument.outgoing.like(0.0);
        let mut pair = Pair { value: Cx::like(zero, Complex64::ONE), next: Cx::zero(zero), exponent: zero };
        self.psi.resize(orders + 1, pair);
        let mut odd = zero.like((2 * start + 3) as f64);
        for order in (0..start).rev() {
            odd = odd + -2.0;
            let value = (-pair.next).plus_product(argument.inverse.scale(odd), pair.value);
            pair = Pair { value, next: pair.value, exponent: pair.exponent }.rescaled(value);
            if let Some(slot) = self.psi.get_mut(order) {
                *slot = pair;
            }
        }
        let eta = self.eta[0];
        let wronskian =
            Scaled { mantissa: pair.value * eta.next - pair.next * eta.value, exponent: pair.exponent + eta.exponent }
                .normalised();
        self.psi_scale = Scaled { mantissa: wronskian.mantissa.reciprocal(), exponent: -wronskian.exponent };
    }

    /// ψ alone, for the host's real argument.
    #[inline(always)]
    pub fn fill_host_psi(&mut self, x: R, orders: usize) {
        let argument = Argument::along(Complex64::ONE, x, SecondKind::Standing);
        self.fill_eta(&argument, 0);
        self.fill_psi(&argument, miller_start([x.largest_lane().into()], orders), orders);
    }

    #[inline(always)]
    pub fn psi(&self, order: usize) -> Pair<R> {
        self.psi[order].times(self.psi_scale.mantissa, self.psi_scale.exponent)
    }

    /// The same, for a real argument and a standing η.
    #[inline(always)]
    pub fn real_psi(&self, order: usize) -> Pair<R> {
        let (Pair { value, next, exponent }, scale) = (self.psi[order], self.psi_scale.mantissa.re);
        Pair { value: value.scale(scale), next: next.scale(scale), exponent: exponent + self.psi_scale.exponent }
    }

    /// For a caller that applies [`Self::psi_scale`] itself.
    pub fn unscaled_psi(&self) -> &[Pair<R>] {
        &self.psi
    }

    pub fn psi_scale(&self) -> &Scaled<R> {
        &self.psi_scale
    }
}

/// An order from which the downward recurrence has converged for all `arguments` by the time it
/// reaches `orders`.
#[inline]
pub(crate) fn miller_start(arguments: impl IntoIterator<Item = Complex64>, orders: usize) -> usize {
    let (mut start, mut undamped) = (0, 0f64);
    for z in arguments {
        // Below |z| the unwanted solution falls off as exp(-(start² - l²) Im z / |z|²).
        let damped = ((orders + 1) as f64).powi(2) * z.im + 50.0 * z.norm_sqr();
        if damped < z.im * z.norm_sqr() {
            start = start.max((damped / z.im).sqrt() as usize + 1);
        } else {
            undamped = undamped.larger(z.norm_sqr());
        }
    }
    // Above |z| it falls off at least as fast as for the real argument |z|.
    let modulus = undamped.sqrt().larger(SMALLEST_ARGUMENT);
    let mut order = (modulus as usize).max(orders) + 1;
    let (mut factor, step) = ((2 * order + 1) as f64 / modulus, 2.0 / modulus);
    let (mut before, mut growth) = (0.0, 1.0);
    while growth < MILLER_GROWTH {
        (before, growth) = (growth, factor * growth - before);
        factor += step;
        order += 1;
    }
    order.max(start)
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

    fn table(z: Complex64, kind: SecondKind, orders: usize) -> Riccati<f64> {
        let mut table = Riccati::new(0.0);
        let argument = Argument::along(z, 1.0, kind);
        table.fill_eta(&argument, orders);
        table.fill_psi(&argument, miller_start([z], orders), orders);
        table
    }

    fn plain(pair: Pair<f64>) -> Complex64 {
        Scaled::new(pair.value, pair.exponent).value()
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
                assert!((plain(table.psi(l)) / psi - 1.0).norm() < 5e-13, "psi_{l}({z})");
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
            for (psi, eta) in (0..).map(|l| table.psi(l)).take(2001).zip(&table.eta) {
                let mantissa = psi.value * eta.next - psi.next * eta.value;
                let wronskian = Scaled::new(mantissa, psi.exponent + eta.exponent).value();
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
            assert!((plain(few.psi(0)).fdiv(z.sin()) - 1.0).norm() < rounding, "{z}");
            assert!((plain(few.psi(40)).fdiv(plain(many.psi(40))) - 1.0).norm() < rounding, "{z}");
        }
    }
}
