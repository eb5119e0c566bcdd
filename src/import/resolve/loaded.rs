//! The columns of one parameter set, in memory.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::base::message::{Message, Setting, message};
use crate::import::formats::{Contents, FilePoints, LoadedColumn};
use crate::import::vocabulary::{FileQuantity, Role, Subscript};
use crate::numeric::source::{MaterialTensor, Values};

#[derive(Default)]
pub(crate) struct LoadedSet {
    columns: HashMap<Role, LoadedColumn>,
    /// The roles whose values are one for each cell of a mesh.
    on_cells: Vec<Role>,
}

impl LoadedSet {
    /// The shared columns stay in the store until the set that `is_last`.
    pub fn take(contents: &mut Contents, set: usize, is_last: bool) -> Result<Self> {
        let Contents {
            store,
            description: file,
            points,
            ..
        } = contents;
        let mut on_cells = match points {
            FilePoints::Mesh(points) => points.on_cells.clone(),
            _ => Vec::new(),
        };
        let mut columns = HashMap::new();
        for role in file.roles() {
            if let Some(column) = store.take(role, set, is_last)? {
                columns.insert(role, column);
            }
        }
        for alias in &file.aliases {
            if let Some(column) = columns.get(&alias.same_as).cloned() {
                columns.insert(alias.role, column);
            }
            if on_cells.contains(&alias.same_as) {
                on_cells.push(alias.role);
            }
        }
        Ok(Self { columns, on_cells })
    }

    pub fn values(&self, role: Role) -> Option<Values<'_>> {
        let values = self.columns.get(&role)?.values();
        Some(if self.on_cells.contains(&role) {
            values.on_cells()
        } else {
            values
        })
    }

    pub fn real(&self, role: Role) -> Option<&[f64]> {
        self.columns.get(&role).map(LoadedColumn::real)
    }

    pub fn vector(&self, quantity: FileQuantity) -> Option<[Values<'_>; 3]> {
        let along = |axis| self.values(quantity.along(axis));
        Some([along(0)?, along(1)?, along(2)?])
    }

    pub fn tensor(&self, quantity: FileQuantity) -> Option<MaterialTensor<'_>> {
        let is_off_diagonal = |role: &Role| {
            role.quantity == quantity && matches!(role.subscript, Subscript::OffDiagonal { .. })
        };
        if self.columns.keys().any(is_off_diagonal) {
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

    /// Refuses a complex n beside a k, whose sum would count the loss twice.
    pub fn check_loss_is_given_once(&self) -> Result<(), Message> {
        let has_any = |quantity, part: fn(&LoadedColumn) -> &[f64]| {
            let columns = self
                .columns
                .iter()
                .filter(|(role, _)| role.quantity == quantity);
            columns
                .flat_map(|(_, column)| part(column))
                .any(|value| value.abs() > 0.0)
        };
        if has_any(FileQuantity::Extinction, LoadedColumn::real)
            && has_any(FileQuantity::Index, LoadedColumn::imaginary)
        {
            return Err(message![
                "the index is complex, and there is a k too; keep one of them, or give ",
                Setting::Use,
                " k=none"
            ]);
        }
        Ok(())
    }
}
