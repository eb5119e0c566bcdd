//! The multipoles of a current known at weighted points.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use num_complex::Complex64;

use super::closure::check_reach;
use super::kernels::Kernels;
use super::{Angle, Layout, Multipoles};
use crate::case::{Expansion, Vector, Wave};
use crate::error::{Result, refuse};
use crate::lanes::{Cx, LANES, Wide};
use crate::sweep;

/// Samples summed by one task. Fixed, so that the result does not depend on the threads.
const CHUNK: usize = 16_384;

/// A current density at one point, with the volume that the point stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// Relative to the origin of the expansion.
    pub position_nm: [f64; 3],
    /// J in A/m².
    pub current: Vector,
    /// The quadrature weight.
    pub volume_nm3: f64,
}

impl Sample {
    /// A sample from its three parts.
    pub fn new(position_nm: [f64; 3], current: Vector, volume_nm3: f64) -> Self {
        Self { position_nm, current, volume_nm3 }
    }
}

/// The multipoles of weighted samples of a current, with the kernels of
/// [`integrate_current`](crate::integrate_current). The samples decide the accuracy.
///
/// ```
/// use anapole::{Complex64, Expansion, Sample, Wave, integrate_samples};
///
/// let point = Sample::new([0.0; 3], [Complex64::ONE, Complex64::ZERO, Complex64::ZERO], 8.0);
/// let sections = integrate_samples(&[point], Wave::new(600.0, 1.0)?, Expansion::default())?.cross_sections();
/// assert!((sections.electric[0] / sections.dipoles.p - 1.0).abs() < 1e-14);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn integrate_samples(samples: &[Sample], wave: Wave, expansion: Expansion) -> Result<Multipoles> {
    let layout = expansion.into();
    let sums = sum_samples(samples.len(), |index| Some((0, samples[index])), 1, &wave, layout, Level::new())?;
    Multipoles::from_integrals(layout, wave, &sums[0])
}

/// The kernels' integrals for each group of samples.
type SampleSums = Vec<Vec<Complex64>>;

/// Sums `count` samples. `sample` gives each with its group, or nothing where no current flows.
pub(crate) fn sum_samples(
    count: usize,
    sample: impl Fn(usize) -> Option<(usize, Sample)> + Sync,
    groups: usize,
    wave: &Wave,
    layout: Layout,
    level: Level,
) -> Result<SampleSums> {
    let mut totals = vec![vec![Complex64::ZERO; layout.components()]; groups];
    let sum_chunk = |indices| {
        Ok(gather(indices, &sample, groups, wave)?
            .iter()
            .map(|samples| sum_group(samples, wave, layout, level))
            .collect())
    };
    // With many components, longer chunks keep the sums that wait for their turn few.
    sweep::stream(count, CHUNK.max(8 * layout.components()), sum_chunk, |sums: SampleSums| {
        totals.iter_mut().flatten().zip(sums.iter().flatten()).for_each(|(total, sum)| *total += sum);
        Ok(())
    })?;
    Ok(totals)
}

fn gather(
    indices: Range<usize>,
    sample: impl Fn(usize) -> Option<(usize, Sample)>,
    groups: usize,
    wave: &Wave,
) -> Result<Vec<Vec<Sample>>> {
    let (mut grouped, mut reach) = (vec![Vec::new(); groups], 0f64);
    for (group, sample) in indices.filter_map(sample) {
        let square: f64 = sample.position_nm.iter().map(|coordinate| coordinate * coordinate).sum();
        if !(square + sample.volume_nm3 + sample.current.iter().map(Complex64::l1_norm).sum::<f64>()).is_finite() {
            refuse!(NonFinite: "the sample at {:?} nm is not finite; correct or remove it", sample.position_nm);
        }
        reach = reach.max(square);
        grouped[group].push(sample);
    }
    check_reach(wave, reach.sqrt())?;
    Ok(grouped)
}

fn sum_group(samples: &[Sample], wave: &Wave, layout: Layout, level: Level) -> Vec<Complex64> {
    dispatch!(level, simd => sum_wide(simd, samples, wave.wavenumber_per_nm(), layout))
}

#[inline(always)]
fn sum_wide<S: Simd>(simd: S, samples: &[Sample], wavenumber_per_nm: f64, layout: Layout) -> Vec<Complex64> {
    let zero = Wide::splat(simd, 0.0);
    let (mut kernels, mut totals) = (Kernels::new(layout, zero), vec![Cx::zero(zero); layout.components()]);
    for batch in samples.chunks(LANES) {
        let (mut position, mut current, mut volume) = ([zero; 3], [Cx::zero(zero); 3], zero);
        for (lane, sample) in batch.iter().enumerate() {
            volume[lane] = sample.volume_nm3;
            for axis in 0..3 {
                position[axis][lane] = sample.position_nm[axis];
                current[axis].set_lane(lane, sample.current[axis]);
            }
        }
        let (radius, polar, azimuth) = Angle::of_position(position);
        kernels.set_radius(radius * wavenumber_per_nm);
        kernels.add_ring(polar, volume, &[azimuth], &[current]);
        kernels.finish_shell(&mut totals);
    }
    totals.iter().map(|total| (0..LANES).map(|lane| total.lane(lane)).sum()).collect()
}

impl<S: Simd> Angle<Wide<S>> {
    /// r, θ and φ of points. Where an angle is undefined it is 0, which is as good as any.
    #[inline(always)]
    pub fn of_position([x, y, z]: [Wide<S>; 3]) -> (Wide<S>, Self, Self) {
        let square = x.mul_add(x, y * y);
        let (axial, radius) = (square.sqrt(), z.mul_add(z, square).sqrt());
        (radius, Self::of_sides(z, axial, radius), Self::of_sides(x, y, axial))
    }

    #[inline(always)]
    fn of_sides(adjacent: Wide<S>, opposite: Wide<S>, length: Wide<S>) -> Self {
        // Shorter lengths have squares that underflow.
        let (defined, zero) = (length.simd_gt(1e-150), Wide::splat(length.simd, 0.0));
        Self { cosine: defined.select(adjacent / length, zero + 1.0), sine: defined.select(opposite / length, zero) }
    }
}
