//! E and ε at any node of a grid.

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::numeric::source::data::SourceContent;
use crate::numeric::source::geometry::{Bounds, Grid};
use crate::numeric::source::integrate::{Presence, Sampler};
use crate::numeric::source::values::{Location, Values};

/// Points that fill less of their lattice than one node in this many have no neighbours to speak of.
const SPARSEST: usize = 64;

/// Its indices along x, y and z.
pub(super) type Node = [usize; 3];

/// A source on a grid, by its nodes and not by its points.
pub(crate) struct NodeField<'a> {
    pub(super) sampler: &'a Sampler<'a>,
    pub(super) grid: &'a Grid,
    field: &'a [Values<'a>; 3],
    /// From one node to the next along each axis, in an array or in `listed`.
    strides: [usize; 3],
    /// The point at each node, if the points are a list.
    listed: Option<Vec<Option<u32>>>,
    /// The box that holds all but the host.
    pub(super) particle: Bounds,
}

impl<'a> NodeField<'a> {
    /// Fails, with the reason, unless E is known on a grid.
    pub fn new(sampler: &'a Sampler<'a>, particle: Bounds) -> Result<Self, &'static str> {
        let geometry = &sampler.source.geometry;
        let Some(field) = sampler.given_field() else {
            return Err("there is a current, but no E");
        };
        if geometry.cells().is_some() {
            return Err("the field is on a mesh, and not on a grid");
        }
        let is_dense = |grid: &&Grid| grid.box_size() / SPARSEST <= grid.count();
        let Some(grid) = geometry.lattice().filter(is_dense) else {
            return Err("the points are not those of a grid");
        };

        let layout = grid.array_layout();
        let [slow, middle, fast] = layout.map_or([0, 1, 2], |layout| layout.slowest_first());
        let mut strides = [1; 3];
        strides[middle] = grid.shape()[fast];
        strides[slow] = strides[middle] * grid.shape()[middle];
        let mut nodes = Self {
            sampler,
            grid,
            field,
            strides,
            listed: None,
            particle,
        };
        if layout.is_none() {
            let mut listed = vec![None; grid.box_size()];
            for point in 0..grid.count() {
                listed[nodes.offset(grid.node(point))] = u32::try_from(point).ok();
            }
            nodes.listed = Some(listed);
        }
        Ok(nodes)
    }

    /// The same field, of which all outside `particle` is host.
    pub fn around(self, particle: Bounds) -> Self {
        Self { particle, ..self }
    }

    fn offset(&self, [i, j, k]: Node) -> usize {
        i * self.strides[0] + j * self.strides[1] + k * self.strides[2]
    }

    /// Nothing for a node that is no point, or lies outside the chosen part.
    fn location(&self, node: Node) -> Option<Location> {
        let point = match &self.listed {
            Some(listed) => listed[self.offset(node)]? as usize,
            None => self.offset(node),
        };
        let location = Location {
            point,
            cell: 0,
            position_nm: self.grid.position_nm(node),
        };
        let is_within = self.sampler.symmetry.share(location.position_nm) > 0.0;
        (is_within && self.sampler.is_in_chosen_domain(&location)).then_some(location)
    }

    /// The nodes of an axis that lie within the chosen box.
    pub(super) fn chosen_layers(&self, axis: usize) -> Vec<usize> {
        let nodes_nm = self.grid.axis_nm(axis);
        let is_chosen = |layer: &usize| self.sampler.symmetry.is_within(axis, nodes_nm[*layer]);
        (0..nodes_nm.len()).filter(is_chosen).collect()
    }

    /// E in V/m, where it is known.
    pub(super) fn field(&self, node: Node) -> Option<Vector3<Complex64>> {
        let field = self.sampler.vector_at(self.field, &self.location(node)?);
        field
            .iter()
            .all(|component| component.is_finite())
            .then(|| field.into())
    }

    /// The stated ε, where it is known and isotropic.
    pub(super) fn permittivity(&self, node: Node) -> Option<Complex64> {
        let location = self.location(node)?;
        if let SourceContent::FieldAlone { .. } = self.sampler.source.content {
            let is_host = !self.particle.contains(location.position_nm);
            return is_host.then_some(self.sampler.host.permittivity.into());
        }
        self.sampler.isotropic_permittivity(&location)
    }

    /// The box around every node that carries a current, or has no values. It takes a pass over all.
    pub fn bounds_of_particle(&self) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        for point in 0..self.grid.count() {
            let Some(location) = self.location(self.grid.node(point)) else {
                continue;
            };
            let is_known = self.sampler.presence(&location) == Presence::Whole;
            if !is_known || self.sampler.current(&location).is_some() {
                bounds.include(location.position_nm);
            }
        }
        bounds
    }
}
