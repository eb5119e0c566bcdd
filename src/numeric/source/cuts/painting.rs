//! Paints a source on three planes, to see what was read.

use super::canvas::{Cuts, PointValues};
use crate::base::cancel;
use crate::base::error::Result;
use crate::math::cubature::norm;
use crate::numeric::source::geometry::{
    Bounds, CellKind, Mesh, ShapeTable, Site, Weights, cube_to_cell,
};
use crate::numeric::source::integrate::{CellState, CellValues, Extent, Image, Presence, Sampler};

/// Points or cells between two looks at whether the work was cancelled.
const STRETCH: usize = 1 << 16;
/// A cell other than a linear tetrahedron is drawn as this many small cubes along each axis.
const DIVISIONS: usize = 3;
/// The six tetrahedra of a cube follow its edges from corner to corner, in each order of the axes.
const AXIS_ORDERS: [[usize; 3]; 6] = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
];

impl Sampler<'_> {
    /// `current` is the extent of the source's current.
    pub fn cuts(&self, current: &Extent) -> Result<Cuts> {
        let geometry = &self.source.geometry;
        let whole = geometry.bounds();
        let mut window = Bounds::around([self.origin_nm]);
        // The outer points of a grid or a list reach half a step further.
        let rim_nm = if geometry.cells().is_some() {
            0.0
        } else {
            0.5 * current.spacing_nm()
        };
        for image in &self.symmetry.images {
            window.include(image.reflect(whole.lowest_nm.map(|nm| nm - rim_nm)));
            window.include(image.reflect(whole.highest_nm.map(|nm| nm + rim_nm)));
        }
        let mut cuts = Cuts::blank(&window, &current.bounds, self.origin_nm);
        cuts.is_of_surface = geometry.areas().is_some();
        match geometry.cells() {
            Some(mesh) => self.paint_cells(mesh, &mut cuts)?,
            None => self.paint_points(&mut cuts)?,
        }
        Ok(cuts)
    }

    fn paint_points(&self, cuts: &mut Cuts) -> Result<()> {
        // A surface's current is spread over 1 nm.
        let thickness = if cuts.is_of_surface { 1e-9 } else { 1.0 };
        for point in 0..self.source.geometry.count() {
            if point % STRETCH == 0 {
                cancel::check()?;
            }
            let site = self.source.geometry.site(point);
            let location = site.location(point);
            let mut shown = PointValues {
                position_nm: site.position_nm,
                permittivity: f64::NAN,
                current: f64::NAN,
            };
            let counts =
                self.symmetry.share(site.position_nm) > 0.0 && self.is_in_chosen_domain(&location);
            if counts && self.presence(&location) == Presence::Whole {
                shown.current = thickness * norm(self.current(&location).into_iter().flatten());
                shown.permittivity = self
                    .mean_permittivity(&location)
                    .map_or(f64::NAN, |mean| mean.re);
            } else if self.symmetry.images.len() > 1 {
                // An image of another point may belong here.
                continue;
            }
            for image in &self.symmetry.images {
                let position_nm = image.reflect(site.position_nm);
                cuts.paint_point(
                    PointValues {
                        position_nm,
                        ..shown
                    },
                    self.reach_nm(&site),
                );
            }
        }
        Ok(())
    }

    /// How far from a point its values are shown, along each axis: over its cell, and a little more
    /// so that no gap opens on a graded grid.
    fn reach_nm(&self, site: &Site) -> [f64; 3] {
        const OVERLAP: f64 = 0.65;
        let geometry = &self.source.geometry;
        if geometry.areas().is_some() {
            return [site.volume_nm3.sqrt(); 3];
        }
        let (Some(grid), Some(node)) = (geometry.lattice(), site.node) else {
            return [site.volume_nm3.cbrt(); 3];
        };
        // The trapezoid rule halves the cells on the faces, which still reach half a step inward.
        let is_halved =
            grid.weights() == Weights::Trapezoid && grid.faces_at(node, [false; 3], [false; 3]) > 0;
        let widening = if is_halved { 1.6 } else { 1.0 };
        grid.widths_nm(node)
            .map(|width_nm| widening * OVERLAP * width_nm)
    }

    fn paint_cells(&self, mesh: &Mesh, cuts: &mut Cuts) -> Result<()> {
        let lattices = CellKind::ALL.map(CellLattice::new);
        let mut values = CellValues::new(self);
        for number in 0..mesh.cell_count() {
            if number % STRETCH == 0 {
                cancel::check()?;
            }
            let Some(cell) = mesh.cell(number) else {
                continue;
            };
            for image in &self.symmetry.images {
                let nodes = cell
                    .nodes
                    .iter()
                    .map(|node| mesh.points_nm()[*node as usize]);
                let bounds = Bounds::around(nodes.map(|node| image.reflect(node)));
                if cuts.meets(&bounds)
                    && values.load(self, mesh, number, &cell)? == CellState::Loaded
                {
                    self.paint_cell(&lattices[cell.kind as usize], &values, image, cuts);
                }
            }
        }
        Ok(())
    }

    fn paint_cell(
        &self,
        lattice: &CellLattice,
        values: &CellValues,
        image: &Image,
        cuts: &mut Cuts,
    ) {
        let permittivity_at = |location| {
            self.mean_permittivity(location)
                .map_or(f64::NAN, |mean| mean.re)
        };
        let permittivities: Vec<f64> = values.locations.iter().map(permittivity_at).collect();
        let mut corner_values = Vec::new();
        for shapes in &lattice.points {
            let parts = permittivities.iter().zip(&shapes.values);
            corner_values.push(PointValues {
                position_nm: image.reflect(shapes.position(&values.positions_nm).into()),
                permittivity: parts
                    .map(|(permittivity, shape)| permittivity * shape)
                    .sum(),
                current: norm(values.current(shapes, values.field(shapes)).into_iter()),
            });
        }
        let is_shown = |position_nm| self.symmetry.share(image.reflect(position_nm)) > 0.0;
        for corners in &lattice.tetrahedra {
            cuts.paint_tetrahedron(corners.map(|corner| corner_values[corner]), &is_shown);
        }
    }
}

/// Points in a cell, and the small tetrahedra between them.
struct CellLattice {
    points: Vec<ShapeTable>,
    tetrahedra: Vec<[usize; 4]>,
}

impl CellLattice {
    fn new(kind: CellKind) -> Self {
        let divisions = if kind == CellKind::Tetrahedron4 {
            1
        } else {
            DIVISIONS
        };
        let side = divisions + 1;
        let steps = [1, side, side * side];
        let mut lattice = Self {
            points: Vec::new(),
            tetrahedra: Vec::new(),
        };
        for first in 0..side.pow(3) {
            let node = steps.map(|step| first / step % side);
            let (point, _) = cube_to_cell(kind, node.map(|index| index as f64 / divisions as f64));
            lattice.points.push(ShapeTable::at(kind, point, 0.0));
            if node.contains(&divisions) {
                continue;
            }
            for order in AXIS_ORDERS {
                let [a, b, c] = order.map(|axis| steps[axis]);
                lattice
                    .tetrahedra
                    .push([first, first + a, first + a + b, first + a + b + c]);
            }
        }
        lattice
    }
}
