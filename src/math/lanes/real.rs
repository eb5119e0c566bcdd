//! What the kernels ask of a real number, and `f64` as the simplest one.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The bits of an IEEE 754 double below its exponent.
pub(super) const MANTISSA_BITS: u32 = 52;
/// What IEEE 754 adds to the exponent of a double before storing it.
pub(super) const EXPONENT_BIAS: f64 = 1023.0;
/// Adding 2⁵² leaves a small integer in the low bits of a float.
pub(super) const INTEGER_SHIFT: f64 = 4_503_599_627_370_496.0;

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
    /// `value` in every lane. `self` only gives the instruction set.
    fn splat(self, value: f64) -> Self;
    /// `self * factor + addend`, fused where the processor can.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn abs(self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The largest of the lanes.
    fn reduce_max(self) -> f64;
    fn any_above(self, bound: f64) -> bool;
    /// ⌊log₂ self⌋ of a positive number; -1023 for zero.
    fn floor_log2(self) -> Self;
    /// 2^self for an integer up to 1023; zero below -1022.
    fn power_of_two(self) -> Self;
    /// A scalar function, lane by lane.
    fn map(self, function: impl Fn(f64) -> f64) -> Self;
    /// `then` in the lanes that are above `bound`, and `otherwise` in the rest.
    fn select_above(self, bound: f64, then: Self, otherwise: Self) -> Self;

    #[inline(always)]
    fn recip(self) -> Self {
        self.splat(1.0) / self
    }

    /// The nearest integer, for magnitudes below 2⁵¹: the sum has no bits left for a fraction.
    #[inline(always)]
    fn round(self) -> Self {
        self + 1.5 * INTEGER_SHIFT + -1.5 * INTEGER_SHIFT
    }
}

impl Real for f64 {
    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        value
    }

    /// Not `f64::mul_add`, which is a slow library call where the processor cannot fuse.
    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    #[inline(always)]
    fn abs(self) -> Self {
        f64::abs(self)
    }

    /// One instruction, unlike `f64::max` with its care for NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    #[inline(always)]
    fn reduce_max(self) -> f64 {
        self
    }

    #[inline(always)]
    fn any_above(self, bound: f64) -> bool {
        self > bound
    }

    #[inline(always)]
    fn floor_log2(self) -> Self {
        let biased = (self.to_bits() >> MANTISSA_BITS) as u32;
        f64::from(biased) - EXPONENT_BIAS
    }

    #[inline(always)]
    fn power_of_two(self) -> Self {
        // The biased exponent lands in the low bits, and is shifted from there into its field.
        let biased = Real::max(self, -EXPONENT_BIAS) + (EXPONENT_BIAS + INTEGER_SHIFT);
        f64::from_bits(biased.to_bits() << MANTISSA_BITS)
    }

    #[inline(always)]
    fn map(self, function: impl Fn(f64) -> f64) -> Self {
        function(self)
    }

    #[inline(always)]
    fn select_above(self, bound: f64, then: Self, otherwise: Self) -> Self {
        if self > bound { then } else { otherwise }
    }
}
