//! Vectors as text, and the sizes that a source may have.

use std::ops::RangeInclusive;

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::base::error::{Result, refuse};
use crate::base::text::{complex_text, parse_complex};
use crate::base::wording::exact;
use crate::model::case::wave::Vector;

/// Within this range, no power or moment in SI leaves the range of `f64`.
const SIZES: RangeInclusive<f64> = 1e-20..=1e20;

pub(super) fn three_numbers(text: &str) -> Option<Vector> {
    let list = text.trim().trim_matches(['(', ')', '[', ']']);
    let numbers = list
        .split(',')
        .map(|number| parse_complex(number.trim().as_bytes(), false));
    numbers.collect::<Option<Vec<Complex64>>>()?.try_into().ok()
}

/// With all digits, so that it parses to the same numbers.
pub(super) fn real_text(vector: [f64; 3]) -> String {
    vector.map(exact).join(",")
}

/// Likewise.
pub(super) fn vector_text(vector: Vector) -> String {
    vector.map(complex_text).join(",")
}

/// Refuses a field or a moment that is zero, not finite, or of no physical size.
pub(super) fn check_size(what: &str, vector: Vector) -> Result<()> {
    if !SIZES.contains(&Vector3::from(vector).norm()) {
        refuse!(
            "{what} is {}; give a vector that is not zero, with a length from {:e} to {:e}",
            vector_text(vector),
            SIZES.start(),
            SIZES.end()
        );
    }
    Ok(())
}
