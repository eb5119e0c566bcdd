//! Finds from the shapes whether a file has a grid or a list of points, and how many frequencies.

use super::entry::ArrayEntry;
use super::spread::{Extents, Misfit};
use crate::import::vocabulary::{Item, MOST_SETS, Quantity, Role, SkipReason};
use crate::model::case::limits;
use crate::numeric::source::SpatialAxes;

/// A scalar k above this is a wavenumber in 1/m, and no extinction.
pub(super) const MOST_EXTINCTION: f64 = 1e4;

/// What the coordinates allow, before the field is looked at.
pub(super) fn possible_extents(
    positions: &[&ArrayEntry],
    axes: SpatialAxes,
    may_be_flat: bool,
) -> Vec<Extents> {
    let extents = |space, is_grid| Extents {
        space,
        axes,
        sets: 1,
        is_grid,
        may_be_flat,
    };
    let mut possible = Vec::new();
    if let [x, y, z] = positions
        && positions.iter().all(|entry| entry.is_list())
    {
        possible.push(extents(axes.by_index([x.len(), y.len(), z.len()]), true));
    }
    let mut lengths = positions[0].long_axes();
    let have_one_shape = positions.iter().all(|entry| entry.long_axes() == lengths);
    // One array for all three coordinates has an axis for them, last or first.
    if positions.len() == 1 && lengths.last() == Some(&3) {
        lengths.pop();
    } else if positions.len() == 1 && !lengths.is_empty() {
        lengths.remove(0);
    }
    if have_one_shape && lengths.len() <= 3 {
        lengths.resize(3, 1);
        possible.push(extents([lengths[0], lengths[1], lengths[2]], false));
    }
    possible
}

/// The first of the `possible` extents that the `field` fits. Without a list of frequencies, their
/// number `sets` is whatever makes it fit.
pub(super) fn fitting_extents(
    possible: &[Extents],
    field: &ArrayEntry,
    role: Role,
    sets: Option<usize>,
) -> Result<Extents, Misfit> {
    let counts = match sets {
        Some(count) => vec![count],
        None => [vec![1], field.long_axes()].concat(),
    };
    for extents in possible {
        for &sets in &counts {
            let extents = Extents { sets, ..*extents };
            match extents.fit(field, role) {
                Ok(_) => return Ok(extents),
                Err(Misfit::Ambiguous) => return Err(Misfit::Ambiguous),
                Err(Misfit::Shape) => (),
            }
        }
    }
    Err(Misfit::Shape)
}

/// Why no needed array can have this shape, if that is so.
pub(super) fn impossibility(entry: &ArrayEntry, role: Role) -> Option<String> {
    let most = match role.quantity {
        Quantity::Spectral | Quantity::Host => MOST_SETS,
        Quantity::Position => 3 * limits::POINTS,
        _ => (3 * limits::POINTS).saturating_mul(MOST_SETS),
    };
    let start = format!("`{}`, of shape {:?},", entry.name, entry.shape);
    if entry.shape.contains(&0) {
        return Some(format!("{start} is empty; export it again"));
    }
    (entry.len() > most).then(|| format!("{start} {}", past_limit()))
}

pub(super) fn past_limit() -> String {
    format!(
        "is past the limit of {} points and {MOST_SETS} frequencies; export less",
        limits::POINTS
    )
}

/// Sets aside what is optional, and by its shape is something else than its name suggests.
pub(super) fn set_aside_misshapen(items: &mut [Item], entries: &[ArrayEntry], extents: &Extents) {
    let spread_of = |item: &Item, entry| extents.fit(entry, item.role()?).ok();
    let mut indices = items
        .iter()
        .zip(entries)
        .filter(|(item, _)| item.holds(Quantity::Index));
    let has_uniform_index = indices
        .any(|(item, entry)| spread_of(item, entry).is_some_and(|spread| !spread.is_on_points));
    for (item, entry) in items.iter_mut().zip(entries) {
        let Some(label) = item.guessed_label() else {
            continue;
        };
        let spread = spread_of(item, entry);
        let is_on_points = spread.is_some_and(|spread| spread.is_on_points);
        // An array of the wrong shape is an error. A list or a number is another quantity.
        let is_plausible = match label.quantity() {
            Quantity::Weight => {
                is_on_points
                    || !entry.is_list()
                    || (entry.len() == 1 && item.name.eq_ignore_ascii_case("w"))
            }
            Quantity::Extinction => {
                is_on_points || !entry.is_list() || (spread.is_some() && has_uniform_index)
            }
            Quantity::Conductivity => is_on_points || !entry.is_list(),
            _ => true,
        };
        if !is_plausible {
            item.set_aside(SkipReason::WRONG_SHAPE);
        }
    }
}
