//! The parameter sets of a file whose columns or arrays each belong to one of them, or to all.

use std::collections::HashMap;

use num_complex::Complex64;

use super::item::{Item, SkipReason};
use super::parameters::{MOST_SETS, ParameterSet};
use super::role::{ColumnUnit, Quantity, Role};
use crate::base::message::{Message, message};
use crate::base::text::complex_text;

/// The first finite value of the item with a number.
pub(crate) type FirstValue<'a> = &'a dyn Fn(usize) -> Option<Complex64>;

/// The sets that have been met so far.
#[derive(Default)]
pub(crate) struct SetList {
    pub sets: Vec<ParameterSet>,
    numbers: HashMap<String, usize>,
}

impl SetList {
    /// The number of the set with these `parameters`; nothing if there are none.
    pub fn number_of(&mut self, parameters: &str) -> Option<usize> {
        if parameters.is_empty() {
            return None;
        }
        if !self.numbers.contains_key(parameters) {
            self.numbers.insert(parameters.to_owned(), self.sets.len());
            self.sets.push(ParameterSet::with_parameters(parameters));
        }
        Some(self.numbers[parameters])
    }

    /// Gives at least one set, each with the wavelength and the host that the file has for it. `stated`
    /// is what comments say of all of them.
    pub fn complete(
        self,
        items: &mut [Item],
        stated: &ParameterSet,
        first_value: FirstValue,
    ) -> Result<Vec<ParameterSet>, Message> {
        let mut sets = self.sets;
        if sets.is_empty() {
            sets.push(stated.clone());
        } else if let Some(wavelength_nm) = stated.wavelength_nm {
            return Err(message![format!(
                "a comment gives {wavelength_nm} nm, and the columns have parameters of their own; \
             remove the comment"
            )]);
        }
        if sets.len() > MOST_SETS {
            return Err(message![format!(
                "{} parameter sets are past the limit of {MOST_SETS}; export fewer at a time",
                sets.len()
            )]);
        }
        for set in &mut sets {
            set.host = stated.host;
        }
        state_constants(items, first_value, &mut sets).map_err(|cause| message![cause])?;
        check_every_set(items, &sets)?;
        Ok(sets)
    }
}

/// A wavelength or a host that is given at every point is constant within this share, which covers
/// how solvers print it.
const SAME_CONSTANT: f64 = 1e-9;

/// Refuses a `value` of a wavelength or a host that is not the `first` one.
pub(crate) fn check_constant(
    value: Complex64,
    first: Complex64,
    quantity: Quantity,
) -> Result<(), String> {
    if value.is_nan() || (value - first).norm() <= SAME_CONSTANT * first.norm() {
        return Ok(());
    }
    let noun = if quantity == Quantity::Host {
        "host"
    } else {
        "wavelength"
    };
    Err(format!(
        "the {noun} column changes from {} to {}; export one {noun} in each file",
        complex_text(first),
        complex_text(value)
    ))
}

/// Gives the sets the wavelengths and hosts that stand in columns.
fn state_constants(
    items: &mut [Item],
    first_value: FirstValue,
    sets: &mut [ParameterSet],
) -> Result<(), String> {
    for (cell, item) in items.iter_mut().enumerate() {
        let Some(label) = item.label().filter(|label| label.quantity().is_of_set()) else {
            continue;
        };
        let Some(first) = first_value(cell) else {
            item.set_aside(SkipReason::doubtful("its first rows have no value"));
            continue;
        };
        let own_sets = match item.set {
            Some(set) => &mut sets[set..=set],
            None => &mut *sets,
        };
        for set in own_sets {
            match label.unit {
                _ if label.quantity() == Quantity::Host => set.state_host(&item.name, first)?,
                Some(ColumnUnit::Spectral(unit)) => {
                    set.state_wavelength(&item.name, first, unit)?
                }
                _ => item.set_aside(SkipReason::WITHOUT_UNIT),
            }
        }
    }
    Ok(())
}

/// Every set has to have each role, of its own or shared, and with the same parts.
fn check_every_set(items: &[Item], sets: &[ParameterSet]) -> Result<(), Message> {
    let mut sets_with = HashMap::new();
    for item in items {
        if let (Some(label), Some(set)) = (item.label(), item.set)
            && !label.quantity().is_of_set()
        {
            let marks = sets_with
                .entry((label.role, label.part))
                .or_insert_with(|| vec![false; sets.len()]);
            marks[set] = true;
        }
    }
    let shared: Vec<Role> = items
        .iter()
        .filter(|item| item.set.is_none())
        .filter_map(Item::role)
        .collect();
    sets_with.retain(|(role, _), _| !shared.contains(role));
    let lacking = sets_with
        .values()
        .filter_map(|marks| marks.iter().position(|has| !has));
    match lacking.min() {
        Some(set) => Err(message![format!(
            "the set `{}` lacks a column that others have; export the same expressions for each",
            sets[set].parameters
        )]),
        None => Ok(()),
    }
}
