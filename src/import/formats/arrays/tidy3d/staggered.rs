//! One component on its own nodes, as a Yee grid has them, and its values on other nodes.

use num_complex::Complex64;

use crate::import::formats::arrays::assembled::BoxValues;

/// A node this near to a wall lies on it, in µm.
const ON_WALL: f64 = 1e-9;

pub(super) struct Staggered {
    /// Each rises.
    pub axes: [Vec<f64>; 3],
    pub frequencies_hz: Vec<f64>,
    /// The frequency runs fastest, then z, y and x.
    pub values: Vec<Complex64>,
}

/// A node of a new axis, as a sum over two of the old one.
struct Blend {
    nodes: [usize; 2],
    weights: [f64; 2],
}

impl Staggered {
    /// With `nodes` in place of those of one `axis`, and one of the `blends` for each.
    fn blended(&self, axis: usize, nodes: Vec<f64>, blends: &[Blend]) -> Self {
        let faster: usize = self.axes[axis + 1..].iter().map(Vec::len).product();
        let run = faster * self.frequencies_hz.len();
        let mut values = Vec::new();
        for slab in self.values.chunks(run * self.axes[axis].len()) {
            for Blend { nodes, weights } in blends {
                let [first, second] = nodes.map(|node| &slab[node * run..][..run]);
                values.extend(
                    first
                        .iter()
                        .zip(second)
                        .map(|(first, second)| first * weights[0] + second * weights[1]),
                );
            }
        }
        let mut axes = self.axes.clone();
        axes[axis] = nodes;
        Self {
            axes,
            frequencies_hz: self.frequencies_hz.clone(),
            values,
        }
    }

    /// Completed by its image in a wall at `wall`, which has the sign `parity`. Nodes below the wall
    /// are dropped first. Nothing if that leaves none.
    pub fn unfolded(&self, axis: usize, wall: f64, parity: f64) -> Option<Self> {
        let own = &self.axes[axis];
        let mut nodes = Vec::new();
        let mut blends = Vec::new();
        let mut add = |position: f64, node: usize, sign: f64| {
            nodes.push(position);
            blends.push(Blend {
                nodes: [node; 2],
                weights: [sign, 0.0],
            });
        };
        for node in (0..own.len())
            .rev()
            .filter(|node| own[*node] > wall + ON_WALL)
        {
            add(2.0 * wall - own[node], node, parity);
        }
        for node in (0..own.len()).filter(|node| own[*node] >= wall - ON_WALL) {
            add(own[node], node, 1.0);
        }
        (!nodes.is_empty()).then(|| self.blended(axis, nodes, &blends))
    }

    /// Whether a node along `axis` lies as near to `position` as the cells across that axis are wide.
    pub fn is_near(&self, axis: usize, position: f64) -> bool {
        let mut widest_cell: f64 = 0.0;
        for across in (0..3).filter(|across| *across != axis) {
            for pair in self.axes[across].windows(2) {
                widest_cell = widest_cell.max(pair[1] - pair[0]);
            }
        }
        self.axes[axis]
            .iter()
            .any(|node| (node - position).abs() <= widest_cell)
    }

    /// Interpolated linearly. Beyond its own nodes it keeps the value of the last.
    pub fn on(self, axes: &[Vec<f64>; 3]) -> Self {
        let mut moved = self;
        for (axis, nodes) in axes.iter().enumerate() {
            let own = &moved.axes[axis];
            if own == nodes {
                continue;
            }
            let blend = |position: &f64| {
                let above = own.partition_point(|node| node <= position);
                let nodes = [above.saturating_sub(1), above.min(own.len() - 1)];
                let width = own[nodes[1]] - own[nodes[0]];
                let share = if width > 0.0 {
                    (position - own[nodes[0]]) / width
                } else {
                    0.0
                };
                Blend {
                    nodes,
                    weights: [1.0 - share, share],
                }
            };
            let blends: Vec<Blend> = nodes.iter().map(blend).collect();
            moved = moved.blended(axis, nodes.clone(), &blends);
        }
        moved
    }

    /// In the order of an assembled array, and times `factor`.
    pub fn into_box_values(self, factor: f64) -> BoxValues {
        let [nx, ny, nz] = self.axes.each_ref().map(Vec::len);
        let frequencies = self.frequencies_hz.len();
        let value = |index: usize| {
            let [i, j, k, frequency] = [
                index % nx,
                index / nx % ny,
                index / nx / ny % nz,
                index / nx / ny / nz,
            ];
            self.values[((i * ny + j) * nz + k) * frequencies + frequency] * factor
        };
        (0..self.values.len()).map(value).collect()
    }
}
