//! Finds the sections of a file that lists a mesh: coordinates, elements, and data.

use std::path::Path;

use super::blocks::Blocks;
use super::header::{Header, normalised, number};
use crate::base::error::{Error, Result};
use crate::base::text::{self, is_blank, is_comment, without_comment_sign};
use crate::import::formats::reader::Progress;
use crate::import::vocabulary::{MOST_SETS, value_after};

/// Rows of each section that are kept, to judge the dialect by.
const KEPT_ROWS: usize = 8;
const MOST_COMMENTS: usize = 100;
const MOST_SECTIONS: usize = 30 * MOST_SETS;

pub(super) enum SectionTitle {
    Coordinates,
    /// With their kind, such as `tetrahedra`.
    Elements(String),
    /// With the expression, its unit and its parameters.
    Data(String),
}

pub(super) struct Section {
    pub title: SectionTitle,
    /// Of the title.
    pub line: u64,
    pub rows: usize,
    /// The first ones that are not NaN.
    pub first_rows: Vec<Vec<u8>>,
}

impl SectionTitle {
    fn of(comment: &str) -> Option<Self> {
        let normal_form = normalised(comment);
        if value_after(&normal_form, "coordinates") == Some("") {
            return Some(Self::Coordinates);
        }
        let plain = without_comment_sign(comment).replace('"', "");
        let inside = plain
            .split_once('(')
            .and_then(|(_, rest)| rest.rsplit_once(')'));
        let inside = inside.map_or("", |(inside, _)| inside.trim()).to_owned();
        let is_title =
            |key| value_after(&normal_form, key).is_some_and(|rest| rest.starts_with('('));
        if is_title("elements") {
            Some(Self::Elements(inside.to_lowercase()))
        } else if is_title("data") || normal_form.trim() == "data" {
            Some(Self::Data(inside))
        } else {
            None
        }
    }
}

/// Calls `take` on each line that is not blank, with its number. Also says whether the last line
/// has its end.
pub(super) fn for_each_line(
    path: &Path,
    progress: Progress,
    take: &mut dyn FnMut(u64, &[u8]) -> Result<()>,
) -> Result<bool> {
    let mut blocks = Blocks::open(path)?;
    let mut block = Vec::new();
    let mut number = 0;
    loop {
        blocks.read_into(&mut block)?;
        if block.is_empty() {
            return Ok(blocks.ended_with_newline);
        }
        for line in text::lines(&block) {
            number += 1;
            if !is_blank(line) {
                take(number, line)?;
            }
        }
        progress(blocks.position(), blocks.file_size);
    }
}

/// The sections, whose numbers of elements have been checked. Other comments go to `header`.
pub(super) fn find(path: &Path, header: &mut Header) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    let mut stated_elements = None;
    header.comments.clear();
    for_each_line(path, &mut |_, _| (), &mut |line_number, line| {
        if let Some(section) = sections.last_mut().filter(|_| !is_comment(line)) {
            section.rows += 1;
            if section.first_rows.len() < KEPT_ROWS && !line.contains(&b'N') {
                section.first_rows.push(line.to_vec());
            }
            return Ok(());
        }
        let comment = text::decode(line);
        if let Some(title) = SectionTitle::of(&comment) {
            if sections.len() == MOST_SECTIONS {
                let message = format!("more than {MOST_SECTIONS} sections; export fewer at a time");
                return Err(Error::at_line(path, line_number, message));
            }
            sections.push(Section {
                title,
                line: line_number,
                rows: 0,
                first_rows: Vec::new(),
            });
        } else if let Some(count) = value_after(&normalised(&comment), "elements") {
            stated_elements = Some(number(path, "elements", count)? as usize);
        } else if header.comments.len() < MOST_COMMENTS {
            header.note(&comment);
        }
        Ok(())
    })?;

    let rows_of = |is_it: fn(&SectionTitle) -> bool| {
        let matching = sections.iter().filter(|section| is_it(&section.title));
        matching.map(|section| section.rows).sum::<usize>()
    };
    let points = rows_of(|title| matches!(title, SectionTitle::Coordinates));
    let elements = rows_of(|title| matches!(title, SectionTitle::Elements(_)));
    check_rows(path, 1, "points", points, header.stated_points)?;
    check_rows(path, 1, "elements", elements, stated_elements)?;
    for section in &sections {
        if let SectionTitle::Data(name) = &section.title {
            let noun = format!("values of `{name}`");
            check_rows(path, section.line, &noun, section.rows, Some(points))?;
        }
    }
    Ok(sections)
}

fn check_rows(
    path: &Path,
    line: u64,
    noun: &str,
    rows: usize,
    stated: Option<usize>,
) -> Result<()> {
    match stated {
        Some(stated) if stated != rows => {
            let message = format!(
                "there are {rows} {noun} where {stated} belong: the file is truncated, or was \
                 edited; export it again"
            );
            Err(Error::at_line(path, line, message))
        }
        _ => Ok(()),
    }
}
