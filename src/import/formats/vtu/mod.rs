//! VTK's XML formats for unstructured grids, rectilinear grids and images, in all their encodings,
//! as one file or as a collection of them.
//!
//! `collection` gathers the files, `document` reads the structure of their XML, and `payload`
//! decodes one array on demand. `topology` makes a mesh or a grid of the points and cells, less the
//! `ghosts`, and `variables` gives the other arrays their items.

mod collection;
mod components;
mod document;
mod ghosts;
mod payload;
mod structured;
mod topology;
mod variables;
mod xml;

use std::path::Path;

use super::points::FilePoints;
use super::reader::{Arrays, Numbers, Progress, Reader};
use super::store::Store;
use crate::base::error::{Error, Result};
use crate::base::sweep;
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::{Container, Item, ParameterSet, Profile, Role, RunLog, SetList};
use crate::model::case::LengthUnit;
use crate::numeric::source::{
    ArrayLayout, AxisOrder, Grid, Numbering, SpatialAxes, Weights, check_axis,
};
use collection::Gatherer;
pub(crate) use collection::listed_files;
use topology::{Topology, grid_axes};
use variables::Variables;

struct VtuReader<'a> {
    path: &'a Path,
    variables: Variables,
    sets: SetList,
    given_axes: Option<SpatialAxes>,
}

pub(super) fn open(path: &Path) -> Result<Arrays<'_>> {
    let document = Gatherer::gather(path)?;
    let names = document.arrays.iter().map(|array| array.name.as_str());
    let profile = Profile::by_names(Container::Vtu, names);
    let variables = Variables::new(document);
    let mut sets = SetList::default();
    Ok(Arrays {
        path,
        profile,
        items: variables.items(&mut sets),
        names_line: None,
        length_unit: None,
        log: RunLog::default(),
        reader: Box::new(VtuReader {
            path,
            variables,
            sets,
            given_axes: None,
        }),
    })
}

impl Reader for VtuReader<'_> {
    fn use_axes(&mut self, axes: SpatialAxes) {
        self.given_axes = Some(axes);
    }

    fn fit_roles(&mut self, items: &mut Vec<Item>) -> Result<()> {
        let split = self.variables.split_components(items);
        split.map_err(|cause| Error::content(self.path, cause))
    }

    fn parameter_sets(&mut self, items: &mut [Item]) -> Result<Vec<ParameterSet>> {
        let constants = self.variables.constants(items);
        let constants = constants.map_err(|cause| Error::content(self.path, cause))?;
        let sets = std::mem::take(&mut self.sets);
        let sets = sets.complete(items, &ParameterSet::default(), &|item| constants[item]);
        sets.map_err(|cause| Error::content(self.path, cause))
    }

    fn read(&mut self, items: &mut Vec<Item>, unit: LengthUnit, _: Progress) -> Result<Numbers> {
        let Self {
            path, variables, ..
        } = &*self;
        let fault = |cause: String| Error::content(path, cause);
        let on_cells = variables.roles_on_cells(items).map_err(fault)?;
        let mut left_out = Vec::new();
        // A grid can be tested against Maxwell's equations, but has no cells to hold values.
        let axes = self.same_in_all_steps(|step| grid_axes(&variables.document, step))?;
        let points = match axes.filter(|_| on_cells.is_empty()) {
            Some(axes) => self.grid(axes, unit)?,
            None => self.mesh(on_cells, unit, &mut left_out)?,
        };
        let arrays: Vec<usize> = (0..variables.document.arrays.len()).collect();
        let mut store = Store::default();
        for part in sweep::map(&arrays, |array| variables.store(items, *array, unit, path))? {
            store.merge(part);
        }
        items.append(&mut left_out);
        Ok(Numbers::new(points, store))
    }
}

impl VtuReader<'_> {
    /// The parameter sets of a file share their points.
    fn same_in_all_steps<T: PartialEq>(
        &self,
        of_step: impl Fn(usize) -> Result<T, String>,
    ) -> Result<T> {
        let fault = |cause: String| Error::content(self.path, cause);
        let first = of_step(0).map_err(fault)?;
        for (step, timestep) in self.variables.document.steps.iter().enumerate().skip(1) {
            if of_step(step).map_err(fault)? != first {
                return Err(fault(format!(
                    "the step at {timestep} has another mesh than the first; \
                     decompose the file of each step by itself"
                )));
            }
        }
        Ok(first)
    }

    fn grid(&self, mut axes: [Vec<f64>; 3], unit: LengthUnit) -> Result<FilePoints> {
        for (name, nodes) in AXIS_NAMES.into_iter().zip(&mut axes) {
            nodes.iter_mut().for_each(|node| *node *= unit.in_nm());
            check_axis(name, nodes).map_err(|error| error.in_file(self.path))?;
        }
        let numbering = Numbering::Array(ArrayLayout::of(AxisOrder::XFastest));
        let mut grid = Grid::new(axes, numbering, Weights::Trapezoid);
        if let Some(axes) = self.given_axes {
            grid.use_axes(axes);
        }
        Ok(FilePoints::Axes(grid))
    }

    /// Adds an item to `left_out` for each sort of cell that does not count.
    fn mesh(
        &self,
        on_cells: Vec<Role>,
        unit: LengthUnit,
        left_out: &mut Vec<Item>,
    ) -> Result<FilePoints> {
        let document = &self.variables.document;
        let topology = self.same_in_all_steps(|step| Topology::read(document, step, unit))?;
        for (kind, count) in topology.passed_over {
            left_out.push(Item::cells_left_out(
                count,
                kind,
                "these cells have no volume",
            ));
        }
        if topology.ghosts > 0 {
            let reason = "the file marks them as copies, or as hidden";
            left_out.push(Item::cells_left_out(topology.ghosts, "ghost cells", reason));
        }
        FilePoints::of_mesh(self.path, topology.mesh, on_cells)
    }
}
