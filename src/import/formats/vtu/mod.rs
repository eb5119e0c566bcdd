//! VTK's XML format for unstructured grids, in all its encodings.

mod document;
mod payload;
mod topology;
mod variables;

use std::io::Read;
use std::path::Path;

use super::contents::{Contents, ReadRequest};
use super::points::{FilePoints, MeshPoints};
use super::store::Store;
use crate::base::error::{Error, Result};
use crate::base::{sweep, text};
use crate::import::variables::{PointsMayBe, keep_wanted, labelling};
use crate::import::vocabulary::sets::{self};
use crate::import::vocabulary::{
    Clues, Container, Description, Item, ParameterSet, Profile, RunLog, SetList,
};
use document::VtuDocument;
use topology::Topology;
use variables::Variables;

pub(crate) fn read(request: ReadRequest) -> Result<Contents> {
    let path = request.path;
    let fault = |cause| Error::content(path, cause);
    let text_fault = |cause: String| Error::content(path, cause);
    let bytes = read_bytes(path)?;
    let document = VtuDocument::parse(&bytes).map_err(text_fault)?;
    let names: Vec<String> = document
        .arrays
        .iter()
        .map(|array| array.name.to_lowercase())
        .collect();
    let clues = Clues {
        names: names.join("\n"),
        ..Clues::default()
    };
    let profile = Profile::recognise(Container::Vtu, &clues);

    let mut list = SetList::default();
    let mut variables = Variables::list(&document, &mut list);
    let arrays: Vec<usize> = (0..variables.items.len()).collect();
    let assignments = &request.options.assignments;
    let aliases = labelling::apply(&mut variables.items, assignments, profile).map_err(fault)?;
    keep_wanted(&mut variables.items, request.options, PointsMayBe::Nodes).map_err(fault)?;
    variables.split_components().map_err(text_fault)?;
    labelling::check(&mut variables.items).map_err(fault)?;
    let constants = variables.constants().map_err(text_fault)?;
    let mut items = std::mem::take(&mut variables.items);
    let stated = ParameterSet::default();
    let sets =
        sets::complete(&mut items, list.sets, &stated, &|item| constants[item]).map_err(fault)?;
    let mut description = Description {
        profile,
        length_unit: None,
        sets,
        items,
        aliases,
        log: RunLog::default(),
    };
    let settings = request.settle(&mut description)?;

    let unit = settings.length_unit;
    let topology = Topology::read(&document, unit).map_err(text_fault)?;
    let on_cells = variables
        .roles_on_cells(&description.items)
        .map_err(text_fault)?;
    let points = MeshPoints::new(path, topology.mesh, on_cells)?;
    let mut store = Store::default();
    for part in sweep::map(&arrays, |item| {
        variables.store(&description.items, *item, unit, path)
    })? {
        store.merge(part);
    }
    for (kind, count) in topology.passed_over {
        description
            .items
            .push(Item::cells_without_volume(count, kind));
    }
    Ok(Contents {
        description,
        settings,
        points: FilePoints::Mesh(points),
        store,
        has_known_count: true,
    })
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
