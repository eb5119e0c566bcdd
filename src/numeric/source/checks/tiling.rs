//! How a source fills the cell of a periodic array.

use crate::numeric::source::integrate::{Extent, Sampler};

/// Two lengths are the same within this share, which covers the digits that files keep.
pub(crate) const SAME_LENGTH: f64 = 1e-4;

impl Sampler<'_> {
    /// The width of a grid with its images, as its weights count it; nothing for another geometry.
    fn grid_width_nm(&self, axis: usize) -> Option<f64> {
        let geometry = &self.source.geometry;
        let grid = geometry
            .lattice()
            .filter(|_| !geometry.has_given_volumes())?;
        let [lowest_nm, highest_nm] = grid.reach_nm(axis);
        if self.source.selection.has_wall(axis) {
            return Some(2.0 * highest_nm.max(-lowest_nm));
        }
        Some(highest_nm - lowest_nm)
    }

    /// Where a grid is one period wide, a current on its faces goes on in the next cell.
    pub fn join_faces(&mut self, period_nm: [f64; 2]) {
        for (axis, period_nm) in period_nm.into_iter().enumerate() {
            let is_period = |width_nm: f64| (width_nm / period_nm - 1.0).abs() <= SAME_LENGTH;
            self.joined_faces[axis] = self.grid_width_nm(axis).is_some_and(is_period);
        }
    }

    /// That of the points that carry it, or of their cells if it fills a grid from face to face.
    pub fn current_width_nm(&self, axis: usize, extent: &Extent) -> f64 {
        let current_nm = extent.bounds.side_nm(axis);
        let all_nm = self.source.geometry.bounds().side_nm(axis);
        match self.grid_width_nm(axis) {
            Some(grid_nm) if current_nm >= all_nm && self.source.selection.within.is_none() => {
                grid_nm.max(current_nm)
            }
            _ => current_nm,
        }
    }
}
