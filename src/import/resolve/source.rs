//! Makes a source of the columns that are loaded.

use std::borrow::Cow;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::current_rule::CurrentRule;
use super::loaded::LoadedSet;
use super::settings::SettledSet;
use crate::base::error::Result;
use crate::import::formats::{Contents, FilePoints, SurfacePoints};
use crate::import::vocabulary::FileQuantity;
use crate::model::case::Wave;
use crate::numeric::source::{Permittivity, Source, VectorAreas, Volumes};

const PROMISE: &str = "the rule was chosen for the columns that the file has";

pub(crate) fn lend<'a>(
    contents: &'a Contents,
    loaded: &'a LoadedSet,
    set: SettledSet,
) -> Result<Source<'a>> {
    let Contents {
        description,
        settings,
        ..
    } = contents;
    let mut source = bare_source(contents, loaded, set.wave)?
        .with_time_convention(settings.time_convention)
        .with_parameters(&description.sets[set.number].parameters)
        .with_selection(settings.selection.clone())?;
    source.incidence = description.log.incidence;
    if let Some(eigenmode) = set.eigenmode {
        source = source.with_eigenmode(eigenmode);
    }
    if let Some(domains) = loaded.values(FileQuantity::Domain.whole()) {
        source = source.with_domains(domains)?;
    }
    if let Some(material) = &settings.material_around_current {
        source = source.flowing_in(material.index_at(set.wave.wavelength_nm())?);
    }
    Ok(source)
}

/// The volume of each voxel of a solver that has dipoles, where their lattice shows it.
fn voxel_nm3(points: &FilePoints) -> Option<f64> {
    let volume_nm3 = points.grid()?.volume_nm3([0; 3]);
    (volume_nm3 > 0.0).then_some(volume_nm3)
}

fn volumes<'a>(contents: &'a Contents, loaded: &'a LoadedSet) -> Result<Volumes<'a>> {
    let has_dipoles = matches!(contents.settings.current_rule, CurrentRule::DipoleMoments);
    Ok(match &contents.points {
        FilePoints::Mesh(points) => Volumes::OfMesh(&points.mesh),
        FilePoints::Surface(points) => Volumes::OfSurface(vector_areas(points, loaded)?),
        points if has_dipoles && voxel_nm3(points).is_none() => Volumes::OfDipoles,
        _ => match loaded.values(FileQuantity::Weight.whole()) {
            Some(weights) => Volumes::Given(weights),
            None => Volumes::OfGrid,
        },
    })
}

fn vector_areas<'a>(points: &'a SurfacePoints, loaded: &LoadedSet) -> Result<Cow<'a, VectorAreas>> {
    if let Some(areas) = &points.areas {
        return Ok(Cow::Borrowed(areas));
    }
    let count = points.positions_nm.len();
    let [x, y, z] = [0, 1, 2].map(|axis| {
        loaded
            .real(FileQuantity::Normal.along(axis))
            .expect(PROMISE)
    });
    let normals: Vec<[f64; 3]> = (0..count)
        .map(|point| [x[point], y[point], z[point]])
        .collect();
    // One number stands for every point.
    let given_nm2 = loaded.real(FileQuantity::Area.whole()).expect(PROMISE);
    let areas_nm2: Vec<f64> = given_nm2.iter().copied().cycle().take(count).collect();
    VectorAreas::of_normals(&points.positions_nm, &normals, &areas_nm2).map(Cow::Owned)
}

fn bare_source<'a>(
    contents: &'a Contents,
    loaded: &'a LoadedSet,
    wave: Wave,
) -> Result<Source<'a>> {
    let settings = &contents.settings;
    let geometry = contents.points.geometry(volumes(contents, loaded)?);
    let vector = |quantity| loaded.vector(quantity).expect(PROMISE);
    let tensor = |quantity| loaded.tensor(quantity).expect(PROMISE);
    let field = loaded.vector(FileQuantity::Electric);

    let permittivity = match &settings.current_rule {
        CurrentRule::DipoleMoments => {
            // In Gaussian units p = V (m² - 1) E / 4π, with V in the unit of the coordinates.
            let per_voxel =
                settings.length_unit.in_nm().powi(3) / voxel_nm3(&contents.points).unwrap_or(1.0);
            let unit = wave.displacement_factor() * 4.0 * PI * per_voxel;
            let moments = vector(FileQuantity::Polarisation);
            return Source::from_scaled_current(geometry, wave, moments, unit, None);
        }
        CurrentRule::Current => {
            let current = vector(FileQuantity::Current);
            return Source::from_scaled_current(geometry, wave, current, Complex64::ONE, field);
        }
        CurrentRule::Polarisation => {
            let polarisation = vector(FileQuantity::Polarisation);
            return Source::from_polarisation(geometry, wave, polarisation, field);
        }
        CurrentRule::Surface => {
            let [electric, magnetic] = [FileQuantity::Electric, FileQuantity::Magnetic].map(vector);
            return Source::from_surface(geometry, wave, electric, magnetic);
        }
        CurrentRule::PermittivityColumns => {
            Permittivity::of_tensor(tensor(FileQuantity::Permittivity))
        }
        CurrentRule::IndexColumns => Permittivity::of_index(
            tensor(FileQuantity::Index),
            loaded.tensor(FileQuantity::Extinction),
        ),
        CurrentRule::Uniform(material) => {
            Permittivity::of_material(material, wave.wavelength_nm())?
        }
        CurrentRule::Layered(sphere) => Permittivity::of_sphere(sphere, wave.wavelength_nm())?,
    };
    let permittivity = permittivity.with_conductivity(loaded.tensor(FileQuantity::Conductivity));
    Source::from_field(geometry, wave, vector(FileQuantity::Electric), permittivity)
}
