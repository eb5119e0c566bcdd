//! |div E| / |∇E| for each way in which components and axes may have been mixed up.
//!
//! In one material div E = 0, and only the true pairing of components with axes shows that.

use num_complex::Complex64;

use super::stencil::Stencil;
use crate::numeric::source::geometry::{Grid, SpatialAxes};

/// One way to read a grid, with its sums over the nodes so far.
#[derive(Clone, Copy)]
pub(crate) struct Pairing {
    /// The component that belongs to each axis of the grid as it was read.
    pub components: SpatialAxes,
    /// An axis that runs against its component.
    pub reflected: Option<usize>,
    /// The order of the array's axes that makes this pairing, if its shape allows one.
    pub array_axes: Option<SpatialAxes>,
    divergence: f64,
    gradient: f64,
}

impl Pairing {
    /// The one that was read comes first.
    pub(super) fn all(grid: &Grid) -> Vec<Self> {
        let mut pairings = Vec::new();
        for components in SpatialAxes::ALL {
            let keeps_shape = components.by_index(grid.shape()) == grid.shape();
            let layout = grid.array_layout().filter(|_| keeps_shape);
            pairings.push(Self {
                components,
                reflected: None,
                array_axes: layout.map(|layout| SpatialAxes(layout.axes.by_index(components.0))),
                divergence: 0.0,
                gradient: 0.0,
            });
        }
        for axis in 0..3 {
            pairings.push(Self {
                reflected: Some(axis),
                ..pairings[0]
            });
        }
        pairings
    }

    pub(super) fn add(&mut self, stencil: &Stencil) {
        let mut divergence = Complex64::ZERO;
        for (axis, component) in self.components.0.into_iter().enumerate() {
            // A transposed array has its values at the coordinates of the other axis.
            let measured_as = if self.array_axes.is_some() {
                component
            } else {
                axis
            };
            let slope = stencil.slope(axis, measured_as);
            self.gradient += slope.norm_squared();
            if self.reflected == Some(axis) {
                divergence -= slope[component];
            } else {
                divergence += slope[component];
            }
        }
        self.divergence += divergence.norm_sqr();
    }

    /// |div E| / |∇E|; 0 for a field that does not vary.
    pub fn ratio(&self) -> f64 {
        let ratio = (self.divergence / self.gradient).sqrt();
        if ratio.is_finite() { ratio } else { 0.0 }
    }
}
