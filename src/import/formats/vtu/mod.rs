//! VTK's XML format for unstructured grids, in all its encodings.
//!
//! `document` reads the structure of the XML, and `payload` decodes one array on demand. `topology`
//! makes a mesh of the points and cells, and `variables` gives the other arrays their items.

mod document;
mod payload;
mod topology;
mod variables;

use std::io::Read;
use std::path::Path;

use super::points::FilePoints;
use super::reader::{Arrays, Numbers, Progress, Reader};
use super::store::Store;
use crate::base::error::{Error, Result};
use crate::base::{sweep, text};
use crate::import::vocabulary::{Container, Item, ParameterSet, Profile, RunLog, SetList};
use crate::model::case::LengthUnit;
use document::VtuDocument;
use topology::Topology;
use variables::Variables;

struct VtuReader<'a> {
    path: &'a Path,
    variables: Variables,
    sets: SetList,
}

pub(super) fn open(path: &Path) -> Result<Arrays<'_>> {
    let document = VtuDocument::parse(read_bytes(path)?);
    let document = document.map_err(|cause| Error::content(path, cause))?;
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
        }),
    })
}

impl Reader for VtuReader<'_> {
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
        let topology = Topology::read(&variables.document, unit).map_err(fault)?;
        let on_cells = variables.roles_on_cells(items).map_err(fault)?;
        let points = FilePoints::of_mesh(path, topology.mesh, on_cells)?;
        let arrays: Vec<usize> = (0..variables.document.arrays.len()).collect();
        let mut store = Store::default();
        for part in sweep::map(&arrays, |array| variables.store(items, *array, unit, path))? {
            store.merge(part);
        }
        for (kind, count) in topology.passed_over {
            items.push(Item::cells_without_volume(count, kind));
        }
        Ok(Numbers::new(points, store))
    }
}

/// As they are, since raw data may follow the XML; but an editor may have saved text as UTF-16.
fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = std::fs::read(path).map_err(Error::reading(path))?;
    if bytes.iter().take(4).any(|byte| *byte == 0) {
        bytes.clear();
        text::open(path)?
            .read_to_end(&mut bytes)
            .map_err(Error::reading(path))?;
    }
    Ok(bytes)
}
