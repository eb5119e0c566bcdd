//! E at a node and at its six neighbours, and the differences between them.

use nalgebra::Vector3;
use num_complex::Complex64;

use super::nodes::{Node, NodeField};
use crate::math::interpolation::{curvature_weights, slope_weights};
use crate::numeric::source::geometry::{GAP, Grid};

pub(super) struct Stencil<'a> {
    grid: &'a Grid,
    node: Node,
    /// Along each axis: before the node, at it, and after it.
    lines: [[Vector3<Complex64>; 3]; 3],
}

impl<'a> Stencil<'a> {
    /// For a `node` that is not on a face. Nothing if a value is missing, or the grid has a gap.
    pub fn at(field: &NodeField<'a>, node: Node) -> Option<Self> {
        let mut stencil = Self {
            grid: field.grid,
            node,
            lines: [[field.field(node)?; 3]; 3],
        };
        for axis in 0..3 {
            let [before_nm, after_nm] = stencil.steps_nm(axis);
            if before_nm.max(after_nm) >= GAP * before_nm.min(after_nm) {
                return None;
            }
            let mut neighbour = node;
            neighbour[axis] = node[axis] - 1;
            stencil.lines[axis][0] = field.field(neighbour)?;
            neighbour[axis] = node[axis] + 1;
            stencil.lines[axis][2] = field.field(neighbour)?;
        }
        Some(stencil)
    }

    pub fn centre(&self) -> Vector3<Complex64> {
        self.lines[0][1]
    }

    /// Those of the line along `axis`, if it had the coordinates of the axis `measured_as`.
    fn nodes_nm(&self, axis: usize, measured_as: usize) -> [f64; 3] {
        let nodes_nm = self.grid.axis_nm(measured_as);
        let index = self.node[axis];
        [nodes_nm[index - 1], nodes_nm[index], nodes_nm[index + 1]]
    }

    fn steps_nm(&self, axis: usize) -> [f64; 2] {
        let [before, middle, after] = self.nodes_nm(axis, axis);
        [(middle - before).abs(), (after - middle).abs()]
    }

    pub fn longest_step_nm(&self) -> f64 {
        (0..3)
            .flat_map(|axis| self.steps_nm(axis))
            .fold(0.0, f64::max)
    }

    fn weighted(&self, axis: usize, weights: [f64; 3]) -> Vector3<Complex64> {
        let [before, middle, after] = self.lines[axis];
        before.scale(weights[0]) + middle.scale(weights[1]) + after.scale(weights[2])
    }

    /// The derivative of E per nm along `axis`, with the coordinates of the axis `measured_as`.
    pub fn slope(&self, axis: usize, measured_as: usize) -> Vector3<Complex64> {
        let mut weights = [0.0; 3];
        slope_weights(&self.nodes_nm(axis, measured_as), &mut weights);
        self.weighted(axis, weights)
    }

    /// ∇²E per nm².
    pub fn laplacian(&self) -> Vector3<Complex64> {
        let curvature = |axis| self.weighted(axis, curvature_weights(self.nodes_nm(axis, axis)));
        curvature(0) + curvature(1) + curvature(2)
    }
}
