//! What a pattern's picture gains on a stack: marks for the interface and the critical angle, and
//! the back focal plane of an objective on each side.

use crate::analysis::pattern::{FieldRadiator, PatternAngles};
use crate::base::error::Result;
use crate::base::wording::SpectralValue;
use crate::model::surroundings::{HalfSpace, Stack};
use crate::output::plot::{HeatMap, Scale, Spoke};

/// Along each side of a map. The number is even, so that no pixel lies on the normal or on the rim.
const PIXELS: usize = 64;

fn name(half_space: HalfSpace) -> &'static str {
    match half_space {
        HalfSpace::Host => "host",
        HalfSpace::Substrate => "substrate",
    }
}

/// θ of a direction at this angle to the normal of a half space, in degrees.
fn theta_deg(stack: &Stack, half_space: HalfSpace, sine: f64) -> f64 {
    let from_normal_deg = sine.asin().to_degrees();
    if stack.outward(half_space) > 0.0 {
        from_normal_deg
    } else {
        180.0 - from_normal_deg
    }
}

pub(super) fn spokes(stack: &Stack) -> Vec<Spoke> {
    let below = if stack.outward(HalfSpace::Host) > 0.0 {
        "substrate"
    } else {
        "host"
    };
    let mut spokes = vec![Spoke {
        label: format!("interface, {below} below"),
        degrees: 90.0,
    }];
    for half_space in HalfSpace::BOTH {
        if let (Some(own), Some(other)) = (
            stack.clear_index(half_space),
            stack.clear_index(half_space.other()),
        ) && other < own
        {
            spokes.push(Spoke {
                label: "critical angle".to_owned(),
                degrees: theta_deg(stack, half_space, other / own),
            });
        }
    }
    spokes
}

/// One for each side that light gets into. An aplanatic objective sends the direction θ to the radius
/// n sin θ, so a solid angle covers an area of n² cos θ there.
pub(super) fn back_focal_planes(radiator: &FieldRadiator, stack: &Stack) -> Result<Vec<HeatMap>> {
    let mut maps = Vec::new();
    for half_space in HalfSpace::BOTH {
        let Some(index) = stack.clear_index(half_space) else {
            continue;
        };
        let sines: Vec<f64> = (0..PIXELS)
            .map(|pixel| (2 * pixel + 1) as f64 / PIXELS as f64 - 1.0)
            .collect();
        let mut pixels = Vec::new();
        let mut all_angles = Vec::new();
        for pixel in 0..PIXELS * PIXELS {
            let [x, y] = [sines[pixel % PIXELS], sines[pixel / PIXELS]];
            if x.hypot(y) < 1.0 {
                pixels.push(pixel);
                all_angles.push(PatternAngles {
                    theta_deg: theta_deg(stack, half_space, x.hypot(y)),
                    phi_deg: y.atan2(x).to_degrees(),
                });
            }
        }
        let points = radiator.points(&all_angles)?;
        let mut values = vec![f64::NAN; PIXELS * PIXELS];
        for (pixel, point) in pixels.into_iter().zip(&points) {
            values[pixel] =
                point.differential_nm2 / (index * index * point.theta_deg.to_radians().cos().abs());
        }
        let axis: Vec<f64> = sines.iter().map(|sine| index * sine).collect();
        maps.push(HeatMap {
            heading: format!(
                "back focal plane in the {}, at {}",
                name(half_space),
                SpectralValue::of(points[0].wavelength_nm)
            ),
            x_label: "n sin θ cos φ".into(),
            y_label: "n sin θ sin φ".into(),
            colour_label: "σ for a unit of area (nm^{2})".into(),
            scale: Scale::Linear,
            x: axis.clone(),
            y: axis,
            values,
        });
    }
    Ok(maps)
}
