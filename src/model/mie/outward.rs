//! Carries every partial wave from the core outward, four orders at a time, and matches it to
//! the incident wave.

use fearless_simd::Simd;

use super::interface::Boundary;
use super::medium::Medium;
use super::partial_waves::PartialWaves;
use super::solution::Solution;
use super::tables::{EdgeTables, Side};
use crate::math::lanes::{LANES, Wide};
use crate::model::case::{ByKind, Kind};

/// The buffers of the solver, kept from one wavelength to the next.
pub(super) struct OutwardPass<S: Simd> {
    pub simd: S,
    /// For each [`OrderBlock`].
    waves: Vec<ByKind<PartialWaves<S>>>,
    tables: EdgeTables<S>,
}

/// Four orders in a row.
struct OrderBlock<S: Simd> {
    /// The number of orders below these.
    start: usize,
    /// Lanes past the last order repeat it.
    orders: [usize; LANES],
    /// l + 1.
    powers: Wide<S>,
}

impl<S: Simd> OrderBlock<S> {
    #[inline(always)]
    fn new(simd: S, number: usize, last_order: usize) -> Self {
        let start = number * LANES;
        let mut orders = [0; LANES];
        let mut powers = [0.0; LANES];
        for lane in 0..LANES {
            orders[lane] = last_order.min(start + lane + 1);
            powers[lane] = f64::from(orders[lane] as u32 + 1);
        }
        Self {
            start,
            orders,
            powers: Wide::from_array(simd, powers),
        }
    }

    /// Those of `by_order` that belong to this block, lane by lane.
    #[inline(always)]
    fn slots<'a, T>(&self, by_order: &'a mut [T]) -> impl Iterator<Item = (usize, &'a mut T)> {
        by_order.iter_mut().skip(self.start).take(LANES).enumerate()
    }

    #[inline(always)]
    fn boundary<'a>(&self, kind: Kind, x: f64, medium: &'a Medium) -> Boundary<'a, Wide<S>> {
        Boundary {
            kind,
            centrifugal: self.powers * (1.0 / x),
            medium,
        }
    }
}

impl<S: Simd> OutwardPass<S> {
    pub fn new(simd: S) -> Self {
        Self {
            simd,
            waves: Vec::new(),
            tables: EdgeTables::new(simd),
        }
    }

    /// Fills the scattering of `solution`, and its inner waves for a core wave of amplitude 1.
    #[inline(always)]
    pub fn outward(&mut self, solution: &mut Solution) {
        let orders = solution.scattering.len();
        let blocks = orders.div_ceil(LANES);
        let blank = PartialWaves::blank(self.simd);
        self.waves.resize(
            blocks,
            ByKind {
                electric: blank,
                magnetic: blank,
            },
        );
        // The host comes last, as one more layer.
        for layer in 0..=solution.optics.shells.len() {
            self.tables.advance_to(layer, &solution.optics, orders);
            for number in 0..blocks {
                self.cross_layer(solution, layer, number);
            }
        }
    }

    /// Takes both kinds of waves of block `number` through `layer`.
    #[inline(always)]
    fn cross_layer(&mut self, solution: &mut Solution, layer: usize, number: usize) {
        let block = OrderBlock::new(self.simd, number, solution.scattering.len());
        let size = solution.size_parameter();
        let shell = solution.optics.shells.get(layer).copied();
        let has_two_sides = layer > 0 && shell.is_some();
        // The electric and the magnetic wave share their functions.
        let at_entry = self.tables.basis(layer, Side::Entry, &block.orders);
        let at_exit = if has_two_sides {
            self.tables.basis(layer, Side::Exit, &block.orders)
        } else {
            at_entry
        };

        for kind in Kind::BOTH {
            let waves = &mut self.waves[number][kind];
            let amplitudes = match &shell {
                Some(core) if layer == 0 => {
                    waves.start(block.boundary(kind, core.outer, &core.medium), &at_entry)
                }
                Some(film) if film.is_film(size) => {
                    let entry = block.boundary(kind, film.inner, &film.medium);
                    waves.cross_film(film, entry, &at_entry, &at_exit, &block.orders)
                }
                Some(shell) => {
                    let entry = block.boundary(kind, shell.inner, &shell.medium);
                    let exit = block.boundary(kind, shell.outer, &shell.medium);
                    waves.cross_shell(entry, &at_entry, exit, &at_exit)
                }
                None => {
                    let outside =
                        waves.meet_host(block.boundary(kind, size, &Medium::HOST), &at_entry);
                    for (lane, scattering) in block.slots(&mut solution.scattering) {
                        scattering[kind] = outside.lane(lane);
                    }
                    outside.amplitudes
                }
            };
            for (lane, kept) in block.slots(solution.layer_waves_mut(layer)) {
                kept[kind] = waves.lane(&amplitudes, lane);
            }
        }
    }
}
