//! Finds the rectilinear grid that listed points lie on.

use rayon::prelude::*;

use crate::numeric::source::{Grid, Numbering, Weights};

/// Coordinates are sorted into this many bins across their span. Neighbouring bins are one node,
/// which absorbs rounding noise of a millionth of the span.
const BINS: usize = 1 << 20;
/// More bins than this in a row are no noise, but scattered points.
const MOST_BINS_OF_A_NODE: usize = 3;
const MOST_NODES: usize = u16::MAX as usize;
/// Coordinates that differ by less than this share of their size are all the same.
const FLAT_SHARE: f64 = 1e-12;
/// Listed points form a grid only if they fill this share of it, or it is small anyway. That
/// bounds the memory of [`Occupancy`] to 64 bytes a point, or 12 MB.
const LEAST_FILL: f64 = 1.0 / 512.0;
const SMALL_GRID: f64 = 1e8;
/// On a grid at least this share of points has a neighbour, on average over the axes. A wire one
/// node thick has a third.
const LEAST_ADJACENCY: f64 = 0.3;

/// A body with holes of one node has no more than this share of its points beside one.
const MOST_SKIPPING: f64 = 0.25;

/// Two points in the same place.
pub(crate) struct Twins {
    pub earlier: usize,
    pub later: usize,
}

/// The distinct values of one coordinate.
struct Clusters {
    /// Increasing.
    nodes: Vec<f64>,
    /// For each point, the number of its node.
    numbers: Vec<u16>,
}

/// One bit for each node of a grid's box.
struct Occupancy {
    shape: [usize; 3],
    words: Vec<u64>,
}

impl Occupancy {
    fn new(grid: &Grid) -> Self {
        Self {
            shape: grid.shape(),
            words: vec![0; grid.box_size().div_ceil(64)],
        }
    }

    fn bit(&self, [i, j, k]: [usize; 3]) -> usize {
        let [nx, ny, _] = self.shape;
        i + nx * (j + ny * k)
    }

    fn insert(&mut self, node: [usize; 3]) {
        let bit = self.bit(node);
        self.words[bit / 64] |= 1 << (bit % 64);
    }

    fn contains(&self, node: [usize; 3]) -> bool {
        let bit = self.bit(node);
        self.words[bit / 64] & (1 << (bit % 64)) != 0
    }

    /// Along how many axes the next node after `node` is taken.
    fn neighbours(&self, node: [usize; 3]) -> usize {
        let mut count = 0;
        for axis in 0..3 {
            let mut next = node;
            next[axis] += 1;
            if next[axis] < self.shape[axis] && self.contains(next) {
                count += 1;
            }
        }
        count
    }
}

/// The grid of finite points, if they lie on one. Two points on one node are an error.
pub(crate) fn find_grid(columns_nm: &[Vec<f64>; 3]) -> Result<Option<Grid>, Twins> {
    let [x, y, z] = columns_nm;
    let (x, (y, z)) = rayon::join(|| cluster(x), || rayon::join(|| cluster(y), || cluster(z)));
    let (Some(x), Some(y), Some(z)) = (x, y, z) else {
        return Ok(None);
    };
    let count = x.numbers.len();
    let box_size = x.nodes.len() as f64 * y.nodes.len() as f64 * z.nodes.len() as f64;
    if box_size > SMALL_GRID.max(count as f64 / LEAST_FILL) {
        return Ok(None);
    }
    let numbering = Numbering::Listed([x.numbers, y.numbers, z.numbers]);
    let grid = Grid::new([x.nodes, y.nodes, z.nodes], numbering, Weights::Cells);

    let mut occupancy = Occupancy::new(&grid);
    for point in 0..count {
        let node = grid.node(point);
        if occupancy.contains(node) {
            let earlier = (0..point)
                .find(|other| grid.node(*other) == node)
                .unwrap_or(0);
            return Err(Twins {
                earlier,
                later: point,
            });
        }
        occupancy.insert(node);
    }
    if grid.is_whole() {
        return Ok(Some(grid));
    }

    // A few scattered points lie on a grid too, but have no neighbours on it.
    let neighbours: usize = (0..count)
        .into_par_iter()
        .map(|point| occupancy.neighbours(grid.node(point)))
        .sum();
    let is_connected = neighbours as f64 >= LEAST_ADJACENCY * 3.0 * count as f64;
    Ok(is_connected.then_some(grid))
}

/// Whether many points have their nearest neighbour along an axis two nodes away. The node between
/// then belongs to another body's lattice, and is no measure of their spacing.
pub(crate) fn is_interleaved(grid: &Grid) -> bool {
    if grid.is_whole() {
        return false;
    }
    let mut occupancy = Occupancy::new(grid);
    for point in 0..grid.count() {
        occupancy.insert(grid.node(point));
    }
    (0..3).any(|axis| {
        let has_point = |mut node: [usize; 3], steps: usize| {
            node[axis] += steps;
            node[axis] < occupancy.shape[axis] && occupancy.contains(node)
        };
        let nodes = (0..grid.count()).map(|point| grid.node(point));
        let skipping = nodes
            .filter(|node| !has_point(*node, 1) && has_point(*node, 2))
            .count();
        skipping as f64 > MOST_SKIPPING * grid.count() as f64
    })
}

/// Nothing if the values are scattered, or too many.
fn cluster(coordinates: &[f64]) -> Option<Clusters> {
    let mut least = f64::INFINITY;
    let mut most = f64::NEG_INFINITY;
    for &x in coordinates {
        least = least.min(x);
        most = most.max(x);
    }
    let is_flat = most - least <= FLAT_SHARE * least.abs().max(most.abs());
    let scale = if is_flat {
        0.0
    } else {
        (BINS - 1) as f64 / (most - least)
    };
    let bin_of = |x: f64| (((x - least) * scale) as usize).min(BINS - 1);

    // The lowest value in each bin; infinite where it is empty.
    let mut lowest = vec![f64::INFINITY; BINS];
    for &x in coordinates {
        let slot = &mut lowest[bin_of(x)];
        *slot = slot.min(x);
    }

    // Each run of filled bins is a node.
    let mut nodes = Vec::new();
    let mut node_of_bin = vec![0; BINS];
    let mut run = 0;
    for (value, node) in lowest.iter().zip(&mut node_of_bin) {
        run = if value.is_finite() { run + 1 } else { 0 };
        if run == 1 {
            nodes.push(*value);
        }
        if run > MOST_BINS_OF_A_NODE || nodes.len() > MOST_NODES {
            return None;
        }
        *node = nodes.len().saturating_sub(1) as u16;
    }
    let numbers = coordinates
        .iter()
        .map(|x| node_of_bin[bin_of(*x)])
        .collect();
    Some(Clusters { nodes, numbers })
}
