//! ψ and η at the edges of the layers. One pass of the recurrences serves four layers.

use fearless_simd::prelude::*;

use super::{Medium, Optics};
use crate::lanes::{Cx, LANES, Wide};
use crate::special::{Argument, Pair, Riccati, SecondKind, miller_start};

const LAYERS_PER_PASS: usize = LANES / 2;

/// The two arguments of a layer. A shell has its inner and its outer edge; a film has its inner
/// edge in its own medium and in the host's; the core and the host have only their one interface.
#[derive(Clone, Copy)]
pub(super) enum Side {
    First,
    Second,
}

pub(super) struct EdgeTables<S: Simd> {
    simd: S,
    riccati: Riccati<Wide<S>>,
}

impl<S: Simd> EdgeTables<S> {
    pub fn new(simd: S) -> Self {
        Self { simd, riccati: Riccati::new(Wide::splat(simd, 0.0)) }
    }

    /// Makes the functions of `layer` available; the layers have to come in order, the host last.
    #[inline(always)]
    pub fn advance_to(&mut self, layer: usize, optics: &Optics, orders: usize) {
        if !layer.is_multiple_of(LAYERS_PER_PASS) {
            return;
        }
        let (zero, size) = (Wide::splat(self.simd, 0.0), optics.size().0);
        let (mut index, mut inverse_index, mut x, mut outgoing) = (Cx::zero(zero), Cx::zero(zero), zero, zero);
        for lane in 0..LANES {
            let (layer, is_second) = (layer + lane / 2, lane % 2 == 1);
            let (medium, edge, kind) = match optics.shells.get(layer) {
                None => (&Medium::HOST, size, SecondKind::Standing),
                Some(film) if is_second && film.is_film(size) => (&Medium::HOST, film.inner, SecondKind::Standing),
                Some(shell) => (
                    &shell.medium,
                    if is_second || layer == 0 { shell.outer } else { shell.inner },
                    shell.second_kind(),
                ),
            };
            index.set_lane(lane, medium.index);
            inverse_index.set_lane(lane, medium.inverse_index);
            (x[lane], outgoing[lane]) = (edge, kind.weight());
        }
        let argument = Argument { z: index.scale(x), inverse: inverse_index.scale((zero + 1.0) / x), outgoing };
        let start = miller_start((0..LANES).map(|lane| argument.z.lane(lane)), orders);
        self.riccati.fill_eta(&argument, orders);
        self.riccati.fill_psi(&argument, start, orders);
    }

    /// ψ and η of one argument, with one of `order` in each lane.
    #[inline(always)]
    pub fn gather(&self, layer: usize, side: Side, order: &[usize; LANES]) -> [Pair<Wide<S>>; 2] {
        let source = 2 * (layer % LAYERS_PER_PASS) + side as usize;
        let scale = self.riccati.psi_scale();
        let factor = Cx::like(scale.exponent, scale.mantissa.lane(source));
        let psi = self.transposed(self.riccati.unscaled_psi(), source, order);
        [
            psi.times(factor, Wide::splat(self.simd, scale.exponent[source])),
            self.transposed(&self.riccati.eta, source, order),
        ]
    }

    #[inline(always)]
    fn transposed(&self, table: &[Pair<Wide<S>>], source: usize, order: &[usize; LANES]) -> Pair<Wide<S>> {
        let mut parts = [[0.0; LANES]; 5];
        for (lane, order) in order.iter().enumerate() {
            let Pair { value, next, exponent } = &table[*order];
            for (part, wide) in parts.iter_mut().zip([&value.re, &value.im, &next.re, &next.im, exponent]) {
                part[lane] = wide[source];
            }
        }
        let load = |part: usize| Wide::load_array(self.simd, parts[part]);
        Pair { value: Cx { re: load(0), im: load(1) }, next: Cx { re: load(2), im: load(3) }, exponent: load(4) }
    }
}
