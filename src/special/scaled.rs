//! Complex numbers with an exponent of their own, for values far outside the range of `f64`.

use num_complex::Complex64;

use crate::lanes::{Cx, Real};

/// `mantissa` · 2^`exponent`. Scaling by a power of two is exact, so it costs no accuracy.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scaled<R = f64> {
    pub mantissa: Cx<R>,
    pub exponent: R,
}

/// Below any exponent that a function value can have, so that zero never outweighs a number.
const EXPONENT_OF_ZERO: f64 = -1e15;

impl<R: Real> Scaled<R> {
    #[inline(always)]
    pub fn new(mantissa: Cx<R>, exponent: R) -> Self {
        Self { mantissa, exponent: mantissa.size().if_above(0.0, exponent, exponent.like(EXPONENT_OF_ZERO)) }
    }

    /// The same number with a mantissa near 1.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        let shift = self.mantissa.size().binary_exponent();
        Self::new(self.mantissa.scale((-shift).power_of_two()), self.exponent + shift)
    }

    /// The mantissa that this number has under a larger `exponent`.
    #[inline(always)]
    pub fn under(self, exponent: R) -> Cx<R> {
        self.mantissa.scale((self.exponent - exponent).power_of_two())
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }.normalised()
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.larger(other.exponent);
        Self::new(self.under(exponent) + other.under(exponent), exponent)
    }
}

impl Scaled {
    /// The plain number; zero if it underflows.
    pub fn value(self) -> Complex64 {
        self.normalised().under(0.0).into()
    }
}
