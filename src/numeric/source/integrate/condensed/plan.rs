//! How many Chebyshev nodes a grid needs, and whether they pay.

use super::cardinal::CardinalTable;
use super::rows::RowReader;
use super::sums::Condenser;
use crate::math::chebyshev::nodes_for;
use crate::numeric::multipole::Packing;
use crate::numeric::source::geometry::Bounds;
use crate::numeric::source::integrate::extent::Extent;
use crate::numeric::source::integrate::sampler::{SUBGRID_STRIDE, SUBGRIDS, Sampler};

/// What the interpolation may leave out, relative to the weakest kernel: for the results, and for
/// the subgrids, which only indicate an error.
const WHOLE_TOLERANCE: f64 = 1e-16;
const SUBGRID_TOLERANCE: f64 = 1e-8;
/// A kernel may be this much larger in the corners of the box than where the current flows.
/// Rounding grows by as much, and so stays below about 1e-12.
const MOST_AMPLIFICATION: f64 = 1e4;
const MOST_NODES: usize = 48;
/// The grid has at least this many points for each one that stands for it.
const LEAST_SAVING: usize = 3;
/// A flat current still gets a box with a thickness, of this share of its size.
const THINNEST: f64 = 1e-2;

/// What the condensed current has to be right for.
#[derive(Clone, Copy)]
pub(crate) struct KernelDemand {
    pub wavenumber_per_nm: f64,
    pub packing: Packing,
    pub by_subgrid: bool,
    /// sin θ of the widest direction of the far field: above 1 for an evanescent wave.
    pub widest_sine: f64,
}

impl KernelDemand {
    /// The highest power of r with which a kernel begins. Tm has r³.
    fn power(&self) -> usize {
        (self.packing.orders + 2 * self.packing.terms.saturating_sub(1)).max(3)
    }
}

pub(super) struct Plan {
    bounds: Bounds,
    /// From the origin of the expansion to the farthest corner.
    corner_nm: f64,
    power: usize,
    /// The nodes along x, y and z.
    whole: [usize; 3],
    subgrids: Option<[usize; 3]>,
}

impl Plan {
    /// For a current within `bounds`; nothing if it takes too many nodes.
    pub fn new(sampler: &Sampler, mut bounds: Bounds, demand: KernelDemand) -> Option<Self> {
        let least_nm = THINNEST * bounds.longest_side_nm();
        let mut corner_nm: f64 = 0.0;
        for (axis, origin_nm) in sampler.origin_nm.into_iter().enumerate() {
            bounds.highest_nm[axis] =
                bounds.highest_nm[axis].max(bounds.lowest_nm[axis] + least_nm);
            let [low_nm, high_nm] = [bounds.lowest_nm[axis], bounds.highest_nm[axis]];
            corner_nm = corner_nm.hypot((high_nm - origin_nm).max(origin_nm - low_nm));
        }
        // The nodes must stay apart once they are rounded.
        if least_nm <= 1e-6 * corner_nm {
            return None;
        }

        // The size of j_l in that corner, for the highest order.
        let mut weakest = 1.0;
        for order in 1..=demand.packing.orders {
            weakest *= f64::min(
                demand.wavenumber_per_nm * corner_nm / (2 * order + 1) as f64,
                1.0,
            );
        }
        let nodes = |tolerance: f64, widest_sine: f64| {
            [0, 1, 2].map(|axis| {
                // Half of the phase that a plane wave gains across the box. Every exact kernel is a mean
                // of such waves.
                let phase = 0.5 * demand.wavenumber_per_nm * widest_sine * bounds.side_nm(axis);
                nodes_for(phase, tolerance * weakest, MOST_NODES).max(demand.power() + 1)
            })
        };
        let plan = Self {
            bounds,
            corner_nm,
            power: demand.power(),
            whole: nodes(WHOLE_TOLERANCE, demand.widest_sine),
            subgrids: demand.by_subgrid.then(|| nodes(SUBGRID_TOLERANCE, 1.0)),
        };
        let count = |nodes: [usize; 3]| nodes.iter().product::<usize>();
        let samples = count(plan.whole) + SUBGRIDS * plan.subgrids.map_or(0, count);
        let pays = LEAST_SAVING * samples <= sampler.source.geometry.count();
        (pays && plan.whole.iter().all(|nodes| *nodes <= MOST_NODES)).then_some(plan)
    }

    pub fn keeps_digits(&self, extent: &Extent) -> bool {
        (self.corner_nm / extent.typical_distance_nm()).powi(self.power as i32)
            <= MOST_AMPLIFICATION
    }

    /// That of the whole grid, and then that of the subgrids.
    pub fn condensers(&self, reader: &RowReader, origin_nm: [f64; 3]) -> Vec<Condenser> {
        let condenser = |nodes: [usize; 3], stride| {
            let table = |axis: usize| {
                // From the origin of the expansion, as the kernels take them.
                let from_origin = |nm: &f64| nm - origin_nm[axis];
                let grid_nm: Vec<f64> = reader.grid.axis_nm(axis).iter().map(from_origin).collect();
                let ends_nm = [self.bounds.lowest_nm[axis], self.bounds.highest_nm[axis]];
                CardinalTable::new(&grid_nm, ends_nm.each_ref().map(from_origin), nodes[axis])
            };
            Condenser::new(reader.axes, reader.axes.map(table), stride)
        };
        let mut condensers = vec![condenser(self.whole, 1)];
        condensers.extend(self.subgrids.map(|nodes| condenser(nodes, SUBGRID_STRIDE)));
        condensers
    }
}
