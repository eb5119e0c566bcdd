//! Settles what each item holds, from the names and from what the user says of them.

use std::collections::{HashMap, HashSet};

use crate::base::message::{Message, Setting, message};
use crate::base::text::Heading;
use crate::base::wording::{AXIS_NAMES, suggestion};
use crate::import::vocabulary::{
    AssignedName, Assignment, ColumnUnit, Item, Label, Part, Profile, Quantity, Role, SkipReason,
    Usage, inventory,
};

/// A role that the user gave to an item which has another one too.
#[derive(Clone, Copy)]
pub(crate) struct Alias {
    pub role: Role,
    pub same_as: Role,
}

/// Applies the user's `assignments`, and sets aside what only looks like a quantity.
pub(crate) fn apply(
    items: &mut [Item],
    assignments: &[Assignment],
    profile: &Profile,
) -> Result<Vec<Alias>, Message> {
    for item in items.iter_mut() {
        let Some(guessed) = item.label() else {
            continue;
        };
        if assignments
            .iter()
            .any(|assignment| overrules(assignment, guessed))
        {
            item.set_aside(SkipReason::harmless(
                "another is named for its role, or none",
            ));
        } else if let Some(reason) = mistaken_identity(guessed, profile) {
            item.set_aside(reason);
        }
    }
    let mut aliases = Vec::new();
    for assignment in assignments {
        for assigned in assignment.spread_over(&names_of(assignment, items)) {
            if let Some(same_as) = assign(items, &assigned)? {
                let role = assigned.label.role;
                aliases.push(Alias { role, same_as });
            }
        }
    }
    Ok(aliases)
}

fn overrules(assignment: &Assignment, guessed: Label) -> bool {
    let given = assignment.label;
    if given.role.overlaps(guessed.role) {
        // `eps_im=…` leaves `eps` in place.
        return given.part.is_none() || given.part == guessed.part;
    }
    // Else these would be preferred.
    let preferred: &[Quantity] = match given.quantity() {
        _ if assignment.names.is_empty() => &[],
        Quantity::Permittivity => &[Quantity::Current],
        Quantity::Index => &[Quantity::Current, Quantity::Permittivity],
        Quantity::Polarisation => &[Quantity::Current, Quantity::Permittivity, Quantity::Index],
        _ => &[],
    };
    preferred.contains(&guessed.quantity())
}

/// Some names mean several things, which their units tell apart.
fn mistaken_identity(label: Label, profile: &Profile) -> Option<SkipReason> {
    let has_other_unit = label.unit == Some(ColumnUnit::Unknown);
    match label.quantity() {
        Quantity::Polarisation
            if label.factor().is_none() && (has_other_unit || !profile.has_polarisation) =>
        {
            Some(SkipReason::harmless(
                "it has no unit that marks it as a polarisation",
            ))
        }
        Quantity::Extinction | Quantity::Conductivity | Quantity::Host if has_other_unit => {
            Some(SkipReason::doubtful("its unit is not understood"))
        }
        _ if has_other_unit && label.role.is_whole_vector() => Some(SkipReason::UNKNOWN_NAME),
        _ => None,
    }
}

/// `E=relE` stands for `relEx`, `relEy` and `relEz`, if the file has those and no `relE`.
fn names_of(assignment: &Assignment, items: &[Item]) -> Vec<String> {
    // A name may have commas of its own.
    let joined = assignment.names.join(",");
    if assignment.names.len() > 1 && !indices_of(&joined, items).is_empty() {
        return vec![joined];
    }
    if let [stem] = &assignment.names[..]
        && assignment.label.role.is_whole_vector()
        && indices_of(stem, items).is_empty()
    {
        for joint in ["", "_"] {
            let components = AXIS_NAMES.map(|axis| format!("{stem}{joint}{axis}"));
            if !indices_of(&components[0], items).is_empty() {
                return components.into();
            }
        }
    }
    assignment.names.clone()
}

/// The items of a name, one for each parameter set. It may leave out the unit, and differ in its
/// letter case and in how it joins a path, unless another fits better.
fn indices_of(name: &str, items: &[Item]) -> Vec<usize> {
    let loosely = |name: &str| {
        name.trim_start_matches('/')
            .replace('.', "/")
            .replace(' ', "")
            .to_lowercase()
    };
    let tests: [&dyn Fn(&Item) -> bool; 4] = [
        &|item| item.name == name,
        &|item| item.name_and_brackets().0 == name,
        &|item| loosely(&item.name) == loosely(name),
        &|item| loosely(item.name_and_brackets().0) == loosely(name),
    ];
    for fits in tests {
        let indices: Vec<usize> = (0..items.len())
            .filter(|index| fits(&items[*index]))
            .collect();
        if !indices.is_empty() {
            return indices;
        }
    }
    Vec::new()
}

/// Gives the role that the items have already, if they keep that one.
fn assign(items: &mut [Item], assigned: &AssignedName) -> Result<Option<Role>, Message> {
    let AssignedName { name, label } = assigned;
    let indices = indices_of(name, items);
    if indices.is_empty() {
        let hint = suggestion(name, items.iter().map(|item| item.name_and_brackets().0));
        return Err(message![
            Setting::Use,
            format!(
                " names `{name}`, which is not there; {hint}{}",
                inventory(items)
            )
        ]);
    }
    for index in indices {
        let item = &mut items[index];
        if !item.has_numbers() {
            return Err(message![format!(
                "`{name}` is not an array of real or complex numbers; \
                 save it in single or double precision"
            )]);
        }
        // A tensor's entry may serve twice, as in eps_yx=eps_xy.
        if let Some(held) = item.label().filter(|held| held.role != label.role) {
            if held.quantity() == label.quantity() && held.quantity().is_tensor() {
                return Ok(Some(held.role));
            }
            if held.is_assigned {
                return Err(message![
                    format!(
                        "`{name}` is named as both {} and {}; correct ",
                        held.role, label.role
                    ),
                    Setting::Use
                ]);
            }
        }
        let unit = stated_unit(item, name, label.quantity()).or(label.unit);
        item.usage = Usage::Holds(Label { unit, ..*label });
    }
    Ok(None)
}

/// The unit that the file gives an item, which the user called `name`.
fn stated_unit(item: &Item, name: &str, quantity: Quantity) -> Option<ColumnUnit> {
    let (bare, brackets) = item.name_and_brackets();
    // In `real(u)` the brackets hold no unit.
    let is_set_apart = item.name[bare.len()..].starts_with(' ') || bare.eq_ignore_ascii_case(name);
    let sure = item.unit.as_deref().or(brackets.filter(|_| is_set_apart));
    if let Some(unit) = sure {
        return Some(quantity.unit(unit).unwrap_or(ColumnUnit::Unknown));
    }
    let heading = Heading::split(&item.name, |unit| {
        unit != "1" && quantity.unit(unit).is_some()
    });
    quantity.unit(&heading.unit?)
}

/// What one item gives: no other may give the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    role: Role,
    set: Option<usize>,
    part: Option<Part>,
}

/// Makes `eps` beside `eps_im` its real part. Refuses an unknown unit, and a part that is missing
/// or given twice.
pub(crate) fn check(items: &mut [Item]) -> Result<(), Message> {
    let slot_of = |item: &Item| {
        let label = item.label()?;
        Some(Slot {
            role: label.role,
            set: item.set,
            part: label.part,
        })
    };
    let present: HashSet<Slot> = items.iter().filter_map(slot_of).collect();
    let mut taken: HashMap<Slot, String> = HashMap::new();
    for item in items {
        let (Some(slot), Usage::Holds(label)) = (slot_of(item), &mut item.usage) else {
            continue;
        };
        let name = &item.name;
        if label.unit == Some(ColumnUnit::Unknown) {
            return Err(message![format!(
                "the unit of `{name}` is not understood; use one like nm, V/m, A/m^2 or nm^3"
            )]);
        }
        let has = |part| present.contains(&Slot { part, ..slot });
        match label.part {
            Some(Part::Imaginary) if !has(Some(Part::Real)) && !has(None) => {
                return Err(message![format!(
                    "`{name}` has no real part beside it; export both"
                )]);
            }
            Some(Part::Real) if label.quantity().is_field() && !has(Some(Part::Imaginary)) => {
                return Err(message![format!(
                    "`{name}` has no imaginary part beside it; export both"
                )]);
            }
            None if has(Some(Part::Imaginary)) => label.part = Some(Part::Real),
            _ => (),
        }
        // A frequency may stand beside its wavelength; the readers see that they agree.
        if label.quantity().is_of_set() {
            continue;
        }
        let part = Some(label.part.unwrap_or(Part::Real));
        if let Some(earlier) = taken.insert(Slot { part, ..slot }, name.clone()) {
            return Err(message![
                format!("`{name}` gives a quantity that an earlier column or array, `{earlier}`, "),
                "gave too; keep one of them, or choose with ",
                Setting::Use,
                format!(" {}={}", slot.role, item.name_and_brackets().0)
            ]);
        }
    }
    Ok(())
}
