//! CSV rows whose header comes from the same code as their values.

use std::fmt::Display;

use num_complex::Complex64;

use crate::base::error::Result;
use crate::base::wording::AXIS_NAMES;
use crate::model::case::Vector;
use crate::output::writers::json;

/// Something that is one row of a table.
pub(crate) trait Record {
    fn cells(&self, row: &mut Row) -> Result<()>;
}

impl<P: Record> Record for &P {
    fn cells(&self, row: &mut Row) -> Result<()> {
        P::cells(self, row)
    }
}

/// Takes each cell with its name, and writes the one or the other.
pub(crate) struct Row<'a> {
    bytes: &'a mut Vec<u8>,
    is_header: bool,
}

/// Appends `record`, after the header if it is the first.
pub(crate) fn append(bytes: &mut Vec<u8>, position: usize, record: &impl Record) -> Result<()> {
    if position == 0 {
        append_header(bytes, record)?;
    }
    append_row(bytes, record)
}

pub(crate) fn append_row(bytes: &mut Vec<u8>, record: &impl Record) -> Result<()> {
    Row {
        bytes,
        is_header: false,
    }
    .line(record)
}

pub(crate) fn append_header(bytes: &mut Vec<u8>, record: &impl Record) -> Result<()> {
    Row {
        bytes,
        is_header: true,
    }
    .line(record)
}

impl Row<'_> {
    fn line(mut self, record: &impl Record) -> Result<()> {
        record.cells(&mut self)?;
        // The line ends in place of the last comma.
        self.bytes.pop();
        self.bytes.push(b'\n');
        Ok(())
    }

    fn cell(
        &mut self,
        name: impl Display,
        value: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        if self.is_header {
            self.bytes.extend(name.to_string().bytes());
        } else {
            value(self.bytes)?;
        }
        self.bytes.push(b',');
        Ok(())
    }

    pub fn number(&mut self, name: impl Display, value: impl serde::Serialize) -> Result<()> {
        self.cell(name, |bytes| json::append(bytes, &value))
    }

    /// An empty cell where there is no value.
    pub fn optional(&mut self, name: impl Display, value: Option<f64>) -> Result<()> {
        match value {
            Some(value) => self.number(name, value),
            None => self.text(name, ""),
        }
    }

    pub fn complex(&mut self, name: impl Display, value: Complex64) -> Result<()> {
        self.number(format_args!("{name}_re"), value.re)?;
        self.number(format_args!("{name}_im"), value.im)
    }

    pub fn position(&mut self, point_nm: [f64; 3]) -> Result<()> {
        for (axis, value) in AXIS_NAMES.into_iter().zip(point_nm) {
            self.number(format_args!("{axis}_nm"), value)?;
        }
        Ok(())
    }

    pub fn vector(&mut self, name: &str, vector: &Vector) -> Result<()> {
        for (axis, value) in AXIS_NAMES.into_iter().zip(vector) {
            self.complex(format_args!("{name}{axis}"), *value)?;
        }
        Ok(())
    }

    /// Text stays text: it is quoted where needed, and kept from being a spreadsheet's formula.
    pub fn text(&mut self, name: impl Display, text: &str) -> Result<()> {
        self.cell(name, |bytes| {
            let mut cell = text.replace('"', "\"\"");
            if text.trim_start().starts_with(['=', '+', '-', '@']) {
                cell.insert(0, '\'');
            }
            if text.contains([',', ';', '"', '\t', '\n', '\r']) {
                cell = format!("\"{cell}\"");
            }
            bytes.extend(cell.bytes());
            Ok(())
        })
    }
}
