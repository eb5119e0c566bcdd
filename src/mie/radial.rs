//! The radial functions of every order, at one radius or at several in the same layer.

use num_complex::Complex64;

use super::{Medium, Solution};
use crate::lanes::{Cx, Real};
use crate::special::{Pair, Riccati, Scaled, SecondKind};

/// G, F and their derivatives in x for one order, each times the incident phase i^l; theory (3).
#[derive(Clone, Copy)]
pub(crate) struct RadialOrder<R> {
    pub electric: Cx<R>,
    pub electric_derivative: Cx<R>,
    pub magnetic: Cx<R>,
    pub magnetic_derivative: Cx<R>,
}

/// Reusable tables for [`RadialOrder`]s.
pub(crate) struct RadialFunctions<R> {
    riccati: Riccati<R>,
    /// For l = 1, 2, …
    pub orders: Vec<RadialOrder<R>>,
}

impl<R: Real> RadialFunctions<R> {
    pub fn new() -> Self {
        Self { riccati: Riccati::default(), orders: Vec::new() }
    }

    /// The first `orders` orders at `x` in `layer`. One past the last layer is the host, where
    /// they are those of the scattered wave alone.
    #[inline(always)]
    pub fn fill(&mut self, solution: &Solution, layer: usize, x: R, orders: usize) {
        let shell = solution.optics.shells.get(layer);
        let (medium, kind) =
            shell.map_or((&Medium::HOST, SecondKind::Outgoing), |shell| (&shell.medium, shell.second_kind()));
        let (has_regular, has_singular) = (shell.is_some(), layer > 0);
        self.riccati.fill_eta(medium.index, x, kind, if has_singular { orders } else { 0 });
        if has_regular {
            self.riccati.fill_psi(medium.index, x, orders);
        }
        let (zero, minus_index, over_x) = (Cx::zero(x), Cx::like(x, -medium.index), x.like(1.0) / x);
        self.orders.resize(
            orders,
            RadialOrder { electric: zero, electric_derivative: zero, magnetic: zero, magnetic_derivative: zero },
        );
        let mut phase = Complex64::ONE;
        for (index, (slot, waves)) in self.orders.iter_mut().zip(solution.layer_waves(layer)).enumerate() {
            phase = Complex64::new(-phase.im, phase.re);
            let centrifugal = over_x * (index + 2) as f64;
            let mut functions = [[zero; 2]; 2];
            for (sums, wave) in functions.iter_mut().zip(waves) {
                if has_regular {
                    accumulate(sums, wave.amplitudes[0], phase, &self.riccati.psi[index + 1]);
                }
                if has_singular {
                    accumulate(sums, wave.amplitudes[1], phase, &self.riccati.eta[index + 1]);
                }
                sums[1] = sums[0].scale(centrifugal).plus_product(sums[1], minus_index);
            }
            let [[electric, electric_derivative], [magnetic, magnetic_derivative]] = functions;
            *slot = RadialOrder { electric, electric_derivative, magnetic, magnetic_derivative };
        }
    }
}

/// Adds `amplitude` times `phase` times a function at orders l and l + 1.
#[inline(always)]
fn accumulate<R: Real>(sums: &mut [Cx<R>; 2], amplitude: Scaled, phase: Complex64, pair: &Pair<R>) {
    let weight =
        Cx::like(pair.exponent, amplitude.mantissa * phase).scale((pair.exponent + amplitude.exponent).power_of_two());
    *sums = [sums[0].plus_product(pair.value, weight), sums[1].plus_product(pair.next, weight)];
}
