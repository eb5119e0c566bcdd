//! Polynomial interpolation on Chebyshev's nodes, by the barycentric formula.

use std::f64::consts::PI;

pub(crate) struct Chebyshev {
    pub nodes: Vec<f64>,
    /// For the nodes as they were rounded.
    weights: Vec<f64>,
    half_width: f64,
}

impl Chebyshev {
    /// With `count` nodes between the two ends.
    pub fn new([lowest, highest]: [f64; 2], count: usize) -> Self {
        let centre = 0.5 * (lowest + highest);
        let half_width = 0.5 * (highest - lowest);
        let angle = |node: usize| PI * (node as f64 + 0.5) / count as f64;
        let nodes: Vec<f64> = (0..count)
            .map(|node| centre + half_width * angle(node).cos())
            .collect();
        let weight = |node: usize| {
            let others = (0..count).filter(|other| *other != node);
            let gaps = others.map(|other| (nodes[node] - nodes[other]) / half_width);
            gaps.product::<f64>().recip()
        };
        Self {
            weights: (0..count).map(weight).collect(),
            nodes,
            half_width,
        }
    }

    /// At `x`, the polynomials that are 1 at one node and 0 at the others.
    pub fn cardinals(&self, x: f64, values: &mut [f64]) {
        // Within rounding of a node, the formula would overflow.
        let is_at = |node: &f64| (x - node).abs() <= 1e-100 * self.half_width;
        if let Some(node) = self.nodes.iter().position(is_at) {
            values.fill(0.0);
            values[node] = 1.0;
            return;
        }
        for ((value, weight), node) in values.iter_mut().zip(&self.weights).zip(&self.nodes) {
            *value = weight / (x - node);
        }
        let sum: f64 = values.iter().sum();
        values.iter_mut().for_each(|value| *value /= sum);
    }
}

/// On n nodes, exp(i `phase` u) is interpolated over -1 < u < 1 to 2 (`phase`/2)^n / n!. This is the n
/// that brings that below the `tolerance`, or one more than `most` if none up to that does.
pub(crate) fn nodes_for(phase: f64, tolerance: f64, most: usize) -> usize {
    let mut nodes = 0;
    // Its logarithm, since it may pass the largest number before it falls.
    let mut error = 2f64.ln();
    while error > tolerance.ln() && nodes <= most {
        nodes += 1;
        error += (0.5 * phase / nodes as f64).ln();
    }
    nodes
}
