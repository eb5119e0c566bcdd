//! Real and complex arithmetic written once, for one number and for eight at a time.
//!
//! Everything generic over [`Real`] must be `#[inline(always)]`: only code inlined into
//! `fearless_simd::dispatch!` is compiled for the instruction set chosen at run time.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use fearless_simd::{f64x8, prelude::*, u64x8};
use num_complex::Complex64;

/// Numbers in a [`Wide`].
pub(crate) const LANES: usize = 8;

/// Eight numbers, in as many registers as the instruction set `S` needs.
pub(crate) type Wide<S> = f64x8<S>;

/// Adding 2⁵² leaves a small integer in the low bits of a float.
const INTEGER_SHIFT: f64 = 4_503_599_627_370_496.0;
const EXPONENT_BIAS: f64 = 1023.0;

/// `f64`, or several of them side by side.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// `value` in every lane of a number like this one.
    fn like(self, value: f64) -> Self;
    /// `self * factor + addend`, fused where the processor can.
    fn times_plus(self, factor: Self, addend: Self) -> Self;
    fn magnitude(self) -> Self;
    fn larger(self, other: Self) -> Self;
    fn largest_lane(self) -> f64;
    fn any_above(self, bound: f64) -> bool;
    /// ⌊log₂ self⌋ of a positive number; -1023 for zero.
    fn binary_exponent(self) -> Self;
    /// 2^self for an integer up to 1023; zero below -1022.
    fn power_of_two(self) -> Self;
    /// A scalar function, lane by lane.
    fn map(self, function: impl Fn(f64) -> f64) -> Self;
    /// `then` in the lanes that are above `bound`, and `otherwise` in the rest.
    fn if_above(self, bound: f64, then: Self, otherwise: Self) -> Self;
    /// For magnitudes below 2⁵¹.
    #[inline(always)]
    fn nearest_integer(self) -> Self {
        self + 1.5 * INTEGER_SHIFT + -1.5 * INTEGER_SHIFT
    }
}

impl Real for f64 {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }
    #[inline(always)]
    fn largest_lane(self) -> f64 {
        self
    }
    #[inline(always)]
    fn any_above(self, bound: f64) -> bool {
        self > bound
    }
    #[inline(always)]
    fn binary_exponent(self) -> Self {
        f64::from((self.to_bits() >> 52) as u32) - EXPONENT_BIAS
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let biased = self.larger(-EXPONENT_BIAS) + (EXPONENT_BIAS + INTEGER_SHIFT);
        f64::from_bits(biased.to_bits() << 52)
    }
    #[inline(always)]
    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        function(self)
    }
    #[inline(always)]
    fn if_above(self, bound: f64, then: Self, otherwise: Self) -> Self {
        if self > bound { then } else { otherwise }
    }
}

impl<S: Simd> Real for Wide<S> {
    #[inline(always)]
    fn like(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }
    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self.mul_add(factor, addend)
    }
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.max(other)
    }
    #[inline(always)]
    fn largest_lane(self) -> f64 {
        self.to_array().into_iter().fold(f64::MIN, f64::larger)
    }
    #[inline(always)]
    fn any_above(self, bound: f64) -> bool {
        self.simd_gt(bound).any_true()
    }
    #[inline(always)]
    fn binary_exponent(self) -> Self {
        let biased = (self.bitcast::<u64x8<S>>() >> 52) | INTEGER_SHIFT.to_bits();
        biased.bitcast::<Self>() - (INTEGER_SHIFT + EXPONENT_BIAS)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        let biased = self.max(-EXPONENT_BIAS) + (EXPONENT_BIAS + INTEGER_SHIFT);
        (biased.bitcast::<u64x8<S>>() << 52).bitcast()
    }
    #[inline(always)]
    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self::load_array(self.simd, self.to_array().map(function))
    }
    #[inline(always)]
    fn if_above(self, bound: f64, then: Self, otherwise: Self) -> Self {
        self.simd_gt(bound).select(then, otherwise)
    }
}

/// A complex number over any [`Real`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cx<R> {
    pub re: R,
    pub im: R,
}

impl<R: Real> Cx<R> {
    /// `value` in every lane of a number like `model`.
    #[inline(always)]
    pub fn like(model: R, value: Complex64) -> Self {
        Self { re: model.like(value.re), im: model.like(value.im) }
    }

    #[inline(always)]
    pub fn zero(model: R) -> Self {
        Self::like(model, Complex64::ZERO)
    }

    #[inline(always)]
    pub fn scale(self, factor: R) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// `self + other * factor`.
    #[inline(always)]
    pub fn plus(self, other: Self, factor: R) -> Self {
        Self { re: other.re.times_plus(factor, self.re), im: other.im.times_plus(factor, self.im) }
    }

    /// `self + left * right`.
    #[inline(always)]
    pub fn plus_product(self, left: Self, right: Self) -> Self {
        self.plus(left, right.re).plus(left.times_i(), right.im)
    }

    #[inline(always)]
    pub fn times(self, factor: Complex64) -> Self {
        self * Self::like(self.re, factor)
    }

    #[inline(always)]
    pub fn modulus_squared(self) -> R {
        self.re.times_plus(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    /// |re| + |im|: within √2 of the modulus, and it cannot overflow as squares do.
    #[inline(always)]
    pub fn size(self) -> R {
        self.re.magnitude() + self.im.magnitude()
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let factor = self.re.like(1.0) / self.modulus_squared();
        Self { re: self.re * factor, im: -self.im * factor }
    }
}

impl<S: Simd> Cx<Wide<S>> {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: Complex64) {
        (self.re[lane], self.im[lane]) = (value.re, value.im);
    }
}

impl From<Complex64> for Cx<f64> {
    #[inline(always)]
    fn from(value: Complex64) -> Self {
        Self { re: value.re, im: value.im }
    }
}

impl From<Cx<f64>> for Complex64 {
    #[inline(always)]
    fn from(value: Cx<f64>) -> Self {
        Self::new(value.re, value.im)
    }
}

impl<R: Real> Add for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<R: Real> AddAssign for Cx<R> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<R: Real> Sub for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<R: Real> Neg for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl<R: Real> Mul for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.scale(other.re).plus(self.times_i(), other.im)
    }
}

/// The baseline instruction set, then every wider one that this processor has.
#[cfg(test)]
pub(crate) fn available_levels() -> Vec<fearless_simd::Level> {
    use fearless_simd::Level;
    let (mut levels, best) = (vec![Level::baseline()], Level::new());
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend([best.as_sse4_2().map(Level::Sse4_2), best.as_avx2().map(Level::Avx2)].into_iter().flatten());
    levels.push(best);
    levels
}
