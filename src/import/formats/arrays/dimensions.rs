//! The axes of an array, where its file names them as netCDF and HDF5 can. That beats any guess from
//! the shape.

use super::entry::{ArrayEntry, Dimensions};
use super::spread::Extents;
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::{Item, Quantity};

fn leaf(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// Finds x, y and z among the named dimensions of each array, by the names of the coordinates.
pub(super) fn identify(entries: &mut [ArrayEntry], items: &[Item]) {
    let coordinates = [0, 1, 2].map(|axis| {
        let role = Some(Quantity::Position.along(axis));
        items
            .iter()
            .find(|item| item.role() == role)
            .map(|item| leaf(&item.name))
    });
    let axis_of = |names: &Vec<String>| {
        let is_named = |axis: &usize| {
            let mut known = coordinates[*axis].into_iter().chain([AXIS_NAMES[*axis]]);
            known.any(|known| {
                names
                    .iter()
                    .any(|name| known.eq_ignore_ascii_case(leaf(name)))
            })
        };
        // A label and a scale that name different axes settle nothing.
        let mut named = (0..3).filter(is_named);
        named.next().filter(|_| named.next().is_none())
    };
    for entry in entries {
        if let Dimensions::Named(names) = &entry.dimensions {
            let axes: Vec<Option<usize>> = names.iter().map(axis_of).collect();
            if axes.len() == entry.shape.len() && (0..3).all(|axis| axes.contains(&Some(axis))) {
                entry.dimensions = Dimensions::Spatial(axes);
            }
        }
    }
}

/// About an array whose dimensions are stated but not understood, where its shape does not settle them.
pub(super) fn doubt(entries: &[ArrayEntry], items: &[Item], extents: &Extents) -> Option<Doubt> {
    let [first, second, third] = extents.space;
    let is_ambiguous = extents.is_grid && (first == second || second == third || first == third);
    let is_unread = |entry: &ArrayEntry| {
        matches!(
            entry.dimensions,
            Dimensions::Unreadable | Dimensions::Named(_)
        )
    };
    let mut used = entries
        .iter()
        .zip(items)
        .filter(|(_, item)| item.role().is_some());
    let (entry, _) =
        used.find(|(entry, _)| is_ambiguous && entry.shape.len() >= 3 && is_unread(entry))?;
    Some(Doubt::UnreadDimensions {
        name: entry.name.clone(),
    })
}
