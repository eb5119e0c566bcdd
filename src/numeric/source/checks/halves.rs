//! Tells a current that ends flat on a plane through the origin, as that of a half model does.

use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::numeric::multipole::GroupedSample;
use crate::numeric::source::geometry::CellAccuracy;
use crate::numeric::source::integrate::{Accumulator, Extent, Sampler};

/// The slab next to the plane is this share of the current's thickness.
const SLAB: f64 = 0.125;
/// The current ends flat if that slab has this share of the mean. A ball that touches the plane has
/// 0.34, and a half ball 1.5.
const FLAT: f64 = 0.6;
/// The current touches the plane if it comes within a step, or within this share of its thickness.
const TOUCHING: f64 = 0.02;

/// Sums over the slab next to a plane.
#[derive(Clone, Copy)]
struct SlabSums {
    axis: usize,
    /// The place of the plane, as seen from the origin of the expansion.
    plane_nm: f64,
    thickness_nm: f64,
    current: f64,
    /// ∫|J|² of the component across the plane, and of all three.
    normal_square: f64,
    square: f64,
}

impl Accumulator for SlabSums {
    fn add(&mut self, samples: &[GroupedSample]) -> Result<()> {
        for GroupedSample { sample, .. } in samples {
            if (sample.position_nm[self.axis] - self.plane_nm).abs() > self.thickness_nm {
                continue;
            }
            for component in sample.current {
                self.current += sample.volume_nm3 * component.l1_norm();
                self.square += sample.volume_nm3 * component.norm_sqr();
            }
            self.normal_square += sample.volume_nm3 * sample.current[self.axis].norm_sqr();
        }
        Ok(())
    }

    fn merge(&mut self, later: &Self) {
        self.current += later.current;
        self.normal_square += later.normal_square;
        self.square += later.square;
    }
}

impl Sampler<'_> {
    /// A doubt if the current, whose `extent` is known, looks cut by the plane where the
    /// coordinate `axis` is 0.
    pub fn missing_mirror(&self, axis: usize, extent: &Extent) -> Result<Option<Doubt>> {
        let low_nm = extent.bounds.lowest_nm[axis];
        let high_nm = extent.bounds.highest_nm[axis];
        let gap_nm = low_nm.abs().min(high_nm.abs());
        let reach_nm = low_nm.abs().max(high_nm.abs());
        let step_nm = self.step_at_plane_nm(axis).unwrap_or(extent.spacing_nm());
        let is_one_sided = low_nm * high_nm >= 0.0 || gap_nm <= 1e-6 * reach_nm;
        let touches = gap_nm <= (0.75 * step_nm).max(TOUCHING * reach_nm);
        // A sheet or a few dipoles have no shape to judge.
        let has_thickness = high_nm - low_nm > 1.5 * step_nm;
        let is_open = !self.source.selection.has_wall(axis) && self.source.geometry.has_volumes();
        if !(is_one_sided && touches && has_thickness && is_open) {
            return Ok(None);
        }
        let blank = SlabSums {
            axis,
            plane_nm: -self.origin_nm[axis],
            thickness_nm: (SLAB * reach_nm).max(gap_nm + 0.5 * step_nm),
            current: 0.0,
            normal_square: 0.0,
            square: 0.0,
        };
        let (slab, _) = self.accumulate(blank, CellAccuracy::ROUGH, 0)?;
        // Compare the current per length in the slab with its mean over the whole thickness.
        let is_flat = slab.current / slab.thickness_nm > FLAT * extent.current / reach_nm;
        Ok(is_flat.then_some(Doubt::MayBeHalved {
            axis,
            // J is normal to an electric wall, and lies in a magnetic one.
            is_electric: slab.normal_square > 0.5 * slab.square,
        }))
    }

    /// The width of a grid's cell next to the plane.
    fn step_at_plane_nm(&self, axis: usize) -> Option<f64> {
        let intervals = self.source.geometry.lattice()?.axis_nm(axis).windows(2);
        let distance = |pair: &[f64]| (pair[0] + pair[1]).abs();
        let nearest = intervals.min_by(|left, right| distance(left).total_cmp(&distance(right)))?;
        Some((nearest[1] - nearest[0]).abs())
    }
}
