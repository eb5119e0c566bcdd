//! Reasons to doubt the model of a sphere.

use crate::case::{Case, Wavelengths};
use crate::error::brief;
use crate::spectrum::{Threshold, find_thresholds};

/// Thresholds are looked for unasked only up to this many radians of optical path, where that is quick.
const QUICK_SEARCH_PATH: f64 = 40.0;
const QUICK_SEARCH_LAYERS: usize = 20;
/// A mode lases whatever wavelength is shone on it, so the search looks a little past the range.
const MARGIN: f64 = 1.05;

/// Reasons to doubt the model of a case: a material outside its validity, or gain above a lasing
/// threshold in or near its wavelengths.
pub fn case_warnings(case: &Case) -> Vec<String> {
    let mut warnings = material_warnings(case);
    if case.sphere.has_gain() {
        warnings.extend(match nearby_thresholds(case) {
            Some(thresholds) => threshold_warning(&thresholds),
            None => Some("the sphere has gain, and the linear model is void above a lasing threshold; `find --thresholds` locates them".to_owned()),
        });
    }
    warnings
}

pub(super) fn material_warnings(case: &Case) -> Vec<String> {
    let shortest_nm = case.wavelengths.span_nm().0;
    case.sphere.layers().iter().find_map(|layer| layer.material.validity_warning(shortest_nm)).into_iter().collect()
}

fn nearby_thresholds(case: &Case) -> Option<Vec<Threshold>> {
    let ((shortest, longest), layers) = (case.wavelengths.span_nm(), case.sphere.layers());
    let optics = crate::mie::Optics::new(&case.sphere, shortest).ok()?;
    if layers.len() > QUICK_SEARCH_LAYERS || optics.path() > QUICK_SEARCH_PATH {
        return None;
    }
    find_thresholds(&Case::new(case.sphere.clone(), Wavelengths::range(shortest / MARGIN, longest * MARGIN, 2).ok()?))
        .ok()
}

/// Names the lowest threshold, if the sphere is above it.
pub(super) fn threshold_warning(thresholds: &[Threshold]) -> Option<String> {
    let Threshold { mode, wavelength_nm, kappa, .. } = thresholds.iter().find(|threshold| threshold.exceeded)?;
    Some(format!(
        "the gain is above the lasing threshold of {mode} (κ = {kappa:.4e} at {} nm), so the linear model is void: these numbers describe no steady state",
        brief(*wavelength_nm)
    ))
}
