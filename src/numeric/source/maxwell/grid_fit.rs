//! The permittivity with which E solves the wave equation in each material of a grid; theory (33).
//!
//! Only nodes that lie deep in one material are used, since differences across an interface mean
//! nothing. A fixed number of them is taken, so the cost does not grow with the grid.

use std::collections::HashSet;
use std::ops::Range;

use num_complex::Complex64;

use super::divergence::Pairing;
use super::nodes::{Node, NodeField};
use super::stencil::Stencil;
use crate::numeric::source::geometry::Bounds;

/// Every node within this many steps of a used one is of its material.
const DEPTH: usize = 2;
/// Nodes that are looked at in the whole box, and again in the box around the particle.
const CANDIDATES: usize = 4096;
const MOST_NODES_OF_MATERIAL: usize = 500;
const MOST_MATERIALS: usize = 8;
/// Two permittivities are of one material within this share, which covers the digits of a file.
const SAME_MATERIAL: f64 = 1e-3;
/// Nodes along each side of a face at which its material is looked up.
const NODES_ALONG_FACE: usize = 7;
/// The golden section. Multiples of it spread most evenly.
const GOLDEN: f64 = 0.618_033_988_749_895;

pub(crate) fn is_same_material(left: Complex64, right: Complex64) -> bool {
    (left - right).norm_sqr() <= SAME_MATERIAL.powi(2) * left.norm_sqr().max(1.0)
}

/// Sums over the used nodes of one material.
struct MaterialSums {
    stated: Complex64,
    nodes: usize,
    /// Σ |E|², Σ |∇²E|² and Σ E*·∇²E.
    field: f64,
    laplacian: f64,
    overlap: Complex64,
    /// Σ |E|² h², with the longest step h at each node.
    step: f64,
}

/// What the field in one material says of its permittivity.
#[derive(Clone, Copy)]
pub(crate) struct WaveFit {
    pub stated: Complex64,
    pub fitted: Complex64,
    /// |∇²E + k0² ε_fit E| / |∇²E|.
    pub residual: f64,
    pub nodes: usize,
    /// |ε_fit| (k0 h)²: the square of the phase that the wave gains in one step.
    pub coarseness: f64,
}

pub(crate) struct GridFit {
    pub materials: Vec<WaveFit>,
    /// Over the nodes of all materials. The one that was read comes first.
    pub pairings: Vec<Pairing>,
    /// Whether a node was met that is not deep, as one at an interface is.
    pub has_interface: bool,
}

impl MaterialSums {
    fn new(stated: Complex64) -> Self {
        Self {
            stated,
            nodes: 0,
            field: 0.0,
            laplacian: 0.0,
            overlap: Complex64::ZERO,
            step: 0.0,
        }
    }

    fn add(&mut self, stencil: &Stencil) {
        let field = stencil.centre();
        let laplacian = stencil.laplacian();
        self.nodes += 1;
        self.field += field.norm_squared();
        self.laplacian += laplacian.norm_squared();
        self.overlap += field.dotc(&laplacian);
        self.step += field.norm_squared() * stencil.longest_step_nm().powi(2);
    }

    fn fit(&self, vacuum_wavenumber_per_nm: f64) -> WaveFit {
        let mut fit = WaveFit {
            stated: self.stated,
            fitted: Complex64::ZERO,
            residual: 1.0,
            nodes: self.nodes,
            coarseness: 0.0,
        };
        let wavenumber_squared = -self.overlap.unscale(self.field);
        let cosine = self.overlap.norm() / (self.field.sqrt() * self.laplacian.sqrt());
        // A field that vanishes or does not vary fits nothing.
        if cosine.is_finite() && wavenumber_squared.is_finite() {
            fit.fitted = wavenumber_squared / vacuum_wavenumber_per_nm.powi(2);
            fit.residual = (1.0 - cosine * cosine).max(0.0).sqrt();
            fit.coarseness = wavenumber_squared.norm() * self.step / self.field;
        }
        fit
    }
}

impl NodeField<'_> {
    pub fn fit(&self) -> GridFit {
        let mut materials: Vec<MaterialSums> = Vec::new();
        let mut pairings = Pairing::all(self.grid);
        let mut used = HashSet::new();
        let mut has_interface = false;
        // A small particle in a large box would get few of the whole box's candidates.
        let in_box = spread_nodes(self.inner_nodes(&Bounds::EVERYWHERE));
        let in_particle = spread_nodes(self.inner_nodes(&self.particle));
        for node in in_box.chain(in_particle) {
            let Some(stated) = self.permittivity(node) else {
                continue;
            };
            let known = materials
                .iter()
                .position(|sums| is_same_material(sums.stated, stated));
            let has_room = match known {
                Some(index) => materials[index].nodes < MOST_NODES_OF_MATERIAL,
                None => materials.len() < MOST_MATERIALS,
            };
            if !has_room || !used.insert(node) {
                continue;
            }
            if !self.is_deep(node, stated) {
                has_interface = true;
                continue;
            }
            let Some(stencil) = Stencil::at(self, node) else {
                continue;
            };
            let index = known.unwrap_or(materials.len());
            if known.is_none() {
                materials.push(MaterialSums::new(stated));
            }
            materials[index].add(&stencil);
            for pairing in &mut pairings {
                pairing.add(&stencil);
            }
        }
        let wavenumber_per_nm = self.sampler.source.wave.vacuum_wavenumber_per_nm();
        GridFit {
            materials: materials
                .iter()
                .map(|sums| sums.fit(wavenumber_per_nm))
                .collect(),
            pairings,
            has_interface,
        }
    }

    /// Along each axis, the nodes within `bounds` that are not too near the faces to be deep.
    fn inner_nodes(&self, bounds: &Bounds) -> [Range<usize>; 3] {
        [0, 1, 2].map(|axis| {
            let nodes_nm = self.grid.axis_nm(axis);
            let span_nm = bounds.lowest_nm[axis]..=bounds.highest_nm[axis];
            let inner = DEPTH..nodes_nm.len().saturating_sub(DEPTH);
            let mut within = inner.filter(|index| span_nm.contains(&nodes_nm[*index]));
            match within.next() {
                Some(first) => first..within.next_back().unwrap_or(first) + 1,
                None => 0..0,
            }
        })
    }

    fn is_deep(&self, [i, j, k]: Node, material: Complex64) -> bool {
        for x in i - DEPTH..=i + DEPTH {
            let reach_y = DEPTH - x.abs_diff(i);
            for y in j - reach_y..=j + reach_y {
                let reach_z = reach_y - y.abs_diff(j);
                for z in k - reach_z..=k + reach_z {
                    let other = self.permittivity([x, y, z]);
                    if !other.is_some_and(|other| is_same_material(material, other)) {
                        return false;
                    }
                }
            }
        }
        true
    }

    /// The one material on all faces of the box that are no walls, if there is one.
    pub fn material_on_faces(&self) -> Option<Complex64> {
        if self.grid.holds_whole_particle {
            return None;
        }
        let has_wall = [0, 1, 2].map(|axis| self.sampler.source.selection.has_wall(axis));
        let shape = self.grid.shape();
        let mut material = None;
        for number in 0..NODES_ALONG_FACE.pow(3) {
            let node = [0, 1, 2].map(|axis| {
                let digit = number / NODES_ALONG_FACE.pow(axis as u32) % NODES_ALONG_FACE;
                digit * (shape[axis] - 1) / (NODES_ALONG_FACE - 1)
            });
            if self.grid.faces_at(node, has_wall, [false; 3]) == 0 {
                continue;
            }
            let here = self.permittivity(node)?;
            if !is_same_material(*material.get_or_insert(here), here) {
                return None;
            }
        }
        material
    }
}

/// Up to `CANDIDATES` nodes of a box, each once. Any number of them from the first is spread evenly.
fn spread_nodes([along_x, along_y, along_z]: [Range<usize>; 3]) -> impl Iterator<Item = Node> {
    let count = along_x.len() * along_y.len() * along_z.len();
    let mut stride = (GOLDEN * count as f64) as usize;
    // Only a stride without a factor of the count visits every node.
    while count > 1 && greatest_common_divisor(stride, count) != 1 {
        stride += 1;
    }
    (0..count.min(CANDIDATES)).map(move |step| {
        let number = (step as u64 * stride as u64 % count as u64) as usize;
        let row = number / along_z.len();
        [
            along_x.start + row / along_y.len(),
            along_y.start + row % along_y.len(),
            along_z.start + number % along_z.len(),
        ]
    })
}

fn greatest_common_divisor(left: usize, right: usize) -> usize {
    if right == 0 {
        left
    } else {
        greatest_common_divisor(right, left % right)
    }
}
