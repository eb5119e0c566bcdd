//! How a table's rows are split into cells, found from the rows themselves.

use num_complex::Complex64;

use super::{decode, parse_complex, parse_real};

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
        let spaced = Self { delimiter: None, decimal_comma: true };
        let delimiter = if let Some(mark) = b";|".iter().find(|mark| first.contains(mark)) {
            Some(*mark)
        } else if !first.contains(&b',')
            || (spaced.cells(first).count() > 1 && spaced.cells(first).all(has_only_decimal_commas))
        {
            (first.contains(&b'\t') && !first.contains(&b' ')).then_some(b'\t')
        } else {
            Some(b',')
        };
        Self { delimiter, decimal_comma: delimiter != Some(b',') && rows.any(|row| row.contains(&b',')) }
    }

    /// The cells of a line, trimmed and unquoted. Empty cells at its end do not count.
    #[inline]
    pub fn cells(self, line: &[u8]) -> impl Iterator<Item = &[u8]> {
        let padding = move |byte: &u8| byte.is_ascii_whitespace() || Some(*byte) == self.delimiter;
        let mut rest = &line[..line.iter().rposition(|byte| !padding(byte)).map_or(0, |last| last + 1)];
        std::iter::from_fn(move || {
            let skipped = |byte: &u8| *byte == b' ' || (*byte == b'\t' && self.delimiter.is_none());
            rest = &rest[rest.iter().position(|byte| !skipped(byte))?..];
            let quoted = if rest[0] == b'"' { memchr::memchr(b'"', &rest[1..]).map_or(0, |end| end + 2) } else { 0 };
            let end = match self.delimiter {
                Some(mark) => memchr::memchr(mark, &rest[quoted..]),
                None => memchr::memchr2(b' ', b'\t', &rest[quoted..]),
            };
            let (cell, after) = rest.split_at(end.map_or(rest.len(), |end| quoted + end));
            rest = after.get(1..).unwrap_or_default();
            Some(match cell.trim_ascii() {
                [b'"', inner @ .., b'"'] => inner.trim_ascii(),
                cell => cell,
            })
        })
    }

    /// The names in a header line. Between spaces, a unit in brackets stays with its name.
    pub fn names(self, line: &[u8]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for cell in self.cells(line).map(decode) {
            match names.last_mut() {
                Some(name) if self.delimiter.is_none() && cell.starts_with(['(', '[']) => *name += &cell,
                _ => names.push(cell.trim().to_owned()),
            }
        }
        names
    }

    /// Whether a line above the data is a title or a header. If half of its cells are numbers it
    /// is a damaged row, which must not be passed over.
    pub fn is_heading(self, line: &[u8]) -> bool {
        is_comment(line)
            || 2 * self.cells(line).filter(|cell| self.complex(cell).is_some()).count()
                < self.cells(line).count().max(1)
    }

    #[inline]
    pub fn complex(self, cell: &[u8]) -> Option<Complex64> {
        parse_complex(cell, self.decimal_comma)
    }

    /// A finite real number, or the reason why the cell is none.
    pub fn finite(self, cell: &[u8]) -> Result<f64, String> {
        parse_real(cell, self.decimal_comma).filter(|value| value.is_finite()).ok_or_else(|| self.complaint(cell))
    }

    /// Why `cell` is no usable number, and what to do.
    pub fn complaint(self, cell: &[u8]) -> String {
        let text: String = decode(cell).chars().take(40).collect();
        if text.is_empty() {
            "a cell is empty; fill it in or remove the row".to_owned()
        } else if text.contains(',') || (self.decimal_comma && text.contains('.')) {
            format!("`{text}` is ambiguous; use one decimal mark throughout, and no thousands separators")
        } else {
            format!("`{}` is not a finite number; correct it or remove the row", text.escape_debug())
        }
    }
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
        rest => rest.starts_with(b"%") || rest.starts_with(b"//"),
    }
}

/// `#N/A`, `#DIV/0!` and their like, after the `#`: a damaged row, and no comment.
fn is_spreadsheet_error(rest: &[u8]) -> bool {
    let cell = rest.split(|byte| b" \t,;|\"".contains(byte)).next().unwrap_or_default();
    let is_shouted = cell.first().is_some_and(u8::is_ascii_uppercase) && !cell.iter().any(u8::is_ascii_lowercase);
    is_shouted && (matches!(cell.last(), Some(b'!' | b'?')) || cell.starts_with(b"N/") || cell == b"NV")
}

/// Whether a line starts with two numbers, which a title or a header does not.
pub(crate) fn is_numeric_row(line: &[u8]) -> bool {
    let dialect = Dialect::of([line].into_iter());
    let is_number = |cell: &&[u8]| parse_complex(cell, false).or_else(|| parse_complex(cell, true)).is_some();
    dialect.cells(line).take(2).filter(is_number).count() == 2
}

/// Splits `x (nm)`, `x [nm]`, `x_nm`, `x/nm` and `x, nm` where `is_unit` accepts the second part.
/// The name comes back in lower case.
pub(crate) fn name_and_unit(header: &str, is_unit: impl Fn(&str) -> bool) -> (String, Option<String>) {
    let header = header.trim();
    let bracketed = header.ends_with([')', ']']);
    let body = header.strip_suffix([')', ']']).unwrap_or(header);
    let split = if bracketed { body.rsplit_once(['(', '[']) } else { body.rsplit_once(['_', '/', ',', ' ']) };
    match split {
        Some((name, unit)) if is_unit(unit.trim()) => {
            (name.trim_end_matches([' ', ',', '_', '/']).to_lowercase(), Some(unit.trim().to_owned()))
        }
        _ => (header.to_lowercase(), None),
    }
}
