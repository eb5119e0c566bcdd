//! Reads a sphere's amplitudes, and the incident polarisation, off simulated multipoles.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use crate::analysis::verify::{Excitation, moment_as_coefficients};
use crate::analytic::closed_form::ClosedForms;
use crate::analytic::spectrum::partial_efficiency;
use crate::base::error::Result;
use crate::math::cubature::norm;
use crate::model::case::{CoefficientName, Direction, Kind, limits};
use crate::model::incident::{IncidentLight, VectorHarmonics};
use crate::model::tensors::Dipole;
use crate::numeric::multipole::Multipoles;

/// A mesh cannot follow a multipole that the light excites with less than this share of the strength of the others.
const HARDLY_EXCITED: f64 = 0.1;

/// One multipole of the simulation: for a sphere, `transverse` is its coefficient times the
/// polarisation, and `rest` is 0.
#[derive(Clone, Copy)]
pub(super) struct Response {
    pub name: CoefficientName,
    pub analytic: Complex64,
    pub transverse: Vector2<Complex64>,
    pub rest: f64,
    /// How strongly the light excites it; 1 for a plane wave.
    pub strength: f64,
    /// If the light hardly excites it: the strength of the others, on which it is then judged.
    pub other_strength: Option<f64>,
}

/// What the options say of a plane wave.
#[derive(Clone, Copy)]
pub(super) struct StatedWave {
    pub direction: Direction,
    /// E/E0 at the sphere's centre, if that is known.
    pub field: Option<Vector3<Complex64>>,
    /// Of the amplitude E0. The `field` has it already.
    pub phase: f64,
}

impl StatedWave {
    pub const NONE: Self = Self {
        direction: Direction::Z,
        field: None,
        phase: 0.0,
    };
}

/// The greatest strength of `light` up to `order`. If it has none there, that of the first order beyond.
fn greatest_strength(light: &IncidentLight, order: usize) -> Result<f64> {
    let mut greatest: f64 = 0.0;
    for other in 1..=light.series.orders.len().min(limits::ORDERS) {
        if other > order && greatest > light.rounding_at_centre() {
            break;
        }
        for kind in Kind::BOTH {
            greatest = greatest.max(FRAC_1_SQRT_2 * norm(light.of_order(kind, other)?.into_iter()));
        }
    }
    Ok(greatest)
}

impl Response {
    /// The same multipole of the simulation, read along that of another `light`.
    pub fn under(self, light: &IncidentLight, multipoles: &Multipoles) -> Result<Self> {
        let excitation = Excitation::of(light, multipoles, self.name)?
            .expect("the response was read from these multipoles");
        let greatest = greatest_strength(light, self.name.order)?;
        Ok(Self {
            name: self.name,
            analytic: self.analytic * excitation.strength,
            transverse: Vector2::new(excitation.amplitude, Complex64::ZERO),
            rest: excitation.stray,
            strength: excitation.strength,
            other_strength: (excitation.strength < HARDLY_EXCITED * greatest).then_some(greatest),
        })
    }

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
            strength: 1.0,
            other_strength: None,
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
                strength: 1.0,
                other_strength: None,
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
