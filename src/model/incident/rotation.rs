//! The coefficients of one order in a turned frame; theory (46).

use num_complex::Complex64;

use crate::model::case::Direction;

/// Of the Taylor series of one step, which turns no harmonic by over a radian. 1/20! is below rounding.
const TERMS: usize = 20;

/// -i L_y times the `coefficients`, from the ladder operators.
fn generator(coefficients: &[Complex64]) -> Vec<Complex64> {
    let l = (coefficients.len() / 2) as f64;
    let mut result = vec![Complex64::ZERO; coefficients.len()];
    for upper in 1..coefficients.len() {
        let m = upper as f64 - l;
        let half_ladder = 0.5 * (l * (l + 1.0) - m * (m - 1.0)).sqrt();
        result[upper] -= half_ladder * coefficients[upper - 1];
        result[upper - 1] += half_ladder * coefficients[upper];
    }
    result
}

/// Takes the `coefficients` from m = -l to l out of the frame of `axis`, into the user's.
pub(crate) fn rotate(coefficients: &mut [Complex64], axis: Direction) {
    let order = coefficients.len() / 2;
    let polar = axis.polar.sine.atan2(axis.polar.cosine);
    let steps = (polar * order as f64).ceil();
    for _ in 0..steps as usize {
        let mut term = coefficients.to_vec();
        for power in 1..=TERMS {
            term = generator(&term);
            for (sum, value) in coefficients.iter_mut().zip(&mut term) {
                *value *= polar / (steps * power as f64);
                *sum += *value;
            }
        }
    }
    let turn = Complex64::new(axis.azimuth.cosine, -axis.azimuth.sine);
    for (m, value) in (-(order as i32)..).zip(coefficients) {
        *value *= turn.powi(m);
    }
}
