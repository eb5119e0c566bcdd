//! The polynomial through a few nodes at any spacing, as weights for its value, its derivatives and
//! its integral.

use super::gauss;

/// The nodes of the polynomial that is integrated between two of them.
const CUBIC: usize = 4;

/// Lagrange's polynomial at `x`. It is 1 at the node `own`, and 0 at the others.
pub(crate) fn lagrange(nodes: &[f64], own: usize, x: f64) -> f64 {
    let mut product = 1.0;
    for other in (0..nodes.len()).filter(|other| *other != own) {
        product *= (x - nodes[other]) / (nodes[own] - nodes[other]);
    }
    product
}

/// The weights of the first derivative at the middle one of an odd number of nodes.
pub(crate) fn slope_weights(nodes: &[f64], weights: &mut [f64]) {
    let middle = nodes.len() / 2;
    weights[middle] = 0.0;
    for own in (0..nodes.len()).filter(|own| *own != middle) {
        let mut weight = 1.0 / (nodes[own] - nodes[middle]);
        for other in (0..nodes.len()).filter(|other| *other != own && *other != middle) {
            weight *= (nodes[middle] - nodes[other]) / (nodes[own] - nodes[other]);
        }
        weights[own] = weight;
        // A constant has no slope.
        weights[middle] -= weight;
    }
}

/// The weights of the second derivative of the parabola through three nodes.
pub(crate) fn curvature_weights([before, middle, after]: [f64; 3]) -> [f64; 3] {
    [
        2.0 / ((before - middle) * (before - after)),
        2.0 / ((middle - before) * (middle - after)),
        2.0 / ((after - before) * (after - middle)),
    ]
}

/// The weights that integrate from `start` to `end`, over each interval, the cubic through the four
/// nearest of the rising `nodes`. Those may stop short of the ends, or go beyond them.
pub(crate) fn integral_weights(nodes: &[f64], [start, end]: [f64; 2]) -> Vec<f64> {
    let count = nodes.len();
    let stencil = CUBIC.min(count);
    let rule = gauss::legendre(CUBIC / 2);
    let mut weights = vec![0.0; count];
    // Interval n ends at node n. The first and the last are those beyond the outer nodes.
    for interval in 0..=count {
        let within = |position: f64| position.max(start).min(end);
        let from = if interval == 0 {
            start
        } else {
            within(nodes[interval - 1])
        };
        let length = nodes.get(interval).map_or(end, |node| within(*node)) - from;
        let first = interval.saturating_sub(stencil / 2).min(count - stencil);
        let nearest = &nodes[first..first + stencil];
        for node in rule.iter().map(|node| node.on_unit_interval()) {
            let x = from + node.position * length;
            for own in 0..stencil {
                weights[first + own] += node.weight * length * lagrange(nearest, own, x);
            }
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    const NODES: [f64; 5] = [-1.0, 0.25, 1.0, 1.5, 3.0];

    fn applied(weights: &[f64], power: i32) -> f64 {
        weights
            .iter()
            .zip(NODES)
            .map(|(weight, x)| weight * x.powi(power))
            .sum()
    }

    #[test]
    fn the_weights_are_exact_for_polynomials_on_uneven_nodes() {
        let mut slope = [0.0; 5];
        slope_weights(&NODES, &mut slope);
        assert!((applied(&slope, 4) - 4.0).abs() < 1e-13);
        assert!((applied(&curvature_weights([-1.0, 0.25, 1.0]), 2) - 2.0).abs() < 1e-13);
        assert!((applied(&integral_weights(&NODES, [-1.0, 3.0]), 3) - 20.0).abs() < 1e-13);
        assert!((applied(&integral_weights(&NODES, [0.5, 2.0]), 3) - 3.984375).abs() < 1e-13);
    }
}
