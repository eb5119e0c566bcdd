//! Decomposes each parameter set of a file.

use std::path::Path;

use serde::Serialize;

use super::{DecomposedPoint, Reference};
use crate::case::Expansion;
use crate::error::{Result, brief, refuse};
use crate::import::{Context, Dataset, Frame, ImportOptions, Reading};
use crate::verify::Verdict;

/// Warnings about single wavelengths stop here, so that a long sweep does not bury the others.
const MOST_WARNINGS: usize = 12;

/// How to decompose a file. Start from the default, and set what is needed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DecomposeOptions {
    /// The orders and terms; by default 4 orders, each with its Cartesian and toroidal term.
    #[serde(flatten)]
    pub expansion: Expansion,
    /// The origin of the expansion, in the file's frame.
    pub origin_nm: [f64; 3],
    /// The incident amplitude E0 in V/m; 1 by default.
    #[serde(rename = "amplitude_v_per_m")]
    pub amplitude: f64,
    /// What the file may not say.
    #[serde(flatten)]
    pub import: ImportOptions,
    /// A sphere at the origin to compare the result with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against: Option<Reference>,
}

impl Default for DecomposeOptions {
    fn default() -> Self {
        Self {
            expansion: Expansion::TO_FOURTH_ORDER,
            origin_nm: [0.0; 3],
            amplitude: 1.0,
            import: ImportOptions::default(),
            against: None,
        }
    }
}

/// The multipoles of a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decomposition {
    /// What was taken for units, time convention, weights and wavelength.
    pub reading: Reading,
    /// One for each frequency or parameter set.
    pub points: Vec<DecomposedPoint>,
    /// Reasons to doubt the result.
    pub warnings: Vec<String>,
    /// The worst verdict, if a sphere was given to compare with.
    pub verdict: Option<Verdict>,
}

/// The multipoles of a solver's output: column text (plain, COMSOL, CST, ADDA), `.npz` or `.mat`.
///
/// ```
/// use anapole::{DecomposeOptions, ExportGrid, Reference, Sphere, Verdict, decompose, export_npz};
///
/// let (sphere, file) = (Sphere::new(["100:2".parse()?], 1.0)?, tempfile::NamedTempFile::new()?);
/// export_npz(&ExportGrid::new(&sphere, 600.0, 61, None)?, file.as_file())?;
/// let mut options = DecomposeOptions::default();
/// options.against = Some(Reference::new(sphere, 0.05)?);
/// assert_eq!(decompose(file.path(), &options)?.verdict, Some(Verdict::Agree));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decompose(path: impl AsRef<Path>, options: &DecomposeOptions) -> Result<Decomposition> {
    decompose_with_progress(path.as_ref(), options, &mut |_, _| ())
}

pub(crate) fn decompose_with_progress(
    path: &Path,
    options: &DecomposeOptions,
    progress: &mut (dyn FnMut(usize, usize) + Send),
) -> Result<Decomposition> {
    if !options.origin_nm.iter().all(|coordinate| coordinate.is_finite()) {
        refuse!("the origin {:?} is not finite; give three finite coordinates", options.origin_nm);
    }
    crate::case::Wave::new(1.0, options.import.host.unwrap_or(1.0))?.with_amplitude(options.amplitude)?;
    let context = options.against.as_ref().map_or_else(Context::default, Reference::context);
    let mut dataset = Dataset::open(path, &options.import, context, progress)?;
    let (count, mut points, mut doubts, mut skipped) = (dataset.frames(), Vec::new(), Vec::new(), 0);
    for number in 0..count {
        progress(number, count);
        let frame = Frame::new(&mut dataset, number, options.origin_nm)?;
        let survey = frame.survey()?;
        let point = DecomposedPoint::new(&frame, options)?;
        skipped = skipped.max(survey.skipped);
        let place = if count > 1 { format!("at {} nm, ", brief(frame.wave.wavelength_nm())) } else { String::new() };
        doubts.extend(survey.warnings().into_iter().chain(point.warnings()).map(|warning| place.clone() + &warning));
        points.push(point);
    }
    let (mut reading, mut warnings) = dataset.into_reading();
    reading.skipped += skipped;
    let untold = doubts.len().saturating_sub(MOST_WARNINGS);
    warnings.extend(
        doubts
            .into_iter()
            .take(MOST_WARNINGS)
            .chain((untold > 0).then(|| format!("{untold} more warnings concern later wavelengths"))),
    );
    let verdict = points.iter().filter_map(|point| Some(point.comparison.as_ref()?.verdict)).max();
    Ok(Decomposition { reading, points, warnings, verdict })
}
