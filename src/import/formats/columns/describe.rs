//! Describes a file from its header and its first rows.

use std::path::Path;

use num_complex::Complex64;

use super::blocks::Blocks;
use super::header::{Header, number};
use super::names::{self, ColumnName};
use super::preamble::{as_clue, bare_unit};
use crate::base::error::{Error, Result};
use crate::base::message::{Message, message};
use crate::base::text::{self, Dialect, is_comment, is_numeric_row};
use crate::import::formats::contents::ReadRequest;
use crate::import::variables::{keep_wanted, labelling};
use crate::import::vocabulary::sets::{self};
use crate::import::vocabulary::{
    Description, Excuse, FileQuantity, Item, ItemForm, MOST_SETS, ParameterSet, RunLog, SetList,
    check_positions, common_length_unit, value_after,
};
use crate::model::case::SpectralUnit;

/// Rows from which the decimal mark is judged.
const SAMPLE_ROWS: usize = 2000;

/// The first rows of a file.
pub(super) struct RowSample<'a> {
    pub dialect: Dialect,
    /// At least one.
    rows: Vec<&'a [u8]>,
}

impl<'a> RowSample<'a> {
    pub fn of(data: &'a [u8]) -> Option<Self> {
        let rows: Vec<&[u8]> = text::lines(data)
            .filter(|line| is_numeric_row(line))
            .take(SAMPLE_ROWS)
            .collect();
        let dialect = Dialect::of(rows.iter().copied());
        (!rows.is_empty()).then_some(Self { dialect, rows })
    }

    fn width(&self) -> usize {
        self.dialect.cells(self.rows[0]).count()
    }

    /// The finite values of one column.
    pub fn column(&self, cell: usize) -> impl Iterator<Item = Complex64> {
        let value = move |row: &&[u8]| self.dialect.complex(self.dialect.cells(row).nth(cell)?);
        self.rows
            .iter()
            .filter_map(value)
            .filter(|value| value.is_finite())
    }

    /// For each column, whether a row writes it with an i or a j.
    fn complex_columns(&self) -> Vec<bool> {
        let mut is_complex = vec![false; self.width()];
        for row in &self.rows {
            for (cell, slot) in self.dialect.cells(row).zip(&mut is_complex) {
                *slot |= matches!(cell, [.., b'i' | b'j' | b')']);
            }
        }
        is_complex
    }

    /// Whether a column only counts the rows, as pandas writes one named `index`.
    fn counts_rows(&self, cell: usize) -> bool {
        let first: Vec<f64> = self.column(cell).take(4).map(|value| value.re).collect();
        first == [0.0, 1.0, 2.0, 3.0] || first == [1.0, 2.0, 3.0, 4.0]
    }
}

/// Its items are the columns, in their order.
pub(super) fn describe(
    request: ReadRequest,
    header: &Header,
    sample: &RowSample,
) -> Result<Description> {
    let path = request.path;
    let profile = header.profile;
    let fault = |cause: Message| Error::at_line(path, header.names_line, cause);
    let mut list = SetList::default();
    let mut items = items(header, sample, &mut list).map_err(fault)?;
    set_aside_mistaken(&mut items, sample);
    let aliases =
        labelling::apply(&mut items, &request.options.assignments, profile).map_err(fault)?;
    keep_wanted(&mut items, request.options, request.points_may_be).map_err(fault)?;
    share_positions(&mut items);
    labelling::check(&mut items).map_err(fault)?;
    check_columns(&items, header).map_err(fault)?;

    let sets = match profile.block_key {
        Some(key) => sets_of_blocks(path, key)?,
        None => list.sets,
    };
    let first_value = |cell| sample.column(cell).next();
    let sets = sets::complete(&mut items, sets, &header.stated, &first_value).map_err(fault)?;
    Ok(Description {
        profile,
        length_unit: common_length_unit(&items, header.length_unit).map_err(fault)?,
        sets,
        items,
        aliases,
        log: if profile.has_log {
            super::log::read_beside(path)?
        } else {
            RunLog::default()
        },
    })
}

/// Each new text after an `@` adds one to `sets`.
fn items(header: &Header, sample: &RowSample, sets: &mut SetList) -> Result<Vec<Item>, Message> {
    let width = sample.width();
    let names = match &header.names {
        Some(line) => names::split(line, header.profile.name_syntax, sample.dialect, width),
        None => (1..=width)
            .map(|number| ColumnName::new(number.to_string()))
            .collect(),
    };
    let units = units(header, sample.dialect, names.len())?;
    let complex_columns = sample.complex_columns();
    let mut items = Vec::new();
    for (cell, (ColumnName { name, parameters }, unit)) in names.iter().zip(units).enumerate() {
        let is_complex = complex_columns.get(cell) == Some(&true);
        let shown = if name.is_empty() {
            &(cell + 1).to_string()
        } else {
            name
        };
        let mut item = Item::new(shown, name, ItemForm::Column { is_complex }, unit);
        item.set = sets.number_of(parameters);
        items.push(item);
    }
    Ok(items)
}

/// For each of `count` columns, from the row of units.
fn units(header: &Header, dialect: Dialect, count: usize) -> Result<Vec<Option<String>>, Message> {
    let Some(line) = &header.units else {
        return Ok(vec![None; count]);
    };
    let mut units = Vec::new();
    for cell in dialect.cells(line.as_bytes()).map(text::decode) {
        let unit = bare_unit(&cell);
        units.push((!["", "-", "1"].contains(&unit)).then(|| unit.to_owned()));
    }
    // Between spaces, nothing shows which columns have none.
    if units.len() > count || (units.len() < count && dialect.delimiter.is_none()) {
        return Err(message![format!(
            "the row of units has {} entries for {count} columns; write 1 where there is none",
            units.len()
        )]);
    }
    units.resize(count, None);
    Ok(units)
}

/// Names that mean something else in a table.
fn set_aside_mistaken(items: &mut [Item], sample: &RowSample) {
    for (cell, item) in items.iter_mut().enumerate() {
        let Some(label) = item.label() else {
            continue;
        };
        if label.role.is_whole_vector() {
            item.set_aside(Excuse::UNKNOWN_NAME);
        } else if label.quantity() == FileQuantity::Index && sample.counts_rows(cell) {
            item.set_aside(Excuse::harmless("it counts the rows"));
        }
    }
}

/// Coordinates that were exported as expressions come again with each parameter set.
fn share_positions(items: &mut [Item]) {
    let mut known = Vec::new();
    for item in items
        .iter_mut()
        .filter(|item| item.holds(FileQuantity::Position))
    {
        if item.set.is_some() && known.contains(&item.role()) {
            item.set_aside(Excuse::harmless("it repeats a coordinate"));
        } else {
            item.set = None;
            known.push(item.role());
        }
    }
}

fn check_columns(items: &[Item], header: &Header) -> Result<(), Message> {
    labelling::check_no_whole_vector(items)?;
    let has_z = items
        .iter()
        .any(|item| item.role() == Some(FileQuantity::Position.along(2)));
    let has_y = items
        .iter()
        .any(|item| item.role() == Some(FileQuantity::Position.along(1)));
    if header.is_planar && !(has_y && has_z) {
        return Err(message![
            "the points have two coordinates; export x, y and z of a 3D model"
        ]);
    }
    if header.names.is_some() {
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
            if let Some(text) = value_after(&as_clue(&text::decode(line)), key) {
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
