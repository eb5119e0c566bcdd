//! Polynomial interpolation along one axis, on Chebyshev's nodes.

use std::f64::consts::PI;

use crate::math::lanes::LANES;

/// The polynomials that are 1 at one Chebyshev node and 0 at the others, at every node of a grid.
pub(super) struct CardinalTable {
    /// The Chebyshev nodes.
    pub nodes_nm: Vec<f64>,
    /// For each node of the grid.
    values: Vec<f64>,
}

impl CardinalTable {
    /// With `count` nodes between the `ends`. Beyond those no current flows, and the table has
    /// zeros.
    pub fn new(grid_nm: &[f64], [lowest_nm, highest_nm]: [f64; 2], count: usize) -> Self {
        let centre_nm = 0.5 * (lowest_nm + highest_nm);
        let half_nm = 0.5 * (highest_nm - lowest_nm);
        let angle = |node: usize| PI * (node as f64 + 0.5) / count as f64;
        let nodes_nm: Vec<f64> = (0..count)
            .map(|node| centre_nm + half_nm * angle(node).cos())
            .collect();
        // The weights of the barycentric formula, for the nodes as they were rounded.
        let weight = |node: usize| {
            let others = (0..count).filter(|other| *other != node);
            let gaps = others.map(|other| (nodes_nm[node] - nodes_nm[other]) / half_nm);
            gaps.product::<f64>().recip()
        };
        let weights: Vec<f64> = (0..count).map(weight).collect();

        let mut values = vec![0.0; grid_nm.len() * count];
        for (at_point, &x_nm) in values.chunks_mut(count).zip(grid_nm) {
            if !(lowest_nm..=highest_nm).contains(&x_nm) {
                continue;
            }
            // Within rounding of a node, the formula would overflow.
            let is_at = |node_nm: &f64| (x_nm - node_nm).abs() < 1e-100 * half_nm;
            if let Some(node) = nodes_nm.iter().position(is_at) {
                at_point[node] = 1.0;
                continue;
            }
            for node in 0..count {
                at_point[node] = weights[node] / (x_nm - nodes_nm[node]);
            }
            let sum: f64 = at_point.iter().sum();
            at_point.iter_mut().for_each(|value| *value /= sum);
        }
        Self { nodes_nm, values }
    }

    /// The value of each polynomial at one node of the grid.
    #[inline(always)]
    pub fn at(&self, grid_node: usize) -> &[f64] {
        &self.values[grid_node * self.count()..][..self.count()]
    }

    /// The polynomials in groups of [`LANES`], each group at every node of the grid. Zeros fill the
    /// last one.
    pub fn in_lanes(&self) -> Vec<Vec<[f64; LANES]>> {
        let mut groups = vec![Vec::new(); self.count().div_ceil(LANES)];
        for at_node in self.values.chunks(self.count()) {
            for (group, values) in groups.iter_mut().zip(at_node.chunks(LANES)) {
                let mut lanes = [0.0; LANES];
                lanes[..values.len()].copy_from_slice(values);
                group.push(lanes);
            }
        }
        groups
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.nodes_nm.len()
    }
}
