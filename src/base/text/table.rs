//! The one reader of text tables, for materials, fields, points and a script's results.
//!
//! It sorts the lines of a table into a header, a row of units, notes, and rows, and finds how the
//! rows are split into cells. It does not know what the columns mean. Each of its users says how to
//! recognise its own header, through [`Headings`], and then gives the names a meaning.

use super::dialect::{Dialect, is_blank, is_comment, is_numeric_row};
use super::encoding::{decode, lines};

/// A title may hold numbers, but the header has to follow within this many rows of them.
const LONGEST_TITLE: usize = 20;
/// How a row of units marks a column that has none.
const NO_UNIT: [&str; 4] = ["", "-", "1", "a.u."];

/// One line of a text, without its end.
#[derive(Clone)]
pub(crate) struct Line {
    /// From 1.
    pub number: u64,
    pub text: String,
}

/// The unit of each column, where it has one.
pub(crate) type Units = Vec<Option<String>>;

/// What a user of the reader knows of its own columns. `shape` is that of the rows below.
pub(crate) trait Headings {
    fn is_header(&self, line: &Line, shape: RowShape) -> bool;

    /// Whether the cells of a line without numbers are the units of the `header` above it.
    fn are_units(&self, header: &Line, units: &Units, shape: RowShape) -> bool;
}

/// How the rows of a table are written.
#[derive(Clone, Copy)]
pub(crate) struct RowShape {
    pub dialect: Dialect,
    /// The number of cells in the first row; 0 if there is none.
    pub width: usize,
}

pub(crate) struct Table {
    pub shape: RowShape,
    pub header: Option<Line>,
    pub units: Option<Units>,
    /// Whether a line of dashes follows the header.
    pub is_underlined: bool,
    /// The titles and comments above the rows.
    pub notes: Vec<Line>,
    /// A line of words among the rows is a damaged row, and is listed here.
    pub rows: Vec<Line>,
    /// The comments among the rows and below them, and any footer.
    pub comments: Vec<Line>,
    /// A number of rows that stands by itself under the header.
    pub stated_rows: Option<usize>,
}

impl Line {
    /// The lines of a text that are not blank.
    pub fn all(text: &[u8]) -> impl Iterator<Item = Self> {
        let filled = (1..).zip(lines(text)).filter(|(_, line)| !is_blank(line));
        filled.map(|(number, line)| Self {
            number,
            text: decode(line).into_owned(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    pub fn is_comment(&self) -> bool {
        is_comment(self.bytes())
    }

    /// Whether it starts with two numbers, which a title or a header does not.
    pub fn is_numeric(&self) -> bool {
        is_numeric_row(self.bytes())
    }

    fn is_dashes(&self) -> bool {
        self.text.contains("---") && is_blank(self.text.replace('-', "").as_bytes())
    }

    /// Its cells as units; nothing if it has a number among them.
    fn as_units(&self, shape: RowShape) -> Option<Units> {
        let text = without_comment_sign(&self.text);
        let split = |dialect: Dialect| dialect.cells(text.as_bytes()).map(decode).collect();
        let mut units = Vec::new();
        for cell in shape.split_to_width(split) {
            let unit = cell.trim_matches(['(', ')', '[', ']', ' ']);
            let has_unit = !NO_UNIT.contains(&unit);
            if has_unit && shape.dialect.complex(unit.as_bytes()).is_some() {
                return None;
            }
            units.push(has_unit.then(|| unit.to_owned()));
        }
        Some(units)
    }
}

/// A spreadsheet may have put the sign inside the quotes of the first cell.
pub(crate) fn without_comment_sign(line: &str) -> String {
    let line = line.trim_start_matches(' ');
    match line.strip_prefix('"') {
        Some(quoted) if quoted.starts_with(['%', '#']) => {
            format!("\"{}", quoted.trim_start_matches(['%', '#', ' ']))
        }
        _ => line.trim_start_matches(['%', '#', '/', ' ']).to_owned(),
    }
}

impl RowShape {
    pub fn of<'a>(rows: impl Iterator<Item = &'a Line> + Clone) -> Self {
        let mut rows = rows.map(Line::bytes);
        let dialect = Dialect::of(rows.clone());
        let width = rows.next().map_or(0, |row| dialect.cells(row).count());
        Self { dialect, width }
    }

    /// The names in a header.
    pub fn names(self, header: &Line) -> Vec<String> {
        let text = without_comment_sign(&header.text);
        let names = self.split_to_width(|dialect| dialect.names(text.as_bytes()));
        // COMSOL pads its headings, which may have single spaces in them.
        let padded = text
            .split("  ")
            .map(str::trim)
            .filter(|name| !name.is_empty());
        if names.len() > self.width && padded.clone().count() == self.width && self.width > 1 {
            return padded.map(str::to_owned).collect();
        }
        names
    }

    /// Splits a line into as many parts as a row has, if any delimiter does that: `numpy.savetxt`
    /// writes its header as it is given, whatever delimits the rows.
    fn split_to_width<T>(self, split: impl Fn(Dialect) -> Vec<T>) -> Vec<T> {
        for delimiter in [self.dialect.delimiter, None, Some(b','), Some(b'\t')] {
            let parts = split(self.dialect.with_delimiter(delimiter));
            if parts.len() == self.width {
                return parts;
            }
        }
        split(self.dialect)
    }

    /// Whether a line above the first whole row is a damaged row, and no title.
    fn is_damaged_row(self, line: &Line) -> bool {
        let cells = self.dialect.cells(line.bytes()).count();
        self.dialect.is_half_numbers(line.bytes()) && 3 * cells >= self.width
    }
}

/// For each line, whether it is surely a row. A table of one column, or with a column of text in
/// front, has no line that starts with two numbers.
fn sure_rows(lines: &[Line]) -> Vec<bool> {
    if lines.iter().any(Line::is_numeric) {
        return lines.iter().map(Line::is_numeric).collect();
    }
    let is_row = |line: &Line| RowShape::of([line].into_iter()).is_damaged_row(line);
    lines.iter().map(is_row).collect()
}

impl Table {
    /// Its header is the last line above the rows that `headings` recognises, if there is one.
    pub fn read(lines: &[Line], headings: &dyn Headings) -> Self {
        Self::with_header(lines, headings, &|line, shape| {
            headings.is_header(line, shape)
        })
    }

    /// Likewise, but failing that it is the last line with a name for each column.
    pub fn read_with_any_names(lines: &[Line], headings: &dyn Headings) -> Self {
        let table = Self::read(lines, headings);
        let Some(first_row) = table.rows.first().filter(|_| table.header.is_none()) else {
            return table;
        };
        Self::with_header(lines, headings, &|line, shape| {
            let text = without_comment_sign(&line.text);
            let is_padded = text.contains("  ") && shape.names(line).len() == shape.width;
            let has_names = is_padded || shape.dialect.names(text.as_bytes()).len() == shape.width;
            line.number < first_row.number && has_names
        })
    }

    /// Several tables in one text, each of which begins with its header.
    pub fn read_blocks(mut lines: &[Line], headings: &dyn Headings) -> Vec<Self> {
        let mut blocks = Vec::new();
        // From the bottom up, since a header is judged by the row below it.
        let mut shape_below = None;
        let mut header = None;
        for (index, line) in lines.iter().enumerate().rev() {
            if line.is_numeric() {
                if let Some(start) = header.take() {
                    blocks.push(Self::read(&lines[start..], headings));
                    lines = &lines[..start];
                }
                shape_below = Some(RowShape::of([line].into_iter()));
            } else if shape_below.is_some_and(|shape| headings.is_header(line, shape)) {
                header = Some(index);
            }
        }
        blocks.push(Self::read(lines, headings));
        blocks.reverse();
        blocks
    }

    fn with_header(
        lines: &[Line],
        headings: &dyn Headings,
        is_header: &dyn Fn(&Line, RowShape) -> bool,
    ) -> Self {
        let is_row = sure_rows(lines);
        let rows: Vec<usize> = (0..lines.len()).filter(|index| is_row[*index]).collect();
        let shape_from = |first: usize| RowShape::of(rows[first..].iter().map(|row| &lines[*row]));

        // The first rows may belong to a title, unless they are as wide as those under the header.
        for first in 0..rows.len().clamp(1, LONGEST_TITLE) {
            let shape = shape_from(first);
            if (0..first).any(|title| shape_from(title).width == shape.width) {
                break;
            }
            let above = &lines[..rows.get(first).copied().unwrap_or(lines.len())];
            let mut header = None;
            for (index, line) in above.iter().enumerate() {
                let is_row_of_units = header.is_some_and(|header: usize| {
                    let units = line.as_units(shape);
                    units.is_some_and(|units| headings.are_units(&above[header], &units, shape))
                });
                // A comment under a complete header may mention the columns too.
                let is_complete = |line: &Line| shape.names(line).len() == shape.width;
                let is_remark = header.is_some_and(|header| {
                    let header = &above[header];
                    line.is_comment()
                        && !header.is_comment()
                        && is_complete(header)
                        && !is_complete(line)
                });
                if !is_row_of_units && !is_remark && !line.is_dashes() && is_header(line, shape) {
                    header = Some(index);
                }
            }
            if header.is_some() {
                return Self::sorted(lines, header, shape, headings);
            }
        }
        Self::sorted(lines, None, shape_from(0), headings)
    }

    /// `header` is the index of its line.
    fn sorted(
        lines: &[Line],
        header: Option<usize>,
        shape: RowShape,
        headings: &dyn Headings,
    ) -> Self {
        let mut table = Self {
            shape,
            header: header.map(|index| lines[index].clone()),
            units: None,
            is_underlined: false,
            notes: lines[..header.unwrap_or(0)].to_vec(),
            rows: Vec::new(),
            comments: Vec::new(),
            stated_rows: None,
        };
        for line in &lines[header.map_or(0, |index| index + 1)..] {
            if table.rows.is_empty() {
                table.add_above_rows(line, headings);
            } else if line.is_comment() {
                table.comments.push(line.clone());
            } else {
                table.rows.push(line.clone());
            }
        }
        let is_row = |line: &Line| !shape.dialect.is_prose(line.bytes());
        if let Some(last) = table.rows.iter().rposition(is_row) {
            table.comments.extend(table.rows.drain(last + 1..));
        }
        table.align_by_header();
        table
    }

    /// The same runs of tabs in every row may be empty columns. They are not if those have no names.
    fn align_by_header(&mut self) {
        let (Some(header), Some(row)) = (&self.header, self.rows.first()) else {
            return;
        };
        let dialect = self.shape.dialect.aligned();
        let width = dialect.cells(row.bytes()).count();
        if width < self.shape.width && dialect.cells(header.bytes()).count() == width {
            self.shape = RowShape { dialect, width };
        }
    }

    /// Refuses another number of rows than is stated.
    pub fn check_row_count(&self) -> Result<(), String> {
        match self.stated_rows {
            Some(stated) if stated != self.rows.len() => Err(format!(
                "there are {} rows where the line under the header announces {stated}; \
                 complete the table, or remove that line",
                self.rows.len()
            )),
            _ => Ok(()),
        }
    }

    /// Adds a line that follows the header, if there is one. It may be the first row.
    fn add_above_rows(&mut self, line: &Line, headings: &dyn Headings) {
        if let Some(header) = &self.header {
            if line.is_dashes() {
                self.is_underlined = true;
                return;
            }
            if let ([only], 2.., None) = (&self.cells(line)[..], self.shape.width, self.stated_rows)
                && let Ok(count) = decode(only).parse()
            {
                self.stated_rows = Some(count);
                return;
            }
            if self.units.is_none()
                && let Some(units) = line.as_units(self.shape)
                && headings.are_units(header, &units, self.shape)
            {
                self.units = Some(units);
                return;
            }
        }
        let is_title =
            self.header.is_none() && !line.is_numeric() && !self.shape.is_damaged_row(line);
        if is_title || line.is_comment() {
            self.notes.push(line.clone());
        } else {
            self.rows.push(line.clone());
        }
    }

    /// The units of `count` columns.
    pub fn units_of(&self, count: usize) -> Result<Units, String> {
        let mut units = self.units.clone().unwrap_or(vec![None; count]);
        // Between spaces, nothing shows which columns have none.
        if units.len() > count || (units.len() < count && self.shape.dialect.delimiter.is_none()) {
            return Err(format!(
                "the row of units has {} entries for {count} columns; write 1 where there is none",
                units.len()
            ));
        }
        units.resize(count, None);
        Ok(units)
    }

    pub fn cells<'a>(&self, row: &'a Line) -> Vec<&'a [u8]> {
        self.shape.dialect.cells(row.bytes()).collect()
    }
}
