//! Column text: plain CSV, COMSOL spreadsheets, CST and ADDA.

mod adda;
mod body;
mod header;
mod layout;
mod names;

use std::path::Path;

use super::Dataset;
use super::description::Description;
use super::geometry::Geometry;
use super::role::Role;
use super::settings::Settings;
use crate::error::{Error, Result};
use body::Blocks;
use header::Header;
use layout::Layout;

pub(super) fn read(
    path: &Path,
    settle: impl Fn(&Description) -> Result<Settings>,
    progress: &mut (dyn FnMut(usize, usize) + Send),
) -> Result<Dataset> {
    let mut blocks = Blocks::open(path)?;
    let mut first = blocks.next()?;
    let header = Header::find(path, &first)?;
    first.drain(..header.length);
    let (mut layout, description) = Layout::new(path, &header, &first)?;
    let mut settings = settle(&description)?;
    layout.use_length_unit(settings.length_unit);

    let mut body = body::read(&mut blocks, first, &layout, header.lines, progress)?;
    let (rows, stated) = (body.lines.len() + body.empty_rows, header.stated_points.or(description.adda.dipoles));
    if body.lines.is_empty() {
        return Err(Error::content(path, "no data under the header; export the file again"));
    }
    let positions = [0, 1, 2].map(|axis| body.store.remove(Role::Position(axis)).unwrap_or_default());
    let geometry = Geometry::of_points(path, positions, body.lines)?;
    if let Some(stated) = stated.filter(|stated| *stated != rows) {
        let cause = if rows < stated { "it is truncated" } else { "rows were added" };
        return Err(Error::at_line(
            path,
            body.last_line,
            format!("the file ends after {rows} points where {stated} are announced: {cause}; export it again"),
        ));
    }
    if stated.is_none() && !blocks.ended_with_newline {
        settings.warnings.push(format!(
            "line {} is the last and has no line end; check that the file is not truncated",
            body.last_line
        ));
    }
    (settings.reading.samples, settings.reading.skipped) = (body.empty_rows, body.empty_rows);
    Ok(Dataset { description, settings, geometry, store: body.store, has_known_count: stated.is_some() })
}
