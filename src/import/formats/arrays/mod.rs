//! Named arrays, from `.npz`, `.mat` and HDF5 files.

mod catalogue;
mod entry;
mod hdf5;
mod hdf5_chunks;
mod hdf5_headers;
mod hdf5_types;
mod layout;
mod mat5;
mod mat5_elements;
mod npy_header;
mod npz;
mod reader;
mod selection;
mod sorter;
mod spread;

use std::path::Path;

use super::contents::{Contents, ReadRequest};
use super::named::NamedArray;
use crate::base::error::{Error, Result};
use crate::import::resolve::check_weights;
use crate::import::variables::{keep_wanted, labelling, set_aside_surface};
use crate::import::vocabulary::{
    ArrayAxes, ArrayContainer, Clues, Container, Description, Excuse, Profile, RunLog,
    check_positions, common_length_unit,
};
use catalogue::Catalogue;
use reader::ArrayReader;

fn open(path: &Path, container: ArrayContainer) -> Result<Catalogue<'_>> {
    match container {
        ArrayContainer::Npz => npz::open(path),
        ArrayContainer::Mat5 => mat5::open(path),
        ArrayContainer::Hdf5 => hdf5::open(path),
        ArrayContainer::Mat73 => {
            let mut catalogue = hdf5::open(path)?;
            catalogue
                .entries
                .iter_mut()
                .for_each(entry::ArrayEntry::reverse_axes);
            Ok(catalogue)
        }
    }
}

pub(crate) fn read(request: ReadRequest, container: ArrayContainer) -> Result<Contents> {
    let path = request.path;
    let fault = |cause| Error::content(path, cause);
    let catalogue = open(path, container)?;
    let names: Vec<String> = catalogue
        .entries
        .iter()
        .map(|entry| entry.name.to_lowercase())
        .collect();
    let clues = Clues {
        names: names.join("\n"),
        ..Clues::default()
    };
    let profile = Profile::recognise(Container::Arrays(container), &clues);

    let mut items = selection::items(&catalogue.entries);
    let aliases =
        labelling::apply(&mut items, &request.options.assignments, profile).map_err(fault)?;
    keep_wanted(&mut items, request.options, request.points_may_be).map_err(fault)?;
    selection::choose(&mut items, &catalogue.entries);
    let mut reader = ArrayReader {
        path,
        profile,
        catalogue,
    };
    reader.check_headers(&items)?;
    check_positions(&items, "coordinates").map_err(fault)?;
    reader.confirm_axes(&mut items)?;
    let (extents, is_reversed) = reader.extents(&items)?;
    if extents.is_grid {
        set_aside_surface(&mut items);
    }
    layout::set_aside_misshapen(&mut items, &reader.catalogue.entries, &extents);
    reader.set_aside_wavenumber(&mut items)?;
    labelling::check(&mut items).map_err(fault)?;

    let mut description = Description {
        profile,
        length_unit: common_length_unit(&items, None).map_err(fault)?,
        sets: reader.parameter_sets(&items, extents.sets)?,
        items,
        aliases,
        log: RunLog::default(),
    };
    let mut settings = request.settle(&mut description)?;
    if profile.array_axes == ArrayAxes::ByShape && extents.is_grid {
        // Nothing but this tells a user how a cube was taken.
        settings.reading.layout = if is_reversed {
            "HDF5 with axes f, z, y, x"
        } else {
            "HDF5 with axes x, y, z, f"
        };
    }

    let items = &mut description.items;
    let unit = settings.length_unit;
    let order = reader.axis_order(items, &extents);
    let points = reader.read_points(items, &extents, unit, order)?;
    reader.check_meshgrids(items, &extents)?;
    // One number named `w` is more often ω than a volume.
    if let Some((place, weight_nm3)) = reader.guessed_uniform_weight(items, unit)?
        && check_weights(&[weight_nm3], &points).is_err()
    {
        items[place].set_aside(Excuse::doubtful("it cannot be the volume of each point"));
    }
    let store = reader.read_values(items, &extents, unit, order)?;
    Ok(Contents {
        description,
        settings,
        points,
        store,
        has_known_count: true,
    })
}

/// Every variable of a small file.
pub(crate) fn read_all(path: &Path, container: ArrayContainer) -> Result<Vec<NamedArray>> {
    let reader = ArrayReader {
        path,
        profile: Profile::recognise(Container::Arrays(container), &Clues::default()),
        catalogue: open(path, container)?,
    };
    (0..reader.catalogue.entries.len())
        .map(|place| reader.read_whole(place))
        .collect()
}
