//! COMSOL's Sectionwise text: a mesh, and the values of each expression at its points.

use std::path::Path;

use super::body::parse_cells;
use super::header::Header;
use super::names;
use super::plan::RowPlan;
use super::sections::{self, Section, SectionTitle};
use crate::base::error::{Error, Result};
use crate::base::text::{self, Dialect, is_comment};
use crate::base::warning::{Doubt, Warning};
use crate::import::formats::contents::{Contents, Progress, ReadRequest};
use crate::import::formats::points::{FilePoints, MeshPoints};
use crate::import::formats::store::Store;
use crate::import::variables::{PointsMayBe, keep_wanted, labelling};
use crate::import::vocabulary::sets::{self};
use crate::import::vocabulary::{Description, Item, ItemForm, RunLog, SetList};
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

pub(super) fn read(
    request: ReadRequest,
    mut header: Header,
    progress: Progress,
) -> Result<Contents> {
    let path = request.path;
    let sections = sections::find(path, &mut header)?;
    let first_rows = sections.iter().flat_map(|section| &section.first_rows);
    let dialect = Dialect::of(first_rows.map(Vec::as_slice));
    let is_data = |section: &&Section| matches!(section.title, SectionTitle::Data(_));
    let data: Vec<&Section> = sections.iter().filter(is_data).collect();
    let first_value = |place: usize| {
        let row = data[place].first_rows.first()?;
        dialect.complex(dialect.cells(row).next()?)
    };

    let mut description = describe(request, &header, &data, &first_value)?;
    let mut settings = request.settle(&mut description)?;
    let mut plans = Vec::new();
    for (place, item) in description.items.chunks(1).enumerate() {
        let own_first = |_| first_value(place);
        plans.push(RowPlan::new(
            item,
            dialect,
            &own_first,
            settings.length_unit,
            None,
        ));
    }
    let mut rows = SectionRows::new(path, dialect, settings.length_unit);
    let mut last_line = 0;
    let mut section = 0;
    let mut data_sections = 0;
    let has_line_end = sections::for_each_line(path, progress, &mut |number, line| {
        last_line = number;
        if let Some(next) = sections.get(section).filter(|next| next.line == number) {
            rows.store_values(plans[..data_sections].last())?;
            section += 1;
            data_sections += usize::from(is_data(&next));
        } else if section > 0 && !is_comment(line) {
            rows.add(
                &sections[section - 1],
                plans[..data_sections].last(),
                number,
                line,
            )?;
        }
        Ok(())
    })?;
    rows.store_values(plans.last())?;
    if !has_line_end {
        let line = last_line;
        settings
            .warnings
            .push(Warning::general(Doubt::NoLineEnd { line }));
    }

    for section in &sections {
        if let SectionTitle::Elements(kind) = &section.title
            && has_no_volume(kind)
        {
            description
                .items
                .push(Item::cells_without_volume(section.rows, kind));
        }
    }
    description
        .items
        .extend(header.comments.iter().map(|comment| Item::comment(comment)));
    Ok(Contents {
        description,
        settings,
        points: FilePoints::Mesh(MeshPoints::new(path, rows.take_mesh()?, Vec::new())?),
        store: rows.store,
        has_known_count: true,
    })
}

fn has_no_volume(kind: &str) -> bool {
    WITHOUT_VOLUME.iter().any(|start| kind.starts_with(start))
}

/// Its items are the sections of `data`.
fn describe(
    request: ReadRequest,
    header: &Header,
    data: &[&Section],
    first_value: sets::FirstValue,
) -> Result<Description> {
    let fault = |cause| Error::content(request.path, cause);
    let profile = header.profile;
    let mut list = SetList::default();
    let mut items = Vec::new();
    for section in data {
        let SectionTitle::Data(title) = &section.title else {
            continue;
        };
        let column = names::one_tagged(title);
        let is_complex = section.first_rows.iter().any(|row| row.contains(&b'i'));
        let mut item = Item::new(
            &column.name,
            &column.name,
            ItemForm::Column { is_complex },
            None,
        );
        item.set = list.number_of(&column.parameters);
        items.push(item);
    }
    let assignments = &request.options.assignments;
    let aliases = labelling::apply(&mut items, assignments, profile).map_err(fault)?;
    keep_wanted(&mut items, request.options, PointsMayBe::Nodes).map_err(fault)?;
    labelling::check(&mut items).map_err(fault)?;
    labelling::check_no_whole_vector(&items).map_err(fault)?;
    Ok(Description {
        profile,
        length_unit: header.length_unit,
        sets: sets::complete(&mut items, list.sets, &header.stated, first_value).map_err(fault)?,
        items,
        aliases,
        log: RunLog::default(),
    })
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
            .map(|place| numbers[*place] as usize - 1)
            .collect();
        mesh.push(kind, &nodes).map_err(|fault| fault.predicate)
    }

    fn store_values(&mut self, plan: Option<&RowPlan>) -> Result<()> {
        let keys = plan.map_or(&[][..], |plan| &plan.keys);
        for (place, key) in keys.iter().enumerate() {
            let own = self.values.iter().skip(place).step_by(keys.len());
            self.store.push(*key, own.copied())?;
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
