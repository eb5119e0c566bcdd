//! Both routes at every wavelength of a case.

use super::point::{VerifyOptions, VerifyPoint};
use super::summary::VerifySummary;
use crate::base::error::Result;
use crate::base::sweep;
use crate::model::case::Case;
use crate::model::mie::{Purpose, check_case};

/// The verification of a whole case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// The verdict and the worst cases.
    pub summary: VerifySummary,
    /// One for each wavelength.
    pub points: Vec<VerifyPoint>,
}

/// Checks the closed forms of a case against adaptive 3D quadrature of its current.
///
/// Wavelengths run in parallel; the result does not depend on the number of threads.
///
/// ```
/// use anapole::{Case, Verdict, VerifyOptions, verify};
///
/// let verification = verify(&Case::preset("fig3")?, VerifyOptions::default())?;
/// assert_eq!(verification.summary.verdict, Verdict::Agree);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if a wavelength is outside a material's data, or the sphere is too large for integrals
/// over its volume. A disagreement is a verdict, and no error.
pub fn verify(case: &Case, options: VerifyOptions) -> Result<Verification> {
    check_case(case, Purpose::VolumeIntegrals)?;
    let run = |positions| options.run(case, positions);
    let points = sweep::collect(
        case.wavelengths.count(),
        options.chunk(&case.sphere, case.wavelengths.count()),
        run,
    )?;
    let mut summary = VerifySummary::default();
    for point in &points {
        summary.add(point);
    }
    Ok(Verification { summary, points })
}
