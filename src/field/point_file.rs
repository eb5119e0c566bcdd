//! Reads a list of points.

use std::path::Path;

use crate::case::LengthUnit;
use crate::error::{Error, Result};
use crate::text::{self, Dialect, is_blank, is_comment, is_numeric_row, name_and_unit};

/// The columns of x, y and z with their units, and the number of columns.
type Layout = ([(usize, LengthUnit); 3], usize);

/// Reads points from a text file, in nm.
///
/// Each row is x, y and z in nm. A header may give another order, further columns, and units such
/// as `x_um` or `x (mm)`.
pub fn read_points_nm(path: impl AsRef<Path>) -> Result<Vec<[f64; 3]>> {
    let path = path.as_ref();
    let source = text::read_small(path, 128)?;
    let dialect = Dialect::of(source.lines().map(str::as_bytes).filter(|line| is_numeric_row(line)).take(10_000));
    let (mut layout, mut points) = (None, Vec::new());
    for (number, line) in (1..).zip(source.lines()) {
        let (row, fault) = (line.as_bytes(), |message: String| Error::at_line(path, number, message));
        if points.is_empty() && layout.is_none() && !is_numeric_row(row) {
            layout = named_columns(line, dialect).map_err(fault)?;
            if layout.is_some() || dialect.is_heading(row) {
                continue;
            }
        }
        if is_blank(row) || is_comment(row) {
            continue;
        }
        let (columns, width) = layout.unwrap_or(([0, 1, 2].map(|column| (column, LengthUnit::NANOMETRE)), 3));
        let cells: Vec<&[u8]> = dialect.cells(row).collect();
        if cells.len() != width {
            return Err(fault(format!(
                "{} values where {width} belong; give x, y and z, or name the columns in a header",
                cells.len()
            )));
        }
        let [x, y, z] =
            columns.map(|(column, unit)| dialect.finite(cells[column]).map(|value| unit.convert(value)).map_err(fault));
        points.push([x?, y?, z?]);
    }
    if points.is_empty() {
        return Err(Error::content(path, "no point; write one row of x, y and z in nm for each"));
    }
    Ok(points)
}

fn named_columns(line: &str, dialect: Dialect) -> Result<Option<Layout>, String> {
    let names = dialect.names(line.trim_start_matches(['#', '%', ' ']).as_bytes());
    let headers: Vec<_> = names.iter().map(|name| name_and_unit(name, |_| true)).collect();
    let [Some(x), Some(y), Some(z)] = ["x", "y", "z"].map(|axis| headers.iter().position(|(name, _)| name == axis))
    else {
        return Ok(None);
    };
    let [x, y, z] = [x, y, z].map(|column| match &headers[column].1 {
        Some(unit) => unit.parse().map(|unit| (column, unit)).map_err(|error: Error| error.to_string()),
        None => Ok((column, LengthUnit::NANOMETRE)),
    });
    Ok(Some(([x?, y?, z?], names.len())))
}
