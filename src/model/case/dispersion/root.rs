//! From a permittivity to an index.

use num_complex::Complex64;

/// √ε with a real part of 0 or more. Unlike the polar form it keeps a tiny loss to full precision.
#[inline]
pub(crate) fn root_of_permittivity(permittivity: Complex64) -> Complex64 {
    // The larger part of the root comes without cancellation, and the other from Im ε = 2nκ.
    let larger = (0.5 * (permittivity.norm_sqr().sqrt() + permittivity.re.abs())).sqrt();
    let smaller = if larger > 0.0 {
        0.5 * permittivity.im / larger
    } else {
        0.0
    };
    if permittivity.re >= 0.0 {
        Complex64::new(larger, smaller)
    } else if permittivity.im >= 0.0 {
        Complex64::new(smaller.abs(), larger)
    } else {
        Complex64::new(-smaller, -larger)
    }
}
