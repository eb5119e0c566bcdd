//! The fine and the coarse rule along the radius, each computed once.

use std::sync::LazyLock;

use crate::math::gauss::{self, Node};

/// Radii in a batch: the nodes of the fine rule, which fill four vectors.
pub(super) const RADII: usize = 16;
/// Exact to degree 25, six below the fine rule.
const LOBATTO_NODES: usize = 14;

/// On [0, 1], from the inside out.
pub(super) static GAUSS: LazyLock<Vec<Node>> =
    LazyLock::new(|| on_unit_interval(gauss::legendre(RADII)));

/// The coarse rule has nodes at the panel's ends, so it sees a skin layer of any thinness.
pub(super) static LOBATTO: LazyLock<Vec<Node>> =
    LazyLock::new(|| on_unit_interval(gauss::lobatto(LOBATTO_NODES)));

/// It has one node between each two of the fine rule, so no step in the integrand hides from both.
pub(super) static INTERLACED: LazyLock<Vec<Node>> =
    LazyLock::new(|| on_unit_interval(gauss::lobatto(RADII + 1)));

fn on_unit_interval(mut rule: Vec<Node>) -> Vec<Node> {
    rule.sort_by(|left, right| left.position.total_cmp(&right.position));
    rule.into_iter().map(Node::on_unit_interval).collect()
}
