//! Complex numbers over any [`Real`], under the names that `num_complex` uses.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use fearless_simd::Simd;
use num_complex::Complex64;

use super::real::Real;
use super::wide::Wide;

/// A complex number, or several side by side.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cx<R> {
    pub re: R,
    pub im: R,
}

impl<R: Real> Cx<R> {
    /// `value` in every lane. `model` only gives the instruction set.
    #[inline(always)]
    pub fn splat(model: R, value: Complex64) -> Self {
        Self {
            re: model.splat(value.re),
            im: model.splat(value.im),
        }
    }

    #[inline(always)]
    pub fn zero(model: R) -> Self {
        Self::splat(model, Complex64::ZERO)
    }

    #[inline(always)]
    pub fn scale(self, factor: R) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }

    /// `self + other * factor`, as a multiply-add.
    #[inline(always)]
    pub fn add_scaled(self, other: Self, factor: R) -> Self {
        Self {
            re: other.re.mul_add(factor, self.re),
            im: other.im.mul_add(factor, self.im),
        }
    }

    /// `self + left * right`, as two multiply-adds.
    #[inline(always)]
    pub fn add_product(self, left: Self, right: Self) -> Self {
        self.add_scaled(left, right.re)
            .add_scaled(left.mul_i(), right.im)
    }

    #[inline(always)]
    pub fn mul_i(self) -> Self {
        Self {
            re: -self.im,
            im: self.re,
        }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> R {
        self.re.mul_add(self.re, self.im * self.im)
    }

    /// |re| + |im|: within √2 of the modulus, and it cannot overflow as squares do.
    #[inline(always)]
    pub fn l1_norm(self) -> R {
        self.re.abs() + self.im.abs()
    }

    #[inline(always)]
    pub fn inv(self) -> Self {
        let factor = self.norm_sqr().recip();
        Self {
            re: self.re * factor,
            im: -self.im * factor,
        }
    }
}

impl<S: Simd> Cx<Wide<S>> {
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: Complex64) {
        self.re[lane] = value.re;
        self.im[lane] = value.im;
    }
}

impl From<Complex64> for Cx<f64> {
    #[inline(always)]
    fn from(value: Complex64) -> Self {
        Self {
            re: value.re,
            im: value.im,
        }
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
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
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
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl<R: Real> Neg for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self {
            re: -self.re,
            im: -self.im,
        }
    }
}

impl<R: Real> Mul for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.scale(other.re).add_scaled(self.mul_i(), other.im)
    }
}

/// The same factor for every lane.
impl<R: Real> Mul<Complex64> for Cx<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Complex64) -> Self {
        self * Self::splat(self.re, factor)
    }
}
