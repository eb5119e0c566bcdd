//! The shape functions of each kind of cell, in VTK's parametric coordinates from 0 to 1.

use super::cubic::cubic_functions;
use super::kinds::{CellKind, Solid};

const TETRAHEDRON_EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];
const TRIANGLE_EDGES: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

/// On the cube from -1 to 1.
#[rustfmt::skip]
const HEXAHEDRON_NODES: [[i8; 3]; 27] = [
    // Corners.
    [-1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1],
    [-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1],
    // Edges: round the bottom, round the top, and upright.
    [0, -1, -1], [1, 0, -1], [0, 1, -1], [-1, 0, -1],
    [0, -1, 1], [1, 0, 1], [0, 1, 1], [-1, 0, 1],
    [-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0],
    // Faces, and the middle.
    [-1, 0, 0], [1, 0, 0], [0, -1, 0], [0, 1, 0], [0, 0, -1], [0, 0, 1],
    [0, 0, 0],
];

/// The value of each node's function at `point`.
pub(super) fn shape_functions(kind: CellKind, point: [f64; 3]) -> Vec<f64> {
    if kind.degree() == 3 {
        return cubic_functions(kind.solid(), point);
    }
    match kind.solid() {
        Solid::Tetrahedron => tetrahedron(kind, point),
        Solid::Pyramid => pyramid(kind, point),
        Solid::Wedge => wedge(kind, point),
        Solid::Hexahedron => hexahedron(kind, point),
    }
}

/// Maps the unit cube onto the parametric coordinates of a cell. Also gives the ratio of volumes.
pub(crate) fn cube_to_cell(kind: CellKind, [u, v, w]: [f64; 3]) -> ([f64; 3], f64) {
    match kind.solid() {
        Solid::Tetrahedron => {
            let point = [u * (1.0 - v) * (1.0 - w), v * (1.0 - w), w];
            (point, (1.0 - v) * (1.0 - w) * (1.0 - w))
        }
        Solid::Wedge => ([u * (1.0 - v), v, w], 1.0 - v),
        Solid::Pyramid | Solid::Hexahedron => ([u, v, w], 1.0),
    }
}

/// Of a triangle or a tetrahedron, from its barycentric coordinates.
fn quadratic_simplex(barycentric: &[f64], edges: &[[usize; 2]]) -> Vec<f64> {
    let mut values = Vec::new();
    for &lambda in barycentric {
        values.push(lambda * (2.0 * lambda - 1.0));
    }
    for &[from, to] in edges {
        values.push(4.0 * barycentric[from] * barycentric[to]);
    }
    values
}

/// The parabola that is 1 at `node` and 0 at the other two of -1, 0 and 1.
fn parabola(node: f64, x: f64) -> f64 {
    if node == 0.0 {
        1.0 - x * x
    } else {
        0.5 * x * (x + node)
    }
}

fn tetrahedron(kind: CellKind, [r, s, t]: [f64; 3]) -> Vec<f64> {
    let barycentric = [1.0 - r - s - t, r, s, t];
    if kind.degree() == 1 {
        return barycentric.into();
    }
    quadratic_simplex(&barycentric, &TETRAHEDRON_EDGES)
}

fn hexahedron(kind: CellKind, point: [f64; 3]) -> Vec<f64> {
    let centred = point.map(|coordinate| 2.0 * coordinate - 1.0);
    let mut values = Vec::new();
    for node in &HEXAHEDRON_NODES[..kind.nodes()] {
        let mut value = 1.0;
        let mut alignment = 0.0;
        for (at_node, x) in node.map(f64::from).into_iter().zip(centred) {
            if kind == CellKind::Hexahedron27 || at_node == 0.0 {
                value *= parabola(at_node, x);
            } else {
                value *= 0.5 * (1.0 + at_node * x);
            }
            alignment += at_node * x;
        }
        // A serendipity element's corner has to vanish in the middle of its edges.
        if kind == CellKind::Hexahedron20 && !node.contains(&0) {
            value *= alignment - 2.0;
        }
        values.push(value);
    }
    values
}

/// The cube is a hexahedron whose top has shrunk to the apex.
fn pyramid(kind: CellKind, point: [f64; 3]) -> Vec<f64> {
    if kind == CellKind::Pyramid5 {
        let mut values = hexahedron(CellKind::Hexahedron8, point);
        values.truncate(4);
        values.push(point[2]);
        return values;
    }
    let [x, y, z] = point.map(|coordinate| 2.0 * coordinate - 1.0);
    // For a node of the base: x and y, each with the sign that makes it 1 on the node's side.
    let towards = |node: &[i8; 3]| [f64::from(node[0]) * x, f64::from(node[1]) * y];
    let corners = HEXAHEDRON_NODES[..4].iter().map(towards);
    let mut values = Vec::new();
    for [u, v] in corners.clone() {
        let rest = 4.0 + 2.0 * z - (u + v) * (3.0 + z) + 2.0 * u * v * (1.0 + z);
        values.push(-(1.0 + u) * (1.0 + v) * (1.0 - z) * rest / 16.0);
    }
    values.push(parabola(1.0, z));
    for node in &HEXAHEDRON_NODES[8..12] {
        let along = if node[0] == 0 { x } else { y };
        let [u, v] = towards(node);
        let across = u + v;
        values.push(
            parabola(0.0, along) * (1.0 + across) * (1.0 - z) * (2.0 - across * (1.0 + z)) / 8.0,
        );
    }
    for [u, v] in corners {
        values.push((1.0 + u) * (1.0 + v) * parabola(0.0, z) / 4.0);
    }
    values
}

fn wedge(kind: CellKind, [r, s, t]: [f64; 3]) -> Vec<f64> {
    let barycentric = [1.0 - r - s, r, s];
    let z = 2.0 * t - 1.0;
    let linear = |end: f64| 0.5 * (1.0 + end * z);
    let triangle = quadratic_simplex(&barycentric, &TRIANGLE_EDGES);
    let (corners, edges) = triangle.split_at(3);

    let mut values = Vec::new();
    let mut add_layer = |in_plane: &[f64], factor: f64| {
        values.extend(in_plane.iter().map(|value| value * factor));
    };
    if kind == CellKind::Wedge6 {
        add_layer(&barycentric, linear(-1.0));
        add_layer(&barycentric, linear(1.0));
    } else if kind == CellKind::Wedge15 {
        for end in [-1.0, 1.0] {
            let serendipity = barycentric.map(|lambda| lambda * (2.0 * lambda + end * z - 2.0));
            add_layer(&serendipity, linear(end));
        }
        add_layer(edges, linear(-1.0));
        add_layer(edges, linear(1.0));
        add_layer(&barycentric, parabola(0.0, z));
    } else {
        add_layer(corners, parabola(-1.0, z));
        add_layer(corners, parabola(1.0, z));
        add_layer(edges, parabola(-1.0, z));
        add_layer(edges, parabola(1.0, z));
        add_layer(corners, parabola(0.0, z));
        add_layer(edges, parabola(0.0, z));
    }
    values
}
