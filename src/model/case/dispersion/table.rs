//! Reads a table of n and k, or of ε, in one block or in one block for each part.

use std::path::Path;

use super::columns::{OpticalPart, TableColumn, TableColumns, TableUnit};
use super::constant::OpticalConstants;
use super::headings::{columns_named, mentions_permittivity, suggested_part, take_units};
use super::layouts::{TableLine, TableText};
use super::rows::TableRows;
use crate::base::error::{Error, Result};
use crate::base::text::{Dialect, is_comment, is_numeric_row};
use crate::base::warning::{Doubt, Unused};

/// No dielectric has a higher index in the optical range; silicon peaks at 6.9.
const HIGHEST_INDEX: f64 = 7.2;
/// Nor has a clear one, between these wavelengths.
const HIGHEST_CLEAR_INDEX: f64 = 4.5;
const CLEAR_RANGE_NM: [f64; 2] = [600.0, 1200.0];
/// Clear means that k is below this share of n.
const CLEAR_LOSS: f64 = 0.02;

/// Where the columns of a table are known from.
#[derive(Clone, Copy, PartialEq)]
enum ColumnOrigin {
    User,
    Layout,
    Header,
    /// Nothing names them: they are taken for the wavelength, n and k.
    Position,
}

struct TableReader<'a> {
    path: &'a Path,
    dialect: Dialect,
    origin: ColumnOrigin,
    /// Those of each block so far.
    blocks: Vec<TableColumns>,
    rows: TableRows,
    unused: Vec<Unused>,
    /// The last line above the data, if it has cells and yet names no columns that we know.
    unread_header: Option<&'a TableLine>,
    is_below_header: bool,
}

/// `given` are the columns, if the user named them.
pub(super) fn read(
    path: &Path,
    source: &str,
    given: Option<&TableColumns>,
) -> Result<OpticalConstants> {
    let text = TableText::of(path, source)?;
    let lines = text.lines.iter().map(|line| line.text.as_bytes());
    let dialect = Dialect::of(lines.filter(|line| is_numeric_row(line)));
    let origin = match (given, &text.columns) {
        (Some(_), _) => ColumnOrigin::User,
        (None, Some(_)) => ColumnOrigin::Layout,
        (None, None) => ColumnOrigin::Header,
    };
    let mut reader = TableReader {
        path,
        dialect,
        origin,
        blocks: given.cloned().or(text.columns).into_iter().collect(),
        rows: TableRows::default(),
        unused: text.unused,
        unread_header: None,
        is_below_header: false,
    };
    for (line, width) in text.lines.iter().zip(widths_below(&text.lines, dialect)) {
        reader.take(line, width)?;
    }
    Ok(reader.finish())
}

/// For each line, the cells of the next row of numbers; nothing for such a row itself.
fn widths_below(lines: &[TableLine], dialect: Dialect) -> Vec<Option<usize>> {
    let mut widths = vec![None; lines.len()];
    let mut width = 0;
    for (line, slot) in lines.iter().zip(&mut widths).rev() {
        let line = line.text.as_bytes();
        if is_numeric_row(line) {
            width = dialect.cells(line).count();
        } else {
            *slot = Some(width);
        }
    }
    widths
}

impl<'a> TableReader<'a> {
    fn take(&mut self, line: &'a TableLine, width_below: Option<usize>) -> Result<()> {
        let row = line.text.as_bytes();
        if let Some(width) = width_below
            && self.take_header(&line.text, width)
        {
            return Ok(());
        }
        if is_comment(row) {
            self.unused.push(Unused::comment(&line.text));
            return Ok(());
        }
        // Under a header of the file's own, a line of words is a damaged row.
        let may_be_title = self.rows.is_empty() && !self.is_below_header;
        if may_be_title && self.dialect.is_heading(row) {
            let has_cells = self.dialect.delimiter.is_some() && self.dialect.cells(row).count() > 1;
            self.unread_header = has_cells.then_some(line);
            self.unused.push(Unused::comment(&line.text));
            return Ok(());
        }
        if self.blocks.is_empty() {
            self.take_by_position(row)?;
        }
        self.is_below_header = false;
        let columns = &self.blocks[self.blocks.len() - 1];
        let added = self.rows.add(row, self.dialect, columns);
        added.map_err(|message| Error::at_line(self.path, line.number, message))
    }

    /// Whether the line names the columns, or their units.
    fn take_header(&mut self, line: &str, width: usize) -> bool {
        if matches!(self.origin, ColumnOrigin::User | ColumnOrigin::Layout) {
            return false;
        }
        if let Some(columns) = self.blocks.last_mut()
            && self.is_below_header
            && take_units(columns, line, self.dialect)
        {
            return true;
        }
        let Some(columns) = columns_named(line, self.dialect, width) else {
            return false;
        };
        if self.is_below_header
            && let Some(earlier) = self.blocks.pop()
        {
            self.unused.push(Unused::comment(&earlier.names.join(" ")));
        }
        self.blocks.push(columns);
        self.is_below_header = true;
        true
    }

    fn take_by_position(&mut self, row: &[u8]) -> Result<()> {
        if let Some(header) = self.unread_header {
            let message = format!(
                "the header `{}` names no wavelength with n or ε; write it like \
                 `wavelength_nm,n,k`, or write the material like table:nm,n,k:PATH",
                header.text
            );
            return Err(Error::at_line(self.path, header.number, message));
        }
        let mut meanings = vec![
            TableColumn::Wavelength(None),
            TableColumn::Value(OpticalPart::N),
        ];
        if self.dialect.cells(row).count() > 2 {
            meanings.push(TableColumn::Value(OpticalPart::K));
        }
        self.blocks.push(TableColumns::numbered(meanings));
        self.origin = ColumnOrigin::Position;
        Ok(())
    }

    fn finish(self) -> OpticalConstants {
        let path = self.path.to_string_lossy().into_owned();
        let mut constants = self.rows.into_constants();
        let has_loss = self
            .blocks
            .iter()
            .flat_map(TableColumns::parts)
            .any(|part| !part.is_real());
        let is_titled_permittivity = self
            .unused
            .iter()
            .any(|title| mentions_permittivity(&title.name));
        let is_doubtful = self.origin == ColumnOrigin::Position
            && (is_titled_permittivity || is_too_high_for_an_index(&constants));
        if let Some(columns) = self.blocks.first()
            && (is_doubtful || columns.is_guess)
        {
            let unit = match columns
                .wavelength_column(0)
                .map(|column| columns.meanings[column])
            {
                Some(TableColumn::Wavelength(Some(unit))) => unit,
                _ => TableUnit::NANOMETRE,
            };
            constants.doubts.push(Doubt::MayBePermittivity {
                path: path.clone(),
                unit: unit.name,
                has_imaginary_part: has_loss,
            });
        }

        constants.unused = self.unused;
        for columns in &self.blocks {
            for (column, meaning) in columns.meanings.iter().enumerate() {
                if *meaning != TableColumn::Skipped {
                    continue;
                }
                if self.origin != ColumnOrigin::Header {
                    let name = format!("column {}", column + 1);
                    constants.unused.push(Unused::new(&name, "it is skipped"));
                    continue;
                }
                let name = &columns.names[column];
                constants.unused.push(Unused::new(
                    name,
                    "it is not among the columns that are read",
                ));
                // ε beside n and k says the same again. A second n, or the only loss, does not.
                let is_rival =
                    suggested_part(name).is_some_and(|part| columns.parts().contains(&part));
                if is_rival || !has_loss {
                    constants.doubts.push(Doubt::UnusedColumn {
                        path: path.clone(),
                        name: name.clone(),
                    });
                }
            }
        }
        constants
    }
}

fn is_too_high_for_an_index(constants: &OpticalConstants) -> bool {
    let rows = constants.n.iter().flat_map(|n| n.rows());
    rows.into_iter().any(|row| {
        let k = constants
            .k
            .as_ref()
            .map_or(0.0, |k| k.at(row.wavelength_nm));
        let is_clear = k < CLEAR_LOSS * row.value
            && (CLEAR_RANGE_NM[0]..CLEAR_RANGE_NM[1]).contains(&row.wavelength_nm);
        // A metal's n may be higher still, but its k then exceeds it.
        (row.value > HIGHEST_INDEX && k < row.value)
            || (is_clear && row.value > HIGHEST_CLEAR_INDEX)
    })
}
