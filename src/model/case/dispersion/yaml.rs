//! Reads the YAML files of the refractiveindex.info database.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::constant::{OpticalConstant, OpticalConstants, Tabulated};
use super::formula::Formula;
use crate::base::error::{Error, Result};
use crate::base::text::Dialect;
use crate::base::warning::Unused;
use crate::model::case::units::LengthUnit;

const SPACED: Dialect = Dialect {
    delimiter: None,
    decimal_comma: false,
    aligns_with_tabs: false,
};

#[derive(Deserialize)]
struct DataFile {
    #[serde(rename = "DATA", alias = "data", alias = "Data")]
    blocks: Vec<DataBlock>,
}

#[derive(Deserialize)]
struct DataBlock {
    #[serde(rename = "type")]
    kind: String,
    data: Option<String>,
    #[serde(alias = "range")]
    wavelength_range: Option<String>,
    coefficients: Option<String>,
}

/// n and k, each from the first block that gives it.
pub(super) fn read(path: &Path, source: &str) -> Result<OpticalConstants> {
    let file: DataFile = serde_saphyr::from_str(source).map_err(|error| {
        let reason = error.to_string();
        let reason = reason
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("error: ");
        Error::content(
            path,
            format!("not a refractiveindex.info data file ({reason}); it needs a DATA list"),
        )
    })?;
    let mut constants = OpticalConstants::default();
    for (number, block) in (1..).zip(file.blocks) {
        let given = block.constants(path, source)?;
        for (letter, earlier, later) in
            [("n", &constants.n, &given.n), ("k", &constants.k, &given.k)]
        {
            if earlier.is_some() && later.is_some() {
                let name = format!("{letter} of block {number}");
                constants
                    .unused
                    .push(Unused::new(&name, "an earlier block gives it"));
            }
        }
        constants.n = constants.n.or(given.n);
        constants.k = constants.k.or(given.k);
    }
    // The same text has just been read as a mapping.
    let keys: BTreeMap<String, IgnoredAny> = serde_saphyr::from_str(source).unwrap_or_default();
    for key in keys.keys().filter(|key| !key.eq_ignore_ascii_case("data")) {
        constants
            .unused
            .push(Unused::new(key, "it describes the data"));
    }
    Ok(constants)
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let cells = text.lines().flat_map(|line| SPACED.cells(line.as_bytes()));
    cells.map(|cell| SPACED.finite(cell)).collect()
}

impl DataBlock {
    fn constants(&self, path: &Path, source: &str) -> Result<OpticalConstants> {
        let kind = self.kind.to_lowercase();
        let words: Vec<&str> = kind.split_whitespace().collect();
        let mut constants = OpticalConstants::default();
        match words[..] {
            ["tabulated", "nk"] => {
                let rows = self.rows(path, source, 3)?;
                constants.n = column(&rows, 1);
                constants.k = column(&rows, 2);
            }
            ["tabulated", "n"] => constants.n = column(&self.rows(path, source, 2)?, 1),
            ["tabulated", "k"] => constants.k = column(&self.rows(path, source, 2)?, 1),
            ["formula", number] => {
                let formula = self
                    .formula(number)
                    .map_err(|reason| Error::content(path, reason))?;
                constants.n = Some(OpticalConstant::Formula(formula));
            }
            _ => {
                let message = format!(
                    "unknown data type `{kind}`; the known ones are \
                     tabulated nk, tabulated n, tabulated k and formula 1 to 9"
                );
                return Err(Error::content(path, message));
            }
        }
        Ok(constants)
    }

    /// At least one row of `width` numbers, of which the first is the wavelength in nm.
    fn rows(&self, path: &Path, source: &str, width: usize) -> Result<Vec<Vec<f64>>> {
        let mut rows = Vec::new();
        for row in self
            .data
            .as_deref()
            .unwrap_or_default()
            .lines()
            .map(str::trim)
        {
            if row.is_empty() {
                continue;
            }
            // The parser does not say where a value stood, so the row is looked up.
            let fault = |message: String| {
                let index = source.lines().position(|line| line.trim() == row);
                Error::located(path, index.map(|index| index as u64 + 1), message)
            };
            let mut values = numbers(row).map_err(fault)?;
            if values.len() != width || values[0] <= 0.0 {
                return Err(fault(format!(
                    "a row of `{}` needs {width} numbers, the first a positive wavelength; \
                     correct it",
                    self.kind
                )));
            }
            values[0] = LengthUnit::MICROMETRE.convert(values[0]);
            rows.push(values);
        }
        if rows.is_empty() {
            return Err(Error::content(
                path,
                format!("`{}` has no rows; add them under `data`", self.kind),
            ));
        }
        Ok(rows)
    }

    fn formula(&self, number: &str) -> Result<Formula, String> {
        let Ok(number @ 1..=9) = number.parse() else {
            return Err(format!(
                "unknown formula {number}; the known ones are 1 to 9"
            ));
        };
        let coefficients = numbers(self.coefficients.as_deref().unwrap_or_default())?;
        let range_um = numbers(self.wavelength_range.as_deref().unwrap_or_default())?;
        match range_um[..] {
            [least, most] if 0.0 < least && least <= most && !coefficients.is_empty() => {
                let range_nm = [least, most].map(|end| LengthUnit::MICROMETRE.convert(end));
                Ok(Formula {
                    number,
                    coefficients,
                    range_nm,
                })
            }
            _ => Err(format!(
                "formula {number} needs `coefficients` and a `wavelength_range` of two \
                 increasing values in µm"
            )),
        }
    }
}

fn column(rows: &[Vec<f64>], column: usize) -> Option<OpticalConstant> {
    let rows = rows.iter().map(|row| Tabulated {
        wavelength_nm: row[0],
        value: row[column],
    });
    OpticalConstant::from_rows(rows.collect())
}
