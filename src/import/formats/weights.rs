//! Whether the weights in a file can be the volumes of its points.

use nalgebra::Vector3;

use super::points::FilePoints;
use crate::base::message::{Message, Setting, message};

/// Volumes cannot add up to more than this many times the box around their cells.
const MOST_FILLING: f64 = 4.0;
/// Nor can all be below this share of the cube of the spacing. Another unit makes it 1e-9 or less.
const LEAST_FILLING: f64 = 1e-8;
const FAIR_FILLING: f64 = 1e-5;
/// Fewer points than this are dipoles, whose spacing says nothing of their size.
const FEWEST_FOR_SPACING: usize = 8;
/// The spacing is judged at this many points.
const SPACING_PROBES: usize = 9;

/// Refuses weights that cannot be the volumes of the points: one for each, or one for all.
pub(crate) fn check_weights(weights_nm3: &[f64], points: &FilePoints) -> Result<(), Message> {
    let count = points.count();
    let finite = weights_nm3
        .iter()
        .copied()
        .filter(|weight| weight.is_finite());
    let largest_nm3 = finite.clone().fold(0.0, f64::max);
    let total_nm3 = finite.sum::<f64>() * (count / weights_nm3.len()) as f64;
    let box_nm3 = box_nm3(points);
    let remedy = message![
        "; give them in the unit of the coordinates cubed, or give ",
        Setting::Use,
        " w=none if they are something else"
    ];
    if count > 1 && total_nm3 > MOST_FILLING * box_nm3 {
        return Err(message![
            format!(
                "the weights cannot be volumes: they add up to {total_nm3:.3e} nm³, \
                 and the points span about {box_nm3:.1e} nm³"
            ),
            remedy
        ]);
    }
    // Weights that fill a fair share of the box need no closer look.
    if count < FEWEST_FOR_SPACING
        || largest_nm3 * count as f64 >= FAIR_FILLING * box_nm3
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
fn box_nm3(points: &FilePoints) -> f64 {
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
        let probed = probe * count / SPACING_PROBES;
        let others = (0..count).filter(|point| *point != probed);
        let squares = others.map(|point| (position(point) - position(probed)).norm_squared());
        distances.push(squares.fold(f64::INFINITY, f64::min).sqrt());
    }
    distances.sort_by(f64::total_cmp);
    distances[SPACING_PROBES / 2]
}
