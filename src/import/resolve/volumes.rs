//! Where the volumes of a file's points come from, and whether they can be volumes.

use std::path::Path;

use super::current_rule::CurrentRule;
use super::reading::Assumption;
use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::formats::{FilePoints, Numbers, is_interleaved};
use crate::import::variables::Variables;
use crate::import::vocabulary::{Quantity, VolumeRule, remedy};
use crate::model::case::LengthUnit;
use crate::numeric::source::Weights;

/// Gives a grid its rule. An error if the points have no volumes.
pub(super) fn settle(
    path: &Path,
    numbers: &mut Numbers,
    file: &Variables,
    rule: &CurrentRule,
    given: Option<Weights>,
    unit: LengthUnit,
) -> Result<Assumption> {
    let points = &mut numbers.points;
    let inherent_weights = match &*points {
        FilePoints::Mesh(points) => Some(Assumption::of_mesh(&points.mesh)),
        FilePoints::Surface(points) if points.areas.is_some() => Some(Assumption::new(
            "cubic rules on the faces of a box",
            "from the coordinates",
        )),
        FilePoints::Surface(_) => Some(Assumption::new("normals and areas", "from the file")),
        FilePoints::Axes(_) | FilePoints::Rows(_) => None,
    };
    if let Some(assumption) = inherent_weights {
        if given.is_some() {
            let cause = message![
                "a mesh or a surface has its own weights; drop ",
                Setting::Weights
            ];
            return Err(Error::content(path, cause));
        }
        return Ok(assumption);
    }
    let profile = file.profile;
    let has_voxels = profile.volume_rule == VolumeRule::Voxels;
    if has_voxels && given == Some(Weights::Trapezoid) {
        let cause = message![
            format!("{}'s points are the centres of voxels; drop ", profile.name),
            Setting::Weights
        ];
        return Err(Error::content(path, cause));
    }
    if let Some(grid) = points.grid_mut() {
        // A solver with voxels lists the particle and nothing else.
        grid.holds_whole_particle = has_voxels || given.is_some();
        if has_voxels {
            grid.use_uniform_voxels(
                file.log
                    .voxel
                    .map(|sides| sides.map(|side| unit.convert(side))),
            );
        }
    }
    if matches!(rule, CurrentRule::DipoleMoments) {
        return Ok(Assumption::new("none", "dipole moments need none"));
    }
    if let Some(item) = file.items.iter().find(|item| item.holds(Quantity::Weight)) {
        return Ok(Assumption::new(item.name_and_brackets().0, "from the file"));
    }
    if let FilePoints::Rows(listed) = &*points
        && profile.writes_whole_boxes
        && !numbers.has_known_count
    {
        listed.check_not_truncated(path)?;
    }
    let assumption = settle_grid(path, points, file, given)?;
    // Only the user knows whether a box that has all its nodes is two bodies, or has a coarse cell.
    if let Some(grid) = points
        .grid()
        .filter(|grid| grid.is_whole() && !grid.holds_whole_particle)
        && let Some((axis, ends_nm)) = grid.first_gap()
    {
        numbers.doubts.push(Doubt::GapInGrid { axis, ends_nm });
    }
    Ok(assumption)
}

/// For points that have no volumes of their own.
fn settle_grid(
    path: &Path,
    points: &mut FilePoints,
    file: &Variables,
    given: Option<Weights>,
) -> Result<Assumption> {
    let profile = file.profile;
    let Some(grid) = points.grid_mut() else {
        let otherwise = profile
            .mesh_remedy
            .unwrap_or("export on a regular grid, or add a column `w` of volumes");
        let cause = message![
            format!(
                "the points are scattered, and cannot be integrated without weights; {otherwise}; "
            ),
            remedy(&file.items, &[Quantity::Weight])
        ];
        return Err(Error::content(path, cause));
    };
    // Part of a grid is a body's own points, and no box with faces.
    let by_default = match profile.volume_rule {
        VolumeRule::Trapezoid if grid.is_whole() => Weights::Trapezoid,
        _ => Weights::Cells,
    };
    if profile.volume_rule != VolumeRule::Voxels {
        grid.use_weights(given.unwrap_or(by_default));
        if is_interleaved(grid) {
            let message = "the points lie on several lattices that are offset from each other, so \
                           their spacing gives no volumes; add a column `w` of weights, or export \
                           on one grid";
            return Err(Error::content(path, message));
        }
    }
    if let Some(axis) = grid.flat_axis() {
        let axis = AXIS_NAMES[axis];
        let message = format!(
            "all points have the same {axis}, so they are a 2D plane and fill no volume; export a 3D grid"
        );
        return Err(Error::content(path, message));
    }
    let mut assumption = Assumption::of_grid(grid);
    if given.is_some() {
        assumption = Assumption::new(
            assumption.value,
            message!["by ", Setting::Weights, ", ", assumption.reason],
        );
    }
    Ok(assumption)
}
