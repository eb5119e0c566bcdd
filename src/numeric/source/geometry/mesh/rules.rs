//! Quadrature rules on each kind of cell, with the shape functions tabulated at their nodes.

use std::sync::OnceLock;

use nalgebra::{Matrix3, Vector3};

use super::kinds::{CellKind, Solid};
use super::shapes::{cube_to_cell, shape_functions};
use crate::math::gauss::{self, Node};

/// Central differences for the derivative of a shape function. The first is exact for a parabola,
/// and the second for a cubic.
const THREE_POINTS: [Node; 2] = [step(-0.5, -1.0), step(0.5, 1.0)];
const FIVE_POINTS: [Node; 4] = [
    step(-1.0 / 3.0, 0.5),
    step(-1.0 / 6.0, -4.0),
    step(1.0 / 6.0, 4.0),
    step(1.0 / 3.0, -0.5),
];

const fn step(position: f64, weight: f64) -> Node {
    Node { position, weight }
}

/// A rule of this degree has about 10,000 nodes.
pub(super) const HIGHEST_DEGREE: usize = 41;

/// The shape functions at one point of a cell.
pub(crate) struct ShapeTable {
    /// Of the point, in parametric coordinates.
    pub weight: f64,
    /// For each node of the cell.
    pub values: Vec<f64>,
    gradients: Vec<Vector3<f64>>,
}

impl ShapeTable {
    pub fn at(kind: CellKind, point: [f64; 3], weight: f64) -> Self {
        let mut gradients = vec![Vector3::zeros(); kind.nodes()];
        let differences = if kind.degree() == 3 {
            &FIVE_POINTS[..]
        } else {
            &THREE_POINTS
        };
        for axis in 0..3 {
            for &Node { position, weight } in differences {
                let mut beside = point;
                beside[axis] += position;
                for (gradient, value) in gradients.iter_mut().zip(shape_functions(kind, beside)) {
                    gradient[axis] += weight * value;
                }
            }
        }
        Self {
            weight,
            values: shape_functions(kind, point),
            gradients,
        }
    }

    #[inline]
    pub fn position(&self, nodes: &[Vector3<f64>]) -> Vector3<f64> {
        let mut position = Vector3::zeros();
        for (node, value) in nodes.iter().zip(&self.values) {
            position += node * *value;
        }
        position
    }

    /// The derivatives of the position by the parametric coordinates.
    #[inline]
    pub fn jacobian(&self, nodes: &[Vector3<f64>]) -> Matrix3<f64> {
        let mut jacobian = Matrix3::zeros();
        for (node, gradient) in nodes.iter().zip(&self.gradients) {
            // The gradients add up to 0, and a cell far from the origin keeps its digits so.
            jacobian += (node - nodes[0]) * gradient.transpose();
        }
        jacobian
    }
}

/// A rule that is exact to `degree`, in the sense of [`CellKind::degree`].
pub(crate) fn quadrature_rule(kind: CellKind, degree: usize) -> &'static [ShapeTable] {
    type RulesOfKind = [OnceLock<Vec<ShapeTable>>; HIGHEST_DEGREE + 1];
    static RULES: [RulesOfKind; CellKind::ALL.len()] =
        [const { [const { OnceLock::new() }; HIGHEST_DEGREE + 1] }; CellKind::ALL.len()];

    RULES[kind as usize][degree].get_or_init(|| {
        if kind.solid() == Solid::Tetrahedron && degree <= 5 {
            symmetric_rule(kind, degree)
        } else {
            product_rule(kind, degree)
        }
    })
}

/// Gauss's rule along each axis of the cube that is mapped onto the cell.
fn product_rule(kind: CellKind, degree: usize) -> Vec<ShapeTable> {
    // What the map's own volume element adds.
    let more = match kind.solid() {
        Solid::Tetrahedron => [0, 1, 2],
        Solid::Wedge => [0, 1, 0],
        Solid::Pyramid | Solid::Hexahedron => [0, 0, 0],
    };
    let [along_u, along_v, along_w] =
        more.map(|more| gauss::legendre_on_unit_interval((degree + more) / 2 + 1));
    let mut rule = Vec::new();
    for u in &along_u {
        for v in &along_v {
            for w in &along_w {
                let (point, ratio) = cube_to_cell(kind, [u.position, v.position, w.position]);
                rule.push(ShapeTable::at(
                    kind,
                    point,
                    ratio * u.weight * v.weight * w.weight,
                ));
            }
        }
    }
    rule
}

/// The rules of 1, 4 and 14 nodes on a tetrahedron, of degrees 1, 2 and 5. Most cells of a fine
/// mesh need no more, and a product rule would have three times the nodes.
fn symmetric_rule(kind: CellKind, degree: usize) -> Vec<ShapeTable> {
    if degree <= 1 {
        return vec![ShapeTable::at(kind, [0.25; 3], 1.0 / 6.0)];
    }
    let mut rule = Vec::new();
    // Four nodes, each with three barycentric coordinates of `a`.
    let mut add_towards_corners = |a: f64, weight: f64| {
        let b = 1.0 - 3.0 * a;
        for point in [[a, a, a], [b, a, a], [a, b, a], [a, a, b]] {
            rule.push(ShapeTable::at(kind, point, weight));
        }
    };
    if degree <= 2 {
        add_towards_corners((5.0 - 5f64.sqrt()) / 20.0, 1.0 / 24.0);
        return rule;
    }
    add_towards_corners(0.310_885_919_263_300_6, 0.018_781_320_953_002_643);
    add_towards_corners(0.092_735_250_310_891_22, 0.012_248_840_519_393_659);
    // Six more, towards the middles of the edges.
    let a = 0.045_503_704_125_649_65;
    let b = 0.5 - a;
    for point in [
        [a, a, b],
        [a, b, a],
        [b, a, a],
        [a, b, b],
        [b, a, b],
        [b, b, a],
    ] {
        rule.push(ShapeTable::at(kind, point, 0.007_091_003_462_846_911));
    }
    rule
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn each_rule_of_a_tetrahedron_is_exact_to_its_degree() {
        let factorial = |n: usize| (1..=n).product::<usize>() as f64;
        for degree in 0..=9 {
            let rule = quadrature_rule(CellKind::Tetrahedron4, degree);
            for i in 0..=degree {
                for j in 0..=degree - i {
                    let powers = [0, i, j, degree - i - j];
                    let mut sum = 0.0;
                    for table in rule {
                        let factors = table.values.iter().zip(powers);
                        let monomial: f64 = factors.map(|(x, n)| x.powi(n as i32)).product();
                        sum += table.weight * monomial;
                    }
                    let exact =
                        powers.map(factorial).iter().product::<f64>() / factorial(degree + 3);
                    assert_relative_eq!(sum, exact, max_relative = 1e-13, epsilon = 0.0);
                }
            }
        }
    }
}
