//! A rectilinear grid, and the volume that each of its nodes stands for.

use std::str::FromStr;

use serde::Serialize;

use super::axes::SpatialAxes;
use crate::base::error::{Error, Result, refuse};

/// An interval this much wider than both of its neighbours is a gap between bodies, not a coarse
/// cell. One missing node makes it twice as wide, and graded meshes grow far more slowly.
pub(crate) const GAP: f64 = 1.9;

/// A voxel that is stated to six digits is that of the coordinates within this share.
const SAME_VOXEL: f64 = 1e-5;

/// How the nodes of a grid follow each other in an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AxisOrder {
    /// As MATLAB and Fortran store an Nx × Ny × Nz array.
    XFastest,
    /// As NumPy and C do.
    ZFastest,
}

/// Where the particle ends at the outer nodes of a grid. Parses from `cells` or `trapezoid`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Weights {
    /// Half a step beyond them: every node is the centre of a cell.
    Cells,
    /// At them: they lie on its faces.
    Trapezoid,
}

impl Weights {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Cells => "a cell around each point",
            Self::Trapezoid => "trapezoid rule",
        }
    }
}

impl FromStr for Weights {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "cells" => Ok(Self::Cells),
            "trapezoid" => Ok(Self::Trapezoid),
            _ => refuse!(
                "`{text}` is no rule for weights; use cells if the outer nodes are centres of \
                 cells, or trapezoid if they lie on the particle's faces"
            ),
        }
    }
}

/// How an array of every node lies in memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArrayLayout {
    /// As the array's owner counts its indices.
    pub axes: SpatialAxes,
    pub is_first_index_fastest: bool,
}

impl ArrayLayout {
    /// Of an array with the indices x, y, z.
    pub fn of(order: AxisOrder) -> Self {
        Self {
            axes: SpatialAxes::XYZ,
            is_first_index_fastest: order == AxisOrder::XFastest,
        }
    }

    /// Which of x, y and z runs slowest, in the middle, and fastest.
    #[inline]
    pub fn slowest_first(self) -> [usize; 3] {
        if self.is_first_index_fastest {
            self.axes.reversed().0
        } else {
            self.axes.0
        }
    }
}

/// Which node each point is.
#[derive(Clone, Debug)]
pub(crate) enum Numbering {
    Array(ArrayLayout),
    /// For each axis, the node of each point.
    Listed([Vec<u16>; 3]),
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    nodes_nm: [Vec<f64>; 3],
    /// Of each node's cell.
    widths_nm: [Vec<f64>; 3],
    numbering: Numbering,
    weights: Weights,
    /// Whether the particle is known not to go on beyond the box.
    pub holds_whole_particle: bool,
}

/// Refuses the nodes of an axis unless they are finite and in order.
pub(crate) fn check_axis(name: &str, nodes: &[f64]) -> Result<()> {
    let rises = nodes.is_sorted_by(|before, after| before < after);
    let falls = nodes.is_sorted_by(|before, after| before > after);
    if !(rises || falls) || !nodes.iter().all(|node| node.is_finite()) {
        refuse!(
            "the axis {name} has a duplicated, misplaced or non-finite value; \
             it has to rise or fall throughout"
        );
    }
    Ok(())
}

impl Grid {
    pub fn new(nodes_nm: [Vec<f64>; 3], numbering: Numbering, weights: Weights) -> Self {
        let mut grid = Self {
            nodes_nm,
            widths_nm: Default::default(),
            numbering,
            weights,
            holds_whole_particle: false,
        };
        grid.use_weights(weights);
        grid
    }

    pub fn use_weights(&mut self, weights: Weights) {
        // An array has a value at every node, so none of its intervals is a gap.
        let may_have_gaps = matches!(self.numbering, Numbering::Listed(_));
        self.weights = weights;
        for (nodes, widths) in self.nodes_nm.iter().zip(&mut self.widths_nm) {
            *widths = cell_widths(nodes, weights, may_have_gaps);
        }
    }

    pub fn weights(&self) -> Weights {
        self.weights
    }

    /// Makes the cells all alike: as `stated_nm`, or else cubes unless the coordinates show otherwise.
    pub fn use_uniform_voxels(&mut self, stated_nm: Option<[f64; 3]>) {
        let steps = self.nodes_nm.each_ref().map(|nodes| uniform_step(nodes));
        let smallest = steps.into_iter().flatten().reduce(f64::min).unwrap_or(0.0);
        for (axis, widths) in self.widths_nm.iter_mut().enumerate() {
            let mut side_nm = steps[axis].unwrap_or(smallest);
            // Where the two agree, the coordinates have more digits.
            if let Some(stated_nm) = stated_nm
                && (side_nm / stated_nm[axis] - 1.0).abs() > SAME_VOXEL
            {
                side_nm = stated_nm[axis];
            }
            widths.fill(side_nm);
        }
    }

    /// The first interval that is taken for a gap between bodies: its axis, and its ends in nm.
    pub(crate) fn first_gap(&self) -> Option<(usize, [f64; 2])> {
        if self.array_layout().is_some() {
            return None;
        }
        self.nodes_nm.iter().enumerate().find_map(|(axis, nodes)| {
            let intervals = intervals(nodes);
            let gap = (0..intervals.len()).find(|index| is_gap(&intervals, *index))?;
            Some((axis, [nodes[gap], nodes[gap + 1]]))
        })
    }

    #[inline]
    pub fn shape(&self) -> [usize; 3] {
        let [x, y, z] = &self.nodes_nm;
        [x.len(), y.len(), z.len()]
    }

    /// The nodes of the whole box.
    pub fn box_size(&self) -> usize {
        self.shape().iter().product()
    }

    /// The nodes that are points.
    pub fn count(&self) -> usize {
        match &self.numbering {
            Numbering::Array(_) => self.box_size(),
            Numbering::Listed([x, _, _]) => x.len(),
        }
    }

    /// Whether every node of the box is there.
    pub fn is_whole(&self) -> bool {
        self.count() == self.box_size()
    }

    /// How the points follow each other, if they are an array of every node.
    pub(crate) fn array_layout(&self) -> Option<ArrayLayout> {
        match self.numbering {
            Numbering::Array(layout) => Some(layout),
            Numbering::Listed(_) => None,
        }
    }

    /// Takes the indices of its array to run along `axes`.
    pub(crate) fn use_axes(&mut self, axes: SpatialAxes) {
        if let Numbering::Array(layout) = &mut self.numbering {
            layout.axes = axes;
        }
    }

    /// The node of a point, along each axis.
    #[inline]
    pub fn node(&self, point: usize) -> [usize; 3] {
        match &self.numbering {
            Numbering::Array(layout) => {
                let shape = self.shape();
                let [slow, middle, fast] = layout.slowest_first();
                let row = point / shape[fast];
                let mut node = [0; 3];
                node[slow] = row / shape[middle];
                node[middle] = row % shape[middle];
                node[fast] = point % shape[fast];
                node
            }
            Numbering::Listed([x, y, z]) => [x[point].into(), y[point].into(), z[point].into()],
        }
    }

    #[inline]
    pub fn position_nm(&self, [i, j, k]: [usize; 3]) -> [f64; 3] {
        let [x, y, z] = &self.nodes_nm;
        [x[i], y[j], z[k]]
    }

    pub(crate) fn axis_nm(&self, axis: usize) -> &[f64] {
        &self.nodes_nm[axis]
    }

    pub(crate) fn width_nm(&self, axis: usize, node: usize) -> f64 {
        self.widths_nm[axis][node]
    }

    /// Where the cells of an axis begin and end.
    pub(crate) fn reach_nm(&self, axis: usize) -> [f64; 2] {
        let mut lowest_nm = f64::INFINITY;
        let mut highest_nm = f64::NEG_INFINITY;
        for node in [0, self.nodes_nm[axis].len() - 1] {
            let beyond_nm = match self.weights {
                Weights::Cells => 0.5 * self.widths_nm[axis][node],
                Weights::Trapezoid => 0.0,
            };
            lowest_nm = lowest_nm.min(self.nodes_nm[axis][node] - beyond_nm);
            highest_nm = highest_nm.max(self.nodes_nm[axis][node] + beyond_nm);
        }
        [lowest_nm, highest_nm]
    }

    /// The sides of a node's cell.
    #[inline]
    pub(crate) fn widths_nm(&self, [i, j, k]: [usize; 3]) -> [f64; 3] {
        let [x, y, z] = &self.widths_nm;
        [x[i], y[j], z[k]]
    }

    #[inline]
    pub fn volume_nm3(&self, node: [usize; 3]) -> f64 {
        let [x, y, z] = self.widths_nm(node);
        x * y * z
    }

    /// On how many faces of the box a node lies. Along an axis that has a wall, the face next to
    /// the wall is none, and faces that are `joined` to the next cell are none either.
    #[inline]
    pub(crate) fn faces_at(
        &self,
        node: [usize; 3],
        has_wall: [bool; 3],
        joined: [bool; 3],
    ) -> usize {
        let mut faces = 0;
        for (axis, nodes) in self.nodes_nm.iter().enumerate() {
            let last = nodes.len() - 1;
            if joined[axis] || (node[axis] != 0 && node[axis] != last) {
                continue;
            }
            let is_nearer_to_wall = nodes[node[axis]].abs() < nodes[last - node[axis]].abs();
            if !(has_wall[axis] && is_nearer_to_wall) {
                faces += 1;
            }
        }
        faces
    }

    /// The first axis along which the grid has no extent.
    pub fn flat_axis(&self) -> Option<usize> {
        self.widths_nm
            .iter()
            .position(|widths| widths.iter().all(|width| *width == 0.0))
    }
}

fn intervals(nodes: &[f64]) -> Vec<f64> {
    nodes
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect()
}

fn is_gap(intervals: &[f64], index: usize) -> bool {
    let is_inner = index > 0 && index + 1 < intervals.len();
    is_inner && intervals[index] >= GAP * intervals[index - 1].max(intervals[index + 1])
}

/// At an end or a gap, a cell reaches as far as on its other side, or for the trapezoid rule stops.
fn cell_widths(nodes: &[f64], weights: Weights, may_have_gaps: bool) -> Vec<f64> {
    let intervals = intervals(nodes);
    // What lies before each node, and after the last; nothing for an end or a gap.
    let mut sides = vec![None];
    for (index, &interval) in intervals.iter().enumerate() {
        let is_gap = may_have_gaps && is_gap(&intervals, index);
        sides.push(if is_gap { None } else { Some(interval) });
    }
    sides.push(None);
    let width = |sides: &[Option<f64>]| match (sides[0], sides[1]) {
        (Some(before), Some(after)) => 0.5 * (before + after),
        (Some(only), None) | (None, Some(only)) if weights == Weights::Cells => only,
        (Some(only), None) | (None, Some(only)) => 0.5 * only,
        (None, None) => 0.0,
    };
    sides.windows(2).map(width).collect()
}

/// The step of a uniform lattice, taken over its whole span so that rounding averages out.
fn uniform_step(nodes: &[f64]) -> Option<f64> {
    let smallest = intervals(nodes).into_iter().reduce(f64::min)?;
    let span = nodes[nodes.len() - 1] - nodes[0];
    Some(span / (span / smallest).round())
}
