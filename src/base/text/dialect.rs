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
    /// Whether a run of tabs only aligns the columns, and leaves no cell empty.
    pub aligns_with_tabs: bool,
}

impl Dialect {
    /// The dialect of `rows`, which all hold numbers.
    pub fn of<'a>(rows: impl Iterator<Item = &'a [u8]> + Clone) -> Self {
        let first = rows.clone().next().unwrap_or_default().trim_ascii();
        let delimiter = delimiter_of(first);
        // Unless commas part the cells, they are decimal marks. If there are points too, the mark of
        // most rows counts, so that the odd row gets the blame.
        let rows_with = |mark: u8| rows.clone().filter(|row| row.contains(&mark)).count();
        let decimal_comma = delimiter != Some(b',') && rows_with(b',') >= rows_with(b'.').max(1);
        let plain = Self {
            delimiter,
            decimal_comma,
            aligns_with_tabs: false,
        };
        let aligned = plain.aligned();
        let is_even = |dialect: Self| {
            let width = dialect.cells(first).count();
            rows.clone().all(|row| dialect.cells(row).count() == width)
        };
        if aligned != plain && !is_even(plain) && is_even(aligned) {
            return aligned;
        }
        plain
    }

    /// The same, with a run of tabs as one delimiter.
    pub fn aligned(self) -> Self {
        Self {
            aligns_with_tabs: self.delimiter == Some(b'\t'),
            ..self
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

    /// How many empty cells end a line.
    pub fn empty_cells_at_end(self, line: &[u8]) -> usize {
        let is_delimiter = |byte: &&u8| Some(**byte) == self.delimiter;
        let end = line
            .iter()
            .rev()
            .take_while(|byte| byte.is_ascii_whitespace() || is_delimiter(byte));
        end.filter(is_delimiter).count()
    }

    /// The cells of a line, with as many of the empty ones at its end as make `width`.
    pub fn cells_up_to(self, line: &[u8], width: usize) -> Vec<&[u8]> {
        let mut cells: Vec<&[u8]> = self.cells(line).collect();
        if (cells.len()..=cells.len() + self.empty_cells_at_end(line)).contains(&width) {
            cells.resize(width, b"");
        }
        cells
    }

    /// Whether a line is words, as a footer is, and cannot be a damaged row.
    pub fn is_prose(self, line: &[u8]) -> bool {
        let first = decode(self.cells(line).next().unwrap_or_default());
        let starts_with_word =
            first.starts_with(char::is_alphabetic) && self.complex(first.as_bytes()).is_none();
        starts_with_word && !self.is_half_numbers(line)
    }

    /// Takes the first cell off `rest`, with its delimiter.
    #[inline]
    fn take_cell<'a>(self, rest: &mut &'a [u8]) -> Option<&'a [u8]> {
        let skips_tabs = self.delimiter.is_none() || self.aligns_with_tabs;
        let is_space = |byte: &u8| *byte == b' ' || (*byte == b'\t' && skips_tabs);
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
        aligns_with_tabs: false,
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
    let dialect = Dialect::of([line].into_iter()).aligned();
    let is_number = |cell: &&[u8]| {
        parse_complex(cell, false)
            .or_else(|| parse_complex(cell, true))
            .is_some()
    };
    dialect.cells(line).take(2).filter(is_number).count() == 2
}
