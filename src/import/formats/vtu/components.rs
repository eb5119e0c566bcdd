//! Which component of a VTK array is which part of a vector or a tensor.

use super::document::DataArray;
use crate::import::vocabulary::{Role, Subscript};

/// The entries of a symmetric tensor, as VTK lists them.
const SYMMETRIC_ENTRIES: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [0, 2]];

/// Each role that an `array` of `role` has, with its component; nothing if their number is wrong.
pub(super) fn component_roles(
    role: Role,
    array: &DataArray,
) -> Result<Option<Vec<(Role, usize)>>, String> {
    let quantity = role.quantity;
    let is_tensor = role.subscript == Subscript::None && quantity.is_tensor();
    // The row and the column of each component. Those of a vector are the same.
    let usual: Vec<[usize; 2]> = match array.components {
        1 if !role.is_whole_vector() => return Ok(Some(vec![(role, 0)])),
        3 if is_tensor || role.is_whole_vector() => SYMMETRIC_ENTRIES[..3].into(),
        6 if is_tensor => SYMMETRIC_ENTRIES.into(),
        9 if is_tensor => (0..9)
            .map(|position| [position / 3, position % 3])
            .collect(),
        _ => return Ok(None),
    };
    let mut roles = Vec::new();
    for (component, [row, column]) in stored_entries(array, usual)?.into_iter().enumerate() {
        if array.components == 3 {
            roles.push((quantity.along(row), component));
            continue;
        }
        roles.push((quantity.entry(row, column), component));
        if array.components == 6 && row != column {
            roles.push((quantity.entry(column, row), component));
        }
    }
    Ok(Some(roles))
}

/// The `usual` entries, in the order that the names of the components give.
fn stored_entries(array: &DataArray, usual: Vec<[usize; 2]>) -> Result<Vec<[usize; 2]>, String> {
    let mut stored = usual.clone();
    let mut are_known = true;
    for (number, name) in array.component_names.iter().enumerate() {
        // Some writers name a component by its own number.
        let Some(name) = name.as_ref().filter(|name| **name != number.to_string()) else {
            continue;
        };
        match entry_named(name, array.components) {
            Some(entry) => stored[number] = entry,
            None => are_known = false,
        }
    }
    if are_known && usual.iter().all(|entry| stored.contains(entry)) {
        return Ok(stored);
    }
    let names: Vec<&str> = array
        .component_names
        .iter()
        .flatten()
        .map(String::as_str)
        .collect();
    Err(format!(
        "`{}` has the components {}, which are not the Cartesian ones; export those along x, y and z",
        array.name,
        names.join(", ")
    ))
}

/// From a name that ends in its axes, such as `Z`, `Ey` or `eps_yz`.
fn entry_named(name: &str, components: usize) -> Option<[usize; 2]> {
    let axis_of = |letter: char| "xyz".find(letter.to_ascii_lowercase());
    let mut from_end = name.chars().rev();
    let column = axis_of(from_end.next()?)?;
    let row = from_end.next().and_then(axis_of);
    match components {
        3 => Some([row.unwrap_or(column), column]),
        // yx is the same entry as xy.
        6 => Some([row?.min(column), row?.max(column)]),
        _ => Some([row?, column]),
    }
}
