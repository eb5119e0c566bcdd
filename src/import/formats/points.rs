//! The points of a file, with the lines that they came from.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use rayon::prelude::*;

use super::lattice::{self, Twins};
use crate::base::error::{Error, Result};
use crate::base::wording::about_point;
use crate::import::vocabulary::{Item, Profile, Quantity, Role, holds};
use crate::numeric::source::{Geometry, Grid, Mesh, VectorAreas, Volumes};

pub(crate) enum FilePoints {
    /// The product of three axes.
    Axes(Grid),
    Rows(ListedPoints),
    Mesh(MeshPoints),
    Surface(SurfacePoints),
}

pub(crate) struct MeshPoints {
    pub mesh: Mesh,
    /// The roles whose values are one for each cell.
    pub on_cells: Vec<Role>,
}

/// A point on an edge may be there once for each face.
pub(crate) struct SurfacePoints {
    pub positions_nm: Vec<[f64; 3]>,
    /// Empty for points from arrays.
    lines: Vec<u32>,
    /// Those of a box. Else the file has normals and areas.
    pub areas: Option<VectorAreas>,
}

/// Points that a file lists one by one.
pub(crate) struct ListedPoints {
    columns_nm: [Vec<f64>; 3],
    /// Empty for points from arrays.
    lines: Vec<u32>,
    /// If they lie on one.
    grid: Option<Grid>,
}

impl FilePoints {
    pub(super) fn of_mesh(path: &Path, mesh: Mesh, on_cells: Vec<Role>) -> Result<Self> {
        Geometry::mesh(&mesh).map_err(|error| error.in_file(path))?;
        Ok(Self::Mesh(MeshPoints { mesh, on_cells }))
    }

    /// Finite points, in any order. They lie on a surface if H is among the `items`.
    pub fn listed(
        path: &Path,
        columns_nm: [Vec<f64>; 3],
        lines: Vec<u32>,
        profile: &Profile,
        items: &[Item],
    ) -> Result<Self> {
        if !holds(items, Quantity::Magnetic) {
            return ListedPoints::new(path, columns_nm, lines, profile).map(Self::Rows);
        }
        let [x, y, z] = &columns_nm;
        Ok(Self::Surface(SurfacePoints {
            positions_nm: (0..x.len())
                .map(|point| [x[point], y[point], z[point]])
                .collect(),
            lines,
            areas: None,
        }))
    }

    pub fn grid(&self) -> Option<&Grid> {
        match self {
            Self::Axes(grid) => Some(grid),
            Self::Rows(listed) => listed.grid.as_ref(),
            Self::Mesh(_) | Self::Surface(_) => None,
        }
    }

    pub fn grid_mut(&mut self) -> Option<&mut Grid> {
        match self {
            Self::Axes(grid) => Some(grid),
            Self::Rows(listed) => listed.grid.as_mut(),
            Self::Mesh(_) | Self::Surface(_) => None,
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Axes(grid) => grid.count(),
            Self::Rows(listed) => listed.count(),
            Self::Mesh(points) => points.mesh.points_nm().len(),
            Self::Surface(points) => points.positions_nm.len(),
        }
    }

    pub fn line(&self, point: usize) -> Option<u64> {
        match self {
            Self::Axes(_) | Self::Mesh(_) => None,
            Self::Rows(listed) => listed.line(point),
            Self::Surface(points) => points.lines.get(point).map(|line| u64::from(*line)),
        }
    }

    pub fn position_nm(&self, point: usize) -> [f64; 3] {
        match self {
            Self::Axes(grid) => grid.position_nm(grid.node(point)),
            Self::Rows(listed) => listed.position_nm(point),
            Self::Mesh(points) => points.mesh.points_nm()[point],
            Self::Surface(points) => points.positions_nm[point],
        }
    }

    pub fn geometry<'a>(&'a self, volumes: Volumes<'a>) -> Geometry<'a> {
        match self {
            Self::Axes(grid) => Geometry::of_grid(grid, volumes),
            Self::Rows(listed) => {
                Geometry::of_columns(&listed.columns_nm, listed.grid.as_ref(), volumes)
            }
            Self::Mesh(points) => Geometry::of_rows(points.mesh.points_nm(), volumes),
            Self::Surface(points) => Geometry::of_rows(&points.positions_nm, volumes),
        }
    }
}

impl SurfacePoints {
    /// The same points, once it is known that they fill a volume.
    pub fn as_volume(&self, path: &Path, profile: &Profile) -> Result<FilePoints> {
        let column = |axis: usize| self.positions_nm.iter().map(|point| point[axis]).collect();
        ListedPoints::new(path, [0, 1, 2].map(column), self.lines.clone(), profile)
            .map(FilePoints::Rows)
    }
}

impl ListedPoints {
    /// A point that occurs twice is an error.
    fn new(
        path: &Path,
        columns_nm: [Vec<f64>; 3],
        lines: Vec<u32>,
        profile: &Profile,
    ) -> Result<Self> {
        let mut listed = Self {
            columns_nm,
            lines,
            grid: None,
        };
        let twins = match lattice::find_grid(&listed.columns_nm) {
            Ok(Some(grid)) => {
                listed.grid = Some(grid);
                None
            }
            Ok(None) => listed.first_twins(),
            Err(twins) => Some(twins),
        };
        if let Some(Twins { earlier, later }) = twins {
            let twin = match listed.line(earlier) {
                Some(line) => format!("line {line}"),
                None => format!("point {earlier}"),
            };
            let remedy = profile
                .mesh_remedy
                .unwrap_or("keep one row for each point, and one wavelength in each file");
            let predicate = format!("is a duplicate of {twin}; {remedy}");
            return Err(listed.fault(path, later, &predicate));
        }
        Ok(listed)
    }

    fn count(&self) -> usize {
        self.columns_nm[0].len()
    }

    fn line(&self, point: usize) -> Option<u64> {
        self.lines.get(point).map(|line| u64::from(*line))
    }

    fn position_nm(&self, point: usize) -> [f64; 3] {
        let [x, y, z] = &self.columns_nm;
        [x[point], y[point], z[point]]
    }

    fn fault(&self, path: &Path, point: usize, predicate: &str) -> Error {
        Error::located(
            path,
            self.line(point),
            about_point(self.position_nm(point), predicate),
        )
    }

    /// The first point that repeats another exactly.
    fn first_twins(&self) -> Option<Twins> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Hashed {
            hash: u64,
            point: usize,
        }
        // Adding 0 makes -0 and 0 the same.
        let bits = |point: usize| {
            self.position_nm(point)
                .map(|coordinate| (coordinate + 0.0).to_bits())
        };
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let hash = |point| Hashed {
            hash: hasher.hash_one(bits(point)),
            point,
        };
        let mut hashed: Vec<Hashed> = (0..self.count()).into_par_iter().map(hash).collect();
        // Sorted by their hashes, equal points are neighbours.
        hashed.par_sort_unstable();

        let mut first: Option<Twins> = None;
        for (earlier, later) in hashed.iter().zip(&hashed[1..]) {
            let are_twins = earlier.hash == later.hash && bits(earlier.point) == bits(later.point);
            if are_twins && first.as_ref().is_none_or(|first| later.point < first.later) {
                first = Some(Twins {
                    earlier: earlier.point,
                    later: later.point,
                });
            }
        }
        first
    }

    /// Refuses a box that is whole but for the end of its last plane: the file was cut short.
    pub fn check_not_truncated(&self, path: &Path) -> Result<()> {
        let Some(grid) = self.grid.as_ref().filter(|grid| !grid.is_whole()) else {
            return Ok(());
        };
        let count = self.count();
        let last_node = grid.node(count - 1);
        // Any axis may be the one that runs slowest.
        for (axis, nodes) in grid.shape().into_iter().enumerate() {
            let is_in_last_plane = |point: &usize| grid.node(*point)[axis] == last_node[axis];
            let in_last_plane = (0..count).rev().take_while(is_in_last_plane).count();
            let plane_size = grid.box_size() / nodes;
            if nodes > 1 && count - in_last_plane == grid.box_size() - plane_size {
                let predicate = format!(
                    "is the last, and {} more would complete the grid: the file seems truncated; \
                     export it again, or add a `w` column if it is whole",
                    plane_size - in_last_plane
                );
                return Err(self.fault(path, count - 1, &predicate));
            }
        }
        Ok(())
    }
}
