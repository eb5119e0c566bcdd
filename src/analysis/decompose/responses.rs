//! Reads a sphere's amplitudes, and the incident polarisation, off simulated multipoles.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use crate::analysis::verify::moment_as_coefficients;
use crate::analytic::closed_form::ClosedForms;
use crate::analytic::spectrum::partial_efficiency;
use crate::math::cubature::norm;
use crate::model::case::{CoefficientName, Direction, Kind};
use crate::model::incident::VectorHarmonics;
use crate::model::tensors::Dipole;
use crate::numeric::multipole::Multipoles;

/// One multipole of the simulation: for a sphere, `transverse` is its coefficient times the
/// polarisation, and `rest` is 0.
#[derive(Clone, Copy)]
pub(super) struct Response {
    pub name: CoefficientName,
    pub analytic: Complex64,
    pub transverse: Vector2<Complex64>,
    pub rest: f64,
}

impl Response {
    /// σ / π b² of the sphere's multipole or of the simulation's, whichever is stronger.
    pub fn efficiency(&self, size_parameter: f64) -> f64 {
        let simulated = self.transverse.norm().hypot(self.rest);
        partial_efficiency(
            self.name.order,
            self.analytic.norm().max(simulated).into(),
            size_parameter,
        )
    }

    /// That of a simulation with `factor` times the field.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            transverse: self.transverse.scale(factor),
            rest: factor * self.rest,
            ..self
        }
    }

    /// That of a Cartesian dipole if J were conjugated: P and Te then are too with a change of
    /// sign, and M and Tm without.
    pub fn conjugated(self) -> Self {
        let transverse = match self.name.kind {
            Kind::Electric => self.transverse.conjugate(),
            Kind::Magnetic => -self.transverse.conjugate(),
        };
        Self { transverse, ..self }
    }
}

/// a1c, a1t, b1c and b1t, from the Cartesian moments; none for a surface.
pub(super) fn dipole_responses(
    forms: &ClosedForms,
    multipoles: &Multipoles,
    direction: Direction,
) -> Vec<Response> {
    if !multipoles.has_moments() {
        return Vec::new();
    }
    let [theta, phi] = direction.transverse_axes();
    let response = |dipole: Dipole| {
        let kind = dipole.kind();
        let moment = Vector3::from(moment_as_coefficients(multipoles, dipole));
        let transverse = match kind {
            Kind::Electric => Vector2::new(theta.dot(&moment), phi.dot(&moment)),
            // The incident H is û × E.
            Kind::Magnetic => Vector2::new(phi.dot(&moment), -theta.dot(&moment)),
        };
        Response {
            name: CoefficientName::term(kind, 1, dipole.term()),
            analytic: forms.family(kind)[0].terms[dipole.term()],
            transverse,
            rest: direction.unit().map(Complex64::from).dot(&moment).norm(),
        }
    };
    [Dipole::P, Dipole::Te, Dipole::M, Dipole::Tm]
        .map(response)
        .into()
}

/// a1, b1, a2, …; nothing if one is missing.
pub(super) fn exact_responses(
    forms: &ClosedForms,
    multipoles: &Multipoles,
    direction: Direction,
) -> Option<Vec<Response>> {
    let orders = forms.electric.len();
    let all_harmonics = VectorHarmonics::new(direction, orders);
    let mut responses = Vec::new();
    for order in 1..=orders {
        for kind in Kind::BOTH {
            let name = CoefficientName::exact(kind, order);
            let coefficients = &multipoles.family(kind).get(order - 1)?.exact;
            let harmonics = all_harmonics.of_order(kind, order);
            if coefficients.len() != harmonics.len() {
                return None;
            }
            // By theory (19), a sphere's coefficients are the conjugated harmonics along its field.
            let pairs = harmonics.iter().zip(coefficients);
            let mut transverse = Vector2::zeros();
            for (harmonic, coefficient) in pairs.clone() {
                transverse += harmonic * (0.5 * coefficient);
            }
            let others =
                pairs.map(|(harmonic, coefficient)| coefficient - harmonic.dotc(&transverse));
            responses.push(Response {
                name,
                analytic: forms.named(name)?,
                transverse,
                rest: FRAC_1_SQRT_2 * norm(others),
            });
        }
    }
    Some(responses)
}

/// The unit polarisation that fits some responses best in least squares.
pub(super) struct Fit {
    pub polarisation: Vector2<Complex64>,
    /// The norm of what it leaves.
    pub misfit: f64,
}

impl Fit {
    pub fn of(responses: &[Response]) -> Self {
        let mut sum = Vector2::zeros();
        for response in responses {
            sum += response.transverse * response.analytic.conj();
        }
        let polarisation = sum.try_normalize(0.0).unwrap_or(Vector2::x());
        Self::with(polarisation, responses)
    }

    /// With a polarisation that is known.
    pub fn with(polarisation: Vector2<Complex64>, responses: &[Response]) -> Self {
        let mut residuals: Vec<Complex64> = Vec::new();
        for response in responses {
            residuals.extend(&(response.transverse - polarisation * response.analytic));
        }
        Self {
            polarisation,
            misfit: norm(residuals.into_iter()),
        }
    }
}
