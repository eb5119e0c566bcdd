//! The terms that all three steps of reading share: what a file can hold, what its names mean, and
//! what each solver leaves unsaid.

mod advice;
mod assignment;
mod container;
mod item;
mod label;
mod log;
mod lookalikes;
mod parameters;
mod presence;
mod profiles;
mod role;
mod sets;

pub(crate) use advice::{inventory, remedy};
pub(crate) use assignment::AssignedName;
pub use assignment::Assignment;
pub(crate) use container::{ArrayContainer, Container};
pub(crate) use item::{Item, ItemForm, SkipReason, Usage};
pub(crate) use label::{Label, part_named};
pub(crate) use log::{LoggedMaterial, LoggedSubstrate, RunLog};
pub(crate) use parameters::{MOST_SETS, ParameterSet, TagKind, is_same};
pub(crate) use presence::{
    check_no_whole_vector, check_positions, has_vector, holds, set_aside, set_aside_surface,
};
pub(crate) use profiles::{
    ArrayAxes, NameSyntax, PER_MICROMETRE, Profile, Signature, TIDY3D_MARK, VolumeRule, value_after,
};
pub(crate) use role::{ColumnUnit, Part, Quantity, Role, Subscript};
pub(crate) use sets::{FirstValue, SetList, check_constant};
