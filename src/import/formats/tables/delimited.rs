//! A table with a header, as one array for each column.

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text::{Dialect, is_blank, is_comment};
use crate::base::warning::Unused;
use crate::import::formats::named::NamedArray;

/// Whether at least half of a line is numbers. A table of results may have a single column.
fn is_row(line: &str) -> bool {
    let dialect = Dialect::of([line.as_bytes()].into_iter());
    let cells: Vec<&[u8]> = dialect.cells(line.as_bytes()).collect();
    let numbers = cells.iter().filter_map(|cell| dialect.complex(cell));
    !is_comment(line.as_bytes()) && 2 * numbers.count() >= cells.len().max(1)
}

pub(super) fn parse(path: &Path, source: &str) -> Result<Vec<NamedArray>> {
    let lines: Vec<(u64, &str)> = (1..)
        .zip(source.lines())
        .filter(|(_, line)| !is_blank(line.as_bytes()))
        .collect();
    let Some(first_row @ 1..) = lines.iter().position(|(_, line)| is_row(line)) else {
        let message = "no header with rows of numbers under it; \
                       name the columns, like p_x, Qe_xy or Cp";
        return Err(Error::content(path, message));
    };
    let (above, below) = lines.split_at(first_row);
    let rows = below
        .iter()
        .filter(|(_, line)| !is_comment(line.as_bytes()));
    let dialect = Dialect::of(rows.clone().map(|(_, line)| line.as_bytes()));
    let width = dialect.cells(below[0].1.as_bytes()).count();
    let (_, header) = above[first_row - 1];
    let names = dialect.names_for(header.trim_start_matches(['#', '%', ' ']).as_bytes(), width);

    let mut columns = vec![Some(Vec::new()); names.len()];
    for (row, (number, line)) in rows.clone().enumerate() {
        let cells: Vec<&[u8]> = dialect.cells(line.as_bytes()).collect();
        if cells.len() != names.len() {
            let message = format!(
                "{} values where the header names {}; complete the row, with NaN if need be",
                cells.len(),
                names.len()
            );
            return Err(Error::at_line(path, *number, message));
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
                    return Err(Error::at_line(path, *number, dialect.complaint(cell)));
                }
                (None, _) => (),
            }
        }
    }

    let mut arrays = Vec::new();
    for (name, values) in names.into_iter().zip(columns) {
        let shape = vec![rows.clone().count()];
        arrays.push(NamedArray {
            name,
            shape,
            values,
        });
    }
    let comments = below.iter().filter(|(_, line)| is_comment(line.as_bytes()));
    for (_, comment) in above[..first_row - 1].iter().chain(comments) {
        arrays.push(NamedArray::without_numbers(Unused::quoted(comment)));
    }
    Ok(arrays)
}
