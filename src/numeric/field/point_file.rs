//! Reads a list of points.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text::{self, Dialect, Heading, is_blank, is_comment, is_numeric_row};
use crate::base::wording::AXIS_NAMES;
use crate::model::case::LengthUnit;

const MOST_MEGABYTES: u64 = 128;
/// Rows from which the decimal mark is judged.
const SAMPLE_ROWS: usize = 10_000;

/// Where x, y and z stand in a row, and their units.
#[derive(Clone, Copy)]
struct PointColumns {
    columns: [usize; 3],
    units: [LengthUnit; 3],
    width: usize,
}

impl PointColumns {
    const WITHOUT_HEADER: Self = Self {
        columns: [0, 1, 2],
        units: [LengthUnit::NANOMETRE; 3],
        width: 3,
    };

    /// The columns that a line names, if it is a header.
    fn named(line: &str, dialect: Dialect) -> Result<Option<Self>, String> {
        let names = dialect.names(line.trim_start_matches(['#', '%', ' ']).as_bytes());
        let headings: Vec<Heading> = names
            .iter()
            .map(|name| Heading::split(name, |_| true))
            .collect();
        let find = |axis| headings.iter().position(|heading| heading.name == axis);
        let [Some(x), Some(y), Some(z)] = AXIS_NAMES.map(find) else {
            return Ok(None);
        };
        let mut named = Self {
            columns: [x, y, z],
            width: names.len(),
            ..Self::WITHOUT_HEADER
        };
        for (column, unit) in named.columns.into_iter().zip(&mut named.units) {
            if let Some(text) = &headings[column].unit {
                *unit = text.parse().map_err(|error: Error| error.to_string())?;
            }
        }
        Ok(Some(named))
    }

    fn read_nm(&self, row: &[u8], dialect: Dialect) -> Result<[f64; 3], String> {
        let cells: Vec<&[u8]> = dialect.cells(row).collect();
        if cells.len() != self.width {
            return Err(format!(
                "{} values where {} belong; give x, y and z, or name the columns in a header",
                cells.len(),
                self.width
            ));
        }
        let mut point_nm = [0.0; 3];
        for (axis, coordinate) in point_nm.iter_mut().enumerate() {
            *coordinate = self.units[axis].convert(dialect.finite(cells[self.columns[axis]])?);
        }
        Ok(point_nm)
    }
}

/// Reads points from a text file, in nm.
///
/// Each row is x, y and z in nm. A header may give another order, further columns, and units such
/// as `x_um` or `x (mm)`.
pub fn read_points_nm(path: impl AsRef<Path>) -> Result<Vec<[f64; 3]>> {
    read(path.as_ref())
}

fn read(path: &Path) -> Result<Vec<[f64; 3]>> {
    let source = text::read_small(path, MOST_MEGABYTES)?;
    let numeric_rows = source
        .lines()
        .map(str::as_bytes)
        .filter(|line| is_numeric_row(line));
    let dialect = Dialect::of(numeric_rows.take(SAMPLE_ROWS));
    let mut header = None;
    let mut points = Vec::new();
    for (number, line) in (1..).zip(source.lines()) {
        let row = line.as_bytes();
        let fault = |message: String| Error::at_line(path, number, message);
        if points.is_empty() && header.is_none() && !is_numeric_row(row) {
            header = PointColumns::named(line, dialect).map_err(fault)?;
            if header.is_some() || dialect.is_heading(row) {
                continue;
            }
        }
        if is_blank(row) || is_comment(row) {
            continue;
        }
        let columns = header.unwrap_or(PointColumns::WITHOUT_HEADER);
        points.push(columns.read_nm(row, dialect).map_err(fault)?);
    }
    if points.is_empty() {
        return Err(Error::content(
            path,
            "no point; write one row of x, y and z in nm for each",
        ));
    }
    Ok(points)
}
