//! Reads a table of n and k, or of ε, in one block or in one block for each part.

use std::path::Path;

use super::columns::{Arithmetic, OpticalPart, TableColumn, TableColumns, TableUnit};
use super::constant::OpticalConstants;
use super::headings::{
    MaterialHeadings, columns_named, is_marked_real, mentions_permittivity, suggested_part,
    with_units,
};
use super::layouts::TableText;
use super::rows::TableRows;
use crate::base::error::{Error, Result};
use crate::base::text::Table;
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
    /// The user or the layout.
    Stated,
    Header,
    /// Nothing names them: they are taken for the wavelength, n and k.
    Position,
}

struct TableReader<'a> {
    path: &'a Path,
    origin: ColumnOrigin,
    /// Those of each block so far.
    blocks: Vec<TableColumns>,
    rows: TableRows,
    unused: Vec<Unused>,
}

/// `given` are the columns, if the user named them.
pub(super) fn read(
    path: &Path,
    source: &str,
    given: Option<&TableColumns>,
) -> Result<OpticalConstants> {
    let text = TableText::of(path, source)?;
    let stated = given.cloned().or(text.columns);
    let are_stated = stated.is_some();
    let mut reader = TableReader {
        path,
        origin: if are_stated {
            ColumnOrigin::Stated
        } else {
            ColumnOrigin::Header
        },
        blocks: Vec::new(),
        rows: TableRows::default(),
        unused: text.unused,
    };
    for block in Table::read_blocks(&text.lines, &MaterialHeadings { are_stated }) {
        reader.add_block(&block, stated.clone())?;
    }
    reader
        .rows
        .check_loss()
        .map_err(|cause| Error::content(path, cause))?;
    Ok(reader.finish())
}

impl TableReader<'_> {
    fn add_block(&mut self, table: &Table, stated: Option<TableColumns>) -> Result<()> {
        for note in table.notes.iter().chain(&table.comments) {
            self.unused.push(Unused::comment(&note.text));
        }
        if table.rows.is_empty() {
            return Ok(());
        }
        let header = table.header.as_ref();
        let mut named = header.and_then(|header| columns_named(header, table.shape));
        if let Some(units) = &table.units {
            named = named.and_then(|columns| with_units(columns, units));
        }
        if let (Some(columns), Some(header)) = (&mut named, header) {
            read_arithmetic(columns)
                .map_err(|cause| Error::at_line(self.path, header.number, cause))?;
        }
        table
            .check_row_count()
            .map_err(|cause| Error::content(self.path, cause))?;
        let columns = match stated.or(named) {
            Some(columns) => columns,
            None => self.columns_by_position(table)?,
        };
        for row in &table.rows {
            let added = self.rows.add(row.bytes(), table.shape.dialect, &columns);
            added.map_err(|message| Error::at_line(self.path, row.number, message))?;
        }
        self.blocks.push(columns);
        Ok(())
    }

    fn columns_by_position(&mut self, table: &Table) -> Result<TableColumns> {
        // A last title that has cells is a header, whose names may mean anything.
        if let Some(title) = table.notes.iter().rfind(|note| !note.is_comment())
            && table.shape.dialect.delimiter.is_some()
            && table.cells(title).len() > 1
        {
            let message = format!(
                "the header `{}` names no wavelength with n or ε; write it like \
                 `wavelength_nm,n,k`, or write the material like table:nm,n,k:PATH",
                title.text
            );
            return Err(Error::at_line(self.path, title.number, message));
        }
        let mut meanings = vec![
            TableColumn::Wavelength(None),
            TableColumn::Value(OpticalPart::N),
        ];
        if table.cells(&table.rows[0]).len() > 2 {
            meanings.push(TableColumn::Value(OpticalPart::K));
        }
        self.origin = ColumnOrigin::Position;
        Ok(TableColumns::numbered(meanings))
    }

    /// Of a loss that may have been lost, and of wavelengths that repeat.
    fn doubts_of_rows(&self, has_loss: bool) -> Vec<Doubt> {
        let path = self.path.to_string_lossy().into_owned();
        let mut doubts = Vec::new();
        let named = self
            .blocks
            .iter()
            .flat_map(|columns| columns.names.iter().zip(&columns.meanings));
        let mut used = named.filter(|(_, meaning)| meaning.part().is_some());
        if let Some((name, _)) = used.find(|(name, _)| is_marked_real(name))
            && !has_loss
        {
            doubts.push(Doubt::RealPartAlone {
                path: path.clone(),
                name: name.clone(),
            });
        }
        let wavelengths_nm = self.rows.repeats_nm();
        if !wavelengths_nm.is_empty() {
            doubts.push(Doubt::RepeatedWavelengths {
                path,
                wavelengths_nm,
            });
        }
        doubts
    }

    fn finish(mut self) -> OpticalConstants {
        let path = self.path.to_string_lossy().into_owned();
        let mut parts = self.blocks.iter().flat_map(TableColumns::parts);
        let has_loss = self.rows.has_complex_cells() || parts.any(|part| !part.is_real());
        let doubts = self.doubts_of_rows(has_loss);
        if self.rows.empty_rows > 0 {
            let rows = format!("{} of the rows", self.rows.empty_rows);
            self.unused.push(Unused::new(&rows, "their values are NaN"));
        }
        let mut constants = self.rows.into_constants();
        constants.doubts = doubts;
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

/// Of each column that is used.
fn read_arithmetic(columns: &mut TableColumns) -> Result<(), String> {
    for (name, meaning) in columns.names.iter().zip(&columns.meanings) {
        columns.arithmetic.push(match meaning {
            TableColumn::Value(_) => Arithmetic::of(name)?,
            _ => Arithmetic::Plain,
        });
    }
    Ok(())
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
