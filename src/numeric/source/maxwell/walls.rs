//! How well E fits a wall of symmetry. Its tangential part vanishes on an electric wall, and its
//! normal part on a magnetic one.

use nalgebra::Vector3;
use num_complex::Complex64;

use super::nodes::NodeField;
use crate::math::interpolation::lagrange;
use crate::numeric::source::data::Mirror;

/// Lines across the wall that are looked at, along each of its sides.
const MOST_LINES: usize = 24;

impl NodeField<'_> {
    /// The size on the wall of the part of E that has to vanish there, over that of all E beside it.
    /// Nothing if the grid does not reach the wall.
    pub fn wall_misfit(&self, mirror: Mirror) -> Option<f64> {
        let axis = mirror.axis;
        let layers = self.layers_at_wall(axis)?;
        let layers_nm = layers.map(|layer| self.grid.axis_nm(axis)[layer]);
        let to_wall = [0, 1, 2].map(|own| lagrange(&layers_nm, own, 0.0));
        let forbidden = |field: Vector3<Complex64>| {
            let normal = field[axis].norm_sqr();
            if mirror.is_electric {
                (field.norm_squared() - normal).max(0.0)
            } else {
                normal
            }
        };

        let [across, along] = [(axis + 1) % 3, (axis + 2) % 3];
        let shape = self.grid.shape();
        let some = |count: usize| (0..count).step_by(count.div_ceil(MOST_LINES));
        let mut misfit = 0.0;
        let mut whole = 0.0;
        for i in some(shape[across]) {
            for j in some(shape[along]) {
                let line = layers.map(|layer| {
                    let mut node = [layer; 3];
                    node[across] = i;
                    node[along] = j;
                    self.field(node)
                });
                let [Some(first), Some(second), Some(third)] = line else {
                    continue;
                };
                let on_wall =
                    first.scale(to_wall[0]) + second.scale(to_wall[1]) + third.scale(to_wall[2]);
                // Extrapolation overshoots at an interface. At a wrong wall both are large.
                misfit += forbidden(on_wall).min(forbidden(first));
                whole +=
                    (first.norm_squared() + second.norm_squared() + third.norm_squared()) / 3.0;
            }
        }
        Some((misfit / whole).sqrt()).filter(|share| share.is_finite())
    }

    /// The three chosen layers that are nearest to the wall, if the first is within a step of it.
    pub(super) fn layers_at_wall(&self, axis: usize) -> Option<[usize; 3]> {
        let nodes_nm = self.grid.axis_nm(axis);
        let mut layers = self.chosen_layers(axis);
        layers.sort_by(|left, right| nodes_nm[*left].abs().total_cmp(&nodes_nm[*right].abs()));
        let nearest: [usize; 3] = *layers.first_chunk()?;
        let [first_nm, second_nm, _] = nearest.map(|layer| nodes_nm[layer]);
        (first_nm.abs() <= (second_nm - first_nm).abs()).then_some(nearest)
    }
}
