//! Reads a grid row by row, and surveys its current.
//!
//! A row with a value that is not finite, and any that [`CurrentFormer`] does not cover, goes point
//! by point as a small grid does.

use std::ops::Range;

use fearless_simd::Simd;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::current_row::CurrentRow;
use super::forming::{ArrayRow, CurrentFormer, RowSums};
use crate::base::error::Result;
use crate::math::lanes::Wide;
use crate::numeric::multipole::GroupedSample;
use crate::numeric::source::geometry::Grid;
use crate::numeric::source::integrate::batch::Batch;
use crate::numeric::source::integrate::extent::ExtentOfRow;
use crate::numeric::source::integrate::sampler::Sampler;
use crate::numeric::source::integrate::survey::Survey;

/// Shorter rows and planes are not worth it.
const LEAST_NODES: usize = 8;

pub(super) struct RowReader<'a> {
    sampler: &'a Sampler<'a>,
    pub grid: &'a Grid,
    /// Which of x, y and z runs slowest, in the middle, and fastest.
    pub axes: [usize; 3],
    /// Nothing if every row has to go point by point.
    former: Option<CurrentFormer<'a>>,
}

#[inline(always)]
fn total<S: Simd>(lanes: Wide<S>) -> f64 {
    lanes.to_array().iter().sum()
}

impl<'a> RowReader<'a> {
    /// Nothing unless the source is an array on a grid, without mirrors.
    pub fn new(sampler: &'a Sampler<'a>) -> Option<Self> {
        let grid = sampler.source.geometry.lattice()?;
        let axes = grid.array_layout()?.slowest_first();
        let is_thick = grid.shape().iter().all(|nodes| *nodes >= LEAST_NODES);
        if !is_thick || !sampler.source.selection.mirrors.is_empty() || sampler.source.drops_loss()
        {
            return None;
        }
        let [_, _, fast] = axes;
        Some(Self {
            sampler,
            grid,
            axes,
            former: CurrentFormer::new(sampler, grid, fast),
        })
    }

    pub fn planes(&self) -> usize {
        self.grid.shape()[self.axes[0]]
    }

    pub fn rows_in_plane(&self) -> usize {
        self.grid.shape()[self.axes[1]]
    }

    pub fn row_length(&self) -> usize {
        self.grid.shape()[self.axes[2]]
    }

    /// For the arrays of one row after another.
    pub fn buffers(&self) -> Vec<ArrayRow> {
        let former = self.former.as_ref();
        former.map(CurrentFormer::buffers).unwrap_or_default()
    }

    fn node(&self, [plane, row]: [usize; 2], point: usize) -> [usize; 3] {
        let mut node = [0; 3];
        for (axis, index) in self.axes.into_iter().zip([plane, row, point]) {
            node[axis] = index;
        }
        node
    }

    /// Fills `current` with the row at `place`, which is its plane and its number in that, and adds
    /// it to the `survey`.
    #[inline(always)]
    pub fn read<S: Simd>(
        &self,
        simd: S,
        row_at: [usize; 2],
        buffers: &mut [ArrayRow],
        current: &mut CurrentRow,
        survey: &mut Survey,
    ) -> Result<()> {
        let [plane, row] = row_at;
        let length = self.row_length();
        let first = (plane * self.rows_in_plane() + row) * length;
        if let Some(former) = &self.former {
            let area_nm2 =
                self.grid.width_nm(self.axes[0], plane) * self.grid.width_nm(self.axes[1], row);
            let sums = former.form(simd, first, area_nm2, buffers, current);
            if (total(sums.poison) + total(sums.size)).is_finite() {
                current.find_flowing();
                if !current.flowing.is_empty() {
                    self.add_to_survey(row_at, area_nm2, &sums, current, survey);
                    if former.knows_field() {
                        survey.work += total(sums.work);
                        survey.work_scale += total(sums.work_scale);
                    } else {
                        survey.lacks_field = true;
                    }
                }
                return Ok(());
            }
        }
        self.read_point_by_point(first..first + length, current, survey)
    }

    /// What [`Sampler::add_points`] would add for a row with a current, but for the work.
    #[inline(always)]
    fn add_to_survey<S: Simd>(
        &self,
        row_at: [usize; 2],
        area_nm2: f64,
        sums: &RowSums<S>,
        current: &CurrentRow,
        survey: &mut Survey,
    ) {
        let mut size = total(sums.size);
        let ends_nm = [current.flowing.start, current.flowing.end - 1]
            .map(|point| self.grid.position_nm(self.node(row_at, point)));
        let offsets_nm = ends_nm.map(|end_nm| self.sampler.offset_nm(end_nm));
        let across_nm2 = offsets_nm[0][self.axes[0]].powi(2) + offsets_nm[0][self.axes[1]].powi(2);
        survey.extent.add_row(&ExtentOfRow {
            ends_nm,
            offsets_nm,
            points: total(sums.points) as usize,
            volume_nm3: area_nm2 * total(sums.width_nm),
            current: size,
            spread: total(sums.spread) + size * across_nm2,
        });
        survey.is_complex |= total(sums.imaginary) > 0.0;
        if self.grid.holds_whole_particle {
            return;
        }

        // The two ends of the row may lie on more faces than the rest of it.
        let mut inner = Vector3::from(
            sums.element
                .map(|sum| Complex64::new(total(sum.re), total(sum.im))),
        );
        let mut add = |point: usize, element: Vector3<Complex64>, size: f64| {
            let faces = self.grid.faces_at(
                self.node(row_at, point),
                [false; 3],
                self.sampler.joined_faces,
            );
            if faces > 0 {
                survey.current_on_faces += size;
            }
            survey.add_by_both_rules(element, faces, self.grid.weights());
        };
        for end in [0, self.row_length() - 1] {
            let element = current.element(end);
            let end_size = current.sizes[end];
            add(end, element, end_size);
            inner -= element;
            size -= end_size;
        }
        add(1, inner, size);
    }

    fn read_point_by_point(
        &self,
        points: Range<usize>,
        current: &mut CurrentRow,
        survey: &mut Survey,
    ) -> Result<()> {
        current.clear();
        let [_, _, fast] = self.axes;
        let offset_nm =
            |point: usize| self.grid.axis_nm(fast)[point] - self.sampler.origin_nm[fast];
        let mut point = 0;
        let mut sink = |samples: &[GroupedSample]| {
            for GroupedSample { sample, .. } in samples {
                // Samples come in the order of the row, without the points that have no current.
                while offset_nm(point) != sample.position_nm[fast] {
                    point += 1;
                }
                current.set(
                    point,
                    Vector3::from(sample.current).scale(sample.volume_nm3),
                );
                point += 1;
            }
            Ok(())
        };
        let mut batch = Batch::new(self.sampler, &mut sink);
        self.sampler.add_points(points, &mut batch)?;
        survey.merge(&batch.finish()?);
        current.find_flowing();
        Ok(())
    }
}
