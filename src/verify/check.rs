//! Compares closed forms with integrated multipoles, amplitude by amplitude.

use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::fmt;

use num_complex::Complex64;
use serde::{Serialize, Serializer};

use crate::case::{CoefficientName, Expansion, Kind, Wave};
use crate::closed_form::{ClosedForms, Rounding};
use crate::cubature::{ErrorEstimate, Tolerance, norm};
use crate::error::{Result, refuse};
use crate::mie::Solution;
use crate::multipole::Integration;

/// Amplitudes below this have passed through numbers too small for `f64`.
const UNDERFLOW: f64 = 1e-250;

/// The outcome of a check. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The integration converged, and the two values are within the tolerance.
    #[default]
    Agree,
    /// The integration is not accurate enough to tell.
    Inconclusive,
    /// The values differ by more than the tolerance.
    Disagree,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["agree", "inconclusive", "disagree"][*self as usize])
    }
}

/// One amplitude by both routes. Every size but `relative_difference` is absolute.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// `a1c`, `b1t`, `a2`, `b3s4`, …
    #[serde(skip)]
    pub name: String,
    /// From the closed form, or from the boundary conditions.
    pub analytic: Complex64,
    /// From the volume integral of J.
    pub numeric: Complex64,
    /// A bound on the error of `numeric`: the quadrature's, the rounding floor, and what the
    /// rounding of the sphere's sizes and indices does to both routes alike.
    pub error_estimate: f64,
    /// What rounding in the two routes can explain.
    pub rounding_floor: f64,
    /// rtol |analytic| + the rounding floor.
    pub tolerance: f64,
    /// |numeric - analytic| / |analytic|; over the tolerance instead where `analytic` is 0.
    pub relative_difference: f64,
    /// The norm of the components that a sphere's symmetry forbids. It has to meet the tolerance too.
    pub stray: f64,
    /// Whether |analytic| is within the tolerance of 0, so that agreement confirms only its smallness.
    pub below_floor: bool,
    /// The outcome.
    pub verdict: Verdict,
}

/// Writes named items as a JSON object, in their order.
pub(crate) fn as_map<T: Serialize + AsRef<str>, S: Serializer>(items: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(items.iter().map(|item| (item.as_ref(), item)))
}

impl AsRef<str> for Check {
    fn as_ref(&self) -> &str {
        &self.name
    }
}

/// What the numerical route says of one amplitude.
struct Measurement {
    amplitude: Complex64,
    stray: f64,
    error: ErrorEstimate,
}

/// What turns P, M, Te and Tm into a1c, b1c, a1t and b1t; theory (14).
pub(crate) fn dipole_amplitudes(wave: &Wave) -> [Complex64; 4] {
    let k = wave.wavenumber();
    let common = k.powi(3) / Complex64::new(0.0, 6.0 * PI * wave.amplitude());
    let (electric, magnetic) = (common / wave.permittivity(), common * wave.impedance());
    [electric, magnetic, electric * Complex64::new(0.0, k), magnetic * k]
}

/// The Mie coefficient that m = 1 implies, the one that m = -1 implies, and the norm of every
/// other m on the same scale. A sphere has a_E(l, ±1) = ∓a_l and a_M(l, ±1) = -b_l.
pub(crate) fn split_harmonics(coefficients: &[Complex64], kind: Kind) -> Option<(Complex64, Complex64, f64)> {
    let l = coefficients.len() / 2;
    let (up, down) = (*coefficients.get(l + 1)?, *coefficients.get(l.checked_sub(1)?)?);
    let others = coefficients.iter().enumerate().filter(|(index, _)| index.abs_diff(l) != 1);
    Some((-up, if kind == Kind::Electric { down } else { -down }, FRAC_1_SQRT_2 * norm(others.map(|(_, c)| *c))))
}

impl Measurement {
    /// a1c, a1t, b1c or b1t, from its Cartesian moment: along x̂ if electric, along ŷ if magnetic.
    fn of_moment(integration: &Integration, kind: Kind, term: usize) -> Self {
        let (which, axis) = (2 * term + kind as usize, kind as usize);
        let factor = dipole_amplitudes(&integration.multipoles.wave)[which];
        let vector = integration.multipoles.moments.into_array()[which].map(|component| component * factor);
        let error = integration.moment_errors.into_array()[which].scaled(factor.l1_norm());
        Self { amplitude: vector[axis], stray: norm([vector[1 - axis], vector[2]].into_iter()), error }
    }

    /// Any imbalance between m = 1 and m = -1 is stray too.
    fn of_harmonics(coefficients: &[Complex64], error: ErrorEstimate, kind: Kind) -> Option<Self> {
        let (up, down, rest) = split_harmonics(coefficients, kind)?;
        Some(Self {
            amplitude: 0.5 * (up + down),
            stray: rest.hypot(0.5 * (up - down).norm()),
            error: error.scaled(FRAC_1_SQRT_2),
        })
    }

    fn judge(
        self,
        name: String,
        analytic: Complex64,
        analytic_rounding: Rounding,
        rtol: f64,
        converged: bool,
    ) -> Check {
        let (size, difference) = (analytic.norm(), (self.amplitude - analytic).norm());
        let rounding_floor = self.error.rounding + analytic_rounding.own + UNDERFLOW;
        let tolerance = rtol * size + rounding_floor;
        let quadrature_error = self.error.total - self.error.rounding;
        let within = |bound: f64| difference <= bound && self.stray <= bound && difference.is_finite();
        let verdict = if !converged || (quadrature_error > tolerance && within(tolerance + quadrature_error)) {
            Verdict::Inconclusive
        } else if within(tolerance) {
            Verdict::Agree
        } else {
            Verdict::Disagree
        };
        Check {
            name,
            analytic,
            numeric: self.amplitude,
            error_estimate: (quadrature_error + rounding_floor + analytic_rounding.shared).min(f64::MAX),
            rounding_floor,
            tolerance,
            relative_difference: (difference / if size > 0.0 { size } else { tolerance }).min(f64::MAX),
            stray: self.stray,
            below_floor: size <= tolerance,
            verdict,
        }
    }
}

/// Judges closed forms against integrated multipoles, either of which may be your own.
///
/// `solution` supplies only the rounding floor of the analytic side. The checks are a1c, a1t, b1c,
/// b1t, a1 and b1, then every further order and term of `closed_forms`.
///
/// ```
/// use anapole::{Case, Expansion, Solution, Tolerance, Verdict, compare};
///
/// let solution = Solution::new(&Case::preset("fig3")?.sphere, 400.0)?;
/// let (expansion, tolerance) = (Expansion::default(), Tolerance::default());
/// let mut forms = solution.closed_forms(expansion);
/// forms.electric[0].terms[1] *= 1.0 + 1e-8;
/// let checks = compare(&solution, &forms, &solution.multipoles(expansion, tolerance)?, tolerance)?;
/// assert_eq!((checks[1].name.as_str(), checks[1].verdict), ("a1t", Verdict::Disagree));
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn compare(
    solution: &Solution,
    closed_forms: &ClosedForms,
    integration: &Integration,
    tolerance: Tolerance,
) -> Result<Vec<Check>> {
    let orders = closed_forms.electric.len();
    let terms = closed_forms.electric.first().map_or(0, |series| series.terms.len());
    let rounding = solution.closed_form_rounding(Expansion::new(orders, terms)?)?;
    let multipoles = &integration.multipoles;
    let harmonics =
        [(&multipoles.electric, &integration.electric_errors), (&multipoles.magnetic, &integration.magnetic_errors)];
    let check = |kind: Kind, order: usize, term: Option<usize>| -> Option<Check> {
        let measurement = match term {
            Some(term @ 0..2) if order == 1 => Measurement::of_moment(integration, kind, term),
            _ => {
                let (values, errors) = harmonics[kind as usize];
                let coefficients = values.get(order - 1)?.part(term)?;
                Measurement::of_harmonics(coefficients, *errors.get(order - 1)?.part(term)?, kind)?
            }
        };
        let analytic = *closed_forms.family(kind).get(order - 1)?.part(term)?;
        let analytic_rounding = *rounding[order - 1][kind as usize].part(term)?;
        Some(measurement.judge(
            CoefficientName { kind, order, term }.to_string(),
            analytic,
            analytic_rounding,
            tolerance.rtol(),
            integration.converged,
        ))
    };
    let mut checks = Vec::with_capacity(2 * orders * (terms + 1));
    for order in 1..=orders {
        let series = Kind::BOTH.into_iter().flat_map(|kind| (0..terms).map(move |term| (kind, Some(term))));
        let (first, further): (Vec<_>, Vec<_>) = series.partition(|(_, term)| *term < Some(2));
        for (kind, term) in first.into_iter().chain(Kind::BOTH.map(|kind| (kind, None))).chain(further) {
            let Some(check) = check(kind, order, term) else {
                refuse!(
                    "{} is missing on one side; use the same expansion for both",
                    CoefficientName { kind, order, term }
                );
            };
            checks.push(check);
        }
    }
    Ok(checks)
}
