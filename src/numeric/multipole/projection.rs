//! The angular half of the spherical kernels: a current on one shell, projected on the real
//! spherical harmonics; theory (13).

use std::f64::consts::{PI, SQRT_2};
use std::ops::Range;
use std::sync::LazyLock;

use super::packing::Harmonic;
use crate::math::lanes::{Cx, Real};
use crate::math::special::{Legendre, LegendreTable};
use crate::math::spherical::{Angle, CartesianVector, SphericalVector};
use crate::model::case::limits;

static LEGENDRE: LazyLock<LegendreTable> = LazyLock::new(|| LegendreTable::new(limits::ORDERS));

/// The angular sums of one harmonic, each of which has its own radial factor.
#[derive(Clone, Copy)]
pub(super) struct Projection<R> {
    /// Of P J_r.
    pub radial: Cx<R>,
    /// Of τ J_θ - iπ J_φ.
    pub tangential: Cx<R>,
    /// Of iπ J_θ + τ J_φ.
    pub magnetic: Cx<R>,
}

/// The projections of one shell so far.
pub(super) struct Projections<R> {
    orders: usize,
    zero: R,
    legendre: Vec<Legendre<R>>,
    /// For each order, for each of its harmonics.
    sums: Vec<Projection<R>>,
}

/// Where the harmonics of `order` lie among those of all orders.
#[inline(always)]
fn harmonics_of(order: usize) -> Range<usize> {
    Harmonic::count_up_to(order - 1)..Harmonic::count_up_to(order)
}

impl<R: Real> Projection<R> {
    #[inline(always)]
    fn zero(model: R) -> Self {
        let zero = Cx::zero(model);
        Self {
            radial: zero,
            tangential: zero,
            magnetic: zero,
        }
    }
}

impl<R: Real> Projections<R> {
    #[inline(always)]
    pub fn new(orders: usize, zero: R) -> Self {
        Self {
            orders,
            zero,
            legendre: vec![
                Legendre {
                    p: zero,
                    tau: zero,
                    pi: zero
                };
                LegendreTable::slots(orders)
            ],
            sums: vec![Projection::zero(zero); Harmonic::count_up_to(orders)],
        }
    }

    #[inline(always)]
    pub fn of_order(&self, order: usize) -> &[Projection<R>] {
        &self.sums[harmonics_of(order)]
    }

    #[inline(always)]
    pub fn clear_order(&mut self, order: usize) {
        self.sums[harmonics_of(order)].fill(Projection::zero(self.zero));
    }

    /// In place of any rings: order 1 from Σ w J, Σ w r̂ × J and Σ w (r̂·J) r̂. Its harmonics are
    /// the components of r̂, so that spares a second sum over the same products.
    #[inline(always)]
    pub fn set_dipoles(
        &mut self,
        plain: CartesianVector<R>,
        crossed: CartesianVector<R>,
        outward: CartesianVector<R>,
    ) {
        let size = (0.75 / PI).sqrt();
        // With the Condon-Shortley sign.
        let harmonics = [
            (Harmonic::Cosine(1), -size),
            (Harmonic::Sine(1), -size),
            (Harmonic::Constant, size),
        ];
        for (axis, (harmonic, factor)) in harmonics.into_iter().enumerate() {
            let factor = self.zero.splat(factor);
            *self.sum_mut(1, harmonic) = Projection {
                radial: outward[axis].scale(factor),
                tangential: (plain[axis] - outward[axis]).scale(factor),
                magnetic: crossed[axis].scale(-factor),
            };
        }
    }

    /// Moves to a circle of latitude, and adds the `mean` of its weighted currents. Each m has to
    /// follow.
    #[inline(always)]
    pub fn start_ring(&mut self, polar: Angle<R>, mean: SphericalVector<R>) {
        LEGENDRE.fill(polar.cosine, polar.sine, self.orders, &mut self.legendre);
        self.add_constant(mean);
    }

    #[inline(always)]
    fn sum_mut(&mut self, order: usize, harmonic: Harmonic) -> &mut Projection<R> {
        &mut self.sums[harmonics_of(order).start + harmonic.index()]
    }

    /// m = 0, where π vanishes.
    #[inline(always)]
    fn add_constant(&mut self, mean: SphericalVector<R>) {
        for l in 1..=self.orders {
            let Legendre { p, tau, .. } = self.legendre[LegendreTable::slot(l, 0)];
            let sum = self.sum_mut(l, Harmonic::Constant);
            sum.radial = sum.radial.add_scaled(mean.r, p);
            sum.tangential = sum.tangential.add_scaled(mean.theta, tau);
            sum.magnetic = sum.magnetic.add_scaled(mean.phi, tau);
        }
    }

    /// The factor i of the π terms in theory (13) swaps the sums of cos mφ J and of sin mφ J.
    #[inline(always)]
    pub fn add_harmonic(&mut self, m: usize, cosine: SphericalVector<R>, sine: SphericalVector<R>) {
        for l in m..=self.orders {
            // With √2, so that the change to exp(±imφ) keeps norms.
            let functions = self.legendre[LegendreTable::slot(l, m)];
            let p = functions.p * SQRT_2;
            let tau = functions.tau * SQRT_2;
            let pi = functions.pi * SQRT_2;

            let sum = self.sum_mut(l, Harmonic::Cosine(m));
            sum.radial = sum.radial.add_scaled(cosine.r, p);
            sum.tangential = sum
                .tangential
                .add_scaled(cosine.theta, tau)
                .add_scaled(sine.phi, -pi);
            sum.magnetic = sum
                .magnetic
                .add_scaled(cosine.phi, tau)
                .add_scaled(sine.theta, pi);

            let sum = self.sum_mut(l, Harmonic::Sine(m));
            sum.radial = sum.radial.add_scaled(sine.r, p);
            sum.tangential = sum
                .tangential
                .add_scaled(sine.theta, tau)
                .add_scaled(cosine.phi, pi);
            sum.magnetic = sum
                .magnetic
                .add_scaled(sine.phi, tau)
                .add_scaled(cosine.theta, -pi);
        }
    }
}
