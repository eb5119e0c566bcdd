//! The columns of one parameter set, in memory.

use std::collections::HashMap;

use super::quantities::Quantities;
use crate::base::error::Result;
use crate::base::message::{Message, Setting, message};
use crate::import::formats::{FilePoints, LoadedColumn, Numbers};
use crate::import::variables::Variables;
use crate::import::vocabulary::{Quantity, Role};

#[derive(Default)]
pub(crate) struct LoadedSet {
    columns: HashMap<Role, LoadedColumn>,
    /// The roles whose values are one for each cell of a mesh.
    on_cells: Vec<Role>,
}

impl LoadedSet {
    /// The shared columns stay in the store until the set that `is_last`.
    pub fn take(
        numbers: &mut Numbers,
        file: &Variables,
        set: usize,
        is_last: bool,
    ) -> Result<Self> {
        let Numbers { store, points, .. } = numbers;
        let mut on_cells = match points {
            FilePoints::Mesh(points) => points.on_cells.clone(),
            _ => Vec::new(),
        };
        let mut columns = HashMap::new();
        for role in file.roles() {
            if let Some(mut column) = store.take(role, set, is_last)? {
                if file.polar_roles.contains(&role) {
                    column = column.of_size_and_phase();
                }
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

    pub fn quantities(&self) -> Quantities<'_> {
        let mut quantities = Quantities::default();
        for (role, column) in &self.columns {
            let mut values = column.values();
            if self.on_cells.contains(role) {
                values = values.on_cells();
            }
            quantities.0.insert(*role, values);
        }
        quantities
    }

    pub fn real(&self, role: Role) -> Option<&[f64]> {
        self.columns.get(&role).map(LoadedColumn::real)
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
        if has_any(Quantity::Extinction, LoadedColumn::real)
            && has_any(Quantity::Index, LoadedColumn::imaginary)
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
