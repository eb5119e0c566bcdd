//! Makes a source of the columns that are loaded.

use std::borrow::Cow;

use super::current_rule::CurrentRule;
use super::field::ResolvedField;
use super::loaded::LoadedSet;
use super::settings::SettledSet;
use crate::base::error::Result;
use crate::import::formats::{FilePoints, SurfacePoints};
use crate::import::vocabulary::{LoggedSubstrate, Quantity};
use crate::model::case::Material;
use crate::model::surroundings::{Substrate, SubstrateSide};
use crate::numeric::source::{Source, VectorAreas, Volumes};

const PROMISE: &str = "a surface without the areas of a box has normals and areas";

impl ResolvedField {
    /// It borrows the `loaded` columns of the `set`.
    pub fn source<'a>(&'a self, loaded: &'a LoadedSet, set: SettledSet) -> Result<Source<'a>> {
        let settings = &self.settings;
        let points = &self.numbers.points;
        let quantities = loaded.quantities();

        // A lattice of dipoles shows the volume of its voxels.
        let voxel_nm3 = points.grid().map(|grid| grid.volume_nm3([0; 3]));
        let voxel_nm3 = voxel_nm3.filter(|volume_nm3| *volume_nm3 > 0.0);
        let has_dipoles = matches!(settings.current_rule, CurrentRule::DipoleMoments);
        let volumes = match (points, quantities.values(Quantity::Weight.whole())) {
            (FilePoints::Mesh(points), _) => Volumes::OfMesh(&points.mesh),
            (FilePoints::Surface(points), _) => Volumes::OfSurface(vector_areas(points, loaded)?),
            _ if has_dipoles && voxel_nm3.is_none() => Volumes::OfDipoles,
            (_, Some(weights)) => Volumes::Given(weights),
            (_, None) => Volumes::OfGrid,
        };
        let per_voxel = settings.length_unit.in_nm().powi(3) / voxel_nm3.unwrap_or(1.0);

        let mut source = settings
            .current_rule
            .source(points.geometry(volumes), set.wave, &quantities, per_voxel)?
            .with_time_convention(settings.time_convention)
            .with_parameters(&self.variables.sets[set.number].parameters);
        source.amplitude_unit = self.variables.profile.amplitude_unit.unwrap_or(1.0);
        source.incidence = self.variables.log.incidence;
        if let LoggedSubstrate::Below { index, height } = self.variables.log.substrate {
            let material = Material::index(index * set.wave.host())?;
            let substrate = Substrate::new(material, -height * settings.length_unit.in_nm())?;
            source.substrate = Some(substrate.on_side(SubstrateSide::Below));
        }
        if let Some(eigenmode) = set.eigenmode {
            source = source.with_eigenmode(eigenmode);
        }
        quantities.complete(
            source,
            &self.options,
            settings.material_around_current.as_ref(),
        )
    }
}

fn vector_areas<'a>(points: &'a SurfacePoints, loaded: &LoadedSet) -> Result<Cow<'a, VectorAreas>> {
    if let Some(areas) = &points.areas {
        return Ok(Cow::Borrowed(areas));
    }
    let count = points.positions_nm.len();
    let [x, y, z] = [0, 1, 2].map(|axis| loaded.real(Quantity::Normal.along(axis)).expect(PROMISE));
    let normals: Vec<[f64; 3]> = (0..count)
        .map(|point| [x[point], y[point], z[point]])
        .collect();
    // One number stands for every point.
    let given_nm2 = loaded.real(Quantity::Area.whole()).expect(PROMISE);
    let areas_nm2: Vec<f64> = given_nm2.iter().copied().cycle().take(count).collect();
    VectorAreas::of_normals(&points.positions_nm, &normals, &areas_nm2).map(Cow::Owned)
}
