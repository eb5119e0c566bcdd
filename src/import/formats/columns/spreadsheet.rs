//! A table with one row for each point, and one column for each quantity.

use std::path::Path;

use num_complex::Complex64;

use super::blocks::Blocks;
use super::body::{self, Body};
use super::frames::{check_global_frame, other_coordinates};
use super::header::{Header, normalised, number};
use super::log;
use super::names::{self, ColumnName};
use super::plan::RowPlan;
use crate::base::error::{Error, Result};
use crate::base::message::{Message, Phrase, message};
use crate::base::text::{self, Line, Table, is_comment};
use crate::base::warning::Doubt;
use crate::import::formats::points::FilePoints;
use crate::import::formats::reader::{Arrays, Numbers, Progress, Reader};
use crate::import::vocabulary::{
    Item, ItemForm, MOST_SETS, ParameterSet, Quantity, RunLog, SetList, SkipReason,
    check_no_whole_vector, check_positions, value_after,
};
use crate::model::case::{LengthUnit, SpectralUnit};

/// Its items are the columns, in their order.
struct Spreadsheet<'a> {
    blocks: Blocks<'a>,
    /// From its first row on.
    first_block: Vec<u8>,
    header: Header,
    /// The line of the names, or else of the first row.
    names_line: u64,
    sets: SetList,
    /// How many parameter sets follow each other down the rows.
    block_count: usize,
    /// The points of each, if the file or its log states them.
    stated_points: Option<usize>,
}

pub(super) fn open(blocks: Blocks, mut first_block: Vec<u8>, header: Header) -> Result<Arrays> {
    let path = blocks.path;
    let table = &header.table;
    if whole_rows(table).next().is_none() {
        let message = "no header with rows of numbers under it; export the file again";
        return Err(Error::content(path, message));
    }
    let mut rows = &first_block[..];
    for _ in 1..table.rows[0].number {
        text::take_line(&mut rows);
    }
    first_block.drain(..first_block.len() - rows.len());

    let names_line = table.header.as_ref().unwrap_or(&table.rows[0]).number;
    let mut sets = SetList::default();
    let items =
        items(&header, &mut sets).map_err(|cause| Error::at_line(path, names_line, cause))?;
    let mut log = RunLog::default();
    if header.profile.has_log {
        log = log::read_beside(path)?;
    }
    Ok(Arrays {
        path,
        profile: header.profile,
        items,
        names_line: Some(names_line),
        length_unit: header.length_unit,
        reader: Box::new(Spreadsheet {
            blocks,
            first_block,
            stated_points: header.stated_points.or(log.points),
            header,
            names_line,
            sets,
            block_count: 1,
        }),
        log,
    })
}

/// Damaged rows are refused later, when all rows are read.
fn whole_rows(table: &Table) -> impl Iterator<Item = &Line> {
    table.rows.iter().filter(|row| row.is_numeric())
}

/// The finite values of one column in the sample of the rows.
fn column_values(table: &Table, column: usize) -> impl Iterator<Item = Complex64> {
    let dialect = table.shape.dialect;
    let cells = whole_rows(table).filter_map(move |row| dialect.cells(row.bytes()).nth(column));
    cells.filter_map(move |cell| dialect.complex(cell).filter(|value| value.is_finite()))
}

/// Each new text after an `@` adds one to `sets`.
fn items(header: &Header, sets: &mut SetList) -> Result<Vec<Item>, String> {
    let table = &header.table;
    let names = match &table.header {
        Some(line) => names::split(line, header.profile.name_syntax, table.shape),
        None => (1..=table.shape.width)
            .map(|number| ColumnName::new(number.to_string()))
            .collect(),
    };
    // A column is complex if any row writes it with an i or a j.
    let mut is_complex = vec![false; names.len()];
    for row in whole_rows(table) {
        for (cell, slot) in table.cells(row).into_iter().zip(&mut is_complex) {
            *slot |= matches!(cell, [.., b'i' | b'j' | b')']);
        }
    }
    let mut items = Vec::new();
    for (column, unit) in table.units_of(names.len())?.into_iter().enumerate() {
        let ColumnName { name, parameters } = &names[column];
        let number = (column + 1).to_string();
        let shown = if name.is_empty() { &number } else { name };
        let is_complex = is_complex[column];
        let mut item = Item::new(shown, name, ItemForm::Column { is_complex }, unit);
        item.set = sets.number_of(parameters);
        if item.role().is_some_and(|role| role.is_whole_vector()) {
            item.set_aside(SkipReason::UNKNOWN_NAME);
        } else if item.holds(Quantity::Index) && counts_rows(table, column) {
            item.set_aside(SkipReason::harmless("it counts the rows"));
        }
        items.push(item);
    }
    Ok(items)
}

/// Whether a column only counts the rows, as pandas writes one named `index`.
fn counts_rows(table: &Table, column: usize) -> bool {
    let first: Vec<f64> = column_values(table, column)
        .take(4)
        .map(|value| value.re)
        .collect();
    first == [0.0, 1.0, 2.0, 3.0] || first == [1.0, 2.0, 3.0, 4.0]
}

impl Spreadsheet<'_> {
    fn fault(&self, cause: impl Phrase) -> Error {
        Error::at_line(self.blocks.path, self.names_line, cause)
    }
}

impl Reader for Spreadsheet<'_> {
    fn fit_roles(&mut self, items: &mut Vec<Item>) -> Result<()> {
        share_positions(items);
        check_columns(items, &self.header).map_err(|cause| self.fault(cause))
    }

    fn parameter_sets(&mut self, items: &mut [Item]) -> Result<Vec<ParameterSet>> {
        let mut sets = std::mem::take(&mut self.sets);
        if let Some(key) = self.header.profile.block_key {
            sets.sets = sets_of_blocks(self.blocks.path, key)?;
            self.block_count = sets.sets.len().max(1);
        }
        let first_value = |column| column_values(&self.header.table, column).next();
        let sets = sets.complete(items, &self.header.stated, &first_value);
        sets.map_err(|cause| self.fault(cause))
    }

    fn read(
        &mut self,
        items: &mut Vec<Item>,
        unit: LengthUnit,
        progress: Progress,
    ) -> Result<Numbers> {
        let path = self.blocks.path;
        let table = &self.header.table;
        let block_rows = self
            .stated_points
            .filter(|rows| *rows > 0 && self.block_count > 1);
        let first_value = |column| column_values(table, column).next();
        let plan = RowPlan::new(items, table.shape.dialect, &first_value, unit, block_rows);
        let first_block = std::mem::take(&mut self.first_block);
        let lines_before = table.rows[0].number - 1;
        let body = body::read(&mut self.blocks, first_block, &plan, lines_before, progress)?;
        if body.lines.is_empty() {
            let message = "no data under the header; export the file again";
            return Err(Error::content(path, message));
        }

        // A point that occurs twice says more than a wrong count, so that is refused first.
        let count = self.check_count(&body);
        let points = FilePoints::listed(
            path,
            body.columns_nm,
            body.lines,
            self.header.profile,
            items,
        )?;
        count?;
        let mut numbers = Numbers::new(points, body.store);
        numbers.has_known_count = self.stated_points.is_some();
        numbers.empty_rows = body.empty_rows;
        if !numbers.has_known_count && !self.blocks.ended_with_newline {
            let line = body.last_line;
            numbers.doubts.push(Doubt::NoLineEnd { line });
        }
        for comment in &body.comments {
            self.header.note(comment);
        }
        if self.header.profile.may_have_local_frame {
            for comment in &self.header.comments {
                check_global_frame(&normalised(comment))
                    .map_err(|cause| Error::content(path, cause))?;
            }
        }
        items.extend(
            self.header
                .comments
                .iter()
                .map(|comment| Item::comment(comment)),
        );
        Ok(numbers)
    }
}

impl Spreadsheet<'_> {
    /// Refuses another number of rows than the file announces.
    fn check_count(&self, body: &Body) -> Result<()> {
        let path = self.blocks.path;
        let stated_rows = match self.stated_points {
            Some(points) => points.saturating_mul(self.block_count),
            None if self.block_count == 1 => return Ok(()),
            None => {
                let message = "the file has several frequencies, and does not say how many \
                               samples each has; export it again";
                return Err(Error::content(path, message));
            }
        };
        let rows = body.rows + body.empty_rows;
        if rows == stated_rows && body.rows.is_multiple_of(body.lines.len()) {
            return Ok(());
        }
        let cause = if rows > stated_rows {
            "rows were added"
        } else {
            "it is truncated"
        };
        let message = format!(
            "the file ends after {rows} points where {stated_rows} are announced: {cause}; \
             export it again"
        );
        Err(Error::at_line(path, body.last_line, message))
    }
}

/// Coordinates that were exported as expressions come again with each parameter set.
fn share_positions(items: &mut [Item]) {
    let mut known = Vec::new();
    for item in items
        .iter_mut()
        .filter(|item| item.holds(Quantity::Position))
    {
        if item.set.is_some() && known.contains(&item.role()) {
            item.set_aside(SkipReason::harmless("it repeats a coordinate"));
        } else {
            item.set = None;
            known.push(item.role());
        }
    }
}

fn check_columns(items: &[Item], header: &Header) -> Result<(), Message> {
    check_no_whole_vector(items)?;
    let has = |axis| {
        items
            .iter()
            .any(|item| item.role() == Some(Quantity::Position.along(axis)))
    };
    if let Some(cause) = other_coordinates(&header.table).filter(|_| !(has(1) && has(2))) {
        return Err(message![cause]);
    }
    if header.table.header.is_some() {
        return check_positions(items, "columns");
    }
    check_positions(items, "columns").map_err(|cause| {
        message![
            "no header names the columns; add one, like `x_nm,y_nm,z_nm,Ex,Ey,Ez,eps`. ",
            "As it is there are ",
            cause
        ]
    })
}

/// One for each comment with `key`, which gives the frequency of the rows below it in Hz.
fn sets_of_blocks(path: &Path, key: &str) -> Result<Vec<ParameterSet>> {
    let mut blocks = Blocks::open(path)?;
    let mut block = Vec::new();
    let mut sets = Vec::new();
    loop {
        blocks.read_into(&mut block)?;
        if block.is_empty() || sets.len() > MOST_SETS {
            return Ok(sets);
        }
        for line in text::lines(&block).filter(|line| is_comment(line)) {
            if let Some(text) = value_after(&normalised(&text::decode(line)), key) {
                sets.push(ParameterSet {
                    wavelength_nm: Some(
                        SpectralUnit::HERTZ.wavelength_nm(number(path, key, text)?),
                    ),
                    ..ParameterSet::default()
                });
            }
        }
    }
}
