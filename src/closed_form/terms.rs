//! What each layer adds to each term; theory (16).

use num_complex::Complex64;

use super::antiderivative::{self, Weights};
use crate::case::{Kind, limits};
use crate::mie::{Solution, TestFunction, ThinWave};
use crate::special::{first_monomial, monomial_ratio};

/// One addend of a term.
pub(super) struct Part {
    pub value: Complex64,
    /// What one rounding of its ingredients can do to it, in units of ε.
    pub scale: f64,
}

/// Calls `add` with every part of the first `terms` terms of both kinds of `order`.
#[inline]
pub(super) fn for_each_part(solution: &Solution, order: usize, terms: usize, mut add: impl FnMut(Kind, usize, Part)) {
    let mut weights = [Weights::default(); limits::TERMS];
    let weights = &mut weights[..terms];
    for (layer, shell) in solution.optics.shells.iter().enumerate() {
        let factor = -Complex64::I * shell.medium.contrast();
        if shell.is_film(solution.size_parameter()) {
            thin_parts(solution, layer, order, terms, factor, &mut add);
            continue;
        }
        for ((side, x), factor) in solution.interfaces(layer).zip([factor, -factor]) {
            antiderivative::fill(weights, shell, order, x);
            for kind in Kind::BOTH {
                let edge = solution.edge(side, kind, order, &shell.medium);
                let rounding = edge.rounding(kind, order, x, &shell.medium);
                let factor = if kind == Kind::Electric { factor * shell.medium.inverse_permittivity } else { factor };
                let mut earlier = Weights::default();
                for (term, weight) in weights.iter().enumerate() {
                    let (of_value, of_raised) = match kind {
                        Kind::Electric => {
                            (earlier.of_value + weight.monomial * (order + 1 + 2 * term) as f64 / x, earlier.of_raised)
                        }
                        Kind::Magnetic => (weight.of_value, weight.of_raised),
                    };
                    earlier = *weight;
                    let scale = factor.l1_norm()
                        * (of_value.l1_norm() * rounding.value + of_raised.l1_norm() * rounding.raised);
                    add(kind, term, Part { value: factor * (of_value * edge.value + of_raised * edge.raised), scale });
                }
            }
        }
    }
}

fn thin_parts(
    solution: &Solution,
    layer: usize,
    order: usize,
    terms: usize,
    factor: Complex64,
    add: &mut impl FnMut(Kind, usize, Part),
) {
    let shell = &solution.optics.shells[layer];
    for kind in Kind::BOTH {
        let edge = solution.edge(layer - 1, kind, order, &shell.medium);
        let wave = ThinWave::new(shell, kind, order, edge.value, edge.slope);
        let mut monomial = first_monomial(shell.inner, order);
        for term in 0..terms {
            let value = factor * wave.project(&TestFunction::monomial(shell, order + 1 + 2 * term, monomial));
            add(kind, term, Part { value, scale: value.l1_norm() });
            monomial *= shell.inner * shell.inner * monomial_ratio(order, term + 1);
        }
    }
}
