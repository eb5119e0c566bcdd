//! The radial functions of every order, at one radius or at several in the same layer.

use super::solution::LayerWave;
use super::{Medium, Solution};
use crate::lanes::{Cx, Real};
use crate::special::{Argument, Pair, Riccati, Scaled, SecondKind, miller_start};

/// G, F and their derivatives in x for one order, each times the incident phase i^l; theory (3).
#[derive(Clone, Copy)]
pub(crate) struct RadialOrder<R> {
    pub electric: Cx<R>,
    pub electric_derivative: Cx<R>,
    pub magnetic: Cx<R>,
    pub magnetic_derivative: Cx<R>,
}

/// The [`RadialOrder`]s for l = 1, 2, …, computed as they are asked for.
pub(crate) struct RadialFunctions<'a, R> {
    riccati: &'a Riccati<R>,
    waves: &'a [[LayerWave; 2]],
    /// The core has no η, and the scattered wave no ψ.
    has_regular: bool,
    has_singular: bool,
    /// Whether ψ and η are real, as in a lossless dielectric, which halves the products.
    is_real: bool,
    minus_index: Cx<R>,
    over_x: R,
}

impl<'a, R: Real> RadialFunctions<'a, R> {
    /// The first `orders` orders at `x` in `layer`, with `riccati` as room to work in. One past the
    /// last layer is the host, where they are those of the scattered wave alone.
    #[inline(always)]
    pub fn new(riccati: &'a mut Riccati<R>, solution: &'a Solution, layer: usize, x: R, orders: usize) -> Self {
        let shell = solution.optics.shells.get(layer);
        let (medium, kind) =
            shell.map_or((&Medium::HOST, SecondKind::Outgoing), |shell| (&shell.medium, shell.second_kind()));
        let (has_regular, has_singular, over_x) = (shell.is_some(), layer > 0, x.like(1.0) / x);
        let argument = Argument::along(medium.index, x, kind);
        riccati.fill_eta(&argument, if has_singular { orders } else { 0 });
        if has_regular {
            riccati.fill_psi(&argument, miller_start([medium.index * x.largest_lane()], orders), orders);
        }
        let is_real = medium.index.im == 0.0 && kind == SecondKind::Standing;
        let waves = &solution.layer_waves(layer)[..orders];
        Self { riccati, waves, has_regular, has_singular, is_real, minus_index: Cx::like(x, -medium.index), over_x }
    }

    pub fn orders(&self) -> std::ops::Range<usize> {
        1..self.waves.len() + 1
    }

    #[inline(always)]
    pub fn order(&self, l: usize) -> RadialOrder<R> {
        // Each call has its flag as a constant, so each is compiled without the other's products.
        if self.is_real { self.order_with(l, true) } else { self.order_with(l, false) }
    }

    #[inline(always)]
    fn order_with(&self, l: usize, is_real: bool) -> RadialOrder<R> {
        let [electric, magnetic] = &self.waves[l - 1];
        let mut sums = [[Cx::zero(self.over_x); 2]; 2];
        if self.has_regular {
            let psi = if is_real { self.riccati.real_psi(l) } else { self.riccati.psi(l) };
            sums = [
                plus(is_real, sums[0], electric.amplitudes[0], &psi),
                plus(is_real, sums[1], magnetic.amplitudes[0], &psi),
            ];
        }
        if self.has_singular {
            let eta = &self.riccati.eta[l];
            sums = [
                plus(is_real, sums[0], electric.amplitudes[1], eta),
                plus(is_real, sums[1], magnetic.amplitudes[1], eta),
            ];
        }
        let ([[g, next_g], [f, next_f]], centrifugal) = (sums, self.over_x * f64::from(l as u32 + 1));
        RadialOrder {
            electric: g,
            electric_derivative: plus_times(is_real, g.scale(centrifugal), next_g, self.minus_index),
            magnetic: f,
            magnetic_derivative: plus_times(is_real, f.scale(centrifugal), next_f, self.minus_index),
        }
    }
}

/// `sum + left * right`, where `right` may be known to be real.
#[inline(always)]
fn plus_times<R: Real>(is_real: bool, sum: Cx<R>, left: Cx<R>, right: Cx<R>) -> Cx<R> {
    if is_real { sum.plus(left, right.re) } else { sum.plus_product(left, right) }
}

/// Adds `amplitude` times a function at orders l and l + 1.
#[inline(always)]
fn plus<R: Real>(is_real: bool, sums: [Cx<R>; 2], amplitude: Scaled, pair: &Pair<R>) -> [Cx<R>; 2] {
    let weight =
        Cx::like(pair.exponent, amplitude.mantissa.into()).scale((pair.exponent + amplitude.exponent).power_of_two());
    [plus_times(is_real, sums[0], weight, pair.value), plus_times(is_real, sums[1], weight, pair.next)]
}
