//! The samples of a source whose points have weights of their own: a grid, a list or a surface.

use std::ops::Range;

use nalgebra::Vector3;

use super::batch::{Batch, CurrentElement, MAGNETIC_GROUP};
use super::sampler::{Presence, SUBGRID_STRIDE, Sampler};
use crate::base::error::{Error, Result};
use crate::base::message::message;
use crate::base::wording::about_point;
use crate::numeric::source::geometry::{Site, VectorAreas};
use crate::numeric::source::values::Location;

pub(crate) const PARTLY_THERE: &str =
    "has NaN or infinity in part of its values; correct them, or make all of them NaN";

pub(crate) fn fault_at(location: &Location, predicate: &str) -> Error {
    Error::Source {
        point: Some(location.point),
        cause: message![about_point(location.position_nm, predicate)],
    }
}

impl Sampler<'_> {
    /// Refuses a point that is only partly there.
    pub(crate) fn add_points(&self, points: Range<usize>, batch: &mut Batch) -> Result<()> {
        let geometry = &self.source.geometry;
        for point in points {
            let mut site = geometry.site(point);
            let location = site.location(point);
            let share = self.symmetry.share(site.position_nm);
            if share == 0.0 || !self.is_in_chosen_domain(&location) {
                continue;
            }
            let presence = self.presence(&location);
            if presence == Presence::Missing {
                batch.survey.skipped += 1;
                continue;
            }
            let volume = site.volume_nm3;
            if presence == Presence::Partial || !volume.is_finite() {
                return Err(fault_at(&location, PARTLY_THERE));
            }
            if volume < 0.0 {
                let predicate =
                    format!("has the weight {volume:e} nm³; a volume cannot be negative");
                return Err(fault_at(&location, &predicate));
            }
            site.volume_nm3 *= share;
            match geometry.areas() {
                Some(areas) => self.add_surface_point(&location, areas, share, batch)?,
                None => self.add_volume_point(&location, &site, batch)?,
            }
        }
        Ok(())
    }

    #[inline]
    fn add_volume_point(&self, location: &Location, site: &Site, batch: &mut Batch) -> Result<()> {
        let Some(current) = self.current(location) else {
            return Ok(());
        };
        // The number of its subgrid has the remainders of its three indices as digits.
        let mut group = 0;
        for index in site.node.unwrap_or_default().into_iter().rev() {
            group = SUBGRID_STRIDE * group + index % SUBGRID_STRIDE;
        }
        let element = CurrentElement {
            position_nm: site.position_nm,
            volume_nm3: site.volume_nm3,
            current,
            group,
        };
        let size = batch.add(&element)?;
        batch.add_work(&element, self.field(location, current));
        self.note_imaginary_part(location, batch);

        // Current on the faces of the box suggests that the box cuts the particle off.
        let geometry = &self.source.geometry;
        if let (Some(grid), Some(node)) = (geometry.lattice(), site.node)
            && grid.is_whole()
            && !grid.holds_whole_particle
        {
            let has_wall = [0, 1, 2].map(|axis| self.source.selection.has_wall(axis));
            let faces = grid.faces_at(node, has_wall, self.joined_faces);
            if faces > 0 {
                batch.survey.current_on_faces += size;
            }
            if !geometry.has_given_volumes() {
                let moment = Vector3::from(current).scale(site.volume_nm3);
                batch
                    .survey
                    .add_by_both_rules(moment, faces, grid.weights());
            }
        }
        Ok(())
    }

    fn add_surface_point(
        &self,
        location: &Location,
        areas: &VectorAreas,
        share: f64,
        batch: &mut Batch,
    ) -> Result<()> {
        let area_nm2 = areas.outward_nm2[location.point] * share;
        for image in &self.symmetry.images {
            let position_nm = image.reflect(location.position_nm);
            batch
                .survey
                .surface
                .add(position_nm.into(), image.reflect(area_nm2.into()).into());
        }
        let currents = self.surface_currents(location);
        let electric = CurrentElement {
            position_nm: location.position_nm,
            volume_nm3: area_nm2.norm(),
            current: currents.electric,
            group: 0,
        };
        batch.add(&electric)?;
        batch.add_work(&electric, self.field(location, currents.electric));
        batch.add(&CurrentElement {
            current: currents.magnetic,
            group: MAGNETIC_GROUP,
            ..electric
        })?;
        self.note_imaginary_part(location, batch);
        Ok(())
    }

    #[inline]
    pub(crate) fn note_imaginary_part(&self, location: &Location, batch: &mut Batch) {
        if !batch.survey.is_complex {
            batch.survey.is_complex = self
                .vector
                .iter()
                .any(|values| values.at(location).im != 0.0);
        }
    }
}
