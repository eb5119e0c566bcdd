//! Parses the rows, a block at a time and in parallel.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::layout::{Action, Layout};
use crate::case::limits;
use crate::error::{Error, Result, refuse};
use crate::import::role::Role;
use crate::import::store::Store;
use crate::text::{self, is_blank, is_comment};

const BLOCK: usize = 8 << 20;
const PIECE: usize = 128 << 10;
const LONGEST_LINE: usize = 64 << 20;

/// A text file in blocks of whole lines.
pub(super) struct Blocks<'a> {
    path: &'a Path,
    reader: Box<dyn Read + Send>,
    /// The start of a line that the last block cut.
    carried: Vec<u8>,
    done: usize,
    size: usize,
    pub ended_with_newline: bool,
}

impl<'a> Blocks<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        let size = path.metadata().map_err(Error::reading(path))?.len() as usize;
        Ok(Self {
            path,
            reader: Box::new(text::open(path)?),
            carried: Vec::new(),
            done: 0,
            size,
            ended_with_newline: true,
        })
    }

    /// The next block; empty at the end.
    pub fn next(&mut self) -> Result<Vec<u8>> {
        let mut block = Vec::new();
        self.fill(&mut block)?;
        Ok(block)
    }

    fn fill(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.clear();
        block.append(&mut self.carried);
        while block.len() < LONGEST_LINE {
            block.reserve(BLOCK.min(self.size));
            let read = self.reader.by_ref().take(BLOCK as u64).read_to_end(block).map_err(Error::reading(self.path))?;
            self.done += read;
            if read < BLOCK {
                self.ended_with_newline &= block.last().is_none_or(|byte| b"\r\n\x1a".contains(byte));
                return Ok(());
            }
            // A carriage return at the very end may still be followed by its line feed.
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', block.strip_suffix(b"\r").unwrap_or(block)) {
                self.carried.extend(block.drain(end + 1..));
                return Ok(());
            }
        }
        Err(Error::content(
            self.path,
            format!("a line is longer than the limit of {} MB; this is no column text", LONGEST_LINE >> 20),
        ))
    }
}

#[derive(Default)]
pub(super) struct Body {
    pub store: Store,
    /// The line of each point.
    pub lines: Vec<u32>,
    /// Rows that are NaN throughout, coordinates included.
    pub empty_rows: usize,
    pub last_line: u64,
}

/// The rows of a stretch of a block, with lines counted from its start.
#[derive(Default)]
struct Piece {
    /// Row after row, one value for each key.
    values: Vec<f64>,
    lines: Vec<u32>,
    empty_rows: usize,
    line_count: u32,
    /// What is wrong with the last line counted.
    fault: Option<String>,
}

/// Reads `first` and every later block, while earlier ones are stored and the next is read.
pub(super) fn read(
    blocks: &mut Blocks,
    first: Vec<u8>,
    layout: &Layout,
    lines_before: u64,
    progress: &mut (dyn FnMut(usize, usize) + Send),
) -> Result<Body> {
    let mut body = Body { last_line: lines_before, ..Body::default() };
    let (mut block, mut next, mut parsed) = (first, Vec::new(), Vec::new());
    rayon::scope(|_| {
        loop {
            let store_and_read =
                || body.absorb(std::mem::take(&mut parsed), layout, blocks.path).and_then(|()| blocks.fill(&mut next));
            let (stored, pieces) = rayon::join(store_and_read, || {
                split(&block).into_par_iter().with_max_len(1).map(|piece| parse(piece, layout)).collect()
            });
            stored?;
            progress(blocks.done.min(blocks.size), blocks.size);
            if next.is_empty() {
                return body.absorb(pieces, layout, blocks.path);
            }
            parsed = pieces;
            std::mem::swap(&mut block, &mut next);
        }
    })?;
    Ok(body)
}

impl Body {
    fn absorb(&mut self, pieces: Vec<Piece>, layout: &Layout, path: &Path) -> Result<()> {
        for piece in pieces {
            self.lines.extend(piece.lines.iter().map(|line| (self.last_line as u32).saturating_add(*line)));
            self.last_line += u64::from(piece.line_count);
            self.empty_rows += piece.empty_rows;
            if let Some(message) = piece.fault {
                return Err(Error::at_line(path, self.last_line, message));
            }
            if self.lines.len() > limits::POINTS {
                refuse!(Limit: "{} has more than the limit of {} points; export a coarser or smaller grid", path.display(), limits::POINTS);
            }
            for (slot, key) in layout.keys.iter().enumerate() {
                self.store.push(*key, piece.values.chunks_exact(layout.keys.len()).map(|row| row[slot]))?;
            }
        }
        Ok(())
    }
}

fn split(mut block: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while !block.is_empty() {
        let end = block
            .get(PIECE..)
            .and_then(|rest| memchr::memchr(b'\n', rest))
            .map_or(block.len(), |offset| PIECE + offset + 1);
        pieces.extend(block.split_off(..end));
    }
    pieces
}

fn parse(text: &[u8], layout: &Layout) -> Piece {
    let mut piece = Piece { values: Vec::with_capacity(text.len() / 8), ..Piece::default() };
    let coordinates: Vec<usize> =
        (0..layout.keys.len()).filter(|slot| matches!(layout.keys[*slot].role, Role::Position(_))).collect();
    for line in text::lines(text) {
        piece.line_count += 1;
        if is_comment(line) || is_blank(line) {
            continue;
        }
        let start = piece.values.len();
        piece.fault = parse_row(line, layout, &mut piece.values).err();
        let row = &piece.values[start..];
        if piece.fault.is_some() {
            break;
        } else if coordinates.iter().all(|slot| row[*slot].is_finite()) {
            piece.lines.push(piece.line_count);
        } else if coordinates.iter().all(|slot| row[*slot].is_nan())
            && row.iter().all(|value| value.is_nan() || *value == 0.0)
        {
            piece.values.truncate(start);
            piece.empty_rows += 1;
        } else {
            piece.fault = Some("a coordinate is NaN or infinite; correct it or remove the row".to_owned());
            break;
        }
    }
    piece
}

#[inline]
fn parse_row(line: &[u8], layout: &Layout, values: &mut Vec<f64>) -> Result<(), String> {
    let (dialect, mut count) = (layout.dialect, 0);
    let wrong_count = || {
        let (found, expected) = (dialect.cells(line).count(), layout.actions.len());
        let cause = if found < expected {
            "the row is incomplete, or the file truncated"
        } else {
            "check the delimiter and the decimal mark"
        };
        format!("{found} values where the header names {expected}: {cause}")
    };
    for cell in dialect.cells(line) {
        let action = *layout.actions.get(count).ok_or_else(wrong_count)?;
        count += 1;
        if matches!(action, Action::Ignore) {
            continue;
        }
        match (action, dialect.complex(cell)) {
            (Action::Complex(factor), Some(value)) => values.extend([value.re * factor, value.im * factor]),
            (Action::Real(factor), Some(value)) if value.im == 0.0 => values.push(value.re * factor),
            (Action::Constant(first), Some(value)) if value.re.is_nan() || (value.re / first - 1.0).abs() < 1e-9 => (),
            (Action::Constant(first), Some(value)) => {
                return Err(format!(
                    "the wavelength column changes from {first} to {}; export one wavelength in each file",
                    value.re
                ));
            }
            (_, Some(_)) => {
                return Err(format!(
                    "`{}` is complex where a real value belongs; check the header",
                    text::decode(cell)
                ));
            }
            (_, None) if dialect.cells(line).count() != layout.actions.len() => return Err(wrong_count()),
            (_, None) => return Err(dialect.complaint(cell)),
        }
    }
    if count == layout.actions.len() { Ok(()) } else { Err(wrong_count()) }
}
