//! Column text: plain CSV, and the spreadsheets that solvers export.
//!
//! The header and a sample of the rows come from the first block of the file. Once the roles are
//! settled, a `RowPlan` says what to do with each cell, and the rows are parsed in parallel.

mod blocks;
mod body;
mod frames;
mod header;
mod log;
mod names;
mod plan;
mod sections;
mod sectionwise;
mod spreadsheet;

use std::path::Path;

use super::reader::Arrays;
use crate::base::error::Result;
use blocks::Blocks;
use header::Header;

pub(super) fn open(path: &Path) -> Result<Arrays<'_>> {
    let mut blocks = Blocks::open(path)?;
    let mut first_block = Vec::new();
    blocks.read_into(&mut first_block)?;
    let header = Header::find(path, &first_block)?;
    if header.profile.has_sections {
        return sectionwise::open(path, header);
    }
    spreadsheet::open(blocks, first_block, header)
}
