//! The arrays of a VTU file as items, with one for each component that is used.

use std::path::Path;

use num_complex::Complex64;

use super::document::{ArrayHome, DataArray, VtuDocument};
use crate::base::error::{Error, Result};
use crate::import::formats::store::{ColumnKey, Store};
use crate::import::vocabulary::{
    ColumnUnit, Item, ItemForm, Label, Part, Role, SetList, SkipReason, Subscript, Usage,
    check_constant,
};
use crate::model::case::{LengthUnit, SpectralUnit};

/// The entries of a symmetric tensor, as VTK lists them.
const SYMMETRIC_ENTRIES: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [0, 2]];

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
        for (index, array) in document.arrays.iter().enumerate() {
            let is_known = |component: &Component| {
                let known = &document.arrays[component.array];
                known.piece != array.piece && known.home == array.home && known.name == array.name
            };
            let is_geometry = matches!(array.home, ArrayHome::Points | ArrayHome::Cells);
            if !(is_geometry || (array.piece > 0 && components.iter().any(is_known))) {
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
        let mut item = Item::new(name, name, form, None);
        item.set = sets.number_of(parameters.replace('_', " ").trim());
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
            let roles = component_roles(label.role, array.components).filter(|_| fits_points);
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

    /// The values of some components of one array, over all pieces.
    fn read(&self, first: &DataArray, components: &[usize]) -> Result<Vec<Vec<f64>>, String> {
        let mut columns = vec![Vec::new(); components.len()];
        for piece in 0..self.document.pieces.len() {
            let tuples = self.tuples(first, piece);
            let is_elsewhere = first.home == ArrayHome::FieldData && piece != first.piece;
            if tuples == 0 || is_elsewhere {
                continue;
            }
            let array = self.document.find(piece, first.home, &first.name)?;
            if array.components != first.components {
                return Err(format!(
                    "`{}` differs between the pieces; export it again",
                    first.name
                ));
            }
            let payload = self.document.decode(array, tuples)?;
            for (column, component) in columns.iter_mut().zip(components) {
                column.append(&mut payload.component(*component));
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

/// Each role that an array of `role` has, with its component; nothing if their number is wrong.
fn component_roles(role: Role, components: usize) -> Option<Vec<(Role, usize)>> {
    let quantity = role.quantity;
    let is_whole = role.subscript == Subscript::None;
    let is_tensor = is_whole && quantity.is_tensor();
    match components {
        1 if !role.is_whole_vector() => Some(vec![(role, 0)]),
        3 if is_tensor || role.is_whole_vector() => {
            Some((0..3).map(|axis| (quantity.along(axis), axis)).collect())
        }
        6 if is_tensor => {
            let mut roles = Vec::new();
            for (component, [row, column]) in SYMMETRIC_ENTRIES.into_iter().enumerate() {
                roles.push((quantity.entry(row, column), component));
                if row != column {
                    roles.push((quantity.entry(column, row), component));
                }
            }
            Some(roles)
        }
        9 if is_tensor => Some(
            (0..9)
                .map(|position| (quantity.entry(position / 3, position % 3), position))
                .collect(),
        ),
        _ => None,
    }
}
