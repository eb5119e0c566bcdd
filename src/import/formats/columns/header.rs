//! What the lines above the rows say.

use std::path::Path;

use super::frames::unit_that_fits_box;
use crate::base::error::{Error, Result};
use crate::base::text::{Line, Table, is_blank, is_comment, parse_real, without_comment_sign};
use crate::import::vocabulary::{
    Container, NameSyntax, ParameterSet, Profile, Signature, value_after,
};
use crate::model::case::{CoordinateHeadings, LengthUnit};

/// Rows from which the decimal mark and the kinds of the columns are judged.
const SAMPLE_ROWS: usize = 2000;
/// A zero byte this near to the start marks a binary file.
const TEXT_SAMPLE_BYTES: usize = 4096;
const LENGTH_UNIT_KEY: &str = "length unit";
const WAVELENGTH_KEY: &str = "wavelength_nm";
const HOST_KEY: &str = "host";

pub(super) struct Header {
    pub profile: &'static Profile,
    /// The start of the file. Its rows are only a sample.
    pub table: Table,
    pub length_unit: Option<LengthUnit>,
    /// The wavelength and the host that comments give.
    pub stated: ParameterSet,
    pub stated_points: Option<usize>,
    /// The titles and comments that it has not used.
    pub comments: Vec<String>,
    /// Those that it has used, normalised.
    used_comments: Vec<String>,
}

impl Header {
    /// From the first block of a file.
    pub fn find(path: &Path, block: &[u8]) -> Result<Self> {
        if block.iter().take(TEXT_SAMPLE_BYTES).any(|byte| *byte == 0) {
            let message = "neither text nor a known binary layout; \
                           export column text, .npz, HDF5, or .mat of version 5 or 7.3";
            return Err(Error::content(path, message));
        }
        let table = Table::read_with_any_names(&first_lines(block), &CoordinateHeadings);
        let signature = signature_of(&table);
        let profile = Profile::recognise(Container::Text, &signature);
        if let Some(layout) = &profile.unreadable
            && layout
                .sections
                .iter()
                .any(|section| signature.value(section).is_some())
        {
            return Err(Error::content(path, layout.remedy));
        }

        let length_unit = match signature.value(LENGTH_UNIT_KEY) {
            Some(unit) => Some(unit.parse().map_err(|error: Error| error.in_file(path))?),
            None if matches!(profile.name_syntax, NameSyntax::Calculator)
                && table.header.is_some() =>
            {
                unit_that_fits_box(&table).map_err(|cause| Error::content(path, cause))?
            }
            None => None,
        };
        let mut stated_points = Some(1.0);
        for key in profile.count_keys {
            let count = stated_number(path, &signature, key)?;
            stated_points = stated_points
                .zip(count)
                .map(|(product, count)| product * count);
        }
        // Of comments with the same key, only the first is read.
        let mut used_comments = Vec::new();
        for key in [LENGTH_UNIT_KEY, WAVELENGTH_KEY, HOST_KEY]
            .iter()
            .chain(profile.count_keys)
        {
            let has_key = |comment: &&String| value_after(comment, key).is_some();
            used_comments.extend(signature.comments.iter().find(has_key).cloned());
        }
        used_comments.extend(table.header.iter().map(|line| normalised(&line.text)));
        let notes = table.notes.clone();
        let stated_points = stated_points
            .map(|count| count as usize)
            .or(table.stated_rows);
        let mut header = Self {
            profile,
            table,
            length_unit,
            stated: ParameterSet {
                wavelength_nm: stated_number(path, &signature, WAVELENGTH_KEY)?,
                host: stated_number(path, &signature, HOST_KEY)?,
                ..ParameterSet::default()
            },
            stated_points,
            comments: Vec::new(),
            used_comments,
        };
        for note in notes {
            header.note(&note.text);
        }
        Ok(header)
    }

    /// Keeps a title or a comment, unless it says nothing or has been used.
    pub fn note(&mut self, line: &str) {
        let normal_form = normalised(line);
        let is_used = is_comment(line.as_bytes()) && self.used_comments.contains(&normal_form);
        let mut routine_keys = self
            .profile
            .routine_comments
            .iter()
            .chain(&self.profile.block_key);
        let is_routine = routine_keys.any(|key| value_after(&normal_form, key).is_some());
        if !is_used && !is_routine && !is_blank(normal_form.as_bytes()) {
            self.comments.push(without_comment_sign(line));
        }
    }
}

/// The lines of `block`, up to the end of the sample.
fn first_lines(block: &[u8]) -> Vec<Line> {
    let mut rows = 0;
    let is_needed = |line: &Line| {
        rows += usize::from(line.is_numeric());
        rows <= SAMPLE_ROWS
    };
    Line::all(block).take_while(is_needed).collect()
}

fn signature_of(table: &Table) -> Signature {
    let lines = table.notes.iter().chain(&table.header);
    let comments = lines.filter(|line| line.is_comment());
    Signature {
        comments: comments.map(|line| normalised(&line.text)).collect(),
        names: table
            .header
            .iter()
            .map(|line| line.text.to_lowercase())
            .collect(),
        is_underlined: table.is_underlined,
    }
}

/// A comment as a [`Signature`] holds it.
pub(super) fn normalised(line: &str) -> String {
    without_comment_sign(line).to_lowercase().replace('"', "")
}

/// The number in a comment like `# host = 1.33`, if there is one.
fn stated_number(path: &Path, signature: &Signature, key: &str) -> Result<Option<f64>> {
    signature
        .value(key)
        .map(|text| number(path, key, text))
        .transpose()
}

/// What follows the `key` of a comment.
pub(super) fn number(path: &Path, key: &str, text: &str) -> Result<f64> {
    parse_real(text.replace(',', ".").as_bytes(), false)
        .ok_or_else(|| Error::content(path, format!("`{key}` is `{text}`; give a number")))
}
