//! Where the volumes of a file's points come from, and whether they can be volumes.

use std::path::Path;

use nalgebra::Vector3;

use super::current_rule::CurrentRule;
use super::reading::Assumption;
use crate::base::error::{Error, Result};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::AXIS_NAMES;
use crate::import::formats::{Contents, FilePoints};
use crate::import::vocabulary::{FileQuantity, VolumeRule, remedy};
use crate::numeric::source::Weights;

/// Volumes cannot add up to more than this many times the box around their cells.
const MOST_FILLING: f64 = 4.0;
/// Nor can all be below this share of the cube of the spacing. Another unit makes it 1e-9 or less.
const LEAST_FILLING: f64 = 1e-8;
const FAIR_FILLING: f64 = 1e-5;
/// Fewer points than this are dipoles, whose spacing says nothing of their size.
const FEWEST_FOR_SPACING: usize = 8;
/// The spacing is judged at this many points.
const SPACING_PROBES: usize = 9;

/// Gives a grid its rule. An error if the points have no volumes.
pub(crate) fn settle(
    path: &Path,
    contents: &mut Contents,
    given: Option<Weights>,
) -> Result<Assumption> {
    let Contents {
        description,
        settings,
        points,
        has_known_count,
        ..
    } = contents;
    let own_weights = match &*points {
        FilePoints::Mesh(points) => Some(Assumption::of_mesh(&points.mesh)),
        FilePoints::Surface(points) if points.areas.is_some() => Some(Assumption::new(
            "cubic rules on the faces of a box",
            "from the coordinates",
        )),
        FilePoints::Surface(_) => Some(Assumption::new("normals and areas", "from the file")),
        FilePoints::Axes(_) | FilePoints::Rows(_) => None,
    };
    if let Some(assumption) = own_weights {
        if given.is_some() {
            let cause = message![
                "a mesh or a surface has its own weights; drop ",
                Setting::Weights
            ];
            return Err(Error::content(path, cause));
        }
        return Ok(assumption);
    }
    let profile = description.profile;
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
            grid.use_uniform_voxels();
        }
    }
    if matches!(settings.current_rule, CurrentRule::DipoleMoments) {
        return Ok(Assumption::new("none", "dipole moments need none"));
    }
    if let Some(item) = description
        .items
        .iter()
        .find(|item| item.holds(FileQuantity::Weight))
    {
        return Ok(Assumption::new(item.name_and_brackets().0, "from the file"));
    }
    if let FilePoints::Rows(listed) = &*points
        && profile.writes_whole_boxes
        && !*has_known_count
    {
        listed.check_not_truncated(path)?;
    }
    let Some(grid) = points.grid_mut() else {
        let otherwise = profile
            .mesh_remedy
            .unwrap_or("export on a regular grid, or add a column `w` of volumes");
        let cause = message![
            format!(
                "the points are scattered, and cannot be integrated without weights; {otherwise}; "
            ),
            remedy(&description.items, &[FileQuantity::Weight])
        ];
        return Err(Error::content(path, cause));
    };
    // Part of a grid is a body's own points, and no box with faces.
    let by_default = match profile.volume_rule {
        VolumeRule::Trapezoid if grid.is_whole() => Weights::Trapezoid,
        _ => Weights::Cells,
    };
    if !has_voxels {
        grid.use_weights(given.unwrap_or(by_default));
    }
    if let Some(axis) = grid.flat_axis() {
        let axis = AXIS_NAMES[axis];
        let message =
            format!("all points have the same {axis}, so they fill no volume; export a 3D grid");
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

/// Refuses weights that cannot be the volumes of the points: one for each, or one for all.
pub(crate) fn check_weights(weights_nm3: &[f64], points: &FilePoints) -> Result<(), Message> {
    let count = points.count();
    let finite = weights_nm3
        .iter()
        .copied()
        .filter(|weight| weight.is_finite());
    let largest_nm3 = finite.clone().fold(0.0, f64::max);
    let total_nm3 = finite.sum::<f64>() * (count / weights_nm3.len()) as f64;
    let room_nm3 = room_nm3(points);
    let remedy = message![
        "; give them in the unit of the coordinates cubed, or give ",
        Setting::Use,
        " w=none if they are something else"
    ];
    if count > 1 && total_nm3 > MOST_FILLING * room_nm3 {
        return Err(message![
            format!(
                "the weights cannot be volumes: they add up to {total_nm3:.3e} nm³, \
                 and the points span about {room_nm3:.1e} nm³"
            ),
            remedy
        ]);
    }
    // Weights that fill a fair share of the box need no closer look.
    if count < FEWEST_FOR_SPACING
        || largest_nm3 * count as f64 >= FAIR_FILLING * room_nm3
        || largest_nm3 == 0.0
    {
        return Ok(());
    }
    let spacing_nm = spacing_nm(points);
    if largest_nm3 < LEAST_FILLING * spacing_nm.powi(3) {
        return Err(message![
            format!(
                "the weights cannot be volumes: the largest is {largest_nm3:.3e} nm³, \
                 and the points are about {spacing_nm:.1e} nm apart"
            ),
            remedy
        ]);
    }
    Ok(())
}

/// The box around the points, with room for a cell beyond each face.
fn room_nm3(points: &FilePoints) -> f64 {
    let mut lowest = Vector3::repeat(f64::INFINITY);
    let mut highest = -lowest;
    for point in 0..points.count() {
        let position = Vector3::from(points.position_nm(point));
        lowest = lowest.inf(&position);
        highest = highest.sup(&position);
    }
    let sides = highest - lowest;
    let cell = sides.max() / (points.count() as f64).cbrt();
    sides.add_scalar(2.0 * cell).product()
}

/// The median distance from a few points to their nearest neighbours.
fn spacing_nm(points: &FilePoints) -> f64 {
    let count = points.count();
    let position = |point| Vector3::from(points.position_nm(point));
    let mut distances = Vec::new();
    for probe in 0..SPACING_PROBES {
        let own = probe * count / SPACING_PROBES;
        let others = (0..count).filter(|point| *point != own);
        let squares = others.map(|point| (position(point) - position(own)).norm_squared());
        distances.push(squares.fold(f64::INFINITY, f64::min).sqrt());
    }
    distances.sort_by(f64::total_cmp);
    distances[SPACING_PROBES / 2]
}
