//! The shape functions of VTK's Lagrange cells of order 3.
//!
//! Each table has the parametric coordinates of the nodes in thirds: the corners, then the nodes of
//! the edges, of the faces, and of the inside.

use super::kinds::Solid;

#[rustfmt::skip]
const TETRAHEDRON: [[u8; 3]; 20] = [
    [0, 0, 0], [3, 0, 0], [0, 3, 0], [0, 0, 3], [1, 0, 0], [2, 0, 0], [2, 1, 0], [1, 2, 0],
    [0, 2, 0], [0, 1, 0], [0, 0, 1], [0, 0, 2], [2, 0, 1], [1, 0, 2], [0, 2, 1], [0, 1, 2],
    [1, 0, 1], [1, 1, 1], [0, 1, 1], [1, 1, 0],
];

#[rustfmt::skip]
const WEDGE: [[u8; 3]; 40] = [
    [0, 0, 0], [3, 0, 0], [0, 3, 0], [0, 0, 3], [3, 0, 3], [0, 3, 3], [1, 0, 0], [2, 0, 0],
    [2, 1, 0], [1, 2, 0], [0, 2, 0], [0, 1, 0], [1, 0, 3], [2, 0, 3], [2, 1, 3], [1, 2, 3],
    [0, 2, 3], [0, 1, 3], [0, 0, 1], [0, 0, 2], [3, 0, 1], [3, 0, 2], [0, 3, 1], [0, 3, 2],
    [1, 1, 0], [1, 1, 3], [1, 0, 1], [2, 0, 1], [1, 0, 2], [2, 0, 2], [2, 1, 1], [1, 2, 1],
    [2, 1, 2], [1, 2, 2], [0, 2, 1], [0, 1, 1], [0, 2, 2], [0, 1, 2], [1, 1, 1], [1, 1, 2],
];

#[rustfmt::skip]
const HEXAHEDRON: [[u8; 3]; 64] = [
    [0, 0, 0], [3, 0, 0], [3, 3, 0], [0, 3, 0], [0, 0, 3], [3, 0, 3], [3, 3, 3], [0, 3, 3],
    [1, 0, 0], [2, 0, 0], [3, 1, 0], [3, 2, 0], [1, 3, 0], [2, 3, 0], [0, 1, 0], [0, 2, 0],
    [1, 0, 3], [2, 0, 3], [3, 1, 3], [3, 2, 3], [1, 3, 3], [2, 3, 3], [0, 1, 3], [0, 2, 3],
    [0, 0, 1], [0, 0, 2], [3, 0, 1], [3, 0, 2], [3, 3, 1], [3, 3, 2], [0, 3, 1], [0, 3, 2],
    [0, 1, 1], [0, 2, 1], [0, 1, 2], [0, 2, 2], [3, 1, 1], [3, 2, 1], [3, 1, 2], [3, 2, 2],
    [1, 0, 1], [2, 0, 1], [1, 0, 2], [2, 0, 2], [1, 3, 1], [2, 3, 1], [1, 3, 2], [2, 3, 2],
    [1, 1, 0], [2, 1, 0], [1, 2, 0], [2, 2, 0], [1, 1, 3], [2, 1, 3], [1, 2, 3], [2, 2, 3],
    [1, 1, 1], [2, 1, 1], [1, 2, 1], [2, 2, 1], [1, 1, 2], [2, 1, 2], [1, 2, 2], [2, 2, 2],
];

/// The value of each node's function at a point. A wedge is a triangle times a line, and a
/// hexahedron three lines.
pub(super) fn cubic_functions(solid: Solid, [r, s, t]: [f64; 3]) -> Vec<f64> {
    match solid {
        Solid::Tetrahedron => TETRAHEDRON.map(|node| simplex(&node, &[r, s, t])).into(),
        Solid::Wedge => WEDGE
            .map(|[i, j, k]| simplex(&[i, j], &[r, s]) * simplex(&[k], &[t]))
            .into(),
        Solid::Hexahedron | Solid::Pyramid => HEXAHEDRON
            .map(|[i, j, k]| simplex(&[i], &[r]) * simplex(&[j], &[s]) * simplex(&[k], &[t]))
            .into(),
    }
}

/// On a line, a triangle or a tetrahedron: the cubic that is 1 at `node` and 0 at the others.
fn simplex(node: &[u8], point: &[f64]) -> f64 {
    // The barycentric coordinate of the first corner is what the others leave.
    let mut value = factor(3 - node.iter().sum::<u8>(), 1.0 - point.iter().sum::<f64>());
    for (thirds, coordinate) in node.iter().zip(point) {
        value *= factor(*thirds, *coordinate);
    }
    value
}

/// It is 1 where `coordinate` is so many `thirds`, and 0 at each smaller number of them.
fn factor(thirds: u8, coordinate: f64) -> f64 {
    (0..thirds)
        .map(|below| (3.0 * coordinate - f64::from(below)) / f64::from(below + 1))
        .product()
}
