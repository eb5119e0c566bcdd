//! The multipoles of a current known at weighted points.

use std::ops::Range;

use fearless_simd::{Level, Simd};
use num_complex::Complex64;

use super::kernels::Kernels;
use super::packing::Packing;
use super::result::Multipoles;
use crate::base::error::{Result, refuse_non_finite};
use crate::base::sweep;
use crate::math::lanes::{Cx, LANES, Wide, chosen_level, dispatch};
use crate::math::spherical::SphericalPoint;
use crate::model::case::{Expansion, Vector, Wave};

/// Samples summed by one task. Fixed, so that the result does not depend on the threads.
const CHUNK: usize = 16_384;
/// With many components, longer chunks keep the sums that wait for their turn few.
const LEAST_SAMPLES_PER_COMPONENT: usize = 8;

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
    #[inline]
    pub fn new(position_nm: [f64; 3], current: Vector, volume_nm3: f64) -> Self {
        Self {
            position_nm,
            current,
            volume_nm3,
        }
    }

    /// Refuses samples that the kernels cannot take.
    pub(crate) fn check_all(samples: &[Self], wave: &Wave) -> Result<()> {
        let mut farthest_square: f64 = 0.0;
        for sample in samples {
            let [x, y, z] = sample.position_nm;
            let square = x * x + y * y + z * z;
            let current: f64 = sample.current.iter().map(Complex64::l1_norm).sum();
            // A sum is finite only if all of its parts are.
            if !(square + sample.volume_nm3 + current).is_finite() {
                refuse_non_finite!(
                    "the sample at {:?} nm is not finite; correct or remove it",
                    sample.position_nm
                );
            }
            farthest_square = farthest_square.max(square);
        }
        wave.check_reach(farthest_square.sqrt())
    }
}

/// Up to [`LANES`] samples side by side. Lanes past the last one have no volume.
pub(super) struct WideSample<S: Simd> {
    pub position: [Wide<S>; 3],
    pub current: [Cx<Wide<S>>; 3],
    pub volume: Wide<S>,
}

impl<S: Simd> WideSample<S> {
    #[inline(always)]
    pub fn new(simd: S, samples: &[Sample]) -> Self {
        let zero = Wide::zero(simd);
        let mut wide = Self {
            position: [zero; 3],
            current: [Cx::zero(zero); 3],
            volume: zero,
        };
        for (lane, sample) in samples.iter().enumerate() {
            wide.volume[lane] = sample.volume_nm3;
            for axis in 0..3 {
                wide.position[axis][lane] = sample.position_nm[axis];
                wide.current[axis].set_lane(lane, sample.current[axis]);
            }
        }
        wide
    }
}

/// A sample, and which of several separate sums it belongs to.
pub(crate) struct GroupedSample {
    pub group: usize,
    pub sample: Sample,
}

/// The multipoles of weighted samples of a current, with the kernels of
/// [`integrate_current`](crate::integrate_current). The samples decide the accuracy.
///
/// ```
/// use anapole::{Complex64, Expansion, Sample, Wave, integrate_samples};
///
/// let point = Sample::new([0.0; 3], [Complex64::ONE, Complex64::ZERO, Complex64::ZERO], 8.0);
/// let multipoles = integrate_samples(&[point], Wave::new(600.0, 1.0)?, Expansion::default())?;
/// let sections = multipoles.cross_sections();
/// assert!((sections.electric[0] / sections.dipoles.p - 1.0).abs() < 1e-14);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if a sample is not finite, or lies too many wavelengths from the origin.
pub fn integrate_samples(
    samples: &[Sample],
    wave: Wave,
    expansion: Expansion,
) -> Result<Multipoles> {
    let packing = expansion.into();
    let totals = sum_samples(samples, &wave, packing, chosen_level())?;
    Multipoles::from_integrals(packing, wave, &totals)
}

/// The kernels' integrals over `samples`, in parallel.
pub(crate) fn sum_samples(
    samples: &[Sample],
    wave: &Wave,
    packing: Packing,
    level: Level,
) -> Result<Vec<Complex64>> {
    let sum_chunk = |indices: Range<usize>| {
        Sample::check_all(&samples[indices.clone()], wave)?;
        Ok(sum_group(&samples[indices], wave, packing, level))
    };
    let mut totals = vec![Complex64::ZERO; packing.components()];
    let add_chunk = |sums: Vec<Complex64>| {
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total += sum;
        }
        Ok(())
    };
    let chunk = CHUNK.max(LEAST_SAMPLES_PER_COMPONENT * packing.components());
    sweep::stream(samples.len(), chunk, sum_chunk, add_chunk)?;
    Ok(totals)
}

/// Not generic, so that the vector kernels are compiled once.
pub(crate) fn sum_group(
    samples: &[Sample],
    wave: &Wave,
    packing: Packing,
    level: Level,
) -> Vec<Complex64> {
    dispatch!(level, simd => sum_wide(simd, samples, wave.wavenumber_per_nm(), packing))
}

/// Each lane is one sample.
#[inline(always)]
fn sum_wide<S: Simd>(
    simd: S,
    samples: &[Sample],
    wavenumber_per_nm: f64,
    packing: Packing,
) -> Vec<Complex64> {
    let zero = Wide::zero(simd);
    let mut kernels = Kernels::new(packing, zero);
    let mut totals = vec![Cx::zero(zero); packing.components()];
    for batch in samples.chunks(LANES) {
        let WideSample {
            position,
            current,
            volume,
        } = WideSample::new(simd, batch);
        let SphericalPoint {
            radius,
            polar,
            azimuth,
        } = SphericalPoint::of_position(position);
        // Each sample lies at a radius of its own, so it is a whole shell.
        kernels.set_radius(radius * wavenumber_per_nm);
        kernels.add_node(polar, azimuth, volume, current);
        kernels.finish_shell(&mut totals);
    }
    let sum_of_lanes = |total: &Cx<Wide<S>>| (0..LANES).map(|lane| total.lane(lane)).sum();
    totals.iter().map(sum_of_lanes).collect()
}
