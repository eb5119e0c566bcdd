//! The points and cells of one step of a VTK dataset, as one mesh or as a grid.

use std::collections::BTreeMap;

use super::document::{ArrayHome, GridPiece, VtuDocument};
use super::ghosts::{Ghosts, marks_ghosts};
use super::structured::PieceExtent;
use crate::base::wording::damaged;
use crate::model::case::{LengthUnit, limits};
use crate::numeric::source::{CellFault, CellKind, Mesh};

const VOXEL: u8 = 11;
const HEXAHEDRON: u8 = 12;
const LAGRANGE_HEXAHEDRON: u8 = 72;
const LAGRANGE_WEDGE: u8 = 73;
/// No cell with a volume has more nodes.
const MOST_NODES: usize = 64;

#[derive(PartialEq)]
pub(super) struct Topology {
    pub mesh: Mesh,
    /// How many cells of each kind have no volume.
    pub passed_over: BTreeMap<&'static str, usize>,
    /// How many are copies, or hidden.
    pub ghosts: usize,
}

/// What the cells of one piece share.
struct PieceCells {
    ghosts: Ghosts,
    /// Among the points and the cells of the whole mesh.
    first_point: usize,
    first_cell: usize,
    has_old_hexahedra: bool,
}

/// The kinds that one of VTK's numbers may stand for. A Lagrange cell may have any order.
fn kinds_of(number: u8) -> &'static [CellKind] {
    match number {
        10 => &[CellKind::Tetrahedron4],
        VOXEL | HEXAHEDRON => &[CellKind::Hexahedron8],
        13 => &[CellKind::Wedge6],
        14 => &[CellKind::Pyramid5],
        24 => &[CellKind::Tetrahedron10],
        25 => &[CellKind::Hexahedron20],
        26 => &[CellKind::Wedge15],
        27 => &[CellKind::Pyramid13],
        29 => &[CellKind::Hexahedron27],
        32 => &[CellKind::Wedge18],
        71 => &[
            CellKind::Tetrahedron4,
            CellKind::Tetrahedron10,
            CellKind::Tetrahedron20,
        ],
        LAGRANGE_HEXAHEDRON => &[
            CellKind::Hexahedron8,
            CellKind::Hexahedron27,
            CellKind::Hexahedron64,
        ],
        LAGRANGE_WEDGE => &[CellKind::Wedge6, CellKind::Wedge18, CellKind::Wedge40],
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

/// The kind of a cell of VTK's type `number`; nothing if it has no volume.
fn kind_of(cell: usize, number: f64, nodes: usize) -> Result<Option<CellKind>, String> {
    let known = number as u8;
    if number >= 0.0 && name_without_volume(known).is_some() {
        return Ok(None);
    }
    match kinds_of(known).iter().find(|kind| kind.nodes() == nodes) {
        Some(kind) => Ok(Some(*kind)),
        None => Err(format!(
            "cell {cell} is of the unknown kind {number} with {nodes} nodes; export tetrahedra, \
             wedges, pyramids or hexahedra of order 1 to 3"
        )),
    }
}

impl Topology {
    pub fn read(document: &VtuDocument, step: usize, unit: LengthUnit) -> Result<Self, String> {
        let total = |count: fn(&GridPiece) -> usize| -> usize {
            document
                .pieces_of(step)
                .map(|(_, piece)| count(piece))
                .sum()
        };
        for (count, noun) in [
            (total(|piece| piece.cells), "cells"),
            (total(|piece| piece.points), "points"),
        ] {
            if count > limits::POINTS {
                return Err(format!(
                    "{count} {noun} are past the limit of {}; export a coarser mesh",
                    limits::POINTS
                ));
            }
        }
        let mut points_nm = Vec::new();
        for (number, _) in document
            .pieces_of(step)
            .filter(|(_, piece)| piece.points > 0)
        {
            let points = points_of(document, number)?.into_iter();
            points_nm.extend(points.map(|point| point.map(|coordinate| coordinate * unit.in_nm())));
        }
        let mut topology = Self {
            mesh: Mesh::new(points_nm).map_err(|error| error.to_string())?,
            passed_over: BTreeMap::new(),
            ghosts: 0,
        };
        let mut first_point = 0;
        for (number, piece) in document.pieces_of(step) {
            if piece.cells > 0 {
                topology.add_piece(document, number, first_point)?;
            }
            first_point += piece.points;
        }
        topology.mesh.check_shapes(0).map_err(about_cell)?;
        Ok(topology)
    }

    fn add_piece(
        &mut self,
        document: &VtuDocument,
        number: usize,
        first_point: usize,
    ) -> Result<(), String> {
        let piece = &document.pieces[number];
        let shared = PieceCells {
            ghosts: Ghosts::of(document, number)?,
            first_point,
            first_cell: self.mesh.cell_count(),
            has_old_hexahedra: document.files[piece.file].has_old_hexahedra,
        };
        let Some(extent) = piece.extent else {
            return self.add_listed_cells(document, number, &shared);
        };
        for cell in 0..piece.cells {
            self.add_cell(HEXAHEDRON.into(), &mut extent.corners(cell), &shared)?;
        }
        Ok(())
    }

    fn add_listed_cells(
        &mut self,
        document: &VtuDocument,
        piece: usize,
        shared: &PieceCells,
    ) -> Result<(), String> {
        let list = |name: &str, count: usize| -> Result<Vec<f64>, String> {
            let array = document.find(piece, ArrayHome::Cells, name)?;
            if array.components != 1 {
                return Err(damaged(format!(
                    "`{name}` has {} components",
                    array.components
                )));
            }
            Ok(document.decode(array, count)?.component(0))
        };
        let GridPiece { points, cells, .. } = document.pieces[piece];
        let types = list("types", cells)?;
        let ends = list("offsets", cells)?;
        check_equal_orders(document, piece, &types)?;

        // The offsets say how much is unpacked, so they are held to the types first.
        let mut start = 0;
        for (index, (&number, &end)) in types.iter().zip(&ends).enumerate() {
            let cell = shared.first_cell + index;
            let most = MOST_NODES * (index + 1) + points;
            if !(start as f64..=most as f64).contains(&end) {
                return Err(damaged(format!("the offset of cell {cell} is {end}")));
            }
            kind_of(cell, number, end as usize - start)?;
            start = end as usize;
        }
        let connectivity = list("connectivity", start)?;

        let mut start = 0;
        let mut nodes = Vec::new();
        for (number, end) in types.into_iter().zip(ends) {
            let of_cell = &connectivity[start..end as usize];
            start = end as usize;
            let is_point = |node: &f64| node.fract() == 0.0 && (0.0..points as f64).contains(node);
            if let Some(node) = of_cell.iter().find(|node| !is_point(node)) {
                return Err(format!(
                    "cell {} has the point {node}, but there are {points}, numbered from 0; \
                     correct its nodes",
                    self.mesh.cell_count()
                ));
            }
            nodes.clear();
            nodes.extend(of_cell.iter().map(|node| *node as usize));
            self.add_cell(number, &mut nodes, shared)?;
        }
        Ok(())
    }

    /// The `nodes` are counted within the piece.
    fn add_cell(
        &mut self,
        number: f64,
        nodes: &mut [usize],
        piece: &PieceCells,
    ) -> Result<(), String> {
        let cell = self.mesh.cell_count();
        // A cell that is left out keeps its number, and so its place in the arrays.
        if piece.ghosts.leaves_out(cell - piece.first_cell, nodes) {
            self.ghosts += 1;
            self.mesh.push_without_volume();
            return Ok(());
        }
        let Some(kind) = kind_of(cell, number, nodes.len())? else {
            let name = name_without_volume(number as u8).unwrap_or_default();
            *self.passed_over.entry(name).or_default() += 1;
            self.mesh.push_without_volume();
            return Ok(());
        };
        let exchanged: &[[usize; 2]] = match (number as u8, kind) {
            // VTK numbers the corners of a voxel row by row.
            (VOXEL, _) => &[[2, 3], [6, 7]],
            (LAGRANGE_HEXAHEDRON, CellKind::Hexahedron27) if piece.has_old_hexahedra => &[[18, 19]],
            (LAGRANGE_HEXAHEDRON, CellKind::Hexahedron64) if piece.has_old_hexahedra => {
                &[[28, 30], [29, 31]]
            }
            _ => &[],
        };
        for &[first, second] in exchanged {
            nodes.swap(first, second);
        }
        nodes.iter_mut().for_each(|node| *node += piece.first_point);
        self.mesh.push(kind, nodes).map_err(about_cell)
    }
}

/// Refuses Lagrange cells whose order differs between their axes. Their nodes alone do not show it.
fn check_equal_orders(document: &VtuDocument, piece: usize, types: &[f64]) -> Result<(), String> {
    let mut arrays = document.arrays_in(piece, ArrayHome::CellData);
    let Some(array) =
        arrays.find(|array| array.name == "HigherOrderDegrees" && array.components == 3)
    else {
        return Ok(());
    };
    let payload = document.decode(array, types.len())?;
    let [first, second, third] = [0, 1, 2].map(|axis| payload.component(axis));
    for (cell, number) in types.iter().enumerate() {
        let has_axes = [LAGRANGE_HEXAHEDRON, LAGRANGE_WEDGE].contains(&(*number as u8));
        if has_axes && (first[cell] != second[cell] || first[cell] != third[cell]) {
            return Err(format!(
                "cell {cell} has the orders {}, {} and {} along its axes; export one order for all",
                first[cell], second[cell], third[cell]
            ));
        }
    }
    Ok(())
}

/// In the unit of the file.
fn points_of(document: &VtuDocument, number: usize) -> Result<Vec<[f64; 3]>, String> {
    let piece = &document.pieces[number];
    if let Some(extent) = &piece.extent {
        let [x, y, z] = axes_of(document, number, extent)?;
        let image = document.files[piece.file]
            .image
            .filter(|image| image.is_turned());
        let point = |index: usize| {
            let row = index / x.len();
            let point = [x[index % x.len()], y[row % y.len()], z[row / y.len()]];
            image.map_or(point, |image| image.turned(point))
        };
        return Ok((0..piece.points).map(point).collect());
    }
    let array = document.find(number, ArrayHome::Points, "")?;
    if array.components != 3 {
        return Err(format!(
            "the points have {} coordinates; export x, y and z of a 3D model",
            array.components
        ));
    }
    let payload = document.decode(array, piece.points)?;
    let mut points = vec![[0.0; 3]; piece.points];
    for axis in 0..3 {
        for (point, value) in points.iter_mut().zip(payload.component(axis)) {
            point[axis] = value;
        }
    }
    Ok(points)
}

/// Of a piece with an `extent`, in the unit of the file.
fn axes_of(
    document: &VtuDocument,
    piece: usize,
    extent: &PieceExtent,
) -> Result<[Vec<f64>; 3], String> {
    if extent.shape.contains(&1) {
        return Err("the grid is a 2D plane, which fills no volume; export a 3D grid".to_owned());
    }
    if let Some(image) = document.files[document.pieces[piece].file].image {
        return Ok(image.axes(extent));
    }
    let mut arrays = document.arrays_in(piece, ArrayHome::Coordinates);
    let mut axes = [const { Vec::new() }; 3];
    for (axis, count) in axes.iter_mut().zip(extent.shape) {
        let array = arrays.next().filter(|array| array.components == 1);
        let array = array.ok_or_else(|| damaged("a piece lacks its three lists of coordinates"))?;
        *axis = document.decode(array, count)?.component(0);
    }
    Ok(axes)
}

/// The axes of a step that is one whole grid along x, y and z; nothing for any other step.
pub(super) fn grid_axes(
    document: &VtuDocument,
    step: usize,
) -> Result<Option<[Vec<f64>; 3]>, String> {
    let pieces: Vec<(usize, &GridPiece)> = document.pieces_of(step).collect();
    let [(number, piece)] = pieces[..] else {
        return Ok(None);
    };
    let is_turned = document.files[piece.file]
        .image
        .is_some_and(|image| image.is_turned());
    let has_ghosts = document.arrays.iter().any(marks_ghosts);
    match &piece.extent {
        Some(extent) if piece.points > 0 && !is_turned && !has_ghosts => {
            axes_of(document, number, extent).map(Some)
        }
        _ => Ok(None),
    }
}
