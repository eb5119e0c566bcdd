//! The two numbers that a partial wave carries across an interface, and their change of basis.

use super::medium::Medium;
use crate::math::lanes::{Cx, Real};
use crate::math::special::{Pair, Scaled};
use crate::model::case::Kind;

/// A wave at one radius, times 2^`exponent`; theory (5). Both parts are continuous.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WaveState<R = f64> {
    /// The radial function: G for the electric wave, F for the magnetic.
    pub value: Cx<R>,
    /// D = G'/ε for the electric wave. For the magnetic F̃ = (l+1)F/x - F', not F' itself, whose
    /// leading part is the same in every medium and would cancel in a small sphere.
    pub slope: Cx<R>,
    pub exponent: R,
}

/// A and B of f = Aψ + Bη; theory (4).
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Amplitudes<R = f64> {
    pub regular: Scaled<R>,
    pub singular: Scaled<R>,
}

/// ψ and η at one argument.
#[derive(Clone, Copy)]
pub(super) struct Basis<R> {
    pub psi: Pair<R>,
    pub eta: Pair<R>,
}

/// One side of an interface, as partial waves of one kind see it.
#[derive(Clone, Copy)]
pub(super) struct Boundary<'a, R> {
    pub kind: Kind,
    /// (l+1)/x.
    pub centrifugal: R,
    pub medium: &'a Medium,
}

impl<R: Real> Boundary<'_, R> {
    /// f̃ = (l+1)f/x - f' of a state. It is n times the same combination of ψ and η, one order up.
    #[inline(always)]
    pub fn f_tilde(self, value: Cx<R>, slope: Cx<R>) -> Cx<R> {
        match self.kind {
            // The slope is G'/ε.
            Kind::Electric => value.scale(self.centrifugal) - slope * self.medium.permittivity,
            Kind::Magnetic => slope,
        }
    }

    /// The state of a function that is known at orders l and l + 1.
    #[inline(always)]
    pub fn state(self, function: Pair<R>) -> WaveState<R> {
        let Pair {
            value,
            next,
            exponent,
        } = function;
        let f_tilde = next * self.medium.index;
        let slope = match self.kind {
            Kind::Electric => {
                (value.scale(self.centrifugal) - f_tilde) * self.medium.inverse_permittivity
            }
            Kind::Magnetic => f_tilde,
        };
        WaveState {
            value,
            slope,
            exponent,
        }
        .normalised()
    }

    /// Takes a state apart into ψ and η, by their Wronskians; theory (6).
    #[inline(always)]
    pub fn amplitudes(self, state: &WaveState<R>, basis: &Basis<R>) -> Amplitudes<R> {
        let Basis { psi, eta } = basis;
        // Aψ + Bη one order up. With f itself that makes two equations for A and B, whose
        // determinant ψ_l η_{l+1} - ψ_{l+1} η_l is 1.
        let next = self.f_tilde(state.value, state.slope) * self.medium.inverse_index;
        Amplitudes {
            regular: Scaled::new(
                state.value * eta.next - next * eta.value,
                state.exponent + eta.exponent,
            ),
            singular: Scaled::new(
                next * psi.value - state.value * psi.next,
                state.exponent + psi.exponent,
            ),
        }
    }

    /// The state of Aψ + Bη.
    #[inline(always)]
    pub fn combine(self, amplitudes: Amplitudes<R>, basis: &Basis<R>) -> WaveState<R> {
        let Amplitudes { regular, singular } = amplitudes;
        let Basis { psi, eta } = basis;
        // Both products are brought under the exponent of the larger.
        let exponent = (regular.exponent + psi.exponent).max(singular.exponent + eta.exponent);
        let a = regular.under(exponent - psi.exponent);
        let b = singular.under(exponent - eta.exponent);
        self.state(Pair {
            value: (a * psi.value).add_product(b, eta.value),
            next: (a * psi.next).add_product(b, eta.next),
            exponent,
        })
    }
}

impl<R: Real> WaveState<R> {
    /// The same state with mantissas near 1.
    #[inline(always)]
    fn normalised(self) -> Self {
        // A power of two scales without rounding.
        let shift = (self.value.l1_norm() + self.slope.l1_norm()).floor_log2();
        let factor = (-shift).power_of_two();
        Self {
            value: self.value.scale(factor),
            slope: self.slope.scale(factor),
            exponent: self.exponent + shift,
        }
    }
}

/// The power that flows inward through a sphere, for a `value` and a `slope` on it; theory (8).
#[inline(always)]
pub(super) fn inward_flux<R: Real>(kind: Kind, value: Cx<R>, slope: Cx<R>) -> R {
    // Im(slope value*).
    let flux = slope.im * value.re - slope.re * value.im;
    match kind {
        Kind::Electric => -flux,
        Kind::Magnetic => flux,
    }
}
