//! Circular and hyperbolic functions in vector arithmetic, where libm would go lane by lane.

use crate::lanes::Real;

/// π/2 in three parts. The first two have 33 bits, so their multiples are exact up to [`EXACT_UP_TO`].
const QUARTER_TURN: [f64; 3] = [1.570_796_326_734_125_6, 6.077_100_506_303_966e-11, 2.022_266_248_795_950_6e-21];
const EXACT_UP_TO: f64 = 1e6;

/// 1/k!. Up to 1, the first one left out is below 1e-18.
const TAYLOR: [f64; 20] = {
    let (mut coefficients, mut k) = ([1.0; 20], 1);
    while k < coefficients.len() {
        coefficients[k] = coefficients[k - 1] / k as f64;
        k += 1;
    }
    coefficients
};

/// sinh and cosh of |x| ≤ 1 for `square` = x², and sin and cos for `square` = -x².
#[inline(always)]
fn odd_and_even<R: Real>(x: R, square: R) -> (R, R) {
    let (mut odd, mut even) = (x.like(0.0), x.like(0.0));
    for pair in TAYLOR.as_chunks::<2>().0.iter().rev() {
        (odd, even) = (odd.times_plus(square, x.like(pair[1])), even.times_plus(square, x.like(pair[0])));
    }
    (odd * x, even)
}

/// sinh x and cosh x, for |x| ≤ 1.
#[inline(always)]
pub(super) fn sinh_cosh<R: Real>(x: R) -> (R, R) {
    odd_and_even(x, x * x)
}

/// sin x and cos x.
#[inline(always)]
pub(crate) fn sine_cosine<R: Real>(x: R) -> (R, R) {
    if x.magnitude().any_above(EXACT_UP_TO) {
        return (x.map(f64::sin), x.map(f64::cos));
    }
    let turns = (x * std::f64::consts::FRAC_2_PI).nearest_integer();
    let rest = x - turns * QUARTER_TURN[0] - turns * QUARTER_TURN[1] - turns * QUARTER_TURN[2];
    let (sine, cosine) = odd_and_even(rest, -(rest * rest));
    // From -2 to 2, where these polynomials are the cosine and the sine of that many quarter turns.
    let quadrant = turns - (turns * 0.25).nearest_integer() * 4.0;
    let (along, across) = (-quadrant.magnitude() + 1.0, quadrant * (-quadrant.magnitude() + 2.0));
    (sine * along + cosine * across, cosine * along - sine * across)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_match_libm_to_rounding() {
        for x in (-4000..4000).map(|step| f64::from(step).powi(3) * 3.1e-5).chain([std::f64::consts::PI * 4.0, 1e-20]) {
            let (sine, cosine) = sine_cosine(x);
            assert!((sine - x.sin()).abs() <= 2.0 * f64::EPSILON * x.sin().abs(), "sin {x}");
            assert!((cosine - x.cos()).abs() <= 2.0 * f64::EPSILON * x.cos().abs(), "cos {x}");
            let (sinh, cosh) = sinh_cosh(sine);
            assert!(
                (sinh - sine.sinh()).abs() <= 2.0 * f64::EPSILON * sinh.abs()
                    && (cosh - sine.cosh()).abs() <= 2.0 * f64::EPSILON
            );
        }
    }
}
