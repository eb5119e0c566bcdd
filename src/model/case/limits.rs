//! The range in which results are validated. `docs/validation.md` lists the same limits.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::wording::brief;

pub(crate) const LAYERS: usize = 1000;
pub(crate) const ORDERS: usize = 30;
pub(crate) const TERMS: usize = 40;
pub(crate) const WAVELENGTHS: usize = 10_000_000;
pub(crate) const POINTS: usize = 30_000_000;
/// A shell's thickness over its outer radius.
pub(crate) const THINNEST_SHELL: f64 = 1e-6;
pub(crate) const HOST_INDEX: RangeInclusive<f64> = 0.1..=10.0;
/// |n|, absolute or relative to the host.
pub(crate) const INDEX: RangeInclusive<f64> = 1e-4..=1e5;
/// Radii and wavelengths, so that every moment and power in SI is a normal `f64`.
pub(crate) const LENGTH_NM: RangeInclusive<f64> = 1e-12..=1e15;
pub(crate) const SMALLEST_CORE: f64 = 1e-12;
/// The outer size parameter for coefficients and efficiencies.
pub(crate) const SIZE: RangeInclusive<f64> = 1e-6..=1e5;
/// The outer size parameter for fields.
pub(crate) const FIELD_SIZE: RangeInclusive<f64> = 1e-6..=20_000.0;
/// The outer size parameter for volume integrals.
pub(crate) const INTEGRATED_SIZE: RangeInclusive<f64> = 1e-6..=500.0;
/// |n| Δx over the part of any layer that the field reaches, for volume integrals; and k r of any
/// current.
pub(crate) const INTEGRATED_PHASE: f64 = 2000.0;
/// Layers times orders, all of whose coefficients a field needs in memory.
pub(crate) const FIELD_COEFFICIENTS: usize = 1_000_000;
/// k r of a field point; beyond it rounding has taken the phase.
pub(crate) const FARTHEST_POINT: f64 = 1e12;
/// Between an emitter and a sphere, over its radius. The series then has 45,000 orders.
pub(crate) const NARROWEST_GAP: f64 = 1e-3;
/// k times the distance from the focus of a beam, to which the work on its plane waves is proportional.
pub(crate) const FARTHEST_FROM_FOCUS: f64 = 1e5;
/// The orders of light that has every m. Their coefficients grow as the square.
pub(crate) const ORDERS_WITH_EVERY_M: usize = 700;

/// Whether `value` is in `range`, give or take the rounding of a value meant to lie on its edge.
#[inline]
pub(crate) fn within(value: f64, range: &RangeInclusive<f64>) -> bool {
    value >= range.start() * (1.0 - 1e-9) && value <= range.end() * (1.0 + 1e-9)
}

/// Refuses a length that is not positive, finite and of a physical size.
pub(crate) fn check_length(what: impl Display, length_nm: f64) -> Result<()> {
    if !(length_nm > 0.0 && length_nm.is_finite()) {
        refuse!(
            "the {what} is {} nm; give a positive, finite value",
            brief(length_nm)
        );
    }
    if !within(length_nm, &LENGTH_NM) {
        refuse_past_limit!(
            "the {what} is {} nm, outside the limit of {:e} to {:e} nm; check its unit",
            brief(length_nm),
            LENGTH_NM.start(),
            LENGTH_NM.end()
        );
    }
    Ok(())
}
