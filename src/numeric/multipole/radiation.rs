//! The far field of weighted samples, without any expansion; theory (24).

use std::f64::consts::PI;

use fearless_simd::Simd;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::samples::{Sample, WideSample};
use crate::base::cancel;
use crate::base::error::Result;
use crate::math::lanes::{Cx, LANES, Wide, chosen_level, dispatch};
use crate::math::special::sin_cos;
use crate::model::case::Wave;
use crate::model::incident::WaveHeading;

/// Directions between two looks at whether the work was cancelled.
const STRETCH: usize = 1024;

/// F/E0 in nm, in each of `directions`.
pub(crate) fn sum_radiation(
    samples: &[Sample],
    wave: &Wave,
    directions: &[WaveHeading],
) -> Result<Vec<Vector3<Complex64>>> {
    let mut amplitudes_nm = Vec::with_capacity(directions.len());
    for stretch in directions.chunks(STRETCH) {
        cancel::check()?;
        let wavenumber = wave.wavenumber_per_nm();
        let sums = dispatch!(chosen_level(), simd => sum_wide(simd, samples, wavenumber, stretch));
        for (sum, direction) in sums.into_iter().zip(stretch) {
            amplitudes_nm.push(amplitude_of_sum(sum, wave, direction));
        }
    }
    Ok(amplitudes_nm)
}

/// F/E0 in nm, from the `sum` ∫ J exp(-ik n·r) dV.
pub(crate) fn amplitude_of_sum(
    sum: Vector3<Complex64>,
    wave: &Wave,
    direction: &WaveHeading,
) -> Vector3<Complex64> {
    // k²/(4π ε_h) times i/ω; from nm³ to m³, and from m to nm.
    let size = 1e-18 * wave.wavenumber() * wave.impedance() / (4.0 * PI * wave.amplitude());
    let unit = direction.unit();
    // Only the part of the current across the direction radiates into it.
    (sum - unit * unit.dot(&sum)) * Complex64::new(0.0, size)
}

/// ∫ J exp(-ik n·r) dV for each direction n. Each lane is one sample.
#[inline(always)]
fn sum_wide<S: Simd>(
    simd: S,
    samples: &[Sample],
    wavenumber_per_nm: f64,
    directions: &[WaveHeading],
) -> Vec<Vector3<Complex64>> {
    let mut totals = vec![[Cx::zero(Wide::zero(simd)); 3]; directions.len()];
    for batch in samples.chunks(LANES) {
        let wide = WideSample::new(simd, batch);
        let [x, y, z] = wide.position;
        for (total, direction) in totals.iter_mut().zip(directions) {
            let wave_vector = direction.unit().scale(-wavenumber_per_nm);
            let k_z = wave_vector.z;
            let phase = sin_cos(x * wave_vector.x.re + y * wave_vector.y.re + z * k_z.re);
            let mut size = wide.volume;
            if k_z.im != 0.0 {
                size = size * Wide::from_array(simd, z.to_array().map(|z| (-k_z.im * z).exp()));
            }
            let factor = Cx {
                re: phase.cos * size,
                im: phase.sin * size,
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
