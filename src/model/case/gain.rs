//! What counts as the gain of a medium, and how a search for thresholds scales it.

use num_complex::Complex64;

use super::dispersion::root_of_permittivity;

/// κ of n - iκ. In an amplifying metal the large imaginary part only screens, and the small real
/// part is the gain. Either way Im ε is -2 κ times the larger part.
pub(super) fn gain_of(index: Complex64) -> f64 {
    if index.im < 0.0 {
        index.re.min(-index.im)
    } else {
        0.0
    }
}

/// The same medium with `factor` times its gain. A dielectric keeps Re n, and a metal Re ε.
#[inline]
pub(crate) fn with_gain_scaled(index: Complex64, factor: f64) -> Complex64 {
    if factor == 1.0 || gain_of(index) == 0.0 {
        return index;
    }
    let is_metal = -index.im > index.re;
    if !is_metal {
        return Complex64::new(index.re, factor * index.im);
    }
    let permittivity = index * index;
    root_of_permittivity(Complex64::new(permittivity.re, factor * permittivity.im))
}
