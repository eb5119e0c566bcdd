//! The lines above the rows of numbers, and which of them names the columns.

use crate::base::text::{self, Dialect, is_blank, is_comment, is_numeric_row};
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::Clues;
use crate::model::case::LengthUnit;

/// Within this many lines, a row of numbers may still be a title with the names below it.
const LONGEST_TITLE: usize = 20;

pub(super) struct PreambleLine {
    pub text: String,
    /// The offset of the next line in the block.
    pub end: usize,
}

pub(super) struct Preamble {
    pub lines: Vec<PreambleLine>,
    /// The last line that mentions x, y and z; failing that, the last with a name for each column.
    pub names: Option<usize>,
}

fn mentions(line: &str, axes: &[&str]) -> bool {
    let has_word = |axis: &&str| {
        line.split(|c: char| !c.is_alphanumeric())
            .any(|word| word.eq_ignore_ascii_case(axis))
    };
    axes.iter().all(has_word)
}

/// A spreadsheet may have put the sign inside the quotes of the first cell.
pub(super) fn without_comment_sign(line: &str) -> String {
    let line = line.trim_start_matches(' ');
    match line.strip_prefix('"') {
        Some(quoted) if quoted.starts_with(['%', '#']) => {
            format!("\"{}", quoted.trim_start_matches(['%', '#', ' ']))
        }
        _ => line.trim_start_matches(['%', '#', '/', ' ']).to_owned(),
    }
}

/// As [`Clues`] hold a comment.
pub(super) fn as_clue(line: &str) -> String {
    without_comment_sign(line).to_lowercase().replace('"', "")
}

/// A cell of a row of units, without its brackets.
pub(super) fn bare_unit(cell: &str) -> &str {
    cell.trim_matches(['(', ')', '[', ']', ' '])
}

/// Whether a line has a unit of length and no number but 1, as a row of units has.
fn is_row_of_units(line: &str) -> bool {
    let line = without_comment_sign(line);
    let mut cells = line
        .split([' ', '\t', ',', ';', '|', '"'])
        .map(bare_unit)
        .filter(|cell| !cell.is_empty());
    let is_number =
        |cell: &str| cell != "1" && text::parse_complex(cell.as_bytes(), false).is_some();
    let lengths = cells
        .clone()
        .filter(|cell| cell.parse::<LengthUnit>().is_ok());
    lengths.count() >= 3 && !cells.any(is_number)
}

impl Preamble {
    pub fn of(block: &[u8]) -> Self {
        let mut preamble = Self {
            lines: Vec::new(),
            names: None,
        };
        let mut first_row = None;
        let mut rest = block;
        while let Some(line) = text::take_line(&mut rest) {
            let place = preamble.lines.len();
            let is_row = is_numeric_row(line);
            if is_row && preamble.names.is_some() {
                return preamble;
            }
            let text = text::decode(line).into_owned();
            if mentions(&text, &AXIS_NAMES) {
                preamble.names = Some(place);
            }
            preamble.lines.push(PreambleLine {
                text,
                end: block.len() - rest.len(),
            });
            if is_row {
                first_row.get_or_insert(place);
                if place > LONGEST_TITLE {
                    break;
                }
            }
        }
        if let (None, Some(first_row)) = (preamble.names, first_row) {
            preamble.end_above(first_row);
        }
        preamble
    }

    /// Ends it at a row of numbers, and takes the last line with as many names for the header.
    fn end_above(&mut self, first_row: usize) {
        let row = self.lines[first_row].text.clone();
        let dialect = Dialect::of([row.as_bytes()].into_iter());
        let width = dialect.cells(row.as_bytes()).count();
        self.lines.truncate(first_row);
        self.names = self.lines.iter().rposition(|line| {
            let names = dialect.names(without_comment_sign(&line.text).as_bytes());
            names.len() == width && !is_row_of_units(&line.text)
        });
    }

    /// The first line after `above` that is not blank, if it `fits`.
    fn next_if(&self, above: usize, fits: impl Fn(&str) -> bool) -> Option<usize> {
        let mut below = above + 1..self.lines.len();
        let next = below.find(|index| !is_blank(self.lines[*index].text.as_bytes()))?;
        fits(&self.lines[next].text).then_some(next)
    }

    pub fn units(&self) -> Option<usize> {
        self.next_if(self.names?, is_row_of_units)
    }

    /// The line of dashes under the names, if there is one.
    pub fn underline(&self) -> Option<usize> {
        let is_dashes =
            |text: &str| text.contains("---") && is_blank(text.replace('-', "").as_bytes());
        self.next_if(self.units().or(self.names)?, is_dashes)
    }

    pub fn clues(&self) -> Clues {
        let mut clues = Clues {
            is_underlined: self.underline().is_some(),
            ..Clues::default()
        };
        for line in self
            .lines
            .iter()
            .filter(|line| is_comment(line.text.as_bytes()))
        {
            clues.comments.push(as_clue(&line.text));
        }
        if let Some(names) = self.names {
            clues.names = self.lines[names].text.to_lowercase();
        }
        clues
    }

    /// Whether it names two coordinates, and never three.
    pub fn is_planar(&self) -> bool {
        let any_mentions = |axes: &[&str]| self.lines.iter().any(|line| mentions(&line.text, axes));
        !any_mentions(&AXIS_NAMES) && (any_mentions(&["x", "y"]) || any_mentions(&["r", "z"]))
    }
}
