//! What the lines above the rows say.

use std::path::Path;

use super::preamble::{Preamble, as_clue, without_comment_sign};
use crate::base::error::{Error, Result};
use crate::base::text::{is_blank, is_comment, parse_real};
use crate::import::vocabulary::{Clues, Container, ParameterSet, Profile, value_after};
use crate::model::case::LengthUnit;

/// A zero byte this near to the start marks a binary file.
const TEXT_SAMPLE_BYTES: usize = 4096;
const LENGTH_UNIT_KEY: &str = "length unit";
const WAVELENGTH_KEY: &str = "wavelength_nm";
const HOST_KEY: &str = "host";

pub(super) struct Header {
    pub profile: &'static Profile,
    /// The line of names, without its comment sign; nothing if the columns have none.
    pub names: Option<String>,
    /// Its number, from 1.
    pub names_line: u64,
    /// A row of units under it.
    pub units: Option<String>,
    /// What lies before the data.
    pub bytes: usize,
    pub lines: u64,
    pub length_unit: Option<LengthUnit>,
    /// The wavelength and the host that comments give.
    pub stated: ParameterSet,
    pub stated_points: Option<usize>,
    pub is_planar: bool,
    /// The titles and comments that it has not used.
    pub comments: Vec<String>,
    /// Those that it has, as clues.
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
        let preamble = Preamble::of(block);
        let clues = preamble.clues();
        let profile = Profile::recognise(Container::Text, &clues);
        if let Some(layout) = &profile.unreadable
            && layout
                .sections
                .iter()
                .any(|section| clues.value(section).is_some())
        {
            return Err(Error::content(path, layout.remedy));
        }

        let length_unit = match clues.value(LENGTH_UNIT_KEY) {
            Some(unit) => Some(unit.parse().map_err(|error: Error| error.in_file(path))?),
            None => None,
        };
        let mut stated_points = Some(1.0);
        for key in profile.count_keys {
            let count = stated_number(path, &clues, key)?;
            stated_points = stated_points
                .zip(count)
                .map(|(product, count)| product * count);
        }
        let own_lines = [preamble.names, preamble.units(), preamble.underline()];
        let line_count = match own_lines.into_iter().flatten().max() {
            Some(last) => last + 1,
            None => preamble.lines.len(),
        };
        let text_of = |line: usize| without_comment_sign(&preamble.lines[line].text);
        let mut header = Self {
            profile,
            names: preamble.names.map(text_of),
            names_line: preamble.names.map_or(line_count, |names| names) as u64 + 1,
            units: preamble.units().map(text_of),
            bytes: preamble.lines[..line_count]
                .last()
                .map_or(0, |line| line.end),
            lines: line_count as u64,
            length_unit,
            stated: ParameterSet {
                wavelength_nm: stated_number(path, &clues, WAVELENGTH_KEY)?,
                host: stated_number(path, &clues, HOST_KEY)?,
                ..ParameterSet::default()
            },
            stated_points: stated_points.map(|count| count as usize),
            is_planar: preamble.is_planar(),
            comments: Vec::new(),
            used_comments: Vec::new(),
        };
        // Of comments with the same key, only the first was read.
        for key in [LENGTH_UNIT_KEY, WAVELENGTH_KEY, HOST_KEY]
            .iter()
            .chain(profile.count_keys)
        {
            let first = clues
                .comments
                .iter()
                .find(|comment| value_after(comment, key).is_some());
            header.used_comments.extend(first.cloned());
        }
        header.used_comments.extend(
            preamble
                .names
                .map(|names| as_clue(&preamble.lines[names].text)),
        );
        for (place, line) in preamble.lines[..line_count].iter().enumerate() {
            if !own_lines.contains(&Some(place)) {
                header.note(&line.text);
            }
        }
        Ok(header)
    }

    /// Keeps a title or a comment, unless it says nothing or has been used.
    pub fn note(&mut self, line: &str) {
        let clue = as_clue(line);
        let is_used = is_comment(line.as_bytes()) && self.used_comments.contains(&clue);
        let mut routine_keys = self
            .profile
            .routine_comments
            .iter()
            .chain(&self.profile.block_key);
        let is_routine = routine_keys.any(|key| value_after(&clue, key).is_some());
        if !is_used && !is_routine && !is_blank(clue.as_bytes()) {
            self.comments.push(without_comment_sign(line));
        }
    }
}

/// The number in a comment like `# host = 1.33`, if there is one.
fn stated_number(path: &Path, clues: &Clues, key: &str) -> Result<Option<f64>> {
    clues
        .value(key)
        .map(|text| number(path, key, text))
        .transpose()
}

/// What follows the `key` of a comment.
pub(super) fn number(path: &Path, key: &str, text: &str) -> Result<f64> {
    parse_real(text.replace(',', ".").as_bytes(), false)
        .ok_or_else(|| Error::content(path, format!("`{key}` is `{text}`; give a number")))
}
