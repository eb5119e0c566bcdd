//! Finds the line that names the columns, and what the lines above it say.

use std::path::Path;

use crate::case::LengthUnit;
use crate::error::{Error, Result};
use crate::import::description::Format;
use crate::text::{self, is_blank, is_numeric_row, parse_real};

pub(super) struct Header {
    pub format: Format,
    /// The line of names, without its comment sign, and its number.
    pub names: String,
    pub names_line: u64,
    /// The bytes and the lines before the data.
    pub length: usize,
    pub lines: u64,
    pub length_unit: Option<LengthUnit>,
    pub wavelength_nm: Option<f64>,
    pub host: Option<f64>,
    pub stated_points: Option<usize>,
}

fn mentions(line: &str, axes: &[&str]) -> bool {
    axes.iter().all(|axis| line.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case(axis)))
}

fn without_comment_sign(line: &str) -> String {
    let line = line.trim_start_matches(' ');
    match line.strip_prefix('"') {
        Some(quoted) if quoted.starts_with(['%', '#']) => format!("\"{}", quoted.trim_start_matches(['%', '#', ' '])),
        _ => line.trim_start_matches(['%', '#', '/', ' ']).to_owned(),
    }
}

impl Header {
    /// From the first block of a file.
    pub fn find(path: &Path, block: &[u8]) -> Result<Self> {
        if block.iter().take(4096).any(|byte| *byte == 0) {
            return Err(Error::content(
                path,
                "neither text nor a known binary layout; export column text, .npz, or .mat of version 5 or 7.3",
            ));
        }
        // Each line that is not a row of numbers, with where it ends.
        let (mut above, mut names): (Vec<(String, usize)>, _) = (Vec::new(), None);
        let mut lines = text::lines(block).peekable();
        while let Some(line) = lines.next() {
            if is_numeric_row(line) && (names.is_some() || above.len() > 20) {
                break;
            }
            let end = lines.peek().map_or(block.len(), |next| next.as_ptr().addr() - block.as_ptr().addr());
            let line = text::decode(line).into_owned();
            if mentions(&line, &["x", "y", "z"]) {
                names = Some(above.len());
            }
            above.push((line, end));
        }
        let value = |key: &str| {
            above.iter().filter(|(line, _)| text::is_comment(line.as_bytes())).find_map(|(line, _)| {
                let line = without_comment_sign(line).to_lowercase().replace('"', "");
                let rest = line.strip_prefix(key)?.trim_start_matches(' ');
                (rest.is_empty() || rest.starts_with([':', '=', ',', ';', '\t', '(']))
                    .then(|| rest.trim_matches([':', '=', ',', ';', '\t', ' ']).to_owned())
            })
        };
        let is_comsol =
            value("version").is_some_and(|version| version.contains("comsol")) || value("length unit").is_some();
        if is_comsol && ["grid", "coordinates", "data"].into_iter().any(|section| value(section).is_some()) {
            let message = "this is COMSOL's Grid or Sectionwise layout; in Export > Data set Data format to Spreadsheet, with points on a regular grid";
            return Err(Error::content(path, message));
        }
        let Some(names) = names else {
            let is_planar = above.iter().any(|(line, _)| mentions(line, &["x", "y"]) || mentions(line, &["r", "z"]));
            let message = if is_planar {
                "the points have two coordinates; export x, y and z of a 3D model"
            } else {
                "no header names the columns x, y and z; add one, like `x_nm,y_nm,z_nm,Ex,Ey,Ez,eps`"
            };
            return Err(Error::content(path, message));
        };
        let is_rule = |line: &str| line.contains("---") && is_blank(line.replace('-', "").as_bytes());
        let rule = (names + 1..above.len())
            .find(|index| !is_blank(above[*index].0.as_bytes()))
            .filter(|index| is_rule(&above[*index].0));
        let lower = above[names].0.to_lowercase();
        let format = match () {
            () if is_comsol || lower.contains("ewfd.") || lower.contains("emw.") => Format::Comsol,
            () if (lower.contains("|p|^2") && lower.contains("px.r"))
                || (lower.contains("|e|^2") && lower.contains("ex.r")) =>
            {
                Format::Adda
            }
            () if rule.is_some() && lower.contains("exre") => Format::Cst,
            () => Format::Plain,
        };
        let number = |key: &str| {
            let parse = |text: String| {
                parse_real(text.replace(',', ".").as_bytes(), false)
                    .ok_or_else(|| Error::content(path, format!("`{key}` is `{text}`; give a number")))
            };
            value(key).map(parse).transpose()
        };
        let last = rule.unwrap_or(names);
        Ok(Self {
            format,
            names: without_comment_sign(&above[names].0),
            names_line: names as u64 + 1,
            length: above[last].1,
            lines: last as u64 + 1,
            length_unit: value("length unit")
                .map(|unit| unit.parse())
                .transpose()
                .map_err(|error| Error::content(path, error))?,
            wavelength_nm: number("wavelength_nm")?,
            host: number("host")?,
            stated_points: number(if is_comsol { "nodes" } else { "points" })?.map(|count| count as usize),
        })
    }
}
