//! How a table names its coordinates, for fields and for lists of points alike.

use super::units::LengthUnit;
use crate::base::text::{Headings, Line, RowShape, Units};
use crate::base::wording::AXIS_NAMES;

/// A header that mentions x, y and z, perhaps with their units in a row below it.
pub(crate) struct CoordinateHeadings;

/// Whether each of `axes` is a word of the line.
pub(crate) fn mentions_axes(line: &Line, axes: &[&str]) -> bool {
    let words = line.text.split(|letter: char| !letter.is_alphanumeric());
    axes.iter()
        .all(|axis| words.clone().any(|word| word.eq_ignore_ascii_case(axis)))
}

impl Headings for CoordinateHeadings {
    fn is_header(&self, line: &Line, _: RowShape) -> bool {
        mentions_axes(line, &AXIS_NAMES)
    }

    fn are_units(&self, _: &Line, units: &Units, _: RowShape) -> bool {
        let is_length = |unit: &&String| unit.parse::<LengthUnit>().is_ok();
        units.iter().flatten().filter(is_length).count() >= 3
    }
}
