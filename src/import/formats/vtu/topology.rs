//! The points and cells of a VTU file, as one mesh.

use std::collections::BTreeMap;

use super::document::{ArrayHome, VtuDocument, damaged};
use crate::model::case::{LengthUnit, limits};
use crate::numeric::source::{CellFault, CellKind, Mesh};

/// VTK numbers the corners of a voxel row by row.
const VOXEL: u8 = 11;
const VOXEL_ORDER: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

pub(super) struct Topology {
    pub mesh: Mesh,
    /// How many cells of each kind have no volume.
    pub passed_over: BTreeMap<&'static str, usize>,
}

/// The kinds that one of VTK's numbers may stand for. A Lagrange cell may have any order.
fn kinds_of(number: u8) -> &'static [CellKind] {
    match number {
        10 => &[CellKind::Tetrahedron4],
        VOXEL | 12 | 72 => &[CellKind::Hexahedron8],
        13 | 73 => &[CellKind::Wedge6],
        14 => &[CellKind::Pyramid5],
        24 => &[CellKind::Tetrahedron10],
        25 => &[CellKind::Hexahedron20],
        26 => &[CellKind::Wedge15],
        27 => &[CellKind::Pyramid13],
        29 => &[CellKind::Hexahedron27],
        32 => &[CellKind::Wedge18],
        71 => &[CellKind::Tetrahedron4, CellKind::Tetrahedron10],
        _ => &[],
    }
}

fn name_without_volume(number: u8) -> Option<&'static str> {
    Some(match number {
        0 => "empty cells",
        1 | 2 => "vertices",
        3 | 4 | 21 | 35 | 68 | 75 => "lines",
        5 | 6 | 22 | 34 | 69 | 76 => "triangles",
        7 | 36 => "polygons",
        8 | 9 | 23 | 28 | 30 | 70 | 77 => "quadrilaterals",
        _ => return None,
    })
}

fn about_cell(CellFault { cell, predicate }: CellFault) -> String {
    format!("cell {cell} {predicate}")
}

impl Topology {
    pub fn read(document: &VtuDocument, unit: LengthUnit) -> Result<Self, String> {
        let cells: usize = document.pieces.iter().map(|piece| piece.cells).sum();
        if cells > limits::POINTS {
            return Err(format!(
                "{cells} cells are past the limit of {}; export a coarser mesh",
                limits::POINTS
            ));
        }
        let mut topology = Self {
            mesh: Mesh::new(points_nm(document, unit)?).map_err(|error| error.to_string())?,
            passed_over: BTreeMap::new(),
        };
        let mut points_before = 0;
        for (number, piece) in document.pieces.iter().enumerate() {
            if piece.cells > 0 {
                topology.add_piece(document, number, points_before)?;
            }
            points_before += piece.points;
        }
        topology.mesh.check_shapes(0).map_err(about_cell)?;
        Ok(topology)
    }

    fn add_piece(
        &mut self,
        document: &VtuDocument,
        piece: usize,
        points_before: usize,
    ) -> Result<(), String> {
        let list = |name: &str, count: usize| -> Result<Vec<f64>, String> {
            let array = document.find(piece, ArrayHome::Cells, name)?;
            Ok(document.decode(array, count)?.component(0))
        };
        let points = document.pieces[piece].points;
        let cells = document.pieces[piece].cells;
        let types = list("types", cells)?;
        let ends = list("offsets", cells)?;
        let connectivity = list("connectivity", ends[cells - 1] as usize)?;

        let mut start = 0;
        let mut nodes = Vec::new();
        for (number, end) in types.into_iter().zip(ends) {
            let cell = self.mesh.cell_count();
            let Some(of_cell) = connectivity.get(start..end as usize) else {
                return Err(damaged(format!("the offset of cell {cell} is {end}")));
            };
            start = end as usize;
            let is_point = |node: &f64| node.fract() == 0.0 && (0.0..points as f64).contains(node);
            if let Some(node) = of_cell.iter().find(|node| !is_point(node)) {
                return Err(format!(
                    "cell {cell} has the point {node}, but there are {points}, numbered from 0; \
                     correct its nodes"
                ));
            }
            nodes.clear();
            nodes.extend(of_cell.iter().map(|node| points_before + *node as usize));
            self.add_cell(number, &nodes)?;
        }
        Ok(())
    }

    fn add_cell(&mut self, number: f64, nodes: &[usize]) -> Result<(), String> {
        let known = u8::try_from(number as i64).unwrap_or(u8::MAX);
        if let Some(name) = name_without_volume(known) {
            *self.passed_over.entry(name).or_default() += 1;
            self.mesh.push_without_volume();
            return Ok(());
        }
        let Some(&kind) = kinds_of(known)
            .iter()
            .find(|kind| kind.nodes() == nodes.len())
        else {
            return Err(format!(
                "cell {} is of the unknown kind {number} with {} nodes; export linear or \
                 quadratic tetrahedra, wedges, pyramids or hexahedra",
                self.mesh.cell_count(),
                nodes.len()
            ));
        };
        if known == VOXEL {
            return self
                .mesh
                .push(kind, &VOXEL_ORDER.map(|index| nodes[index]))
                .map_err(about_cell);
        }
        self.mesh.push(kind, nodes).map_err(about_cell)
    }
}

fn points_nm(document: &VtuDocument, unit: LengthUnit) -> Result<Vec<[f64; 3]>, String> {
    let mut points_nm = Vec::new();
    for (number, piece) in document.pieces.iter().enumerate() {
        if piece.points == 0 {
            continue;
        }
        let array = document.find(number, ArrayHome::Points, "")?;
        if array.components != 3 {
            return Err(format!(
                "the points have {} coordinates; export x, y and z of a 3D model",
                array.components
            ));
        }
        let payload = document.decode(array, piece.points)?;
        let first = points_nm.len();
        points_nm.resize(first + piece.points, [0.0; 3]);
        for axis in 0..3 {
            for (point, value) in points_nm[first..].iter_mut().zip(payload.component(axis)) {
                point[axis] = value * unit.in_nm();
            }
        }
    }
    Ok(points_nm)
}
