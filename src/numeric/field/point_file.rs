//! Reads a list of points.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text::{self, Heading, Headings, Line, RowShape, Table, Units};
use crate::base::wording::AXIS_NAMES;
use crate::model::case::{CoordinateHeadings, LengthUnit};

const MOST_MEGABYTES: u64 = 128;

/// Where x, y and z stand in a row, and their units.
struct PointColumns {
    columns: [usize; 3],
    units: [LengthUnit; 3],
    width: usize,
}

/// A header that has a column for each of x, y and z.
struct PointHeadings;

impl Headings for PointHeadings {
    fn is_header(&self, line: &Line, shape: RowShape) -> bool {
        axis_columns(&shape.names(line)).is_some()
    }

    fn are_units(&self, header: &Line, units: &Units, shape: RowShape) -> bool {
        CoordinateHeadings.are_units(header, units, shape)
    }
}

fn axis_columns(names: &[String]) -> Option<[usize; 3]> {
    let find = |axis| {
        names
            .iter()
            .position(|name| Heading::split(name, |_| true).name == axis)
    };
    let [x, y, z] = AXIS_NAMES.map(find);
    Some([x?, y?, z?])
}

impl PointColumns {
    const WITHOUT_HEADER: Self = Self {
        columns: [0, 1, 2],
        units: [LengthUnit::NANOMETRE; 3],
        width: 3,
    };

    fn named(table: &Table, header: &Line) -> Result<Self, String> {
        let names = table.shape.names(header);
        let below = table.units_of(names.len())?;
        // The header may split otherwise once runs of tabs count as one.
        let Some(columns) = axis_columns(&names) else {
            return Err("the header is not split as the rows are; delimit both alike".to_owned());
        };
        let mut named = Self {
            columns,
            width: names.len(),
            ..Self::WITHOUT_HEADER
        };
        let parse = |text: &String| text.parse().map_err(|error: Error| error.to_string());
        for (column, unit) in named.columns.into_iter().zip(&mut named.units) {
            let in_name = Heading::split(&names[column], |_| true).unit;
            for text in in_name.iter().chain(&below[column]) {
                *unit = parse(text)?;
            }
            if in_name.is_some_and(|text| parse(&text) != Ok(*unit)) {
                return Err(format!(
                    "`{}` has another unit below it; keep one",
                    names[column]
                ));
            }
        }
        Ok(named)
    }

    fn read_nm(&self, table: &Table, row: &Line) -> Result<[f64; 3], String> {
        let cells = table.shape.dialect.cells_up_to(row.bytes(), self.width);
        if cells.len() != self.width {
            return Err(format!(
                "{} values where {} belong; give x, y and z, or name the columns in a header",
                cells.len(),
                self.width
            ));
        }
        let mut point_nm = [0.0; 3];
        for (axis, coordinate) in point_nm.iter_mut().enumerate() {
            let value = table.shape.dialect.finite(cells[self.columns[axis]])?;
            *coordinate = self.units[axis].convert(value);
        }
        Ok(point_nm)
    }
}

/// Reads points from a text file, in nm.
///
/// Each row is x, y and z in nm. A header may give another order, further columns, and units such
/// as `x_um` or `x (mm)`.
///
/// # Errors
/// Fails if the file cannot be read, has no point, or has a row or a unit that is not understood.
pub fn read_points_nm(path: impl AsRef<Path>) -> Result<Vec<[f64; 3]>> {
    read(path.as_ref())
}

fn read(path: &Path) -> Result<Vec<[f64; 3]>> {
    let source = text::read_small(path, MOST_MEGABYTES)?;
    let lines: Vec<Line> = Line::all(source.as_bytes()).collect();
    let table = Table::read(&lines, &PointHeadings);
    table
        .check_row_count()
        .map_err(|cause| Error::content(path, cause))?;
    let mut columns = PointColumns::WITHOUT_HEADER;
    if let Some(header) = &table.header {
        let named = PointColumns::named(&table, header);
        columns = named.map_err(|cause| Error::at_line(path, header.number, cause))?;
    }
    let mut points = Vec::new();
    for row in &table.rows {
        let point_nm = columns.read_nm(&table, row);
        points.push(point_nm.map_err(|cause| Error::at_line(path, row.number, cause))?);
    }
    if points.is_empty() {
        return Err(Error::content(
            path,
            "no point; write one row of x, y and z in nm for each",
        ));
    }
    Ok(points)
}
