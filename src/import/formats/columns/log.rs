//! Reads the `log` that ADDA leaves beside its fields.

use std::path::Path;

use crate::base::error::Result;
use crate::base::text::{self, parse_complex, parse_real};
use crate::import::vocabulary::{LoggedMaterial, LoggedSubstrate, RunLog};
use crate::numeric::source::Incidence;

const MOST_MEGABYTES: u64 = 64;

/// What the log beside `path` says; nothing if there is none.
pub(super) fn read_beside(path: &Path) -> Result<RunLog> {
    let log = path.with_file_name("log");
    if !log.is_file() {
        return Ok(RunLog::default());
    }
    let source = text::read_small(&log, MOST_MEGABYTES)?;
    let value = |key: &str| {
        let rest = source.lines().find_map(|line| line.strip_prefix(key))?;
        Some(rest.trim().as_bytes())
    };
    let real = |key: &str| parse_real(value(key)?, false);
    // Several domains are listed as "1. …", and a tensor in brackets; neither is one number.
    let material = match value("refractive index:") {
        None if value("refractive index (diagonal").is_some() => LoggedMaterial::Several,
        None => LoggedMaterial::Unknown,
        Some(index) => match parse_complex(index, false).filter(|_| !index.contains(&b' ')) {
            Some(index) => LoggedMaterial::Index(index),
            None => LoggedMaterial::Several,
        },
    };
    // Older versions write the angles even if all are 0.
    let is_turned = |angles: &&[u8]| angles.iter().any(|digit| (b'1'..=b'9').contains(digit));
    let angles = value("Particle orientation (deg):").filter(is_turned);
    let substrate = substrate(&source);
    Ok(RunLog {
        incidence: incidence(path, &source).filter(|_| substrate != LoggedSubstrate::Unusable),
        wavelength: real("lambda:"),
        material,
        points: real("Total number of occupied dipoles:").map(|count| count as usize),
        voxel: value("Dipole size:").and_then(voxel_sides),
        substrate,
        orientation: angles.map(|angles| text::decode(angles).into_owned()),
    })
}

fn substrate(log: &str) -> LoggedSubstrate {
    if !log.contains("Particle is placed near the") {
        return LoggedSubstrate::None;
    }
    let after = |key: &str| {
        let (_, rest) = log.split_once(key)?;
        Some(
            rest.split_whitespace()
                .next()?
                .trim_end_matches(',')
                .as_bytes(),
        )
    };
    let index =
        after("substrate with refractive index").and_then(|text| parse_complex(text, false));
    let height = after("height of the particle center:").and_then(|text| parse_real(text, false));
    match index.zip(height) {
        Some((index, height)) => LoggedSubstrate::Below { index, height },
        None => LoggedSubstrate::Unusable,
    }
}

/// From `0.01 (cubical)` or `0.01x0.01x0.005 (relative ratios 2:2:1)`.
fn voxel_sides(text: &[u8]) -> Option<[f64; 3]> {
    let sides = text
        .split(|byte| *byte == b' ')
        .next()?
        .split(|byte| *byte == b'x');
    let side = |text| parse_real(text, false).filter(|side| side.is_normal() && *side > 0.0);
    match sides.map(side).collect::<Option<Vec<f64>>>()?[..] {
        [side] => Some([side; 3]),
        [x, y, z] => Some([x, y, z]),
        _ => None,
    }
}

/// The wave of the field in `path`, whose name ends in its polarisation.
fn incidence(path: &Path, log: &str) -> Option<Incidence> {
    // For a turned particle each line comes again, in the frame that the fields are in.
    let last = |key: &str| {
        let mut lines = log.lines().rev().map(str::to_lowercase);
        lines.find_map(|line| Some(line.split_once(key)?.1.trim().to_owned()))
    };
    let beam = log
        .lines()
        .find_map(|line| line.strip_prefix("Incident beam:"));
    let is_plane = beam.is_none_or(|beam| beam.trim().eq_ignore_ascii_case("plane wave"));
    let is_centred = last("center position:").is_none_or(|centre| centre == "(0,0,0)");
    if !is_plane || !is_centred {
        return None;
    }
    let name = path.file_stem()?.to_string_lossy();
    let polarisation = match name.rsplit_once('-')?.1 {
        "X" => last("incident polarization x(per):"),
        "Y" => last("incident polarization y(par):"),
        _ => None,
    };
    Some(Incidence {
        direction: last("incident propagation vector:")?.parse().ok()?,
        polarisation: polarisation?.parse().ok()?,
    })
}
