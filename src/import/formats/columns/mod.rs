//! Column text: plain CSV, and the spreadsheets that solvers export.

mod blocks;
mod body;
mod describe;
mod header;
mod log;
mod names;
mod plan;
mod preamble;
mod sections;
mod sectionwise;

use std::path::Path;

use super::contents::{Contents, Progress, ReadRequest};
use super::points::FilePoints;
use crate::base::error::{Error, Result};
use crate::base::warning::{Doubt, Warning};
use crate::import::vocabulary::Item;
use blocks::Blocks;
use body::Body;
use describe::{RowSample, describe};
use header::Header;
use plan::RowPlan;

pub(crate) fn read(request: ReadRequest, progress: Progress) -> Result<Contents> {
    let path = request.path;
    let mut blocks = Blocks::open(path)?;
    let mut first_block = Vec::new();
    blocks.read_into(&mut first_block)?;
    let mut header = Header::find(path, &first_block)?;
    if header.profile.has_sections {
        return sectionwise::read(request, header, progress);
    }
    first_block.drain(..header.bytes);
    let Some(sample) = RowSample::of(&first_block) else {
        let message = "no header with rows of numbers under it; export the file again";
        return Err(Error::content(path, message));
    };
    let mut description = describe(request, &header, &sample)?;
    let mut settings = request.settle(&mut description)?;

    let points_per_set = header.stated_points.or(description.log.points);
    let mut block_count = 1;
    let mut block_rows = None;
    if header.profile.block_key.is_some() && description.sets.len() > 1 {
        block_count = description.sets.len();
        block_rows = points_per_set.filter(|rows| *rows > 0);
    }
    let plan = RowPlan::new(
        &description.items,
        sample.dialect,
        &|cell| sample.column(cell).next(),
        settings.length_unit,
        block_rows,
    );
    let body = body::read(&mut blocks, first_block, &plan, header.lines, progress)?;
    if body.lines.is_empty() {
        return Err(Error::content(
            path,
            "no data under the header; export the file again",
        ));
    }
    let count_fault = points_per_set
        .and_then(|points| count_fault(path, &body, points.saturating_mul(block_count)));
    let is_surface = settings.current_rule.is_surface();
    let points = FilePoints::listed(
        path,
        body.columns_nm,
        body.lines,
        header.profile,
        is_surface,
    )?;
    if let Some(fault) = count_fault {
        return Err(fault);
    }
    if points_per_set.is_none() && block_count > 1 {
        let message = "the file has several frequencies, and does not say how many samples each \
                       has; export it again";
        return Err(Error::content(path, message));
    }
    if points_per_set.is_none() && !blocks.ended_with_newline {
        settings.warnings.push(Warning::general(Doubt::NoLineEnd {
            line: body.last_line,
        }));
    }

    for comment in &body.comments {
        header.note(comment);
    }
    description
        .items
        .extend(header.comments.iter().map(|comment| Item::comment(comment)));
    settings.reading.samples = body.empty_rows;
    settings.reading.skipped = body.empty_rows;
    Ok(Contents {
        description,
        settings,
        points,
        store: body.store,
        has_known_count: points_per_set.is_some(),
    })
}

fn count_fault(path: &Path, body: &Body, stated_rows: usize) -> Option<Error> {
    let rows = body.rows + body.empty_rows;
    if rows == stated_rows && body.rows.is_multiple_of(body.lines.len()) {
        return None;
    }
    let cause = if rows > stated_rows {
        "rows were added"
    } else {
        "it is truncated"
    };
    let message = format!(
        "the file ends after {rows} points where {stated_rows} are announced: {cause}; \
         export it again"
    );
    Some(Error::at_line(path, body.last_line, message))
}
