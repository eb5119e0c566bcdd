//! The tables of ellipsometers and solvers, which state their columns in ways of their own.

use std::path::Path;

use super::columns::{OpticalPart, TableColumn, TableColumns, TableUnit};
use crate::base::error::{Error, Result};
use crate::base::text::{Line, RowShape};
use crate::base::warning::Unused;

/// A layout shows within this many lines.
const OPENING_LINES: usize = 6;
/// The order of the numbers in the second line of a DDSCAT table, after that of the wavelength.
const DDSCAT_PARTS: [OpticalPart; 4] = [
    OpticalPart::N,
    OpticalPart::K,
    OpticalPart::RealPermittivity,
    OpticalPart::ImaginaryPermittivity,
];

/// A table, less whatever its layout puts around the rows.
pub(super) struct TableText {
    /// None is blank.
    pub lines: Vec<Line>,
    /// If the layout states them.
    pub columns: Option<TableColumns>,
    pub unused: Vec<Unused>,
}

impl TableText {
    pub fn of(path: &Path, source: &str) -> Result<Self> {
        let mut table = Self {
            lines: Line::all(source.as_bytes()).collect(),
            columns: None,
            unused: Vec::new(),
        };
        if table
            .lines
            .iter()
            .any(|line| sopra_fields(line)[0] == "DATA1")
        {
            table.unwrap_sopra(path)?;
            return Ok(table);
        }
        for index in 0..table.lines.len().min(OPENING_LINES) {
            if table.unwrap_woollam(path, index)? || table.unwrap_ddscat(path, index)? {
                break;
            }
        }
        Ok(table)
    }

    /// Removes the lines up to `end`, of which those before `titles` are titles.
    fn remove_opening(&mut self, titles: usize, end: usize) {
        for line in &self.lines[..titles] {
            self.unused.push(Unused::comment(&line.text));
        }
        self.lines.drain(..end);
    }

    /// A title, a unit, and at `place` either `NK` or `E1E2`.
    fn unwrap_woollam(&mut self, path: &Path, index: usize) -> Result<bool> {
        let parts = match bare(&self.lines[index]).to_uppercase().as_str() {
            "NK" => [OpticalPart::N, OpticalPart::K],
            "E1E2" => [
                OpticalPart::RealPermittivity,
                OpticalPart::ImaginaryPermittivity,
            ],
            _ => return Ok(false),
        };
        let Some(above) = self.lines[..index].last() else {
            return Ok(false);
        };
        let Some(unit) = TableUnit::parse(bare(above)) else {
            let message = format!(
                "`{}` is not a unit; a Woollam table has nm, um, Angstroms, eV or 1/cm here",
                bare(above)
            );
            return Err(Error::at_line(path, above.number, message));
        };
        self.columns = Some(three_columns(unit, parts));
        self.remove_opening(index - 1, index + 1);
        Ok(true)
    }

    /// A title, at `place` the numbers of the columns for λ in µm, n, k, ε₁ and ε₂, and a header.
    fn unwrap_ddscat(&mut self, path: &Path, index: usize) -> Result<bool> {
        let line = &self.lines[index];
        let Some((numbers, comment)) = line.text.split_once('=') else {
            return Ok(false);
        };
        let words = numbers
            .split([' ', '\t', ',', ';', '"'])
            .filter(|word| !word.is_empty());
        let numbers: Option<Vec<usize>> = words.map(|word| word.parse().ok()).collect();
        let Some(numbers) = numbers.filter(|numbers| numbers.len() >= 5) else {
            return Ok(false);
        };
        if !comment.to_lowercase().contains("column") {
            return Ok(false);
        }
        let below = &self.lines[index + 1..];
        let header = below.first().filter(|line| !line.is_numeric());
        let width = RowShape::of(below.iter().filter(|line| line.is_numeric())).width;
        let is_index = numbers[1] > 0;
        let stated_unit = header.and_then(|header| {
            let (_, rest) = header.text.split_once(['(', '['])?;
            TableUnit::parse(rest.split_once([')', ']'])?.0)
        });
        let unit = stated_unit.unwrap_or(TableUnit::MICROMETRE);

        let mut wanted = vec![(numbers[0], TableColumn::Wavelength(Some(unit)))];
        for (&number, part) in numbers[1..].iter().zip(DDSCAT_PARTS) {
            if part.is_of_index() == is_index && (number > 0 || part.is_real()) {
                wanted.push((number, TableColumn::Value(part)));
            }
        }
        let mut meanings = vec![TableColumn::Skipped; width];
        for (number, meaning) in wanted {
            if !(1..=width).contains(&number) || meanings[number - 1] != TableColumn::Skipped {
                let message = format!(
                    "column {number} is named twice, or is not among the {width} of the rows; \
                     correct this line"
                );
                return Err(Error::at_line(path, line.number, message));
            }
            meanings[number - 1] = meaning;
        }
        self.columns = Some(TableColumns::numbered(meanings));
        self.remove_opening(index, index + 1 + usize::from(header.is_some()));
        Ok(true)
    }

    /// Records like `DATA1*2*500*4.062*0.218*`, in nm, after one that counts them.
    fn unwrap_sopra(&mut self, path: &Path) -> Result<()> {
        let mut rows = Vec::new();
        let mut stated_rows = None;
        for line in &self.lines {
            match sopra_fields(line)[..] {
                ["DATA1", _, wavelength, n, k] => rows.push(Line {
                    number: line.number,
                    text: format!("{wavelength};{n};{k}"),
                }),
                ["POINTS", count] => stated_rows = count.parse().ok(),
                ["VERSION", _] | ["FORMAT", "1"] | ["EOF"] => (),
                [key, ..] if key.starts_with("DATA") || key == "FORMAT" => {
                    let message = "of Sopra's records only FORMAT*1 and DATA1*number*nm*n*k are \
                                   known; complete this one, or save the data as a plain table";
                    return Err(Error::at_line(path, line.number, message));
                }
                _ => self.unused.push(Unused::comment(&line.text)),
            }
        }
        if let Some(stated) = stated_rows.filter(|stated: &usize| *stated != rows.len()) {
            let message = format!(
                "{} rows where POINTS announces {stated}; the file is truncated, or was edited",
                rows.len()
            );
            return Err(Error::content(path, message));
        }
        self.lines = rows;
        self.columns = Some(three_columns(
            TableUnit::NANOMETRE,
            [OpticalPart::N, OpticalPart::K],
        ));
        Ok(())
    }
}

/// A line that holds one word, without what a spreadsheet puts around it.
fn bare(line: &Line) -> &str {
    line.text.trim_matches([' ', '\t', ',', ';', '"'])
}

fn sopra_fields(line: &Line) -> Vec<&str> {
    let record = bare(line).trim_end_matches('*');
    record.split('*').map(str::trim).collect()
}

fn three_columns(unit: TableUnit, [real, imaginary]: [OpticalPart; 2]) -> TableColumns {
    TableColumns::numbered(vec![
        TableColumn::Wavelength(Some(unit)),
        TableColumn::Value(real),
        TableColumn::Value(imaginary),
    ])
}
