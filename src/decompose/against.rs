//! A simulated sphere beside its closed forms.

use nalgebra::Vector2;
use num_complex::Complex64;
use serde::Serialize;

use crate::case::{CoefficientName, Expansion, Kind, Sphere};
use crate::cubature::norm;
use crate::error::{Result, brief, refuse};
use crate::import::Context;
use crate::mie::{Depth, Solution};
use crate::multipole::Multipoles;
use crate::spectrum::partial_efficiency;
use crate::verify::{Verdict, dipole_amplitudes};

/// A higher order is judged if it has this share of the scattering. Weaker ones drown in what a
/// mesh leaks from the stronger.
const JUDGED_SHARE: f64 = 0.01;

/// A sphere to compare a simulation with, lit along +z.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Reference {
    #[serde(flatten)]
    sphere: Sphere,
    rtol: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    wavelength_nm: Option<f64>,
}

/// A simulation against the closed forms at one wavelength.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The worst verdict of the checks.
    pub verdict: Verdict,
    /// The x and y parts of the incident field that fit best. The vector has length 1: its
    /// direction and its phase are fitted, its amplitude is not.
    pub polarisation: [Complex64; 2],
    /// a1c, a1t, b1c, b1t, a1 and b1, then the exact coefficients of the higher orders.
    pub checks: Vec<SampledCheck>,
    pub(super) fits_conjugate: bool,
}

/// One amplitude of a simulation beside its closed form.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SampledCheck {
    /// `a1c`, `b1t`, `a2`, …
    #[serde(skip)]
    pub name: String,
    /// The closed form.
    pub analytic: Complex64,
    /// The simulation's amplitude along the fitted polarisation.
    pub numeric: Complex64,
    /// The norm of its other components, which a sphere does not have.
    pub stray: f64,
    /// rtol |analytic|.
    pub tolerance: f64,
    /// The norm of the whole difference, stray components included, over |analytic|.
    pub relative_difference: f64,
    /// Nothing for a higher order with less than 1% of the scattering.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
}

impl AsRef<str> for SampledCheck {
    fn as_ref(&self) -> &str {
        &self.name
    }
}

/// One multipole of the simulation: for a sphere, `transverse` is its coefficient times the
/// polarisation, and `rest` is 0.
struct Response {
    name: CoefficientName,
    analytic: Complex64,
    transverse: Vector2<Complex64>,
    rest: f64,
}

impl Reference {
    /// A sphere, and the relative tolerance on each complex amplitude, above 0 and up to 0.5.
    pub fn new(sphere: Sphere, rtol: f64) -> Result<Self> {
        if !(rtol > 0.0 && rtol <= 0.5) {
            refuse!("the relative tolerance is {}; give a value above 0 and up to 0.5", brief(rtol));
        }
        Ok(Self { sphere, rtol, wavelength_nm: None })
    }

    /// The same, with a wavelength for a file that has none.
    pub fn with_wavelength_nm(self, wavelength_nm: f64) -> Self {
        Self { wavelength_nm: Some(wavelength_nm), ..self }
    }

    /// The sphere.
    pub fn sphere(&self) -> &Sphere {
        &self.sphere
    }

    /// The relative tolerance.
    pub fn rtol(&self) -> f64 {
        self.rtol
    }

    pub(super) fn context(&self) -> Context<'_> {
        Context { sphere: Some(&self.sphere), wavelength_nm: self.wavelength_nm }
    }

    /// Compares multipoles about the sphere's centre with the closed forms; theory (19).
    pub fn compare(&self, multipoles: &Multipoles) -> Result<Comparison> {
        let orders = multipoles.electric.len();
        let expansion = Expansion::new(orders, 2)?;
        if (multipoles.wave.host() / self.sphere.host() - 1.0).abs() > 1e-4 {
            refuse!(
                "the multipoles are in a host of {}, the sphere in {}; use the same",
                multipoles.wave.host(),
                self.sphere.host()
            );
        }
        let solution = Solution::to_depth(&self.sphere, multipoles.wave.wavelength_nm(), Depth::FarField(orders))?;
        let Some(responses) = responses(&solution, expansion, multipoles) else {
            refuse!("the multipoles are incomplete; give every m of every order, electric and magnetic");
        };
        let (polarisation, misfit) = fit(&responses, |_, value| value);
        // Conjugating J conjugates P and Te with a change of sign, and M and Tm without.
        let dipoles = &responses[..4];
        let conjugate_misfit =
            fit(dipoles, |name, value| if name.kind == Kind::Electric { value.conj() } else { -value.conj() }).1;
        let q_sca = solution.efficiencies().q_sca;
        let check = |response: &Response| {
            let Response { name, analytic, transverse, rest } = *response;
            let numeric = polarisation.dotc(&transverse);
            let stray = (transverse - polarisation * numeric).norm().hypot(rest);
            let (difference, tolerance) = ((numeric - analytic).norm().hypot(stray), self.rtol * analytic.norm());
            let share = partial_efficiency(
                name.order,
                analytic.norm().max(transverse.norm().hypot(rest)).into(),
                solution.size_parameter(),
            ) / q_sca;
            let verdict = (name.order == 1 || share >= JUDGED_SHARE).then_some(if difference <= tolerance {
                Verdict::Agree
            } else {
                Verdict::Disagree
            });
            SampledCheck {
                name: name.to_string(),
                analytic,
                numeric,
                stray,
                tolerance,
                relative_difference: (difference / analytic.norm()).min(f64::MAX),
                verdict,
            }
        };
        let checks: Vec<SampledCheck> = responses.iter().map(check).collect();
        let verdict = checks.iter().filter_map(|check| check.verdict).max().unwrap_or(Verdict::Inconclusive);
        let fits_conjugate =
            verdict == Verdict::Disagree && conjugate_misfit < 0.25 * misfit.min(fit(dipoles, |_, value| value).1);
        Ok(Comparison { verdict, polarisation: polarisation.into(), checks, fits_conjugate })
    }
}

fn responses(solution: &Solution, expansion: Expansion, multipoles: &Multipoles) -> Option<Vec<Response>> {
    let (forms, factors, moments) =
        (solution.closed_forms(expansion), dipole_amplitudes(&multipoles.wave), multipoles.moments.into_array());
    let mut responses = Vec::new();
    for (kind, term) in Kind::BOTH.into_iter().flat_map(|kind| [(kind, 0), (kind, 1)]) {
        let which = 2 * term + kind as usize;
        let [x, y, z] = moments[which].map(|component| component * factors[which]);
        // The incident H is ẑ × E.
        let transverse = if kind == Kind::Electric { Vector2::new(x, y) } else { Vector2::new(y, -x) };
        let name = CoefficientName { kind, order: 1, term: Some(term) };
        responses.push(Response { name, analytic: forms.family(kind)[0].terms[term], transverse, rest: z.norm() });
    }
    for (order, kind) in (1..=expansion.orders()).flat_map(|order| Kind::BOTH.map(|kind| (order, kind))) {
        let (up, down, rest) = multipoles
            .family(kind)
            .get(order - 1)
            .and_then(|series| crate::verify::split_harmonics(&series.exact, kind))?;
        let transverse = Vector2::new(up + down, Complex64::I * (up - down)).scale(0.5);
        responses.push(Response {
            name: CoefficientName { kind, order, term: None },
            analytic: forms.family(kind)[order - 1].exact,
            transverse,
            rest,
        });
    }
    Some(responses)
}

/// The unit polarisation that fits best in least squares, and the norm of what it leaves.
fn fit(
    responses: &[Response],
    transform: impl Fn(CoefficientName, Complex64) -> Complex64,
) -> (Vector2<Complex64>, f64) {
    let measured = |response: &Response| response.transverse.map(|value| transform(response.name, value));
    let sum: Vector2<Complex64> = responses.iter().map(|response| measured(response) * response.analytic.conj()).sum();
    let polarisation = sum.try_normalize(0.0).unwrap_or(Vector2::x());
    (
        polarisation,
        norm(
            responses
                .iter()
                .flat_map(|response| <[Complex64; 2]>::from(measured(response) - polarisation * response.analytic)),
        ),
    )
}
