//! Reads the `log` that ADDA leaves beside its fields.

use std::path::Path;

use crate::error::Result;
use crate::import::description::AddaRun;
use crate::text::{self, parse_complex, parse_real};

/// What the log beside `path` says; nothing if there is none.
pub(super) fn read_log(path: &Path) -> Result<AddaRun> {
    let log = path.with_file_name("log");
    if !log.is_file() {
        return Ok(AddaRun::default());
    }
    let source = text::read_small(&log, 64)?;
    let value = |key: &str| source.lines().find_map(|line| line.strip_prefix(key)).map(|value| value.trim().as_bytes());
    Ok(AddaRun {
        wavelength: value("lambda:").and_then(|value| parse_real(value, false)),
        // Several domains are listed as "1. …", and a tensor in brackets; neither is one number.
        relative_index: value("refractive index:")
            .filter(|value| !value.contains(&b' '))
            .and_then(|value| parse_complex(value, false)),
        dipoles: value("Total number of occupied dipoles:")
            .and_then(|value| parse_real(value, false))
            .map(|count| count as usize),
    })
}
