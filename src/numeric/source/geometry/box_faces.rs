//! The vector areas of points on the faces of a box, as FDTD monitors record them.
//!
//! Each face has a rectilinear lattice of its own. That may reach its edges, stop half a step
//! short, or overshoot them, as Meep's monitors do. The integral always ends at the edges. A point
//! on an edge may be listed once, or once for each face.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::bounds::Bounds;
use super::surface::VectorAreas;
use crate::base::wording::{AXIS_NAMES, about_point, brief};
use crate::math::interpolation::integral_weights;

/// Coordinates within this share of the box's size are the same.
const SAME_PLACE: f64 = 2e-6;
/// A face is looked for among so many of the outermost planes of points.
const OUTER_PLANES: usize = 4;
/// A plane is a face that others overshoot if it has this many times the points of those beyond it.
const FACE_EXCESS: f64 = 1.5;

pub(crate) enum BoxFault {
    /// The points are something else, such as a grid.
    NoBox,
    Damaged(String),
}

struct BoxOfPoints<'a> {
    positions_nm: &'a [[f64; 3]],
    bounds: Bounds,
    tolerance_nm: f64,
}

#[derive(Clone, Copy)]
struct Face {
    normal: usize,
    /// 1 or -1.
    outward: f64,
    plane_nm: f64,
}

impl VectorAreas {
    pub fn of_box(positions_nm: &[[f64; 3]]) -> Result<Self, BoxFault> {
        let bounds = Bounds::around(positions_nm.iter().copied());
        let mut points = BoxOfPoints {
            positions_nm,
            bounds,
            tolerance_nm: SAME_PLACE * bounds.longest_side_nm(),
        };
        if !points.are_on_faces() {
            points.bounds = points.bounds_of_faces();
            if !points.are_on_faces() {
                return Err(BoxFault::NoBox);
            }
        }
        let faces = points.faces();
        // A model of one eighth has three. Two slices of a volume have only two.
        if faces.len() < 3 {
            return Err(BoxFault::NoBox);
        }
        let mut outward_nm2 = vec![None; positions_nm.len()];
        for face in &faces {
            points.add_face(*face, &faces, &mut outward_nm2)?;
        }
        if let Some(point) = outward_nm2.iter().position(Option::is_none) {
            let predicate = "is on the lattice of no face of the box; \
                             export all six faces, or give normals and areas";
            return Err(BoxFault::Damaged(about_point(
                positions_nm[point],
                predicate,
            )));
        }
        Ok(Self {
            outward_nm2: outward_nm2.into_iter().flatten().collect(),
            were_turned: false,
            are_of_box: true,
        })
    }
}

impl BoxOfPoints<'_> {
    fn are_same(&self, left_nm: f64, right_nm: f64) -> bool {
        (left_nm - right_nm).abs() <= self.tolerance_nm
    }

    fn ends_nm(&self, axis: usize) -> [f64; 2] {
        [self.bounds.lowest_nm[axis], self.bounds.highest_nm[axis]]
    }

    fn is_at_end(&self, position: &[f64; 3], axis: usize) -> bool {
        let [low, high] = self.ends_nm(axis);
        self.are_same(position[axis], low) || self.are_same(position[axis], high)
    }

    fn are_on_faces(&self) -> bool {
        let is_on_a_face = |position| (0..3).any(|axis| self.is_at_end(position, axis));
        self.positions_nm.iter().all(is_on_a_face)
    }

    /// The box between the planes of the faces, where those overshoot its edges.
    fn bounds_of_faces(&self) -> Bounds {
        let mut bounds = self.bounds;
        for axis in 0..3 {
            let [low_nm, high_nm] = self.ends_nm(axis);
            bounds.lowest_nm[axis] = self.face_near(axis, low_nm);
            bounds.highest_nm[axis] = self.face_near(axis, high_nm);
        }
        bounds
    }

    /// The plane of the face at one end of an axis. It has a whole lattice, while a plane beyond it
    /// has only a row of each of the four faces that cross it.
    fn face_near(&self, axis: usize, end_nm: f64) -> f64 {
        let depth_nm = |coordinate_nm: &f64| (coordinate_nm - end_nm).abs();
        let mut outer_nm: Vec<f64> = self
            .positions_nm
            .iter()
            .map(|position| position[axis])
            .collect();
        outer_nm.retain(|coordinate_nm| depth_nm(coordinate_nm) < 0.25 * self.bounds.side_nm(axis));
        outer_nm.sort_unstable_by(|left, right| depth_nm(left).total_cmp(&depth_nm(right)));
        let mut planes = outer_nm.chunk_by(|left, right| self.are_same(*left, *right));
        let outermost = planes.next().unwrap_or_default().len() as f64;
        let is_face = |plane: &&[f64]| plane.len() as f64 > FACE_EXCESS * outermost;
        let face = planes.take(OUTER_PLANES - 1).find(is_face);
        face.map_or(end_nm, |plane| plane[0])
    }

    /// Whether a point lies on a face, and on none of its edges.
    fn is_inside(&self, position: &[f64; 3], face: Face) -> bool {
        let is_at_edge = |axis: usize| axis != face.normal && self.is_at_end(position, axis);
        self.are_same(position[face.normal], face.plane_nm) && !(0..3).any(is_at_edge)
    }

    /// Those that have points of their own.
    fn faces(&self) -> Vec<Face> {
        let mut faces = Vec::new();
        for normal in 0..3 {
            for (outward, plane_nm) in [-1.0, 1.0].into_iter().zip(self.ends_nm(normal)) {
                let face = Face {
                    normal,
                    outward,
                    plane_nm,
                };
                let mut positions = self.positions_nm.iter();
                if positions.any(|position| self.is_inside(position, face)) {
                    faces.push(face);
                }
            }
        }
        faces
    }

    fn node_of(&self, nodes_nm: &[f64], coordinate_nm: f64) -> Option<usize> {
        let node = nodes_nm.partition_point(|node| *node < coordinate_nm - self.tolerance_nm);
        self.are_same(*nodes_nm.get(node)?, coordinate_nm)
            .then_some(node)
    }

    /// The nodes of a face along an axis, with both ends of the box whether it has them or not.
    fn nodes_nm(&self, face: Face, axis: usize) -> Vec<f64> {
        let positions = self.positions_nm.iter();
        let inside = positions.filter(|position| self.is_inside(position, face));
        let mut nodes_nm: Vec<f64> = inside.map(|position| position[axis]).collect();
        nodes_nm.extend(self.ends_nm(axis));
        nodes_nm.sort_by(f64::total_cmp);
        nodes_nm.dedup_by(|next, kept| self.are_same(*next, *kept));
        nodes_nm
    }

    fn add_face(
        &self,
        face: Face,
        faces: &[Face],
        outward_nm2: &mut [Option<Vector3<f64>>],
    ) -> Result<(), BoxFault> {
        let axes = [(face.normal + 1) % 3, (face.normal + 2) % 3];
        let nodes_nm = axes.map(|axis| self.nodes_nm(face, axis));
        let mut points_at: HashMap<[usize; 2], Vec<usize>> = HashMap::new();
        for (point, position) in self.positions_nm.iter().enumerate() {
            if self.are_same(position[face.normal], face.plane_nm)
                && let Some(i) = self.node_of(&nodes_nm[0], position[axes[0]])
                && let Some(j) = self.node_of(&nodes_nm[1], position[axes[1]])
            {
                points_at.entry([i, j]).or_default().push(point);
            }
        }

        // An end belongs to the lattice if the face has its whole row.
        let is_end = |along: usize, node: usize| {
            let ends_nm = self.ends_nm(axes[along]);
            ends_nm
                .iter()
                .any(|end_nm| self.are_same(nodes_nm[along][node], *end_nm))
        };
        let has_row = |along: usize, node: usize| {
            (0..nodes_nm[1 - along].len()).all(|across| {
                let mut key = [across; 2];
                key[along] = node;
                is_end(1 - along, across) || points_at.contains_key(&key)
            })
        };
        let used: [Vec<usize>; 2] = [0, 1].map(|along| {
            let is_used = |node: &usize| !is_end(along, *node) || has_row(along, *node);
            (0..nodes_nm[along].len()).filter(is_used).collect()
        });
        // The trapezoid rule would leave far more of the incident wave, which has to cancel.
        let [first_weights, second_weights] = [0, 1].map(|along| {
            let nodes: Vec<f64> = used[along]
                .iter()
                .map(|node| nodes_nm[along][*node])
                .collect();
            integral_weights(&nodes, self.span_nm(axes[along], &nodes, faces))
        });

        for (&i, first_weight) in used[0].iter().zip(first_weights) {
            for (&j, second_weight) in used[1].iter().zip(&second_weights) {
                let Some(points) = points_at.get(&[i, j]) else {
                    return Err(BoxFault::Damaged(format!(
                        "the face {} = {} nm of the box has no point at {} = {}, {} = {} nm, so \
                         the surface is not closed; export it whole, or give normals and areas",
                        AXIS_NAMES[face.normal],
                        brief(face.plane_nm),
                        AXIS_NAMES[axes[0]],
                        brief(nodes_nm[0][i]),
                        AXIS_NAMES[axes[1]],
                        brief(nodes_nm[1][j])
                    )));
                };
                // A point that is listed twice shares its weight with its copy.
                let share_nm2 = first_weight * second_weight / points.len() as f64;
                for &point in points {
                    outward_nm2[point].get_or_insert_default()[face.normal] +=
                        face.outward * share_nm2;
                }
            }
        }
        Ok(())
    }

    /// From face to face. Where one is missing, a wall of symmetry within a step ends the span.
    fn span_nm(&self, axis: usize, nodes_nm: &[f64], faces: &[Face]) -> [f64; 2] {
        let step_nm = self.bounds.side_nm(axis) / nodes_nm.len() as f64;
        self.ends_nm(axis).map(|end_nm| {
            let is_its_face = |face: &Face| face.normal == axis && face.plane_nm == end_nm;
            if !faces.iter().any(is_its_face) && end_nm.abs() < step_nm {
                0.0
            } else {
                end_nm
            }
        })
    }
}
