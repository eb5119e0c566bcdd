//! The power that a particle sends into each side of its stack; theory (39).

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Vector3;

use super::placement::LitStack;
use super::ring_powers::RingPowers;
use crate::math::line::integrate_line;
use crate::model::surroundings::{HalfSpace, LinearPolarisation};

/// Of each panel, relative to its whole integral. It is so small for the sake of narrow resonances,
/// which show only by their wings at first.
const RTOL: f64 = 1e-10;

/// Cross sections of one side, in nm².
#[derive(Default)]
pub(super) struct SidePower {
    pub whole_nm2: f64,
    pub within_aperture_nm2: f64,
    /// Beyond the angle at which waves in the other half space become evanescent.
    pub beyond_critical_nm2: f64,
    /// An estimate of the error of the whole.
    pub error_nm2: f64,
}

/// `aperture` is the largest n sin θ that an objective takes.
pub(super) fn side_power(
    lit: &LitStack,
    powers: &RingPowers,
    half_space: HalfSpace,
    aperture: Option<f64>,
) -> SidePower {
    let mut power = SidePower::default();
    let Some(index) = lit.stack.clear_index(half_space) else {
        return power;
    };
    let angle_of = |n_sine: f64| (n_sine / index).min(1.0).asin();
    let critical = lit
        .stack
        .clear_index(half_space.other())
        .map_or(FRAC_PI_2, angle_of);
    let widest = aperture.map_or(FRAC_PI_2, angle_of);
    let mut borders = vec![0.0, critical, widest, FRAC_PI_2];
    borders.sort_by(f64::total_cmp);
    borders.dedup();

    let per_ring = TAU * lit.intensity_ratio(half_space);
    let of_ring =
        |angle: f64| per_ring * angle.sin() * mean_square_nm2(lit, powers, half_space, angle);
    for ends in borders.windows(2) {
        let piece = integrate_line(of_ring, [ends[0], ends[1]], RTOL);
        power.whole_nm2 += piece.value;
        power.error_nm2 += piece.error;
        if ends[1] <= widest {
            power.within_aperture_nm2 += piece.value;
        }
        if ends[0] >= critical {
            power.beyond_critical_nm2 += piece.value;
        }
    }
    power
}

/// The mean of |F/E0|² round the ring at this `angle` to the normal.
fn mean_square_nm2(lit: &LitStack, powers: &RingPowers, half_space: HalfSpace, angle: f64) -> f64 {
    let stack = &lit.stack;
    let (sine, cosine) = angle.sin_cos();
    let incoming =
        stack.lighting_along(Vector3::new(sine, 0.0, -stack.outward(half_space) * cosine));
    let in_host = stack.across_in(stack.index(HalfSpace::Host), &incoming);
    let mut sum_nm2 = 0.0;
    for (polarisation, means) in LinearPolarisation::BOTH
        .into_iter()
        .zip(powers.at(incoming.along, in_host))
    {
        let response = stack.response(&incoming, polarisation);
        sum_nm2 += match half_space {
            HalfSpace::Host => {
                let interference = 2.0 * (response.reflected * means.product).re;
                means.direct + response.reflected.norm_sqr() * means.mirrored + interference
            }
            HalfSpace::Substrate => response.transmitted.norm_sqr() * means.mirrored,
        };
    }
    // Where the two waves cancel, the table's error could leave it just below 0.
    sum_nm2.max(0.0)
}
