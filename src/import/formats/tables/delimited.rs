//! A table with a header, as one array for each column.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text::{Headings, Line, RowShape, Table, Units};
use crate::base::warning::Unused;
use crate::import::formats::named::NamedArray;

/// A header with at least one name that the caller knows.
struct KnownNames(fn(&str) -> bool);

impl Headings for KnownNames {
    fn is_header(&self, line: &Line, shape: RowShape) -> bool {
        shape.names(line).iter().any(|name| self.0(name))
    }

    fn are_units(&self, header: &Line, units: &Units, shape: RowShape) -> bool {
        let has_unit = units.iter().any(Option::is_some);
        has_unit && shape.names(header).len() == shape.width && units.len() == shape.width
    }
}

pub(super) fn parse(
    path: &Path,
    source: &str,
    is_known: fn(&str) -> bool,
) -> Result<Vec<NamedArray>> {
    let lines: Vec<Line> = Line::all(source.as_bytes()).collect();
    let table = Table::read_with_any_names(&lines, &KnownNames(is_known));
    let Some(header) = table.header.as_ref().filter(|_| !table.rows.is_empty()) else {
        let message = "no header with rows of numbers under it; \
                       name the columns, like p_x, Qe_xy or Cp";
        return Err(Error::content(path, message));
    };
    table
        .check_row_count()
        .map_err(|cause| Error::content(path, cause))?;
    let dialect = table.shape.dialect;
    let mut names = table.shape.names(header);
    for (name, unit) in names.iter_mut().zip(table.units.iter().flatten()) {
        name.extend(unit.as_ref().map(|unit| format!(" ({unit})")));
    }

    let mut columns = vec![Some(Vec::new()); names.len()];
    for (row, line) in table.rows.iter().enumerate() {
        let cells = dialect.cells_up_to(line.bytes(), names.len());
        if cells.len() != names.len() {
            let message = format!(
                "{} values where the header names {}; complete the row, with NaN if need be",
                cells.len(),
                names.len()
            );
            return Err(Error::at_line(path, line.number, message));
        }
        for (column, cell) in columns.iter_mut().zip(cells) {
            // pandas writes NaN as an empty cell.
            let value = if cell.is_empty() {
                Some(f64::NAN.into())
            } else {
                dialect.complex(cell)
            };
            match (column.as_mut(), value) {
                (Some(values), Some(value)) => values.push(value),
                // A column of text.
                (_, None) if row == 0 => *column = None,
                (Some(_), None) => {
                    return Err(Error::at_line(path, line.number, dialect.complaint(cell)));
                }
                (None, _) => (),
            }
        }
    }

    let mut arrays = Vec::new();
    for (name, values) in names.into_iter().zip(columns) {
        let shape = vec![table.rows.len()];
        arrays.push(NamedArray {
            name,
            shape,
            values,
        });
    }
    for note in table.notes.iter().chain(&table.comments) {
        arrays.push(NamedArray::without_numbers(Unused::quoted(&note.text)));
    }
    Ok(arrays)
}
