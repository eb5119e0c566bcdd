//! Gauss-Legendre and Gauss-Lobatto rules.

use std::f64::consts::PI;
use std::num::NonZeroUsize;

use gauss_quad::GaussLegendre;

/// Newton's method doubles its digits at each step, so this is ample.
const NEWTON_STEPS: usize = 30;

/// One node of a rule in one dimension.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub position: f64,
    pub weight: f64,
}

impl Node {
    /// From [-1, 1] to [0, 1].
    pub fn on_unit_interval(self) -> Self {
        Self {
            position: 0.5 + 0.5 * self.position,
            weight: 0.5 * self.weight,
        }
    }
}

/// The rule with `count` nodes on [-1, 1], exact to degree 2 `count` - 1.
pub(crate) fn legendre(count: usize) -> Vec<Node> {
    let count = NonZeroUsize::new(count).unwrap_or(NonZeroUsize::MIN);
    let rule = GaussLegendre::new(count);
    rule.iter()
        .map(|&(position, weight)| Node { position, weight })
        .collect()
}

/// The same rule on [0, 1].
pub(crate) fn legendre_on_unit_interval(count: usize) -> Vec<Node> {
    legendre(count)
        .into_iter()
        .map(Node::on_unit_interval)
        .collect()
}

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
pub(crate) fn lobatto(count: usize) -> Vec<Node> {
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
