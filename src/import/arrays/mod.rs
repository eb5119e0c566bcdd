//! Arrays in the layout of MENP, from `.npz` and `.mat` files.

mod collector;
mod encoding;
mod mat5;
mod mat73;
mod npz;

use std::path::Path;

use super::Dataset;
use super::description::{Description, Format, Set};
use super::geometry::Geometry;
use super::role::Role;
use super::settings::Settings;
use crate::case::{SpectralUnit, limits};
use crate::error::{Error, Result};
use collector::Collector;

pub(super) fn read(path: &Path, format: Format, settle: impl Fn(&Description) -> Result<Settings>) -> Result<Dataset> {
    let mut collector = Collector::new(path);
    match format {
        Format::Npz => npz::read(path, &mut collector)?,
        Format::Mat5 => mat5::read(path, &mut collector)?,
        _ => mat73::read(path, &mut collector)?,
    }
    let Collector { mut store, arrays, names, .. } = collector;
    let (frequencies, host) = (store.remove(Role::Spectral), store.remove(Role::Host));
    let count =
        frequencies.as_ref().map_or_else(|| arrays.iter().map(|array| array.sets()).max().unwrap_or(1), Vec::len);
    let set = |index: usize| Set {
        wavelength_nm: frequencies.as_ref().map(|list| SpectralUnit::HERTZ.wavelength_nm(list[index])),
        ..Set::default()
    };
    let roles = arrays.iter().map(|array| array.role).collect();
    let description = Description {
        format,
        length_unit: None,
        host: host.map(|host| host[0]),
        sets: (0..count).map(set).collect(),
        roles,
        names,
        adda: Default::default(),
    };
    let fault = |message: String| Error::content(path, message);
    if !description.has_vector(Role::Position, "the axis ").map_err(fault)? {
        return Err(fault(format!(
            "no axes x, y and z; save them beside the fields, outside any struct ({})",
            description.inventory()
        )));
    }
    let settings = settle(&description)?;

    let axes = [0, 1, 2].map(|axis| store.remove(Role::Position(axis)).unwrap_or_default());
    for (axis, name) in axes.iter().zip(["x", "y", "z"]) {
        let is_monotonic = axis.is_sorted_by(|low, high| low < high) || axis.is_sorted_by(|high, low| high > low);
        if !is_monotonic || !axis.iter().all(|node| node.is_finite()) {
            return Err(fault(format!(
                "the axis {name} has a duplicated, misplaced or non-finite value; it has to rise or fall throughout"
            )));
        }
    }
    let shape = axes.each_ref().map(Vec::len);
    if shape
        .iter()
        .try_fold(1usize, |product, nodes| product.checked_mul(*nodes))
        .is_none_or(|points| points > limits::POINTS)
    {
        return Err(fault(format!(
            "a grid of {shape:?} is past the limit of {} points; export a coarser or smaller one",
            limits::POINTS
        )));
    }
    arrays.iter().try_for_each(|array| array.check_shape(shape, count)).map_err(fault)?;
    let unit = settings.length_unit.in_nm();
    store.scale(Role::Weight, unit.powi(3));
    let geometry = Geometry::of_axes(path, axes.map(|axis| axis.into_iter().map(|node| node * unit).collect()));
    Ok(Dataset { description, settings, geometry, store, has_known_count: true })
}
