//! Reads a sphere's Mie coefficients off integrated multipoles; theory (14) and the conventions.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use crate::math::cubature::{ErrorEstimate, norm};
use crate::model::case::{CoefficientName, Kind, Vector};
use crate::model::tensors::Dipole;
use crate::numeric::multipole::{Integration, Multipoles};

/// A Cartesian moment on the scale of its Mie coefficient.
pub(crate) fn moment_as_coefficients(multipoles: &Multipoles, dipole: Dipole) -> Vector {
    let factor = dipole.coefficient_factor(&multipoles.wave);
    multipoles
        .moments
        .get(dipole)
        .map(|component| component * factor)
}

/// What the coefficients of one order say of a sphere, which has a_E(l, ±1) = ∓a_l and
/// a_M(l, ±1) = -b_l.
struct ImpliedCoefficients {
    /// The Mie coefficient that m = 1 implies.
    pub plus: Complex64,
    /// The one that m = -1 implies.
    pub minus: Complex64,
    /// The norm of every other m, on the same scale.
    pub rest: f64,
}

impl ImpliedCoefficients {
    /// From m = -l to l; nothing if m = ±1 are not among them.
    pub fn of(coefficients: &[Complex64], kind: Kind) -> Option<Self> {
        let l = coefficients.len() / 2;
        let at_plus_one = *coefficients.get(l + 1)?;
        let at_minus_one = *coefficients.get(l.checked_sub(1)?)?;
        let others = coefficients
            .iter()
            .enumerate()
            .filter(|(index, _)| index.abs_diff(l) != 1);
        Some(Self {
            plus: -at_plus_one,
            minus: match kind {
                Kind::Electric => at_minus_one,
                Kind::Magnetic => -at_minus_one,
            },
            rest: FRAC_1_SQRT_2 * norm(others.map(|(_, value)| *value)),
        })
    }
}

/// What the numerical route says of one amplitude.
pub(super) struct Measurement {
    pub amplitude: Complex64,
    /// The norm of what a sphere's symmetry forbids.
    pub stray: f64,
    pub error: ErrorEstimate,
}

impl Measurement {
    /// Nothing if the integration does not reach that far.
    pub fn of(integration: &Integration, name: CoefficientName) -> Option<Self> {
        let CoefficientName { kind, order, term } = name;
        if let Some(dipole) = Dipole::of_name(name) {
            return Some(Self::of_moment(integration, dipole));
        }
        let coefficients = integration
            .multipoles
            .family(kind)
            .get(order - 1)?
            .part(term)?;
        let error = integration.errors(kind).get(order - 1)?.part(term)?;
        let ImpliedCoefficients { plus, minus, rest } =
            ImpliedCoefficients::of(coefficients, kind)?;
        Some(Self {
            amplitude: 0.5 * (plus + minus),
            // Any imbalance between m = 1 and m = -1 is stray too.
            stray: rest.hypot(0.5 * (plus - minus).norm()),
            error: error.scaled(FRAC_1_SQRT_2),
        })
    }

    /// An electric moment lies along the incident E, and a magnetic one along the incident H.
    fn of_moment(integration: &Integration, dipole: Dipole) -> Self {
        let [x, y, z] = moment_as_coefficients(&integration.multipoles, dipole);
        let [along, across] = match dipole.kind() {
            Kind::Electric => [x, y],
            Kind::Magnetic => [y, x],
        };
        let factor = dipole.coefficient_factor(&integration.multipoles.wave);
        Self {
            amplitude: along,
            stray: norm([across, z].into_iter()),
            error: integration
                .moment_errors
                .get(dipole)
                .scaled(factor.l1_norm()),
        }
    }
}
