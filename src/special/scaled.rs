//! Complex numbers with an exponent of their own, for values far outside the range of `f64`.

use num_complex::Complex64;

use crate::lanes::Real;

/// `mantissa` · 2^`exponent`. Scaling by a power of two is exact, so it costs no accuracy.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scaled {
    pub mantissa: Complex64,
    pub exponent: f64,
}

/// Below any exponent that a function value can have, so that zero never outweighs a number.
const EXPONENT_OF_ZERO: f64 = -1e15;

impl Scaled {
    pub const ZERO: Self = Self { mantissa: Complex64::ZERO, exponent: EXPONENT_OF_ZERO };

    #[inline]
    pub fn new(mantissa: Complex64, exponent: f64) -> Self {
        if mantissa == Complex64::ZERO { Self::ZERO } else { Self { mantissa, exponent } }
    }

    /// The same number with a mantissa near 1.
    #[inline]
    pub fn normalised(self) -> Self {
        let shift = self.mantissa.l1_norm().binary_exponent();
        Self::new(self.mantissa * (-shift).power_of_two(), self.exponent + shift)
    }

    /// The mantissa that this number has under a larger `exponent`.
    #[inline]
    pub fn under(self, exponent: f64) -> Complex64 {
        self.mantissa * (self.exponent - exponent).power_of_two()
    }

    /// The plain number; zero if it underflows.
    #[inline]
    pub fn value(self) -> Complex64 {
        self.normalised().under(0.0)
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent).normalised()
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.larger(other.exponent);
        Self::new(self.under(exponent) + other.under(exponent), exponent)
    }
}
