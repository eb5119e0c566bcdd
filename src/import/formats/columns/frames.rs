//! What the lines above a table say of its coordinates: their unit, their frame, and whether they are
//! Cartesian at all.

use crate::base::text::{Table, parse_real};
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::value_after;
use crate::model::case::{LengthUnit, mentions_axes, parse_length_nm};

/// The keys with which Feko states a frame, and their values in the global one.
const GLOBAL_FRAME: [(&str, [f64; 3]); 5] = [
    ("origin", [0.0; 3]),
    ("u-vector", [1.0, 0.0, 0.0]),
    ("uvector", [1.0, 0.0, 0.0]),
    ("v-vector", [0.0, 1.0, 0.0]),
    ("vvector", [0.0, 1.0, 0.0]),
];
/// Rows may lie beyond the stated box by this share of its reach, which covers their digits.
const BEYOND_BOX: f64 = 0.01;

/// Refuses a normalised `comment` that puts the rows in a frame of their own.
pub(super) fn check_global_frame(comment: &str) -> Result<(), String> {
    for (key, global) in GLOBAL_FRAME {
        let Some(text) = value_after(comment, key) else {
            continue;
        };
        let numbers = text.trim_matches(['(', ')', ' ']).split(',');
        let vector: Vec<Option<f64>> = numbers
            .map(|number| parse_real(number.trim().as_bytes(), false))
            .collect();
        if vector != global.map(Some) {
            return Err(format!(
                "`{comment}` puts the points in a local frame, with its own origin or turned axes; \
                 request the field in the global frame"
            ));
        }
    }
    Ok(())
}

/// The unit of the rows under HFSS's `Min: […] Max: […] Unit: "mm"`, if that is not the metre. Some
/// versions write metres whatever the line says, so the box decides.
pub(super) fn unit_that_fits_box(table: &Table) -> Result<Option<LengthUnit>, String> {
    let lines = table.notes.iter().map(|note| note.text.to_lowercase());
    let Some(line) = lines.into_iter().find(|line| line.contains("unit:")) else {
        return Ok(None);
    };
    let after = |key: &str| {
        line.split_once(key)
            .map_or("", |(_, rest)| rest.trim_start())
    };
    let unit = after("unit:")
        .trim_start_matches('"')
        .split(['"', ' '])
        .next()
        .unwrap_or_default();
    let unit: LengthUnit = unit.parse().map_err(|error| format!("{error}"))?;
    let mut reach_nm: f64 = 0.0;
    for key in ["min:", "max:"] {
        let corner = after(key)
            .trim_start_matches('[')
            .split(']')
            .next()
            .unwrap_or_default();
        for length in corner.split_whitespace() {
            reach_nm = reach_nm.max(
                parse_length_nm(length)
                    .map_err(|error| error.to_string())?
                    .abs(),
            );
        }
    }

    let dialect = table.shape.dialect;
    let coordinates = table
        .rows
        .iter()
        .flat_map(|row| dialect.cells(row.bytes()).take(3));
    let farthest = coordinates
        .filter_map(|cell| dialect.finite(cell).ok())
        .map(f64::abs)
        .fold(0.0, f64::max);
    let fits = |unit: LengthUnit| farthest * unit.in_nm() <= (1.0 + BEYOND_BOX) * reach_nm;
    if fits(LengthUnit::METRE) {
        return Ok(None);
    }
    if fits(unit) {
        return Ok(Some(unit));
    }
    Err(format!(
        "the rows lie outside Min and Max of the first line, both in metres and in its Unit {unit}; \
         export the file again"
    ))
}

/// What a table without x, y and z has in their place, if its lines show that.
pub(super) fn other_coordinates(table: &Table) -> Option<&'static str> {
    let lines = table.notes.iter().chain(&table.header);
    let mentions = |axes: &[&str]| lines.clone().any(|line| mentions_axes(line, axes));
    let has_radius_and = |other: &str| mentions(&["r", other]) || mentions(&["rho", other]);
    if mentions(&AXIS_NAMES) {
        None
    } else if has_radius_and("phi") || has_radius_and("theta") {
        Some(
            "the points have cylindrical or spherical coordinates; export the field on Cartesian ones",
        )
    } else if has_radius_and("z") {
        Some(
            "the points have two coordinates, r and z, as those of an axisymmetric model do; \
             revolve the solution, and export x, y and z with Cartesian components",
        )
    } else if mentions(&["x", "y"]) {
        Some(
            "the points have two coordinates, so this is a 2D model or a plane; export x, y and z of a 3D model",
        )
    } else {
        None
    }
}
