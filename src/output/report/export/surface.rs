//! A sphere's exact E and H on a larger sphere around it, at the nodes of a Gauss rule.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::base::error::Result;
use crate::base::wording::AXIS_NAMES;
use crate::math::gauss::{self, Node};
use crate::model::case::Vector;
use crate::model::mie::Solution;
use crate::output::writers::csv::{Record, Row};
use crate::output::writers::npz::NpzWriter;

/// Gauss's rule in cos θ, times twice as many equal steps in φ.
#[derive(Clone, Debug)]
pub(crate) struct SurfaceRule {
    radius_nm: f64,
    rings: Vec<Node>,
}

pub(crate) struct SurfaceNode {
    point_nm: [f64; 3],
    normal: [f64; 3],
    area_nm2: f64,
    e: Vector,
    h: Vector,
}

impl SurfaceRule {
    pub fn new(radius_nm: f64, rings: usize) -> Self {
        Self {
            radius_nm,
            rings: gauss::legendre(rings),
        }
    }

    pub fn count(&self) -> usize {
        2 * self.rings.len().pow(2)
    }

    fn normal(&self, position: usize) -> [f64; 3] {
        let steps = 2 * self.rings.len();
        let cosine = self.rings[position / steps].position;
        let sine = ((1.0 - cosine) * (1.0 + cosine)).sqrt();
        // Half a step keeps the nodes off the planes of symmetry.
        let phi = TAU * ((position % steps) as f64 + 0.5) / steps as f64;
        [sine * phi.cos(), sine * phi.sin(), cosine]
    }

    fn area_nm2(&self, position: usize) -> f64 {
        let steps = 2 * self.rings.len();
        self.radius_nm.powi(2) * self.rings[position / steps].weight * TAU / steps as f64
    }

    pub fn nodes(&self, solution: &Solution, positions: Range<usize>) -> Result<Vec<SurfaceNode>> {
        let point_nm = |position| self.normal(position).map(|along| along * self.radius_nm);
        let points_nm: Vec<[f64; 3]> = positions.clone().map(point_nm).collect();
        let impedance = solution.wave().impedance();
        let mut nodes = Vec::with_capacity(points_nm.len());
        for (position, field) in positions.zip(solution.fields(&points_nm)?) {
            nodes.push(SurfaceNode {
                point_nm: point_nm(position),
                normal: self.normal(position),
                area_nm2: self.area_nm2(position),
                e: field.e,
                h: field.h.map(|component| component / impedance),
            });
        }
        Ok(nodes)
    }

    /// As lists, in SI.
    pub fn write_arrays(&self, solution: &Solution, archive: &mut NpzWriter) -> Result<()> {
        let nodes = self.nodes(solution, 0..self.count())?;
        let list =
            |value: &dyn Fn(&SurfaceNode) -> f64| nodes.iter().map(value).collect::<Vec<f64>>();
        archive.add_list("area", &list(&|node| node.area_nm2 / 1e18))?;
        for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
            archive.add_list(name, &list(&|node| node.point_nm[axis] / 1e9))?;
            archive.add_list(&format!("normal_{name}"), &list(&|node| node.normal[axis]))?;
            archive.add_array(&format!("E{name}"), &[nodes.len()], |positions| {
                Ok(nodes[positions].iter().map(|node| node.e[axis]).collect())
            })?;
            archive.add_array(&format!("H{name}"), &[nodes.len()], |positions| {
                Ok(nodes[positions].iter().map(|node| node.h[axis]).collect())
            })?;
        }
        Ok(())
    }
}

impl Record for SurfaceNode {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.position(self.point_nm)?;
        for (axis, component) in AXIS_NAMES.into_iter().zip(self.normal) {
            row.number(format_args!("normal_{axis}"), component)?;
        }
        row.number("area", self.area_nm2)?;
        row.vector("E", &self.e)?;
        row.vector("H", &self.h)
    }
}
