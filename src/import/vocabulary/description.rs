//! What a file says of itself.

use num_complex::Complex64;

use super::advice::remedy;
use super::item::Item;
use super::parameters::ParameterSet;
use super::profiles::Profile;
use super::role::{ColumnUnit, FileQuantity, Role};
use crate::base::message::{Message, message};
use crate::import::variables::Alias;
use crate::model::case::LengthUnit;
use crate::numeric::source::Incidence;

/// What a solver's log adds. It knows no host: its wavelength and index are those in the
/// surrounding medium.
#[derive(Clone, Debug, Default)]
pub(crate) struct RunLog {
    /// In the unit of the coordinates.
    pub wavelength: Option<f64>,
    pub material: LoggedMaterial,
    pub points: Option<usize>,
    pub has_substrate: bool,
    /// The Euler angles, if the particle is turned.
    pub orientation: Option<String>,
    /// In the frame of the field, if it is a plane wave in a uniform host.
    pub incidence: Option<Incidence>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LoggedMaterial {
    #[default]
    Unknown,
    /// One isotropic index, relative to the medium.
    Index(Complex64),
    /// Several domains, or a tensor.
    Several,
}

pub(crate) struct Description {
    pub profile: &'static Profile,
    pub length_unit: Option<LengthUnit>,
    pub sets: Vec<ParameterSet>,
    /// Everything in the file.
    pub items: Vec<Item>,
    pub aliases: Vec<Alias>,
    pub log: RunLog,
}

impl Description {
    /// What the items hold, each once, with a vector as its three components.
    pub fn roles(&self) -> Vec<Role> {
        let mut roles = Vec::new();
        for role in self.items.iter().filter_map(Item::role) {
            let mut own = vec![role];
            if role.is_whole_vector() {
                own = (0..3).map(|axis| role.quantity.along(axis)).collect();
            }
            own.retain(|role| !roles.contains(role));
            roles.extend(own);
        }
        roles
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles().contains(&role) || self.aliases.iter().any(|alias| alias.role == role)
    }

    pub fn has_any(&self, quantity: FileQuantity) -> bool {
        self.items.iter().any(|item| item.holds(quantity))
    }

    /// Whether all three components are there; an error if only some are.
    pub fn has_vector(&self, quantity: FileQuantity) -> Result<bool, Message> {
        has_vector(&self.items, quantity)
    }
}

pub(crate) fn has_vector(items: &[Item], quantity: FileQuantity) -> Result<bool, Message> {
    let is_there = |role: &Role| {
        items
            .iter()
            .filter_map(Item::role)
            .any(|own| own.overlaps(*role))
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
    if has_vector(items, FileQuantity::Position)? {
        return Ok(());
    }
    let mut wanted = vec![FileQuantity::Position];
    if !items
        .iter()
        .filter_map(Item::role)
        .any(|role| role.quantity.is_field())
    {
        wanted.push(FileQuantity::Electric);
    }
    Err(message![
        format!("no {noun} x, y and z; "),
        remedy(items, &wanted)
    ])
}

/// The unit of the coordinates, on which they and what the file `stated` elsewhere have to agree.
pub(crate) fn common_length_unit(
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
