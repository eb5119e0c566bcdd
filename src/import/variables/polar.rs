//! Fields that a file gives by their size and their phase, as `abs(Ex)` and `arg(Ex) (rad)`.

use std::f64::consts::PI;

use crate::base::message::{Message, message};
use crate::base::text::Heading;
use crate::import::vocabulary::{ColumnUnit, Item, Label, Part, Role, SkipReason, Usage, holds};

const SIZE_MARKERS: [&str; 4] = ["abs", "magnitude", "mag", "modulus"];
const PHASE_MARKERS: [&str; 3] = ["arg", "phase", "angle"];

/// The factor to radians.
fn angle_unit(unit: &str) -> Option<f64> {
    match unit.to_lowercase().as_str() {
        "rad" | "radian" | "radians" => Some(1.0),
        "deg" | "degree" | "degrees" | "°" => Some(PI / 180.0),
        _ => None,
    }
}

/// The component of a field that a name has inside one of the `markers`.
fn marked_component(name: &str, markers: &[&str]) -> Option<Role> {
    let joints = ['(', ')', '_', ' ', '.'];
    let inside = markers.iter().find_map(|marker| {
        let rest = name
            .strip_prefix(marker)
            .or(name.trim_end_matches(')').strip_suffix(marker))?;
        Some(rest.trim_matches(joints))
    })?;
    let label =
        Label::named(inside).filter(|label| label.part.is_none() && label.unit.is_none())?;
    (label.quantity().is_field() && !label.role.is_whole_vector()).then_some(label.role)
}

/// As the real part, which it stands in for until the values are loaded.
fn size_label(item: &Item) -> Option<Label> {
    let heading = Heading::split(&item.name, |unit| unit.contains('/'));
    let name = match heading
        .name
        .strip_prefix('|')
        .and_then(|rest| rest.strip_suffix('|'))
    {
        Some(inside) => format!("abs({inside})"),
        None => heading.name,
    };
    let role = marked_component(&name, &SIZE_MARKERS)?;
    let unit = heading.unit.or(item.unit.clone());
    Some(Label {
        part: Some(Part::Real),
        unit: unit.map(|unit| role.quantity.unit(&unit).unwrap_or(ColumnUnit::Unknown)),
        ..Label::of(role)
    })
}

/// As the imaginary part, likewise. It has no unit unless the file gives one of an angle.
fn phase_label(item: &Item) -> Option<Label> {
    let heading = Heading::split(&item.name, |unit| angle_unit(unit).is_some());
    let role = marked_component(&heading.name, &PHASE_MARKERS)?;
    let unit = heading.unit.or(item.unit.clone());
    Some(Label {
        part: Some(Part::Imaginary),
        unit: unit
            .and_then(|unit| angle_unit(&unit))
            .map(ColumnUnit::Factor),
        ..Label::of(role)
    })
}

/// Gives sizes and phases their roles, for each field that the file has in no other form, and
/// returns those roles.
pub(crate) fn label_pairs(items: &mut [Item]) -> Result<Vec<Role>, Message> {
    let labels_by = |label_of: fn(&Item) -> Option<Label>| -> Vec<(usize, Label)> {
        let is_free = |item: &Item| {
            item.usage == Usage::Unused(SkipReason::UNKNOWN_NAME)
                && item.has_numbers()
                && !item.is_complex()
        };
        let free = items.iter().enumerate().filter(|(_, item)| is_free(item));
        let labelled = free.filter_map(|(index, item)| Some((index, label_of(item)?)));
        labelled
            .filter(|(_, label)| !holds(items, label.quantity()))
            .collect()
    };
    let sizes = labels_by(size_label);
    let phases = labels_by(phase_label);
    let is_in =
        |labels: &[(usize, Label)], role: Role| labels.iter().any(|(_, label)| label.role == role);
    let is_whole = |label: &Label| {
        let mut components = (0..3).map(|axis| label.quantity().along(axis));
        components.all(|role| is_in(&sizes, role) && is_in(&phases, role))
    };

    let mut roles = Vec::new();
    for &(index, label) in sizes
        .iter()
        .chain(&phases)
        .filter(|(_, label)| is_whole(label))
    {
        let item = &mut items[index];
        if label.part == Some(Part::Imaginary) && label.unit.is_none() {
            return Err(message![format!(
                "the phase `{0}` has no unit; name it `{0} (deg)` or `{0} (rad)`",
                item.name
            )]);
        }
        item.usage = Usage::Holds(label);
        if !roles.contains(&label.role) {
            roles.push(label.role);
        }
    }
    Ok(roles)
}
