//! Which quantities the items of a file hold, and the refusals for those that are missing.

use super::advice::remedy;
use super::item::{Item, SkipReason};
use super::role::{Quantity, Role};
use crate::base::message::{Message, message};

pub(crate) fn holds(items: &[Item], quantity: Quantity) -> bool {
    items.iter().any(|item| item.holds(quantity))
}

pub(crate) fn set_aside(items: &mut [Item], quantities: &[Quantity], reason: &'static str) {
    for item in items {
        if quantities.iter().any(|quantity| item.holds(*quantity)) {
            item.set_aside(SkipReason::harmless(reason));
        }
    }
}

pub(crate) fn set_aside_surface(items: &mut [Item]) {
    let quantities = [Quantity::Magnetic, Quantity::Normal, Quantity::Area];
    set_aside(items, &quantities, "only a surface needs it");
}

/// Whether all three components are there; an error if only some are.
pub(crate) fn has_vector(items: &[Item], quantity: Quantity) -> Result<bool, Message> {
    let is_there = |role: &Role| {
        items
            .iter()
            .filter_map(Item::role)
            .any(|held| held.overlaps(*role))
    };
    let components = (0..3).map(|axis| quantity.along(axis));
    let missing: Vec<Role> = components.filter(|role| !is_there(role)).collect();
    match missing.len() {
        0 => Ok(true),
        3 => Ok(false),
        _ => Err(message![
            format!("{} is missing; export all three components; ", missing[0]),
            remedy(items, &[])
        ]),
    }
}

/// Refuses a file that has no coordinates. `noun` is what it would call them.
pub(crate) fn check_positions(items: &[Item], noun: &str) -> Result<(), Message> {
    if has_vector(items, Quantity::Position)? {
        return Ok(());
    }
    if items
        .iter()
        .any(|item| ["ex_0.r", "ey_0.r", "ez_0.r"].contains(&item.name.as_str()))
    {
        return Err(message![
            "this is what Meep's `output_dft` writes, which has neither coordinates nor \
             frequencies; save the arrays of `get_dft_array` with those of `get_array_metadata`, \
             as the recipe for Meep in the manual does"
        ]);
    }
    let mut wanted = vec![Quantity::Position];
    if !items
        .iter()
        .filter_map(Item::role)
        .any(|role| role.quantity.is_field())
    {
        wanted.push(Quantity::Electric);
    }
    Err(message![
        format!("no {noun} x, y and z; "),
        remedy(items, &wanted)
    ])
}

/// Refuses one column that was named as a whole vector.
pub(crate) fn check_no_whole_vector(columns: &[Item]) -> Result<(), Message> {
    let is_whole_vector = |item: &&Item| item.role().is_some_and(Role::is_whole_vector);
    match columns.iter().find(is_whole_vector) {
        Some(item) => Err(message![format!(
            "`{}` is one column, and no vector; name a column for each component",
            item.name
        )]),
        None => Ok(()),
    }
}
