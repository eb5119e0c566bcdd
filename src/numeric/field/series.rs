//! Sums the Mie series for E and H at one point in each lane; theory (3).

use num_complex::Complex64;

use crate::math::lanes::{Cx, Real};
use crate::math::special::{MieAngles, PiTau};
use crate::math::spherical::{Angle, CartesianVector, SphericalVector};
use crate::model::mie::{Medium, RadialFunctions};

/// E over E0 and H over H0.
pub(super) struct SummedFields<R> {
    pub e: CartesianVector<R>,
    pub h: CartesianVector<R>,
}

/// The sums over l for one radial function f, G or F, with w = (2l+1) / (l(l+1)).
#[derive(Clone, Copy)]
struct AngularSums<R> {
    /// Σ (2l+1) π f.
    radial: Cx<R>,
    /// Σ w π f.
    pi: Cx<R>,
    /// Σ w τ f.
    tau: Cx<R>,
    /// Σ w π f'.
    pi_derivative: Cx<R>,
    /// Σ w τ f'.
    tau_derivative: Cx<R>,
}

impl<R: Real> AngularSums<R> {
    #[inline(always)]
    fn zero(model: R) -> Self {
        let zero = Cx::zero(model);
        Self {
            radial: zero,
            pi: zero,
            tau: zero,
            pi_derivative: zero,
            tau_derivative: zero,
        }
    }

    /// Adds one order, given (2l+1) π, and w π and w τ.
    #[inline(always)]
    fn add(&mut self, value: Cx<R>, derivative: Cx<R>, radial: R, weighted: &PiTau<R>) {
        self.radial = self.radial.add_scaled(value, radial);
        self.pi = self.pi.add_scaled(value, weighted.pi);
        self.tau = self.tau.add_scaled(value, weighted.tau);
        self.pi_derivative = self.pi_derivative.add_scaled(derivative, weighted.pi);
        self.tau_derivative = self.tau_derivative.add_scaled(derivative, weighted.tau);
    }
}

#[inline(always)]
pub(super) fn sum_series<R: Real>(
    radial: &RadialFunctions<R>,
    medium: &Medium,
    x: R,
    polar: Angle<R>,
    azimuth: Angle<R>,
) -> SummedFields<R> {
    let mut g = AngularSums::zero(x);
    let mut f = AngularSums::zero(x);
    let mut angles = MieAngles::new(polar.cosine);
    let mut l = 0.0;
    for order in radial.orders() {
        l += 1.0;
        let waves = radial.order(order);
        let PiTau { pi, tau } = angles.advance();
        let weight = (2.0 * l + 1.0) / (l * (l + 1.0));
        let radial_pi = pi * (2.0 * l + 1.0);
        let weighted = PiTau {
            pi: pi * weight,
            tau: tau * weight,
        };
        g.add(
            waves.electric.value,
            waves.electric.derivative,
            radial_pi,
            &weighted,
        );
        f.add(
            waves.magnetic.value,
            waves.magnetic.derivative,
            radial_pi,
            &weighted,
        );
    }

    let over_x = x.recip();
    let sin_theta_over_x = polar.sine * over_x;
    let cos_phi_over_x = azimuth.cosine * over_x;
    let sin_phi_over_x = azimuth.sine * over_x;
    let minus_i_over_eps = Cx::splat(x, -Complex64::I * medium.inverse_permittivity);
    let e = SphericalVector {
        r: (g.radial * minus_i_over_eps).scale(sin_theta_over_x * cos_phi_over_x),
        theta: f
            .pi
            .add_product(g.tau_derivative, minus_i_over_eps)
            .scale(cos_phi_over_x),
        phi: f
            .tau
            .add_product(g.pi_derivative, minus_i_over_eps)
            .scale(-sin_phi_over_x),
    };
    let h = SphericalVector {
        r: f.radial.mul_i().scale(-sin_theta_over_x * sin_phi_over_x),
        theta: (g.pi - f.tau_derivative.mul_i()).scale(sin_phi_over_x),
        phi: (g.tau - f.pi_derivative.mul_i()).scale(cos_phi_over_x),
    };
    SummedFields {
        e: e.to_cartesian(polar, azimuth),
        h: h.to_cartesian(polar, azimuth),
    }
}
