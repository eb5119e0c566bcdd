//! Parses the rows, a block at a time and in parallel.

use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;

use super::blocks::Blocks;
use super::plan::{CellAction, RowPlan};
use crate::base::error::{Error, Result, refuse_past_limit};
use crate::base::text::{self, is_blank, is_comment};
use crate::import::formats::reader::Progress;
use crate::import::formats::store::{ColumnKey, Store};
use crate::import::vocabulary::{Quantity, Subscript, check_constant};
use crate::model::case::limits;

/// Bytes parsed by one task, which fit a core's cache.
const PIECE: usize = 128 << 10;
/// A number seldom takes fewer bytes of text, so a piece's values seldom need more room.
const BYTES_PER_NUMBER: usize = 8;
/// Comments among the rows that are kept, to be listed.
const MOST_COMMENTS: usize = 100;

/// Everything under the header.
#[derive(Default)]
pub(super) struct Body {
    pub store: Store,
    pub columns_nm: [Vec<f64>; 3],
    /// Rows with coordinates, of every block.
    pub rows: usize,
    /// Each once.
    pub comments: Vec<String>,
    /// The line of each point.
    pub lines: Vec<u32>,
    /// Rows that are NaN throughout, coordinates included.
    pub empty_rows: usize,
    pub last_line: u64,
    /// The first line of words under the latest row.
    footer: Option<Footer>,
}

/// A line of words. It is a footer unless a row follows it.
struct Footer {
    line: u64,
    /// What is wrong with it as a row.
    fault: String,
}

/// The rows of a stretch of a block, with lines counted from its start.
#[derive(Default)]
struct Piece {
    /// Row after row, one value for each key.
    values: Vec<f64>,
    lines: Vec<u32>,
    comments: Vec<String>,
    empty_rows: usize,
    line_count: u32,
    /// What is wrong with the last line counted.
    fault: Option<String>,
    footer: Option<Footer>,
}

/// Reads `first_block` and every later one. While one block is parsed, the one before it is stored
/// and the one after it is read.
pub(super) fn read(
    blocks: &mut Blocks,
    first_block: Vec<u8>,
    plan: &RowPlan,
    lines_before: u64,
    progress: Progress,
) -> Result<Body> {
    let path = blocks.path;
    let mut body = Body {
        last_line: lines_before,
        ..Body::default()
    };
    let mut block = first_block;
    let mut next_block = Vec::new();
    let mut earlier_pieces = Vec::new();
    // The scope moves the whole loop into the pool, so that its memory stays with one thread.
    rayon::scope(|_| {
        loop {
            let store_and_read = || {
                body.absorb(std::mem::take(&mut earlier_pieces), plan, path)?;
                blocks.read_into(&mut next_block)
            };
            let (stored, pieces) = rayon::join(store_and_read, || parse_block(&block, plan));
            stored?;
            progress(blocks.position(), blocks.file_size);
            if next_block.is_empty() {
                return body.absorb(pieces, plan, path);
            }
            earlier_pieces = pieces;
            std::mem::swap(&mut block, &mut next_block);
        }
    })?;
    Ok(body)
}

impl Body {
    fn absorb(&mut self, pieces: Vec<Piece>, plan: &RowPlan, path: &Path) -> Result<()> {
        for piece in pieces {
            if let Some(footer) = self.footer.take_if(|_| !piece.lines.is_empty()) {
                return Err(Error::at_line(path, footer.line, footer.fault));
            }
            // A piece may hold the end of one frequency's block and the start of the next.
            let block_rows = plan.block_rows.unwrap_or(usize::MAX);
            let mut start = 0;
            while start < piece.lines.len() {
                let end = piece
                    .lines
                    .len()
                    .min(start.saturating_add(block_rows - self.rows % block_rows));
                self.absorb_rows(&piece, start..end, plan, path)?;
                start = end;
            }
            if let Some(mut footer) = piece.footer {
                footer.line += self.last_line;
                self.footer.get_or_insert(footer);
            }
            self.last_line += u64::from(piece.line_count);
            self.empty_rows += piece.empty_rows;
            if let Some(message) = piece.fault {
                return Err(Error::at_line(path, self.last_line, message));
            }
            if self.lines.len() > limits::POINTS {
                refuse_past_limit!(
                    "{} has more than the limit of {} points; export a coarser or smaller grid",
                    path.display(),
                    limits::POINTS
                );
            }
            for comment in piece.comments {
                if self.comments.len() < MOST_COMMENTS && !self.comments.contains(&comment) {
                    self.comments.push(comment);
                }
            }
        }
        Ok(())
    }

    /// Takes some `rows` of a piece, which lie in one block.
    fn absorb_rows(
        &mut self,
        piece: &Piece,
        rows: Range<usize>,
        plan: &RowPlan,
        path: &Path,
    ) -> Result<()> {
        let width = plan.keys.len();
        let values = &piece.values[rows.start * width..rows.end * width];
        let lines_before = self.last_line as u32;
        let lines = piece.lines[rows.clone()]
            .iter()
            .map(|line| lines_before.saturating_add(*line));
        let block = plan.block_rows.map(|block_rows| self.rows / block_rows);
        let is_first_block = block.unwrap_or(0) == 0;
        for (column, key) in plan.keys.iter().enumerate() {
            let values = values.chunks_exact(width).map(|row| row[column]);
            match (key.role.quantity, key.role.subscript) {
                (Quantity::Position, Subscript::Axis(axis)) if is_first_block => {
                    self.columns_nm[axis].extend(values)
                }
                (Quantity::Position, Subscript::Axis(axis)) => {
                    let known = &self.columns_nm[axis][self.rows % self.lines.len()..];
                    if let Some(row) = values.zip(known).position(|(value, known)| value != *known)
                    {
                        let line = self.last_line + u64::from(piece.lines[rows.start + row]);
                        let message = "this block has other points than the first; \
                                       export one request in each file";
                        return Err(Error::at_line(path, line, message));
                    }
                }
                _ => self.store.push(
                    ColumnKey {
                        set: block.or(key.set),
                        ..*key
                    },
                    values,
                )?,
            }
        }
        if is_first_block {
            self.lines.extend(lines);
        }
        self.rows += rows.len();
        Ok(())
    }
}

fn parse_block(block: &[u8], plan: &RowPlan) -> Vec<Piece> {
    // Each piece runs on to the end of its line.
    let mut texts = Vec::new();
    let mut rest = block;
    while !rest.is_empty() {
        let beyond = rest.get(PIECE..).unwrap_or_default();
        let length = match memchr::memchr(b'\n', beyond) {
            Some(offset) => PIECE + offset + 1,
            None => rest.len(),
        };
        texts.push(&rest[..length]);
        rest = &rest[length..];
    }
    texts
        .into_par_iter()
        .with_max_len(1)
        .map(|text| parse_piece(text, plan))
        .collect()
}

fn parse_piece(text: &[u8], plan: &RowPlan) -> Piece {
    let is_coordinate = |column: &usize| plan.keys[*column].role.quantity == Quantity::Position;
    let coordinates: Vec<usize> = (0..plan.keys.len()).filter(is_coordinate).collect();
    let mut piece = Piece::default();
    piece.values.reserve(text.len() / BYTES_PER_NUMBER);
    for line in text::lines(text) {
        piece.line_count += 1;
        if is_comment(line) {
            piece.comments.push(text::decode(line).into_owned());
            continue;
        }
        if is_blank(line) {
            continue;
        }
        let values_before = piece.values.len();
        match (piece.add_row(line, plan, &coordinates), piece.footer.take()) {
            (Ok(()), None) => (),
            (Err(fault), earlier) if plan.dialect.is_prose(line) => {
                piece.values.truncate(values_before);
                piece.comments.push(text::decode(line).into_owned());
                let line = piece.line_count.into();
                piece.footer = earlier.or(Some(Footer { line, fault }));
            }
            (_, Some(words)) => {
                piece.line_count = words.line as u32;
                piece.fault = Some(words.fault);
                break;
            }
            (Err(fault), None) => {
                piece.fault = Some(fault);
                break;
            }
        }
    }
    piece
}

impl Piece {
    #[inline]
    fn add_row(
        &mut self,
        line: &[u8],
        plan: &RowPlan,
        coordinates: &[usize],
    ) -> Result<(), String> {
        let start = self.values.len();
        parse_cells(line, plan, &mut self.values)?;
        let row = &self.values[start..];
        if coordinates.iter().all(|column| row[*column].is_finite()) {
            self.lines.push(self.line_count);
            return Ok(());
        }
        // A complex cell that reads `NaN` has an imaginary part of 0.
        let is_empty = coordinates.iter().all(|column| row[*column].is_nan())
            && row.iter().all(|value| value.is_nan() || *value == 0.0);
        if !is_empty {
            return Err("a coordinate is NaN or infinite; correct it or remove the row".to_owned());
        }
        self.values.truncate(start);
        self.empty_rows += 1;
        Ok(())
    }
}

/// Appends one value for each key of the plan.
#[inline]
pub(super) fn parse_cells(
    line: &[u8],
    plan: &RowPlan,
    values: &mut Vec<f64>,
) -> Result<(), String> {
    let dialect = plan.dialect;
    let mut actions = plan.actions.iter();
    for cell in dialect.cells(line) {
        let action = match actions.next() {
            Some(CellAction::Ignore) => continue,
            Some(action) => *action,
            None => return Err(wrong_count(line, plan)),
        };
        let Some(value) = dialect.complex(cell) else {
            // A wrong count is the likelier cause, if the row has one.
            if dialect.cells(line).count() != plan.actions.len() {
                return Err(wrong_count(line, plan));
            }
            return Err(dialect.complaint(cell));
        };
        match action {
            CellAction::Complex { factor } => values.extend([value.re * factor, value.im * factor]),
            CellAction::Real { factor } if value.im == 0.0 => values.push(value.re * factor),
            CellAction::Real { .. } => {
                return Err(format!(
                    "`{}` is complex where a real value belongs; check the header",
                    text::decode(cell)
                ));
            }
            CellAction::Constant { first, quantity } => check_constant(value, first, quantity)?,
            CellAction::Ignore => (),
        }
    }
    // Columns that are not used may be empty to the end of the row.
    let missing = actions.as_slice();
    let is_unused = |action: &CellAction| matches!(action, CellAction::Ignore);
    if missing.is_empty()
        || (missing.iter().all(is_unused) && missing.len() <= dialect.empty_cells_at_end(line))
    {
        return Ok(());
    }
    Err(wrong_count(line, plan))
}

fn wrong_count(line: &[u8], plan: &RowPlan) -> String {
    let found = plan.dialect.cells(line).count();
    let expected = plan.actions.len();
    let cause = if found < expected {
        "the row is incomplete, or the file truncated"
    } else {
        "check the delimiter and the decimal mark"
    };
    format!("{found} values where the header names {expected}: {cause}")
}
