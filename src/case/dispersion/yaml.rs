//! Reads the YAML files of the refractiveindex.info database.

use std::path::Path;

use serde::Deserialize;

use super::curve::Curve;
use super::formula::Formula;
use crate::case::LengthUnit;
use crate::error::{Error, Result};
use crate::text::Dialect;

const SPACED: Dialect = Dialect { delimiter: None, decimal_comma: false };

#[derive(Deserialize)]
struct Document {
    #[serde(rename = "DATA", alias = "data", alias = "Data")]
    blocks: Vec<Block>,
}

#[derive(Deserialize)]
struct Block {
    #[serde(rename = "type")]
    kind: String,
    data: Option<String>,
    #[serde(alias = "range")]
    wavelength_range: Option<String>,
    coefficients: Option<String>,
}

/// n and k, each from the first block that gives it.
pub(super) fn read(path: &Path, source: &str) -> Result<(Option<Curve>, Option<Curve>)> {
    let document: Document = serde_saphyr::from_str(source).map_err(|error| {
        let reason = error.to_string();
        let reason = reason.lines().next().unwrap_or_default().trim_start_matches("error: ");
        Error::content(path, format!("not a refractiveindex.info data file ({reason}); it needs a DATA list"))
    })?;
    let (mut n, mut k) = (None, None);
    for block in document.blocks {
        let kind = block.kind.to_lowercase();
        let column = |column, columns| table(path, source, &block, column, columns);
        let (new_n, new_k) = match kind.split_whitespace().collect::<Vec<_>>()[..] {
            ["tabulated", "nk"] => (Some(column(1, 3)?), Some(column(2, 3)?)),
            ["tabulated", "n"] => (Some(column(1, 2)?), None),
            ["tabulated", "k"] => (None, Some(column(1, 2)?)),
            ["formula", number] => {
                (Some(formula(number, &block).map_err(|reason| Error::content(path, reason))?), None)
            }
            _ => {
                let known = "tabulated nk, tabulated n, tabulated k and formula 1 to 9";
                return Err(Error::content(path, format!("unknown data type `{kind}`; the known ones are {known}")));
            }
        };
        (n, k) = (n.or(new_n), k.or(new_k));
    }
    Ok((n, k))
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    text.lines().flat_map(|line| SPACED.cells(line.as_bytes())).map(|cell| SPACED.finite(cell)).collect()
}

fn table(path: &Path, source: &str, block: &Block, column: usize, columns: usize) -> Result<Curve> {
    let mut rows = Vec::new();
    for row in block.data.iter().flat_map(|data| data.lines()).map(str::trim).filter(|row| !row.is_empty()) {
        let fault = |message: String| Error::Content {
            path: path.into(),
            line: source.lines().position(|line| line.trim() == row).map(|index| index as u64 + 1),
            message,
        };
        let values = numbers(row).map_err(fault)?;
        if values.len() != columns || values[0] <= 0.0 {
            return Err(fault(format!(
                "a row of `{}` needs {columns} numbers, the first a positive wavelength; correct it",
                block.kind
            )));
        }
        rows.push((LengthUnit::MICROMETRE.convert(values[0]), values[column]));
    }
    Curve::from_rows(rows)
        .ok_or_else(|| Error::content(path, format!("`{}` has no rows; add them under `data`", block.kind)))
}

fn formula(number: &str, block: &Block) -> Result<Curve, String> {
    let known = number.parse().ok().filter(|number| (1..=9).contains(number));
    let number = known.ok_or_else(|| format!("unknown formula {number}; the known ones are 1 to 9"))?;
    let coefficients = numbers(block.coefficients.as_deref().unwrap_or_default())?;
    match numbers(block.wavelength_range.as_deref().unwrap_or_default())?[..] {
        [least, most] if 0.0 < least && least <= most && !coefficients.is_empty() => {
            let range_nm = [least, most].map(|end| LengthUnit::MICROMETRE.convert(end));
            Ok(Curve::Formula(Formula { number, coefficients, range_nm }))
        }
        _ => Err(format!(
            "formula {number} needs `coefficients` and a `wavelength_range` of two increasing values in µm"
        )),
    }
}
