//! The two numbers that a partial wave carries across an interface, and their change of basis.

use num_complex::Complex64;

use super::Medium;
use crate::case::Kind;
use crate::lanes::Real;
use crate::special::{Pair, Scaled};

/// A wave at one radius, times 2^`exponent`; theory (5). Both parts are continuous.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    /// The radial function: G for the electric wave, F for the magnetic.
    pub value: Complex64,
    /// G'/ε for the electric wave. For the magnetic (l+1)F/x - F', not F' itself, whose leading
    /// part is the same in every medium and would cancel in a small sphere.
    pub slope: Complex64,
    pub exponent: f64,
}

/// One partial wave at one radius in one medium.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub kind: Kind,
    /// (l+1)/x.
    pub centrifugal: f64,
    pub medium: &'a Medium,
}

impl Place<'_> {
    /// (l+1)f/x - f' of a state: n times the same combination of ψ and η, one order up.
    #[inline(always)]
    pub fn raised(self, value: Complex64, slope: Complex64) -> Complex64 {
        match self.kind {
            Kind::Electric => value * self.centrifugal - self.medium.permittivity * slope,
            Kind::Magnetic => slope,
        }
    }

    /// The state of a combination of ψ and η that is `value` at order l and `next` at l + 1.
    #[inline(always)]
    pub fn state(self, value: Complex64, next: Complex64, exponent: f64) -> State {
        let raised = self.medium.index * next;
        let slope = match self.kind {
            Kind::Electric => (value * self.centrifugal - raised) * self.medium.inverse_permittivity,
            Kind::Magnetic => raised,
        };
        State { value, slope, exponent }
    }

    /// A and B of f = Aψ + Bη, from the Wronskians; theory (6).
    #[inline(always)]
    pub fn amplitudes(self, state: &State, psi: &Pair<f64>, eta: &Pair<f64>) -> [Scaled; 2] {
        let next = self.raised(state.value, state.slope) * self.medium.inverse_index;
        let cross = |pair: &Pair<f64>| state.value * Complex64::from(pair.next) - next * Complex64::from(pair.value);
        [
            Scaled::new(cross(eta), state.exponent + eta.exponent),
            Scaled::new(-cross(psi), state.exponent + psi.exponent),
        ]
    }

    /// The state of Aψ + Bη.
    #[inline(always)]
    pub fn combine(self, [regular, singular]: [Scaled; 2], psi: &Pair<f64>, eta: &Pair<f64>) -> State {
        let exponent = (regular.exponent + psi.exponent).larger(singular.exponent + eta.exponent);
        let (a, b) = (regular.under(exponent - psi.exponent), singular.under(exponent - eta.exponent));
        let value = a * Complex64::from(psi.value) + b * Complex64::from(eta.value);
        let next = a * Complex64::from(psi.next) + b * Complex64::from(eta.next);
        self.state(value, next, exponent).normalised()
    }
}

impl State {
    /// The same state with mantissas near 1.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        let shift = (self.value.l1_norm() + self.slope.l1_norm()).binary_exponent();
        let factor = (-shift).power_of_two();
        Self { value: self.value * factor, slope: self.slope * factor, exponent: self.exponent + shift }
    }
}

/// The power that flows inward through a sphere, for a `value` and a `slope` on it; theory (8).
#[inline(always)]
pub(super) fn inward_flux(kind: Kind, value: Complex64, slope: Complex64) -> f64 {
    let flux = slope.im * value.re - slope.re * value.im;
    if kind == Kind::Electric { -flux } else { flux }
}
