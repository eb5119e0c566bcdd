//! Compares closed forms with integrated multipoles, amplitude by amplitude.

use super::amplitudes::Measurement;
use super::check::{Check, Expectation};
use super::excitation::Excitation;
use crate::analytic::closed_form::ClosedForms;
use crate::base::error::{Result, refuse};
use crate::math::cubature::Tolerance;
use crate::model::case::{CoefficientName, Expansion, Kind};
use crate::model::mie::Solution;
use crate::numeric::multipole::Integration;

/// The Cartesian and the toroidal term, whose checks come before the exact coefficient's.
const LEADING_TERMS: usize = 2;

/// The first checks of every verification, in their order.
pub(crate) const DIPOLE_CHECKS: [CoefficientName; 6] = [
    CoefficientName::term(Kind::Electric, 1, 0),
    CoefficientName::term(Kind::Electric, 1, 1),
    CoefficientName::term(Kind::Magnetic, 1, 0),
    CoefficientName::term(Kind::Magnetic, 1, 1),
    CoefficientName::exact(Kind::Electric, 1),
    CoefficientName::exact(Kind::Magnetic, 1),
];

/// Judges closed forms against integrated multipoles, either of which may be your own.
///
/// `solution` supplies only its light, and the rounding floor of the analytic side. The checks are a1c, a1t, b1c,
/// b1t, a1 and b1, then every further order and term of `closed_forms`. Your own values go in
/// through [`ClosedForms::new`], or through [`Multipoles::new`](crate::Multipoles::new) and
/// [`Integration::new`].
///
/// ```
/// use anapole::{ClosedForms, Complex64, Expansion, Series, Solution, Sphere};
/// use anapole::{Tolerance, Verdict, compare};
///
/// // A small sphere, with k b = 0.001 and ε = 4.
/// let sphere = Sphere::new(["0.1:2".parse()?], 1.0)?;
/// let solution = Solution::new(&sphere, 100.0 * std::f64::consts::TAU)?;
/// let tolerance = Tolerance::relative(1e-5)?;
/// let quadrature = solution.multipoles(Expansion::default(), tolerance)?;
///
/// // Rayleigh's limit, with a slip in the toroidal term of b1: its factor is 1/14.
/// let a1 = Complex64::new(0.0, -1e-9 / 3.0);
/// let b1 = Complex64::new(0.0, -1e-15 / 15.0);
/// let own = ClosedForms::new(
///     vec![Series::new(a1, vec![a1, -a1 * 1e-6 / 10.0])],
///     vec![Series::new(b1, vec![b1, -b1 * 1e-6 / 10.0])],
/// )?;
/// for check in compare(&solution, &own, &quadrature, tolerance)? {
///     assert_eq!(check.verdict == Verdict::Disagree, check.name == "b1t");
/// }
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if the two sides do not list the same orders and terms. A disagreement is a verdict, and
/// no error.
pub fn compare(
    solution: &Solution,
    closed_forms: &ClosedForms,
    integration: &Integration,
    tolerance: Tolerance,
) -> Result<Vec<Check>> {
    let orders = closed_forms.electric.len();
    let terms = closed_forms
        .electric
        .first()
        .map_or(0, |series| series.terms.len());
    let expansion = Expansion::new(orders, terms)?;
    let rounding = solution.closed_form_rounding(expansion)?;

    let names = check_names(expansion);
    let mut checks = Vec::with_capacity(names.len());
    for name in names {
        let analytic = closed_forms.named(name);
        let rounding = rounding[name.order - 1][name.kind].part(name.term);
        let (Some(value), Some(&rounding), Some(mut measured)) =
            (analytic, rounding, Measurement::of(integration, name))
        else {
            refuse!("{name} is missing on one side; use the same expansion for both");
        };
        let mut expected = Expectation {
            name,
            value,
            rounding,
        };
        if let Some(light) = &solution.light {
            let Some(excitation) = Excitation::of(light, &integration.multipoles, name)? else {
                refuse!("{name} is incomplete; give every m");
            };
            measured.amplitude = excitation.amplitude;
            measured.stray = excitation.stray;
            expected = expected.under(light, excitation.strength);
        }
        checks.push(Check::judge(
            expected,
            measured,
            tolerance.rtol(),
            integration.converged,
        ));
    }
    Ok(checks)
}

/// Every coefficient and term, in the order of the checks.
fn check_names(expansion: Expansion) -> Vec<CoefficientName> {
    let terms = expansion.terms();
    let mut names = Vec::with_capacity(2 * expansion.orders() * (terms + 1));
    for order in 1..=expansion.orders() {
        for kind in Kind::BOTH {
            names.extend(
                (0..terms.min(LEADING_TERMS)).map(|term| CoefficientName::term(kind, order, term)),
            );
        }
        names.extend(Kind::BOTH.map(|kind| CoefficientName::exact(kind, order)));
        for kind in Kind::BOTH {
            names.extend(
                (LEADING_TERMS..terms).map(|term| CoefficientName::term(kind, order, term)),
            );
        }
    }
    names
}
