//! The far field of weighted samples, without any expansion; theory (24).

use std::f64::consts::PI;

use fearless_simd::Simd;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::direction::Direction;
use super::samples::{Sample, WideSample};
use crate::base::cancel;
use crate::base::error::Result;
use crate::math::lanes::{Cx, LANES, Wide, chosen_level, dispatch};
use crate::math::special::sin_cos;
use crate::model::case::Wave;

/// Directions between two looks at whether the work was cancelled.
const STRETCH: usize = 1024;

/// F/E0 in nm, in each of `directions`.
pub(crate) fn sum_radiation(
    samples: &[Sample],
    wave: &Wave,
    directions: &[Direction],
) -> Result<Vec<Vector3<Complex64>>> {
    // k²/(4π ε_h) times i/ω; from nm³ to m³, and from m to nm.
    let size = 1e-18 * wave.wavenumber() * wave.impedance() / (4.0 * PI * wave.amplitude());
    let mut amplitudes_nm = Vec::with_capacity(directions.len());
    for stretch in directions.chunks(STRETCH) {
        cancel::check()?;
        let wavenumber = wave.wavenumber_per_nm();
        let sums = dispatch!(chosen_level(), simd => sum_wide(simd, samples, wavenumber, stretch));
        for (sum, direction) in sums.into_iter().zip(stretch) {
            let unit = direction.unit().map(Complex64::from);
            // Only the part of the current across the direction radiates into it.
            let transverse = sum - unit * unit.dot(&sum);
            amplitudes_nm.push(transverse * Complex64::new(0.0, size));
        }
    }
    Ok(amplitudes_nm)
}

/// ∫ J exp(-ik n·r) dV for each direction n. Each lane is one sample.
#[inline(always)]
fn sum_wide<S: Simd>(
    simd: S,
    samples: &[Sample],
    wavenumber_per_nm: f64,
    directions: &[Direction],
) -> Vec<Vector3<Complex64>> {
    let mut totals = vec![[Cx::zero(Wide::zero(simd)); 3]; directions.len()];
    for batch in samples.chunks(LANES) {
        let wide = WideSample::new(simd, batch);
        let [x, y, z] = wide.position;
        for (total, direction) in totals.iter_mut().zip(directions) {
            let wave_vector = direction.unit() * -wavenumber_per_nm;
            let phase = sin_cos(x * wave_vector.x + y * wave_vector.y + z * wave_vector.z);
            let factor = Cx {
                re: phase.cos * wide.volume,
                im: phase.sin * wide.volume,
            };
            for (total, current) in total.iter_mut().zip(wide.current) {
                *total = total.add_product(current, factor);
            }
        }
    }
    let sum_of_lanes = |total: Cx<Wide<S>>| (0..LANES).map(|lane| total.lane(lane)).sum();
    totals
        .iter()
        .map(|total| total.map(sum_of_lanes).into())
        .collect()
}
