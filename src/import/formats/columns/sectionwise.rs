//! COMSOL's Sectionwise text: a mesh, and the values of each expression at its points.

use std::path::Path;

use num_complex::Complex64;

use super::body::parse_cells;
use super::header::Header;
use super::names::{self, ColumnName};
use super::plan::RowPlan;
use super::sections::{self, Section, SectionTitle};
use crate::base::error::{Error, Result};
use crate::base::text::{self, Dialect, is_comment};
use crate::base::warning::Doubt;
use crate::import::formats::points::FilePoints;
use crate::import::formats::reader::{Arrays, Numbers, Progress, Reader};
use crate::import::formats::store::Store;
use crate::import::vocabulary::{
    Item, ItemForm, ParameterSet, RunLog, SetList, check_no_whole_vector,
};
use crate::model::case::LengthUnit;
use crate::numeric::source::{CellFault, CellKind, Mesh};

/// Values of a section that go to the store together.
const STRETCH: usize = 1 << 14;

/// A kind of element, with the place in its row of each node in VTK's order. COMSOL numbers the
/// corners of a quadrilateral row by row, and not once round.
const ELEMENTS: [(&str, CellKind, &[usize]); 4] = [
    ("tet", CellKind::Tetrahedron4, &[0, 1, 2, 3]),
    ("pyramid", CellKind::Pyramid5, &[0, 1, 3, 2, 4]),
    ("prism", CellKind::Wedge6, &[0, 1, 2, 3, 4, 5]),
    ("hex", CellKind::Hexahedron8, &[0, 1, 3, 2, 4, 5, 7, 6]),
];
const WITHOUT_VOLUME: [&str; 6] = ["tri", "quad", "line", "edge", "point", "vert"];

/// Its items are the sections of data, in their order.
struct Sectionwise<'a> {
    path: &'a Path,
    header: Header,
    sections: Vec<Section>,
    dialect: Dialect,
    sets: SetList,
    /// For each item.
    first_values: Vec<Option<Complex64>>,
}

pub(super) fn open(path: &Path, mut header: Header) -> Result<Arrays<'_>> {
    let sections = sections::find(path, &mut header)?;
    let first_rows = sections.iter().flat_map(|section| &section.first_rows);
    let dialect = Dialect::of(first_rows.map(Vec::as_slice));
    let mut sets = SetList::default();
    let mut items = Vec::new();
    let mut first_values = Vec::new();
    for section in &sections {
        let SectionTitle::Data(title) = &section.title else {
            continue;
        };
        let ColumnName { name, parameters } = names::one_tagged(title);
        let is_complex = section.first_rows.iter().any(|row| row.contains(&b'i'));
        let mut item = Item::new(&name, &name, ItemForm::Column { is_complex }, None);
        item.set = sets.number_of(&parameters);
        items.push(item);
        let first_cell = section
            .first_rows
            .first()
            .and_then(|row| dialect.cells(row).next());
        first_values.push(first_cell.and_then(|cell| dialect.complex(cell)));
    }
    Ok(Arrays {
        path,
        profile: header.profile,
        items,
        names_line: None,
        length_unit: header.length_unit,
        log: RunLog::default(),
        reader: Box::new(Sectionwise {
            path,
            header,
            sections,
            dialect,
            sets,
            first_values,
        }),
    })
}

fn has_no_volume(kind: &str) -> bool {
    WITHOUT_VOLUME.iter().any(|start| kind.starts_with(start))
}

impl Reader for Sectionwise<'_> {
    fn fit_roles(&mut self, items: &mut Vec<Item>) -> Result<()> {
        check_no_whole_vector(items).map_err(|cause| Error::content(self.path, cause))
    }

    fn parameter_sets(&mut self, items: &mut [Item]) -> Result<Vec<ParameterSet>> {
        let sets = std::mem::take(&mut self.sets);
        let sets = sets.complete(items, &self.header.stated, &|item| self.first_values[item]);
        sets.map_err(|cause| Error::content(self.path, cause))
    }

    fn read(
        &mut self,
        items: &mut Vec<Item>,
        unit: LengthUnit,
        progress: Progress,
    ) -> Result<Numbers> {
        let mut plans = Vec::new();
        for (item, first_value) in items.chunks(1).zip(&self.first_values) {
            plans.push(RowPlan::new(
                item,
                self.dialect,
                &|_| *first_value,
                unit,
                None,
            ));
        }
        let mut rows = SectionRows::new(self.path, self.dialect, unit);
        let mut last_line = 0;
        // How many titles have been passed: of all sections, and of those with data.
        let mut begun = 0;
        let mut data_begun = 0;
        let has_line_end = sections::for_each_line(self.path, progress, &mut |number, line| {
            last_line = number;
            let plan = plans[..data_begun].last();
            if let Some(next) = self.sections.get(begun).filter(|next| next.line == number) {
                rows.store_values(plan)?;
                begun += 1;
                data_begun += usize::from(matches!(next.title, SectionTitle::Data(_)));
            } else if begun > 0 && !is_comment(line) {
                rows.add(&self.sections[begun - 1], plan, number, line)?;
            }
            Ok(())
        })?;
        rows.store_values(plans.last())?;

        for section in &self.sections {
            if let SectionTitle::Elements(kind) = &section.title
                && has_no_volume(kind)
            {
                items.push(Item::cells_left_out(
                    section.rows,
                    kind,
                    "these cells have no volume",
                ));
            }
        }
        items.extend(
            self.header
                .comments
                .iter()
                .map(|comment| Item::comment(comment)),
        );
        let points = FilePoints::of_mesh(self.path, rows.take_mesh()?, Vec::new())?;
        let mut numbers = Numbers::new(points, rows.store);
        if !has_line_end {
            numbers.doubts.push(Doubt::NoLineEnd { line: last_line });
        }
        Ok(numbers)
    }
}

/// What the rows so far have given.
struct SectionRows<'a> {
    path: &'a Path,
    dialect: Dialect,
    length_unit: LengthUnit,
    points_nm: Vec<[f64; 3]>,
    /// Takes the points with the first element.
    mesh: Option<Mesh>,
    /// The line of each cell.
    cell_lines: Vec<u64>,
    /// Those of the data section in hand, row after row.
    values: Vec<f64>,
    store: Store,
}

impl<'a> SectionRows<'a> {
    fn new(path: &'a Path, dialect: Dialect, length_unit: LengthUnit) -> Self {
        Self {
            path,
            dialect,
            length_unit,
            points_nm: Vec::new(),
            mesh: None,
            cell_lines: Vec::new(),
            values: Vec::new(),
            store: Store::default(),
        }
    }

    /// `plan` is that of the latest data section.
    fn add(
        &mut self,
        section: &Section,
        plan: Option<&RowPlan>,
        number: u64,
        line: &[u8],
    ) -> Result<()> {
        let added = match (&section.title, plan) {
            (SectionTitle::Coordinates, _) => self.add_point(line),
            (SectionTitle::Elements(kind), _) if has_no_volume(kind) => Ok(()),
            (SectionTitle::Elements(kind), _) => {
                self.cell_lines.push(number);
                self.add_cell(kind, line)
            }
            (SectionTitle::Data(_), Some(plan)) => parse_cells(line, plan, &mut self.values),
            (SectionTitle::Data(_), None) => Ok(()),
        };
        added.map_err(|cause| Error::at_line(self.path, number, cause))?;
        if self.values.len() >= STRETCH {
            self.store_values(plan)?;
        }
        Ok(())
    }

    fn numbers(&self, line: &[u8]) -> Result<Vec<f64>, String> {
        self.dialect
            .cells(line)
            .map(|cell| self.dialect.finite(cell))
            .collect()
    }

    fn add_point(&mut self, line: &[u8]) -> Result<(), String> {
        let (&[x, y, z], None) = (&self.numbers(line)?[..], &self.mesh) else {
            return Err("a point needs three coordinates, above all elements; \
                        export one 3D dataset"
                .to_owned());
        };
        self.points_nm
            .push([x, y, z].map(|coordinate| coordinate * self.length_unit.in_nm()));
        Ok(())
    }

    fn add_cell(&mut self, name: &str, line: &[u8]) -> Result<(), String> {
        let numbers = self.numbers(line)?;
        let mut known = ELEMENTS.into_iter();
        let Some((_, kind, order)) =
            known.find(|(start, _, order)| name.starts_with(start) && order.len() == numbers.len())
        else {
            return Err(format!(
                "`{name}` with {} nodes is no known kind of element; export linear tetrahedra, \
                 prisms, pyramids or hexahedra",
                numbers.len()
            ));
        };
        let mesh = match &mut self.mesh {
            Some(mesh) => mesh,
            empty => {
                let points_nm = std::mem::take(&mut self.points_nm);
                empty.insert(Mesh::new(points_nm).map_err(|error| error.to_string())?)
            }
        };
        let points = mesh.points_nm().len();
        let is_point =
            |number: &f64| number.fract() == 0.0 && (1.0..=points as f64).contains(number);
        if let Some(wrong) = numbers.iter().find(|number| !is_point(number)) {
            return Err(format!(
                "the element `{}` has the point {wrong}, but there are {points}, numbered from 1; \
                 export the file again",
                text::decode(line).trim()
            ));
        }
        let nodes: Vec<usize> = order
            .iter()
            .map(|index| numbers[*index] as usize - 1)
            .collect();
        mesh.push(kind, &nodes).map_err(|fault| fault.predicate)
    }

    fn store_values(&mut self, plan: Option<&RowPlan>) -> Result<()> {
        let keys = plan.map_or(&[][..], |plan| &plan.keys);
        for (index, key) in keys.iter().enumerate() {
            let column = self.values.iter().skip(index).step_by(keys.len());
            self.store.push(*key, column.copied())?;
        }
        self.values.clear();
        Ok(())
    }

    fn take_mesh(&mut self) -> Result<Mesh> {
        let mut mesh = match self.mesh.take() {
            Some(mesh) => mesh,
            None => Mesh::new(Vec::new())?,
        };
        mesh.check_shapes(0)
            .map_err(|CellFault { cell, predicate }| {
                Error::at_line(
                    self.path,
                    self.cell_lines[cell],
                    format!("the element {predicate}"),
                )
            })?;
        Ok(mesh)
    }
}
