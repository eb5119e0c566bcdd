//! The values of one frequency by their roles, whether a file or a caller's memory holds them.

use std::collections::HashMap;

use super::current_rule::CurrentRule;
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::wording::quoted_list;
use crate::import::options::ImportOptions;
use crate::import::vocabulary::{FileQuantity, Label, Role, Subscript};
use crate::model::case::{Material, Sphere, Wave};
use crate::numeric::source::{Geometry, MaterialTensor, Source, TimeConvention, Values};

/// For the Python package, so that its arrays make a source by the same rule as a file's.
#[doc(hidden)]
#[derive(Default)]
pub struct Quantities<'a>(pub(super) HashMap<Role, Values<'a>>);

impl<'a> Quantities<'a> {
    /// Adds the 1, 3 or 9 `components` of a quantity, under a name that a file could give it.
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

    /// Refuses what the rule has no use for, since a caller chose to give it. The `sphere` is one
    /// that the field is compared with.
    pub fn source(
        &self,
        geometry: Geometry<'a>,
        wave: Wave,
        options: &ImportOptions,
        sphere: Option<&Sphere>,
    ) -> Result<Source<'a>> {
        let holds = |quantity| self.0.keys().any(|role| role.quantity == quantity);
        let material = options.material.as_ref();
        let rule = CurrentRule::choose(&|quantity| Ok(holds(quantity)), material, sphere)?;
        let lacks_field = |rule: &CurrentRule| rule.lacks_field(holds(FileQuantity::Electric));
        let uses_all = |rule: &CurrentRule| {
            let uses_material = lacks_field(rule) || matches!(rule, CurrentRule::Uniform(_));
            self.0.keys().all(|role| rule.uses(role.quantity))
                && (uses_material || material.is_none())
        };
        let Some(rule) = rule.filter(uses_all) else {
            return Err(self.no_rule());
        };
        let source = rule.source(geometry, wave, self, 1.0)?;
        let convention = options.time_convention.unwrap_or(TimeConvention::Physics);
        self.complete(
            source.with_time_convention(convention),
            options,
            material.filter(|_| lacks_field(&rule)),
        )
    }

    fn no_rule(&self) -> Error {
        let mut names: Vec<String> = self
            .0
            .keys()
            .map(|role| role.quantity.whole().to_string())
            .collect();
        names.sort();
        names.dedup();
        let cause = message![
            format!(
                "the arrays are [{}]; give `E` with one of `eps`, `n` and ",
                quoted_list(&names)
            ),
            Setting::Material,
            "; or `J`, alone or with `E` or ",
            Setting::Material,
            "; or on a surface `E` and `H`"
        ];
        Error::Source { point: None, cause }
    }

    /// Adds the part that counts, and the material in which a given current flows.
    pub(super) fn complete(
        &self,
        mut source: Source<'a>,
        options: &ImportOptions,
        around_current: Option<&Material>,
    ) -> Result<Source<'a>> {
        if let Some(domains) = self.values(FileQuantity::Domain.whole()) {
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

    pub(super) fn vector(&self, quantity: FileQuantity) -> Option<[Values<'a>; 3]> {
        let along = |axis| self.values(quantity.along(axis));
        Some([along(0)?, along(1)?, along(2)?])
    }

    pub(super) fn tensor(&self, quantity: FileQuantity) -> Option<MaterialTensor<'a>> {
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
