//! What to do with each cell of a row.

use num_complex::Complex64;

use crate::base::text::Dialect;
use crate::import::formats::store::ColumnKey;
use crate::import::vocabulary::{FirstValue, Item, Part, Quantity};
use crate::model::case::LengthUnit;

#[derive(Clone, Copy)]
pub(super) enum CellAction {
    Ignore,
    /// A real value, which goes to the next of the keys.
    Real {
        factor: f64,
    },
    /// A complex value, which goes to the next two.
    Complex {
        factor: f64,
    },
    /// A wavelength or a host, which has to be the same in every row.
    Constant {
        first: Complex64,
        quantity: Quantity,
    },
}

pub(super) struct RowPlan {
    pub dialect: Dialect,
    /// For each cell.
    pub actions: Vec<CellAction>,
    /// In the order of the cells that fill them.
    pub keys: Vec<ColumnKey>,
    /// If the parameter sets follow each other in blocks, the rows of each.
    pub block_rows: Option<usize>,
}

impl RowPlan {
    /// `columns` are the items of a settled file.
    pub fn new(
        columns: &[Item],
        dialect: Dialect,
        first_value: FirstValue,
        length_unit: LengthUnit,
        block_rows: Option<usize>,
    ) -> Self {
        let mut plan = Self {
            dialect,
            actions: Vec::new(),
            keys: Vec::new(),
            block_rows,
        };
        for (cell, item) in columns.iter().enumerate() {
            let action = plan.plan_cell(item, || first_value(cell), length_unit);
            plan.actions.push(action);
        }
        plan
    }

    /// Adds the keys that a cell fills.
    fn plan_cell(
        &mut self,
        item: &Item,
        first_value: impl Fn() -> Option<Complex64>,
        length_unit: LengthUnit,
    ) -> CellAction {
        let Some(label) = item.label() else {
            return CellAction::Ignore;
        };
        if label.quantity().is_of_set() {
            return CellAction::Constant {
                first: first_value().unwrap_or_default(),
                quantity: label.quantity(),
            };
        }
        let key = |part| ColumnKey {
            role: label.role,
            part,
            set: item.set,
        };
        let factor = label.factor_in(length_unit);
        self.keys.push(key(label.part.unwrap_or(Part::Real)));
        if label.part.is_none() && label.quantity().is_complex() {
            self.keys.push(key(Part::Imaginary));
            return CellAction::Complex { factor };
        }
        CellAction::Real { factor }
    }
}
