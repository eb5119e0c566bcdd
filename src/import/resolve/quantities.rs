//! The values of one frequency by their roles, whether a file or a caller's memory holds them.

use std::collections::HashMap;

use crate::base::error::{Result, refuse};
use crate::import::options::ImportOptions;
use crate::import::vocabulary::{Label, Quantity, Role, Subscript};
use crate::model::case::Material;
use crate::numeric::source::{MaterialTensor, Source, Values};

/// For the Python package, so that its arrays make a source by the same rule as a file's.
#[doc(hidden)]
#[derive(Default)]
pub struct Quantities<'a>(pub(super) HashMap<Role, Values<'a>>);

impl<'a> Quantities<'a> {
    /// Adds the 1, 3 or 9 `components` of a quantity, under a name that a file could give it.
    ///
    /// # Errors
    /// Fails if the name is not known.
    pub fn insert(&mut self, name: &str, components: &[Values<'a>]) -> Result<()> {
        let Some(quantity) = Label::named(name).map(|label| label.quantity()) else {
            refuse!("`{name}` is no quantity; give E, H, J, eps, n or domain");
        };
        for (number, values) in components.iter().enumerate() {
            let role = match components.len() {
                1 => quantity.whole(),
                3 => quantity.along(number),
                _ => quantity.entry(number / 3, number % 3),
            };
            self.0.insert(role, *values);
        }
        Ok(())
    }

    /// Adds the part that counts, and the material in which a given current flows.
    pub(super) fn complete(
        &self,
        mut source: Source<'a>,
        options: &ImportOptions,
        around_current: Option<&Material>,
    ) -> Result<Source<'a>> {
        if let Some(domains) = self.values(Quantity::Domain.whole()) {
            source = source.with_domains(domains)?;
        }
        if let Some(material) = around_current {
            let index = material.index_at(source.wave().wavelength_nm())?;
            source = source.flowing_in(index);
        }
        source.with_selection(options.selection.clone())
    }

    pub(super) fn values(&self, role: Role) -> Option<Values<'a>> {
        self.0.get(&role).copied()
    }

    pub(super) fn vector(&self, quantity: Quantity) -> Option<[Values<'a>; 3]> {
        let along = |axis| self.values(quantity.along(axis));
        Some([along(0)?, along(1)?, along(2)?])
    }

    pub(super) fn tensor(&self, quantity: Quantity) -> Option<MaterialTensor<'a>> {
        let is_off_diagonal = |role: &Role| {
            role.quantity == quantity && matches!(role.subscript, Subscript::OffDiagonal { .. })
        };
        if self.0.keys().any(is_off_diagonal) {
            let row = |row| [0, 1, 2].map(|column| self.values(quantity.entry(row, column)));
            return Some(MaterialTensor::Full(Box::new([0, 1, 2].map(row))));
        }
        if let Some(diagonal) = self.vector(quantity) {
            return Some(MaterialTensor::Diagonal(diagonal));
        }
        let isotropic = self
            .values(quantity.whole())
            .or(self.values(quantity.along(0)));
        isotropic.map(MaterialTensor::Isotropic)
    }
}
