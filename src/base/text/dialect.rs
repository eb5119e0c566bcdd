//! How a table's rows are split into cells, found from the rows themselves.

use num_complex::Complex64;

use super::encoding::decode;
use super::number::{parse_complex, parse_real};

/// Characters of a faulty cell that its message shows.
const SHOWN_CHARACTERS: usize = 40;

/// A table's delimiter and decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dialect {
    /// `None` for runs of spaces and tabs.
    pub delimiter: Option<u8>,
    pub decimal_comma: bool,
}

impl Dialect {
    /// The dialect of `rows`, which all hold numbers.
    pub fn of<'a>(mut rows: impl Iterator<Item = &'a [u8]> + Clone) -> Self {
        let first = rows.clone().next().unwrap_or_default().trim_ascii();
        let delimiter = delimiter_of(first);
        // Unless commas part the cells, any comma is a decimal mark.
        let decimal_comma = delimiter != Some(b',') && rows.any(|row| row.contains(&b','));
        Self {
            delimiter,
            decimal_comma,
        }
    }

    /// The cells of a line, trimmed and unquoted. Empty cells at its end do not count.
    #[inline]
    pub fn cells(self, line: &[u8]) -> impl Iterator<Item = &[u8]> {
        let is_content = |byte: &u8| !byte.is_ascii_whitespace() && Some(*byte) != self.delimiter;
        let length = line.iter().rposition(is_content).map_or(0, |last| last + 1);
        let mut rest = &line[..length];
        std::iter::from_fn(move || self.take_cell(&mut rest))
    }

    /// Takes the first cell off `rest`, with its delimiter.
    #[inline]
    fn take_cell<'a>(self, rest: &mut &'a [u8]) -> Option<&'a [u8]> {
        let is_space = |byte: &u8| *byte == b' ' || (*byte == b'\t' && self.delimiter.is_none());
        let start = rest.iter().position(|byte| !is_space(byte))?;
        let text = &rest[start..];

        // A delimiter between quotes is part of the cell.
        let mut quoted_length = 0;
        if let [b'"', inside @ ..] = text
            && let Some(inside_length) = memchr::memchr(b'"', inside)
        {
            quoted_length = inside_length + 2;
        }
        let delimiter = match self.delimiter {
            Some(mark) => memchr::memchr(mark, &text[quoted_length..]),
            None => memchr::memchr2(b' ', b'\t', &text[quoted_length..]),
        };
        let end = delimiter.map_or(text.len(), |offset| quoted_length + offset);
        *rest = text.get(end + 1..).unwrap_or_default();
        match text[..end].trim_ascii() {
            [b'"', inner @ .., b'"'] => Some(inner.trim_ascii()),
            cell => Some(cell),
        }
    }

    /// The names in a header line. Between spaces, a unit in brackets stays with its name.
    pub fn names(self, line: &[u8]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for cell in self.cells(line).map(decode) {
            match names.last_mut() {
                Some(name) if self.delimiter.is_none() && cell.starts_with(['(', '[']) => {
                    *name += &cell
                }
                _ => names.push(cell.trim().to_owned()),
            }
        }
        names
    }

    pub fn with_delimiter(self, delimiter: Option<u8>) -> Self {
        Self { delimiter, ..self }
    }

    /// Whether a line is no comment, and at least half of its cells are numbers.
    pub fn is_half_numbers(self, line: &[u8]) -> bool {
        let numbers = self.cells(line).filter_map(|cell| self.complex(cell));
        !is_comment(line) && 2 * numbers.count() >= self.cells(line).count().max(1)
    }

    #[inline]
    pub fn complex(self, cell: &[u8]) -> Option<Complex64> {
        parse_complex(cell, self.decimal_comma)
    }

    /// A finite real number, or the reason why the cell is none.
    pub fn finite(self, cell: &[u8]) -> Result<f64, String> {
        match parse_real(cell, self.decimal_comma) {
            Some(value) if value.is_finite() => Ok(value),
            _ => Err(self.complaint(cell)),
        }
    }

    /// Why `cell` is no usable number, and what to do.
    pub fn complaint(self, cell: &[u8]) -> String {
        let text: String = decode(cell).chars().take(SHOWN_CHARACTERS).collect();
        if text.is_empty() {
            "a cell is empty; fill it in or remove the row".to_owned()
        } else if text.contains(',') || (self.decimal_comma && text.contains('.')) {
            format!(
                "`{text}` is ambiguous; use one decimal mark throughout, \
                 and no thousands separators"
            )
        } else {
            format!(
                "`{}` is not a finite number; correct it or remove the row",
                text.escape_debug()
            )
        }
    }
}

/// What parts the cells of a row of numbers; nothing for spaces.
fn delimiter_of(row: &[u8]) -> Option<u8> {
    for mark in [b';', b'|'] {
        if row.contains(&mark) {
            return Some(mark);
        }
    }
    // In "1,5 2,5" the commas are decimal marks, and in "1, 5, 2" they are not.
    let spaced = Dialect {
        delimiter: None,
        decimal_comma: true,
    };
    let is_spaced =
        || spaced.cells(row).count() > 1 && spaced.cells(row).all(has_only_decimal_commas);
    if row.contains(&b',') && !is_spaced() {
        return Some(b',');
    }
    // Tabs alone can leave a cell empty, which runs of spaces cannot.
    if row.contains(&b'\t') && !row.contains(&b' ') {
        return Some(b'\t');
    }
    None
}

fn has_only_decimal_commas(cell: &[u8]) -> bool {
    !cell.starts_with(b",") && !cell.ends_with(b",") && parse_complex(cell, true).is_some()
}

/// Whether a line holds nothing but spaces and delimiters, as a spreadsheet's empty row does.
pub(crate) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| b" \t,;|\"\x1a".contains(byte))
}

pub(crate) fn is_comment(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    match line.strip_prefix(b"\"").unwrap_or(line) {
        [b'#', rest @ ..] => !is_spreadsheet_error(rest),
        rest => [&b"%"[..], b"//", b"** "]
            .iter()
            .any(|sign| rest.starts_with(sign)),
    }
}

/// `#N/A`, `#DIV/0!` and their like, after the `#`: a damaged row, and no comment.
fn is_spreadsheet_error(rest: &[u8]) -> bool {
    let cell = rest
        .split(|byte| b" \t,;|\"".contains(byte))
        .next()
        .unwrap_or_default();
    let is_shouted = cell.first().is_some_and(u8::is_ascii_uppercase)
        && !cell.iter().any(u8::is_ascii_lowercase);
    is_shouted
        && (matches!(cell.last(), Some(b'!' | b'?')) || cell.starts_with(b"N/") || cell == b"NV")
}

/// Whether a line starts with two numbers, which a title or a header does not.
pub(super) fn is_numeric_row(line: &[u8]) -> bool {
    let dialect = Dialect::of([line].into_iter());
    let is_number = |cell: &&[u8]| {
        parse_complex(cell, false)
            .or_else(|| parse_complex(cell, true))
            .is_some()
    };
    dialect.cells(line).take(2).filter(is_number).count() == 2
}
