//! ∫ p_s f dx for any solution f of the radial equation, from f and its slope alone; theory (17).

use num_complex::Complex64;

use crate::case::limits;
use crate::mie::Shell;
use crate::special::{first_monomial, monomial_ratio};

/// The antiderivative is `of_value` f + `of_raised` ((l+1)f/x - f').
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    pub monomial: f64,
    pub of_value: Complex64,
    pub of_raised: Complex64,
}

/// Fills `weights[s]` for one edge `x` of `shell`.
///
/// The antiderivative is the sum of the first s + 1 boundary terms, or equally minus the sum of all
/// later ones. While the terms grow the first form is free of cancellation, and after that the
/// second. The two differ by a constant, so both edges of a shell choose alike.
pub(super) fn fill(weights: &mut [Weights], shell: &Shell, order: usize, x: f64) {
    debug_assert!(weights.len() <= limits::TERMS);
    let (medium, square, two_over_x) = (&shell.medium, x * x, 2.0 / x);
    let grows_after = |term: usize| -monomial_ratio(order, term + 1) * shell.phase() * shell.phase() > 1.0;
    let rising = (0..weights.len()).take_while(|term| grows_after(*term)).count();

    let (mut monomial, mut of_value, mut of_raised) = (first_monomial(x, order), Complex64::ZERO, Complex64::ZERO);
    for (term, slot) in weights.iter_mut().enumerate() {
        if term < rising {
            of_value = (of_value + monomial * term as f64 * two_over_x) * medium.inverse_permittivity;
            of_raised = (of_raised + monomial) * medium.inverse_permittivity;
        }
        *slot = Weights { monomial, of_value, of_raised };
        monomial *= square * monomial_ratio(order, term + 1);
    }
    if rising == weights.len() {
        return;
    }

    let (mut term, mut addend, growth) = (weights.len(), Complex64::from(-monomial), medium.permittivity * square);
    (of_value, of_raised) = (Complex64::ZERO, Complex64::ZERO);
    while addend.l1_norm() > 1e-18 * monomial.abs() {
        of_value += addend * (term as f64 * two_over_x);
        of_raised += addend;
        term += 1;
        addend *= growth * monomial_ratio(order, term);
    }
    for (term, slot) in weights.iter_mut().enumerate().skip(rising).rev() {
        (slot.of_value, slot.of_raised) = (of_value, of_raised);
        of_value = of_value * medium.permittivity - slot.monomial * term as f64 * two_over_x;
        of_raised = of_raised * medium.permittivity - slot.monomial;
    }
}
