//! Gauss-Legendre rules.

use std::num::NonZeroUsize;

use gauss_quad::GaussLegendre;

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
