//! A closed surface with E and H, from E alone in the outer layers of a grid; theory (35).
//!
//! In the host, H = curl E / (iωµ₀). The curl is taken by differences on a box through the middle
//! of those layers, and each face of the box is integrated by a rule of fourth order.

use std::borrow::Cow;
use std::str::FromStr;

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::Serialize;

use super::nodes::{Node, NodeField};
use crate::base::error::{Error, Result, refuse};
use crate::math::interpolation::{integral_weights, slope_weights};
use crate::model::case::Vector;
use crate::numeric::source::data::Source;
use crate::numeric::source::geometry::{Bounds, Geometry, VectorAreas, Volumes};
use crate::numeric::source::values::Values;

/// A thinned shell keeps this many nodes along each side,
const LEAST_NODES_ALONG_SIDE: usize = 17;
/// or more, until the wave gains no more than this phase from one to the next.
const LARGEST_PHASE_STEP: f64 = 0.35;

/// Where the multipoles of a grid come from. Parses from `current` or `shell`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Route {
    /// From the current in the particle. That gives the Cartesian moments too.
    #[default]
    Current,
    /// From E in the host around the particle. That needs no permittivity and has no staircase, and
    /// gives the exact multipoles alone.
    Shell,
}

impl FromStr for Route {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "current" => Ok(Self::Current),
            "shell" => Ok(Self::Shell),
            _ => refuse!(
                "`{text}` is no route; use current to integrate J over the particle, \
                 or shell for E in the host around it"
            ),
        }
    }
}

/// Which nodes of its box a shell uses.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ShellNodes {
    All,
    /// So few that the cost does not grow with the grid.
    Thinned,
}

/// A layer of the grid, or its image in a wall.
#[derive(Clone, Copy)]
struct Layer {
    position_nm: f64,
    index: usize,
    /// The bit that its wall has in the numbers of the images; 0 for the layer itself.
    image_bit: usize,
}

/// The chosen part of a grid, completed by its mirror images. Every axis rises.
pub(crate) struct ShellGrid<'a> {
    field: &'a NodeField<'a>,
    axes: [Vec<Layer>; 3],
}

/// E and H on the faces of a box.
pub(crate) struct Shell {
    /// The layers of host that it is made from: 5 or 3.
    pub layers: usize,
    positions_nm: Vec<[f64; 3]>,
    areas: VectorAreas,
    electric: Vec<Vector>,
    magnetic: Vec<Vector>,
}

impl<'a> ShellGrid<'a> {
    /// Nothing if the grid lies on both sides of a wall, or does not reach it.
    pub fn new(field: &'a NodeField<'a>) -> Option<Self> {
        let mut axes = [0, 1, 2].map(|axis| {
            let layer = |index| Layer {
                position_nm: field.grid.axis_nm(axis)[index],
                index,
                image_bit: 0,
            };
            field
                .chosen_layers(axis)
                .into_iter()
                .map(layer)
                .collect::<Vec<Layer>>()
        });
        let tolerance_nm = field.sampler.symmetry.tolerance_nm;
        for (number, mirror) in field.sampler.source.selection.mirrors.iter().enumerate() {
            field.layers_at_wall(mirror.axis)?;
            let layers = &mut axes[mirror.axis];
            // A layer on the wall is its own image.
            let mut images = layers.clone();
            images.retain(|layer| layer.position_nm.abs() > tolerance_nm);
            let below = images
                .iter()
                .filter(|layer| layer.position_nm < 0.0)
                .count();
            if below != 0 && below != images.len() {
                return None;
            }
            for image in &mut images {
                image.position_nm = -image.position_nm;
                image.image_bit = 1 << number;
            }
            layers.extend(images);
        }
        for layers in &mut axes {
            layers.sort_by(|left, right| left.position_nm.total_cmp(&right.position_nm));
        }
        Some(Self { field, axes })
    }

    /// The fewest layers that lie beyond the particle on any side.
    pub fn host_layers(&self) -> usize {
        let particle = &self.field.particle;
        let mut fewest = usize::MAX;
        for (axis, layers) in self.axes.iter().enumerate() {
            let span_nm = particle.lowest_nm[axis]..=particle.highest_nm[axis];
            let own_nm = self.field.grid.axis_nm(axis);
            let is_host = |layer: &&Layer| !span_nm.contains(&own_nm[layer.index]);
            fewest = fewest.min(layers.iter().take_while(is_host).count());
            fewest = fewest.min(layers.iter().rev().take_while(is_host).count());
        }
        fewest
    }

    /// The box that is left inside so many outer `layers`; nothing if none is.
    pub fn inside(&self, layers: usize) -> Option<Bounds> {
        let mut bounds = Bounds::EMPTY;
        for (axis, all) in self.axes.iter().enumerate() {
            let inner = all.get(layers..all.len().checked_sub(layers)?)?;
            bounds.lowest_nm[axis] = inner.first()?.position_nm;
            bounds.highest_nm[axis] = inner.last()?.position_nm;
        }
        Some(bounds)
    }

    /// From an odd number of outer `layers`; nothing if there are not as many, or they lack a value.
    pub fn shell(&self, layers: usize, nodes: ShellNodes) -> Option<Shell> {
        self.inside(layers)?;
        let reach = layers / 2;
        let lines = [0, 1, 2].map(|axis| self.line(axis, reach, nodes));
        let mut shell = Shell::without_points(layers);
        for normal in 0..3 {
            let [across, along] = [(normal + 1) % 3, (normal + 2) % 3];
            let ends = [lines[normal].first()?, lines[normal].last()?];
            for (outward, end) in [-1.0, 1.0].into_iter().zip(ends) {
                for first in &lines[across] {
                    for second in &lines[along] {
                        let mut stops = [end; 3];
                        stops[across] = first;
                        stops[along] = second;
                        let mut area_nm2 = Vector3::zeros();
                        area_nm2[normal] = outward * first.width_nm * second.width_nm;
                        self.add_point(&mut shell, stops, area_nm2)?;
                    }
                }
            }
        }
        Some(shell)
    }

    /// The nodes of the box along one axis. It lies `reach` layers inside the grid.
    fn line(&self, axis: usize, reach: usize, nodes: ShellNodes) -> Vec<LineNode> {
        let layers = &self.axes[axis];
        let position_nm = |place: usize| layers[place].position_nm;
        let steps = layers.len() - 1 - 2 * reach;
        let ends_nm = [position_nm(reach), position_nm(reach + steps)];
        let mut intervals = steps;
        if nodes == ShellNodes::Thinned {
            let phase = self.field.sampler.source.wave.size(ends_nm[1] - ends_nm[0]);
            let needed = (phase / LARGEST_PHASE_STEP).ceil() as usize;
            intervals = steps.min(needed.max(LEAST_NODES_ALONG_SIDE - 1));
        }
        let places: Vec<usize> = (0..=intervals)
            .map(|number| reach + (number * steps + intervals / 2) / intervals)
            .collect();
        let positions_nm: Vec<f64> = places.iter().copied().map(position_nm).collect();

        let mut line = Vec::new();
        for (place, width_nm) in places
            .into_iter()
            .zip(integral_weights(&positions_nm, ends_nm))
        {
            let around_nm: Vec<f64> = (place - reach..=place + reach).map(position_nm).collect();
            let mut slope = vec![0.0; around_nm.len()];
            slope_weights(&around_nm, &mut slope);
            line.push(LineNode {
                place,
                width_nm,
                slope,
            });
        }
        line
    }

    fn add_point(
        &self,
        shell: &mut Shell,
        stops: [&LineNode; 3],
        area_nm2: Vector3<f64>,
    ) -> Option<()> {
        let node = stops.map(|stop| stop.place);
        let electric = self.field_at(node)?;
        let mut slopes = [Vector3::<Complex64>::zeros(); 3];
        for (axis, stop) in stops.into_iter().enumerate() {
            let mut neighbour = node;
            for (number, weight) in stop.slope.iter().enumerate() {
                neighbour[axis] = stop.place + number - stop.slope.len() / 2;
                let value = if neighbour == node {
                    electric
                } else {
                    self.field_at(neighbour)?
                };
                slopes[axis] += value.scale(*weight);
            }
        }
        let [by_x, by_y, by_z] = slopes;
        let curl = Vector3::new(by_y.z - by_z.y, by_z.x - by_x.z, by_x.y - by_y.x);
        // ωµ₀ is k η in the host.
        let wave = self.field.sampler.source.wave;
        let per_curl = -Complex64::I / (wave.wavenumber_per_nm() * wave.impedance());
        shell
            .positions_nm
            .push([0, 1, 2].map(|axis| self.axes[axis][node[axis]].position_nm));
        shell.areas.outward_nm2.push(area_nm2);
        shell.electric.push(electric.into());
        shell.magnetic.push((curl * per_curl).into());
        Some(())
    }

    fn field_at(&self, node: Node) -> Option<Vector3<Complex64>> {
        let [x, y, z] = [0, 1, 2].map(|axis| self.axes[axis][node[axis]]);
        let field = self.field.field([x.index, y.index, z.index])?;
        let image = self.field.sampler.symmetry.images[x.image_bit | y.image_bit | z.image_bit];
        Some(image.electric_current(field.into()).into())
    }
}

/// A node of the box along one axis.
struct LineNode {
    /// Among the layers of that axis.
    place: usize,
    /// Its weight in the integral over a face.
    width_nm: f64,
    /// The weights of the derivative, for the layers around it.
    slope: Vec<f64>,
}

impl Shell {
    fn without_points(layers: usize) -> Self {
        Self {
            layers,
            positions_nm: Vec::new(),
            areas: VectorAreas {
                outward_nm2: Vec::new(),
                were_turned: false,
                are_of_box: true,
            },
            electric: Vec::new(),
            magnetic: Vec::new(),
        }
    }

    /// The surface that stands for the `grid` from which it was made.
    pub fn source<'a>(&'a self, grid: &Source<'a>) -> Result<Source<'a>> {
        let areas = Volumes::OfSurface(Cow::Borrowed(&self.areas));
        let surface = Source::from_surface(
            Geometry::of_rows(&self.positions_nm, areas),
            grid.wave,
            Values::components(&self.electric),
            Values::components(&self.magnetic),
        )?;
        Ok(surface.of_same_run_as(grid))
    }
}
