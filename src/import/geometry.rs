//! Where the points of a file lie, and what volume each stands for.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::lattice;
use crate::error::{Error, Result, brief};

/// Listed points form a grid only if they fill this share of it, or it is small anyway.
const LEAST_FILL: f64 = 1.0 / 512.0;
const SMALL_GRID: f64 = 1e8;
/// On a grid at least this share of points has a neighbour, on average over the axes.
const LEAST_ADJACENCY: f64 = 0.3;

pub(super) struct Grid {
    nodes: [Vec<f64>; 3],
    widths: [Vec<f64>; 3],
    /// For each axis, the node of each listed point. Arrays need none: x runs fastest.
    cells: Option<[Vec<u16>; 3]>,
    /// Whether every node of the box is there.
    pub is_whole: bool,
}

pub(super) struct Geometry {
    pub path: PathBuf,
    pub count: usize,
    /// In nm, for listed points.
    positions: Option<[Vec<f64>; 3]>,
    /// The line of each listed point.
    lines: Vec<u32>,
    pub grid: Option<Grid>,
}

impl Grid {
    pub fn shape(&self) -> [usize; 3] {
        [0, 1, 2].map(|axis| self.nodes[axis].len())
    }

    #[inline]
    pub fn cell(&self, point: usize) -> [usize; 3] {
        let [nx, ny, _] = self.shape();
        self.cells.as_ref().map_or_else(
            || [point % nx, point / nx % ny, point / (nx * ny)],
            |cells| [0, 1, 2].map(|axis| cells[axis][point].into()),
        )
    }

    #[inline]
    pub fn volume_nm3(&self, [i, j, k]: [usize; 3]) -> f64 {
        self.widths[0][i] * self.widths[1][j] * self.widths[2][k]
    }

    /// The first axis along which the grid has no extent.
    pub fn flat_axis(&self) -> Option<usize> {
        self.widths.iter().position(|widths| widths.iter().all(|width| *width == 0.0))
    }

    /// For ADDA, whose voxels are all alike, and cubes unless the coordinates show otherwise.
    pub fn use_uniform_voxels(&mut self) {
        let steps = self.nodes.each_ref().map(|nodes| lattice::uniform_step(nodes));
        let smallest = steps.into_iter().flatten().reduce(f64::min).unwrap_or(0.0);
        self.widths = [0, 1, 2].map(|axis| vec![steps[axis].unwrap_or(smallest); self.nodes[axis].len()]);
    }

    fn slot(&self, [i, j, k]: [usize; 3]) -> usize {
        i + self.nodes[0].len() * (j + self.nodes[1].len() * k)
    }
}

impl Geometry {
    /// The product of three axes in nm, integrated by the trapezoid rule.
    pub fn of_axes(path: &Path, nodes: [Vec<f64>; 3]) -> Self {
        let (count, widths) =
            (nodes.iter().map(Vec::len).product(), nodes.each_ref().map(|nodes| lattice::trapezoid_widths(nodes)));
        Self {
            path: path.into(),
            count,
            positions: None,
            lines: Vec::new(),
            grid: Some(Grid { nodes, widths, cells: None, is_whole: true }),
        }
    }

    /// Finite points in nm, in any order. A point that occurs twice is an error.
    pub fn of_points(path: &Path, positions: [Vec<f64>; 3], lines: Vec<u32>) -> Result<Self> {
        let clusters: Option<Vec<_>> = positions.par_iter().map(|coordinates| lattice::cluster(coordinates)).collect();
        let mut geometry =
            Self { path: path.into(), count: lines.len(), positions: Some(positions), lines, grid: None };
        geometry.grid = clusters
            .and_then(|clusters| <[_; 3]>::try_from(clusters).ok())
            .map(|clusters| geometry.grid_from(clusters))
            .transpose()?
            .flatten();
        if geometry.grid.is_none() {
            geometry.check_distinct()?;
        }
        Ok(geometry)
    }

    fn grid_from(&self, [x, y, z]: [(Vec<f64>, Vec<u16>); 3]) -> Result<Option<Grid>> {
        let nodes = [x.0, y.0, z.0];
        let slots: f64 = nodes.iter().map(|nodes| nodes.len() as f64).product();
        if slots > SMALL_GRID.max(self.count as f64 / LEAST_FILL) {
            return Ok(None);
        }
        let widths = nodes.each_ref().map(|nodes| lattice::cell_widths(nodes));
        let grid = Grid { nodes, widths, cells: Some([x.1, y.1, z.1]), is_whole: self.count as f64 == slots };
        let mut occupied = vec![0u64; (slots as usize).div_ceil(64)];
        for point in 0..self.count {
            let slot = grid.slot(grid.cell(point));
            if occupied[slot / 64] >> (slot % 64) & 1 == 1 {
                return Err(self.duplicate(
                    (0..point).find(|earlier| grid.cell(*earlier) == grid.cell(point)).unwrap_or(0),
                    point,
                ));
            }
            occupied[slot / 64] |= 1 << (slot % 64);
        }
        let has_next = |point: usize, axis: usize| {
            let mut cell = grid.cell(point);
            cell[axis] += 1;
            cell[axis] < grid.nodes[axis].len() && occupied[grid.slot(cell) / 64] >> (grid.slot(cell) % 64) & 1 == 1
        };
        let neighbours = || {
            (0..self.count)
                .into_par_iter()
                .map(|point| (0..3).filter(|axis| has_next(point, *axis)).count())
                .sum::<usize>()
        };
        Ok((grid.is_whole || neighbours() as f64 >= LEAST_ADJACENCY * 3.0 * self.count as f64).then_some(grid))
    }

    fn check_distinct(&self) -> Result<()> {
        // Adding 0 makes -0 and 0 the same.
        let bits = |point: usize| self.position_nm(point).map(|coordinate| (coordinate + 0.0).to_bits());
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        let mut hashed: Vec<(u64, usize)> =
            (0..self.count).into_par_iter().map(|point| (hasher.hash_one(bits(point)), point)).collect();
        hashed.par_sort_unstable();
        let twins = hashed.windows(2).filter(|pair| pair[0].0 == pair[1].0 && bits(pair[0].1) == bits(pair[1].1));
        twins.min_by_key(|pair| pair[1].1).map_or(Ok(()), |pair| Err(self.duplicate(pair[0].1, pair[1].1)))
    }

    fn duplicate(&self, earlier: usize, later: usize) -> Error {
        self.fault(
            later,
            &format!(
                "is a duplicate of line {}; keep one row for each point, and one wavelength in each file",
                self.lines[earlier]
            ),
        )
    }

    /// Refuses a box that is whole but for the end of its last plane: the file was cut short.
    pub fn check_not_truncated(&self) -> Result<()> {
        let Some(grid) = self.grid.as_ref().filter(|grid| !grid.is_whole) else {
            return Ok(());
        };
        let (shape, last) = (grid.shape(), grid.cell(self.count - 1));
        let slots: usize = shape.iter().product();
        for axis in (0..3).filter(|axis| shape[*axis] > 1) {
            let in_last_plane = (0..self.count).rev().take_while(|point| grid.cell(*point)[axis] == last[axis]).count();
            let plane = slots / shape[axis];
            if self.count - in_last_plane == slots - plane {
                let message = format!(
                    "is the last, and {} more would complete the grid: the file seems truncated; export it again, or add a `w` column if it is whole",
                    plane - in_last_plane
                );
                return Err(self.fault(self.count - 1, &message));
            }
        }
        Ok(())
    }

    #[inline]
    pub fn position_nm(&self, point: usize) -> [f64; 3] {
        match (&self.positions, &self.grid) {
            (Some(positions), _) => [0, 1, 2].map(|axis| positions[axis][point]),
            (None, Some(grid)) => {
                let cell = grid.cell(point);
                [0, 1, 2].map(|axis| grid.nodes[axis][cell[axis]])
            }
            (None, None) => unreachable!("a geometry has listed points or axes"),
        }
    }

    /// An error about one point, with its line if it has one.
    pub fn fault(&self, point: usize, predicate: &str) -> Error {
        let message = format!("the point ({}) nm {predicate}", self.position_nm(point).map(brief).join(", "));
        Error::Content { path: self.path.clone(), line: self.lines.get(point).map(|line| u64::from(*line)), message }
    }
}
