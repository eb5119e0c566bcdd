//! Circular and hyperbolic functions in vector arithmetic, where libm would go lane by lane.

use std::f64::consts::FRAC_2_PI;

use crate::math::lanes::Real;

/// π/2 in three parts, for the argument reduction of Cody and Waite. The first two have 33 bits,
/// so their multiples are exact up to [`EXACT_UP_TO`].
const QUARTER_TURN: [f64; 3] = [
    1.570_796_326_734_125_6,
    6.077_100_506_303_966e-11,
    2.022_266_248_795_950_6e-21,
];
const EXACT_UP_TO: f64 = 1e6;

/// 1/k!. Up to 1, the first one left out is below 1e-18.
const TAYLOR: [f64; 20] = {
    let mut coefficients = [1.0; 20];
    let mut k = 1;
    while k < coefficients.len() {
        coefficients[k] = coefficients[k - 1] / k as f64;
        k += 1;
    }
    coefficients
};

/// sin and cos, or sinh and cosh.
pub(crate) struct SinCos<R> {
    pub sin: R,
    pub cos: R,
}

/// sinh and cosh of |x| ≤ 1 for `square` = x², and sin and cos for `square` = -x².
#[inline(always)]
fn taylor_series<R: Real>(x: R, square: R) -> SinCos<R> {
    let mut odd = x.splat(0.0);
    let mut even = x.splat(0.0);
    // Horner's rule in x².
    for k in (0..TAYLOR.len() / 2).rev() {
        odd = odd.mul_add(square, x.splat(TAYLOR[2 * k + 1]));
        even = even.mul_add(square, x.splat(TAYLOR[2 * k]));
    }
    SinCos {
        sin: odd * x,
        cos: even,
    }
}

/// sinh x and cosh x, for |x| ≤ 1.
#[inline(always)]
pub(super) fn sinh_cosh<R: Real>(x: R) -> SinCos<R> {
    taylor_series(x, x * x)
}

/// sin x and cos x.
#[inline(always)]
pub(crate) fn sin_cos<R: Real>(x: R) -> SinCos<R> {
    if x.abs().any_above(EXACT_UP_TO) {
        return SinCos {
            sin: x.map(f64::sin),
            cos: x.map(f64::cos),
        };
    }
    // Take off whole quarter turns, which leaves at most π/4.
    let turns = (x * FRAC_2_PI).round();
    let [head, middle, tail] = QUARTER_TURN;
    let rest = x - turns * head - turns * middle - turns * tail;
    let SinCos { sin, cos } = taylor_series(rest, -(rest * rest));

    // Turn back, without a branch. The quadrant runs from -2 to 2, where these two polynomials are
    // the cosine and the sine of that many quarter turns.
    let quadrant = turns - (turns * 0.25).round() * 4.0;
    let along = -quadrant.abs() + 1.0;
    let across = quadrant * (-quadrant.abs() + 2.0);
    SinCos {
        sin: sin * along + cos * across,
        cos: cos * along - sin * across,
    }
}

#[cfg(test)]
mod tests {
    use approx::{assert_abs_diff_eq, assert_relative_eq};

    use super::*;

    #[test]
    fn the_series_match_libm_to_rounding() {
        let rounding = 2.0 * f64::EPSILON;
        let spread = (-4000..4000).map(|step| f64::from(step).powi(3) * 3.1e-5);
        for x in spread.chain([std::f64::consts::PI * 4.0, 1e-20]) {
            let circular = sin_cos(x);
            assert_relative_eq!(
                circular.sin,
                x.sin(),
                max_relative = rounding,
                epsilon = 0.0
            );
            assert_relative_eq!(
                circular.cos,
                x.cos(),
                max_relative = rounding,
                epsilon = 0.0
            );
            let y = circular.sin;
            let hyperbolic = sinh_cosh(y);
            assert_relative_eq!(
                hyperbolic.sin,
                y.sinh(),
                max_relative = rounding,
                epsilon = 0.0
            );
            assert_abs_diff_eq!(hyperbolic.cos, y.cosh(), epsilon = rounding);
        }
    }
}
