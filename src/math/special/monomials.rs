//! The monomials p_s of the power series of ψ_l; theory (11).

/// The leading monomial of ψ_l: x^(l+1) / (2l+1)!!.
#[inline]
pub(crate) fn first_monomial(x: f64, order: usize) -> f64 {
    let mut product = x;
    for l in 1..=order {
        product = product * x / (2 * l + 1) as f64;
    }
    product
}

/// Monomial `term` of ψ_l over the one before it, without the factor x².
#[inline(always)]
pub(crate) fn monomial_ratio(order: usize, term: usize) -> f64 {
    // Through `u32`, which converts to a float in one instruction.
    -1.0 / f64::from((2 * term * (2 * order + 2 * term + 1)) as u32)
}
