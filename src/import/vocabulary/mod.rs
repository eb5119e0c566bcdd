//! The terms that all three steps of reading share: what a file can hold, what its names mean, and
//! what each solver leaves unsaid.

mod advice;
mod container;
mod description;
mod item;
mod label;
mod parameters;
mod profiles;
mod role;
pub(crate) mod sets;

pub(crate) use advice::{inventory, remedy};
pub(crate) use container::{ArrayContainer, Container};
pub(crate) use description::{
    Description, LoggedMaterial, RunLog, check_positions, common_length_unit, has_vector,
};
pub(crate) use item::{Excuse, Fate, Item, ItemForm};
pub(crate) use label::{Label, part_named};
pub(crate) use parameters::{MOST_SETS, ParameterSet, TagKind, is_same};
pub(crate) use profiles::{ArrayAxes, Clues, NameSyntax, Profile, VolumeRule, value_after};
pub(crate) use role::{ColumnUnit, FileQuantity, Part, Role, Subscript};
pub(crate) use sets::{FirstValue, SetList, check_constant};
