//! ∫ p_s f dx for any solution f of the radial equation, from f and f̃ alone; theory (17).

use num_complex::Complex64;

use crate::math::special::{first_monomial, monomial_ratio};
use crate::model::mie::Shell;

/// An addend this far below the first cannot change the sum in `f64`.
const NEGLIGIBLE: f64 = 1e-18;

/// I_s, as `of_value` f + `of_f_tilde` f̃.
#[derive(Clone, Copy, Default)]
pub(super) struct Antiderivative {
    /// p_s at the same x.
    pub monomial: f64,
    pub of_value: Complex64,
    pub of_f_tilde: Complex64,
}

/// Fills `antiderivatives[s]` for one edge `x` of `shell`.
///
/// The antiderivative is the sum of the first s + 1 boundary terms C_j = p_j (2j f/x + f̃), or
/// equally minus the sum of all later ones. While the terms grow the first form is free of
/// cancellation, and after that the second. The two differ by a constant, so both edges of a shell
/// choose alike.
#[inline]
pub(super) fn fill(antiderivatives: &mut [Antiderivative], shell: &Shell, order: usize, x: f64) {
    let medium = &shell.medium;
    let square = x * x;
    let two_over_x = 2.0 / x;
    let terms = antiderivatives.len();
    // The next addend is this one times |ε| x² p_{j+1}/(x² p_j), taken at the outer edge.
    let grows_after =
        |term: &usize| -monomial_ratio(order, term + 1) * shell.phase() * shell.phase() > 1.0;
    let growing = (0..terms).take_while(grows_after).count();

    // Upward while they grow: I_s = (I_{s-1} + C_s) / ε.
    let mut monomial = first_monomial(x, order);
    let mut of_value = Complex64::ZERO;
    let mut of_f_tilde = Complex64::ZERO;
    for (term, slot) in antiderivatives.iter_mut().enumerate() {
        if term < growing {
            of_value =
                (of_value + monomial * term as f64 * two_over_x) * medium.inverse_permittivity;
            of_f_tilde = (of_f_tilde + monomial) * medium.inverse_permittivity;
        }
        *slot = Antiderivative {
            monomial,
            of_value,
            of_f_tilde,
        };
        monomial *= square * monomial_ratio(order, term + 1);
    }
    if growing == terms {
        return;
    }

    // The last one, from the sum of all later terms.
    let growth = medium.permittivity * square;
    let mut later_term = terms;
    let mut addend = Complex64::from(-monomial);
    let mut of_value = Complex64::ZERO;
    let mut of_f_tilde = Complex64::ZERO;
    while addend.l1_norm() > NEGLIGIBLE * monomial.abs() {
        of_value += addend * (later_term as f64 * two_over_x);
        of_f_tilde += addend;
        later_term += 1;
        addend *= growth * monomial_ratio(order, later_term);
    }

    // Downward from there: I_{s-1} = ε I_s - C_s.
    for term in (growing..terms).rev() {
        let slot = &mut antiderivatives[term];
        slot.of_value = of_value;
        slot.of_f_tilde = of_f_tilde;
        of_value = of_value * medium.permittivity - slot.monomial * term as f64 * two_over_x;
        of_f_tilde = of_f_tilde * medium.permittivity - slot.monomial;
    }
}
