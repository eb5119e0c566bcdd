//! The arrays of a VTK dataset as items, with one for each component that is used.

use std::collections::HashMap;
use std::path::Path;

use num_complex::Complex64;

use super::components::component_roles;
use super::document::{ArrayHome, DataArray, VtuDocument};
use super::ghosts::marks_ghosts;
use crate::base::error::{Error, Result};
use crate::import::formats::store::{ColumnKey, Store};
use crate::import::vocabulary::{
    ColumnUnit, Item, ItemForm, Label, Part, Role, SetList, SkipReason, Usage, check_constant,
};
use crate::model::case::{LengthUnit, SpectralUnit};

/// A document, with where each of its items has its numbers.
pub(super) struct Variables {
    pub document: VtuDocument,
    /// For each item.
    components: Vec<Component>,
}

#[derive(Clone, Copy)]
struct Component {
    /// Among those of the document, in the first piece that has it.
    array: usize,
    number: usize,
}

impl Variables {
    pub fn new(document: VtuDocument) -> Self {
        let mut components: Vec<Component> = Vec::new();
        // The pieces of a step each have the same arrays, and make one item together.
        let mut first_places = HashMap::new();
        for (index, array) in document.arrays.iter().enumerate() {
            let is_geometry = matches!(
                array.home,
                ArrayHome::Points | ArrayHome::Coordinates | ArrayHome::Cells
            );
            let place = [array.file, array.piece];
            let first_place = *first_places
                .entry((array.step, array.home, &array.name))
                .or_insert(place);
            if place == first_place && !is_geometry && !marks_ghosts(array) {
                components.push(Component {
                    array: index,
                    number: 0,
                });
            }
        }
        Self {
            document,
            components,
        }
    }

    fn array_of(&self, item: usize) -> &DataArray {
        &self.document.arrays[self.components[item].array]
    }

    /// One for each array.
    pub fn items(&self, sets: &mut SetList) -> Vec<Item> {
        let arrays = (0..self.components.len()).map(|item| self.array_of(item));
        arrays.map(|array| self.item_of(array, sets)).collect()
    }

    fn item_of(&self, array: &DataArray, sets: &mut SetList) -> Item {
        // COMSOL writes `_` for each space.
        let (name, parameters) = array.name.split_once('@').unwrap_or((&array.name, ""));
        let name = name.trim_end_matches([' ', '_']);
        let mut shape = vec![self.tuples(array, array.piece)];
        shape.extend(Some(array.components).filter(|components| *components > 1));
        let form = match array.encoding {
            Some(_) => ItemForm::Array {
                shape,
                is_complex: false,
            },
            None => ItemForm::Other,
        };
        let meaning = described_field(name).unwrap_or(name.to_owned());
        let mut item = Item::new(name, &meaning, form, None);
        let mut parameters = parameters.replace('_', " ").trim().to_owned();
        if let [_, _, ..] = self.document.steps[..] {
            let joint = if parameters.is_empty() { "" } else { ", " };
            parameters = format!(
                "timestep={}{joint}{parameters}",
                self.document.steps[array.step]
            );
        }
        item.set = sets.number_of(&parameters);
        if let Usage::Holds(label) = &mut item.usage
            && label.unit.is_none()
            && name.eq_ignore_ascii_case("f")
            && array.home == ArrayHome::FieldData
        {
            label.unit = Some(ColumnUnit::Spectral(SpectralUnit::HERTZ));
        }
        item
    }

    fn tuples(&self, array: &DataArray, piece: usize) -> usize {
        match array.home {
            ArrayHome::FieldData => array.tuples.unwrap_or(1),
            ArrayHome::CellData => self.document.pieces[piece].cells,
            _ => self.document.pieces[piece].points,
        }
    }

    /// Gives each component of a vector or a tensor an item with its own role.
    pub fn split_components(&mut self, items: &mut Vec<Item>) -> Result<(), String> {
        for number in 0..items.len() {
            let Some(label) = items[number].label() else {
                continue;
            };
            let array = self.array_of(number);
            let is_constant = array.home == ArrayHome::FieldData;
            let fits_points =
                !is_constant || (self.tuples(array, 0) == 1 && !label.quantity().is_field());
            let roles = component_roles(label.role, array)?.filter(|_| fits_points);
            let Some(roles) = roles else {
                if label.is_assigned || (!is_constant && label.quantity().is_complex()) {
                    return Err(format!(
                        "`{}` has {} components of {} values each, which do not make {}; save a \
                         vector with 3, a material with 1, 3, 6 or 9, and real and imaginary parts \
                         as two arrays",
                        array.name,
                        array.components,
                        self.tuples(array, array.piece),
                        label.role
                    ));
                }
                items[number].set_aside(SkipReason::WRONG_SHAPE);
                continue;
            };
            for (position, (role, component)) in roles.into_iter().enumerate() {
                let usage = Usage::Holds(Label { role, ..label });
                if position == 0 {
                    items[number].usage = usage;
                } else {
                    items.push(Item {
                        usage,
                        ..items[number].clone()
                    });
                    self.components.push(Component {
                        number: component,
                        ..self.components[number]
                    });
                }
            }
        }
        Ok(())
    }

    /// The arrays that together hold what the `first` begins: one in each piece of its step. Of
    /// field data, each file has a copy.
    fn parts_of(&self, first: &DataArray) -> Result<Vec<&DataArray>, String> {
        if first.home == ArrayHome::FieldData {
            let is_copy = |array: &&DataArray| {
                array.step == first.step && array.home == first.home && array.name == first.name
            };
            return Ok(self.document.arrays.iter().filter(is_copy).collect());
        }
        let pieces = self.document.pieces_of(first.step).map(|(piece, _)| piece);
        pieces
            .filter(|piece| self.tuples(first, *piece) > 0)
            .map(|piece| self.document.find(piece, first.home, &first.name))
            .collect()
    }

    /// The values of some components of one array, over all pieces.
    fn read(&self, first: &DataArray, components: &[usize]) -> Result<Vec<Vec<f64>>, String> {
        let mut columns = vec![Vec::new(); components.len()];
        for array in self.parts_of(first)? {
            if array.components != first.components
                || array.component_names != first.component_names
            {
                return Err(format!(
                    "`{}` differs between the pieces; export it again",
                    first.name
                ));
            }
            let payload = self
                .document
                .decode(array, self.tuples(array, array.piece))?;
            for (column, component) in columns.iter_mut().zip(components) {
                column.append(&mut payload.component(*component));
            }
        }
        if first.home == ArrayHome::FieldData {
            for column in &mut columns {
                column.dedup_by(|next, kept| next.to_bits() == kept.to_bits());
                if column.len() > 1 {
                    return Err(format!(
                        "`{}` differs between the pieces; export it again",
                        first.name
                    ));
                }
            }
        }
        Ok(columns)
    }

    /// For each item: its one value, if it is a wavelength or a host.
    pub fn constants(&self, items: &[Item]) -> Result<Vec<Option<Complex64>>, String> {
        let mut constants = vec![None; items.len()];
        for (number, item) in items.iter().enumerate() {
            let Some(label) = item.label().filter(|label| label.quantity().is_of_set()) else {
                continue;
            };
            for value in self.read(self.array_of(number), &[0])?.concat() {
                if value.is_finite() {
                    let first = *constants[number].get_or_insert(value.into());
                    check_constant(value.into(), first, label.quantity())?;
                }
            }
        }
        Ok(constants)
    }

    /// The roles whose values are on cells. Both parts of a quantity have to lie alike.
    pub fn roles_on_cells(&self, items: &[Item]) -> Result<Vec<Role>, String> {
        let mut homes: Vec<(Role, ArrayHome)> = Vec::new();
        for (number, item) in items.iter().enumerate() {
            let home = self.array_of(number).home;
            let Some(role) = item.role() else {
                continue;
            };
            match homes.iter().find(|(known, _)| *known == role) {
                None => homes.push((role, home)),
                Some((_, known)) if *known == home || role.quantity.is_of_set() => (),
                Some(_) => {
                    return Err(format!(
                        "{role} is partly on points and partly on cells, as `{}` shows; \
                         save all of it alike",
                        item.name
                    ));
                }
            }
        }
        homes.retain(|(_, home)| *home == ArrayHome::CellData);
        Ok(homes.into_iter().map(|(role, _)| role).collect())
    }

    /// Reads one `array` of the document for all of the `items` that need it.
    pub fn store(
        &self,
        items: &[Item],
        array: usize,
        unit: LengthUnit,
        path: &Path,
    ) -> Result<Store> {
        let mut wanted = Vec::new();
        let mut components = Vec::new();
        for (item, component) in items.iter().zip(&self.components) {
            if let Some(label) = item.label()
                && !label.quantity().is_of_set()
                && component.array == array
            {
                wanted.push((label, item.set));
                components.push(component.number);
            }
        }
        let mut store = Store::default();
        if wanted.is_empty() {
            return Ok(store);
        }
        let columns = self
            .read(&self.document.arrays[array], &components)
            .map_err(|cause| Error::content(path, cause))?;
        for ((label, set), column) in wanted.into_iter().zip(columns) {
            let key = ColumnKey {
                role: label.role,
                part: label.part.unwrap_or(Part::Real),
                set,
            };
            let factor = label.factor_in(unit);
            store.push(key, column.into_iter().map(|value| value * factor))?;
        }
        Ok(store)
    }
}

/// `real(Ex)` for COMSOL's `Electric_field,_x-component`. VTK has no complex numbers, so COMSOL
/// writes only the real part.
fn described_field(name: &str) -> Option<String> {
    let words = name.to_lowercase().replace([',', '_', '-'], " ");
    match words.split_whitespace().collect::<Vec<&str>>()[..] {
        ["electric", "field", axis @ ("x" | "y" | "z"), "component"] => {
            Some(format!("real(E{axis})"))
        }
        _ => None,
    }
}
