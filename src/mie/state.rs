//! The two numbers that a partial wave carries across an interface, and their change of basis.

use super::Medium;
use crate::case::Kind;
use crate::lanes::{Cx, Real};
use crate::special::{Pair, Scaled};

/// A wave at one radius, times 2^`exponent`; theory (5). Both parts are continuous.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State<R = f64> {
    /// The radial function: G for the electric wave, F for the magnetic.
    pub value: Cx<R>,
    /// G'/ε for the electric wave. For the magnetic (l+1)F/x - F', not F' itself, whose leading
    /// part is the same in every medium and would cancel in a small sphere.
    pub slope: Cx<R>,
    pub exponent: R,
}

/// Partial waves of one kind, at one radius in one medium.
#[derive(Clone, Copy)]
pub(super) struct Place<'a, R> {
    pub kind: Kind,
    /// (l+1)/x.
    pub centrifugal: R,
    pub medium: &'a Medium,
}

impl<R: Real> Place<'_, R> {
    /// (l+1)f/x - f' of a state: n times the same combination of ψ and η, one order up.
    #[inline(always)]
    pub fn raised(self, value: Cx<R>, slope: Cx<R>) -> Cx<R> {
        match self.kind {
            Kind::Electric => value.scale(self.centrifugal) - slope.times(self.medium.permittivity),
            Kind::Magnetic => slope,
        }
    }

    /// The state of a combination of ψ and η.
    #[inline(always)]
    pub fn state(self, Pair { value, next, exponent }: Pair<R>) -> State<R> {
        let raised = next.times(self.medium.index);
        let slope = match self.kind {
            Kind::Electric => (value.scale(self.centrifugal) - raised).times(self.medium.inverse_permittivity),
            Kind::Magnetic => raised,
        };
        State { value, slope, exponent }.normalised()
    }

    /// A and B of f = Aψ + Bη, from the Wronskians; theory (6).
    #[inline(always)]
    pub fn amplitudes(self, state: &State<R>, [psi, eta]: &[Pair<R>; 2]) -> [Scaled<R>; 2] {
        let next = self.raised(state.value, state.slope).times(self.medium.inverse_index);
        [
            Scaled::new(state.value * eta.next - next * eta.value, state.exponent + eta.exponent),
            Scaled::new(next * psi.value - state.value * psi.next, state.exponent + psi.exponent),
        ]
    }

    /// The state of Aψ + Bη.
    #[inline(always)]
    pub fn combine(self, [regular, singular]: [Scaled<R>; 2], [psi, eta]: &[Pair<R>; 2]) -> State<R> {
        let exponent = (regular.exponent + psi.exponent).larger(singular.exponent + eta.exponent);
        let (a, b) = (regular.under(exponent - psi.exponent), singular.under(exponent - eta.exponent));
        self.state(Pair {
            value: (a * psi.value).plus_product(b, eta.value),
            next: (a * psi.next).plus_product(b, eta.next),
            exponent,
        })
    }
}

impl<R: Real> State<R> {
    /// The same state with mantissas near 1.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        let shift = (self.value.size() + self.slope.size()).binary_exponent();
        let factor = (-shift).power_of_two();
        Self { value: self.value.scale(factor), slope: self.slope.scale(factor), exponent: self.exponent + shift }
    }
}

/// The power that flows inward through a sphere, for a `value` and a `slope` on it; theory (8).
#[inline(always)]
pub(super) fn inward_flux<R: Real>(kind: Kind, value: Cx<R>, slope: Cx<R>) -> R {
    let flux = slope.im * value.re - slope.re * value.im;
    if kind == Kind::Electric { -flux } else { flux }
}
