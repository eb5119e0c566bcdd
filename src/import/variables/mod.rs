//! Step 2 of reading a field: from the names of the arrays to their roles.
//!
//! Each item of a file starts with the role that its name suggests. [`Variables::identify`] then
//! applies what the user says, drops what the job does not need, lets the format check the shapes,
//! and refuses what is ambiguous. It does the same for every format.

mod labelling;
mod polar;
mod unused;
mod wanted;

use super::formats::Arrays;
use super::options::ImportOptions;
use super::vocabulary::{
    ColumnUnit, Item, Label, ParameterSet, Part, Profile, Quantity, Role, RunLog,
};
use crate::base::error::{Error, Result};
use crate::base::message::{Message, message};
use crate::model::case::LengthUnit;
use labelling::Alias;
pub(crate) use unused::UnusedItems;

/// The result of step 2: what a file says of itself, with the role of each of its items.
pub(crate) struct Variables {
    pub profile: &'static Profile,
    pub length_unit: Option<LengthUnit>,
    pub sets: Vec<ParameterSet>,
    /// Everything in the file.
    pub items: Vec<Item>,
    pub aliases: Vec<Alias>,
    /// Those whose real and imaginary part hold a size and a phase in radians.
    pub polar_roles: Vec<Role>,
    pub log: RunLog,
}

impl Variables {
    /// Takes over the items of `arrays`.
    pub fn identify(arrays: &mut Arrays, options: &ImportOptions) -> Result<Self> {
        let fault = |cause| Error::located(arrays.path, arrays.names_line, cause);
        let profile = arrays.profile;
        let mut items = std::mem::take(&mut arrays.items);
        let aliases = labelling::apply(&mut items, &options.assignments, profile).map_err(fault)?;
        let polar_roles = polar::label_pairs(&mut items).map_err(fault)?;
        wanted::keep_wanted(&mut items, options, profile).map_err(fault)?;
        if let Some(axes) = options.axes {
            arrays.reader.use_axes(axes);
        }
        arrays.reader.fit_roles(&mut items)?;
        labelling::check(&mut items).map_err(fault)?;
        Ok(Self {
            profile,
            sets: arrays.reader.parameter_sets(&mut items)?,
            length_unit: common_length_unit(&items, arrays.length_unit).map_err(fault)?,
            items,
            aliases,
            polar_roles,
            log: arrays.log.clone(),
        })
    }

    /// What the items hold, each once, with a vector as its three components.
    pub fn roles(&self) -> Vec<Role> {
        let mut roles = Vec::new();
        for role in self.items.iter().filter_map(Item::role) {
            let mut components = vec![role];
            if role.is_whole_vector() {
                components = (0..3).map(|axis| role.quantity.along(axis)).collect();
            }
            components.retain(|role| !roles.contains(role));
            roles.extend(components);
        }
        roles
    }

    /// The name of a material's real part, if nothing gives the loss that should stand beside it.
    pub fn lone_real_part(&self) -> Option<&str> {
        let labels = || self.items.iter().filter_map(Item::label);
        let has_loss = |role: Role| {
            labels().any(|label| match label.quantity() {
                Quantity::Extinction | Quantity::Conductivity => true,
                _ => label.role == role && label.part == Some(Part::Imaginary),
            })
        };
        let is_alone = |label: Label| {
            let is_real_part = label.part == Some(Part::Real) && !label.is_assigned;
            let is_optical = matches!(label.quantity(), Quantity::Index | Quantity::Permittivity);
            is_real_part && is_optical && !has_loss(label.role)
        };
        let item = self
            .items
            .iter()
            .find(|item| item.label().is_some_and(is_alone))?;
        Some(&item.name)
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles().contains(&role) || self.aliases.iter().any(|alias| alias.role == role)
    }
}

/// The unit of the coordinates, on which they and what the file `stated` elsewhere have to agree.
fn common_length_unit(
    items: &[Item],
    stated: Option<LengthUnit>,
) -> Result<Option<LengthUnit>, Message> {
    let mut common = stated;
    for label in items.iter().filter_map(Item::label) {
        if let Some(ColumnUnit::Length(unit)) = label.unit
            && *common.get_or_insert(unit) != unit
        {
            return Err(message![
                "the coordinates are in different units; give x, y and z the same one"
            ]);
        }
    }
    Ok(common)
}
