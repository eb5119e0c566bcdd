//! The fine and the coarse rule along the radius, each computed once.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::math::gauss::{self, Node};

/// Radii in a batch: the nodes of the fine rule, which fill four vectors.
pub(super) const RADII: usize = 16;
/// Exact to degree 25, six below the fine rule.
const LOBATTO_NODES: usize = 14;
/// Newton's method doubles its digits at each step, so this is ample.
const NEWTON_STEPS: usize = 30;

/// On [0, 1], from the inside out.
pub(super) static GAUSS: LazyLock<Vec<Node>> =
    LazyLock::new(|| on_unit_interval(gauss::legendre(RADII)));

/// The coarse rule has nodes at the panel's ends, so it sees a skin layer of any thinness.
pub(super) static LOBATTO: LazyLock<Vec<Node>> =
    LazyLock::new(|| on_unit_interval(lobatto(LOBATTO_NODES)));

/// The Legendre polynomials P_n(x) and P_{n-1}(x).
struct Polynomials {
    last: f64,
    before: f64,
}

/// By Bonnet's recurrence (Abramowitz and Stegun, 8.5.3).
fn legendre_polynomials(degree: usize, x: f64) -> Polynomials {
    let mut before = 1.0;
    let mut last = x;
    for l in 1..degree {
        let l = l as f64;
        let next = ((2.0 * l + 1.0) * x * last - l * before) / (l + 1.0);
        before = last;
        last = next;
    }
    Polynomials { last, before }
}

/// The Gauss-Lobatto rule on [-1, 1] (Abramowitz and Stegun, 25.4.32).
fn lobatto(count: usize) -> Vec<Node> {
    let degree = count - 1;
    let mut rule = Vec::new();
    for index in 0..count {
        // The nodes are the zeros of (1 - x²) P'_n, which lie near the Chebyshev points.
        let mut x = (PI * index as f64 / degree as f64).cos();
        for _ in 0..NEWTON_STEPS {
            let p = legendre_polynomials(degree, x);
            x -= (x * p.last - p.before) / (count as f64 * p.last);
        }
        let at_node = legendre_polynomials(degree, x).last;
        rule.push(Node {
            position: x,
            weight: 2.0 / ((degree * count) as f64 * at_node.powi(2)),
        });
    }
    rule
}

fn on_unit_interval(mut rule: Vec<Node>) -> Vec<Node> {
    rule.sort_by(|left, right| left.position.total_cmp(&right.position));
    rule.into_iter().map(Node::on_unit_interval).collect()
}
