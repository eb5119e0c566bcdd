//! What each layer adds to each term; theory (16).

use num_complex::Complex64;

use super::antiderivative::{self, Antiderivative};
use crate::math::special::{first_monomial, monomial_ratio};
use crate::model::case::Kind;
use crate::model::mie::{FilmWave, Shell, Solution, TestFunction};

/// Up to this many terms need no allocation.
const USUAL_TERMS: usize = 4;

/// What one edge of a layer, or one film, adds to one term.
pub(super) struct Addend {
    pub kind: Kind,
    pub term: usize,
    pub value: Complex64,
    /// What one rounding of its ingredients can do to it, in units of ε.
    pub scale: f64,
}

/// i (1 - ε), which stands before each layer's integral in theory (10).
#[inline]
fn layer_factor(shell: &Shell) -> Complex64 {
    -Complex64::I * shell.medium.contrast()
}

/// Calls `add` with every addend of the first `terms` terms of both kinds of `order`.
#[inline]
pub(super) fn for_each_addend(
    solution: &Solution,
    order: usize,
    terms: usize,
    mut add: impl FnMut(Addend),
) {
    let mut usual_buffer = [Antiderivative::default(); USUAL_TERMS];
    let antiderivatives = match usual_buffer.get_mut(..terms) {
        Some(buffer) => buffer,
        None => &mut vec![Antiderivative::default(); terms][..],
    };
    for (layer, shell) in solution.optics.shells.iter().enumerate() {
        if shell.is_film(solution.size_parameter()) {
            film_addends(solution, layer, order, terms, &mut add);
            continue;
        }
        // The bracket at the outer edge, less that at the inner one.
        let signed_factors = [layer_factor(shell), -layer_factor(shell)];
        for (interface, signed_factor) in solution.interfaces(layer).zip(signed_factors) {
            let x = interface.x;
            antiderivative::fill(antiderivatives, shell, order, x);
            for kind in Kind::BOTH {
                let edge = solution.edge(interface.below, kind, order, &shell.medium);
                let rounding = edge.rounding(kind, order, x, &shell.medium);
                // The electric term has 1/ε - 1 where the magnetic one has 1 - ε; theory (16).
                let factor = match kind {
                    Kind::Electric => signed_factor * shell.medium.inverse_permittivity,
                    Kind::Magnetic => signed_factor,
                };
                let mut earlier = Antiderivative::default();
                for (term, &antiderivative) in antiderivatives.iter().enumerate() {
                    let bracket = match kind {
                        // p_s' G + I_{s-1}[G].
                        Kind::Electric => {
                            let derivative =
                                antiderivative.monomial * (order + 1 + 2 * term) as f64 / x;
                            Antiderivative {
                                of_value: earlier.of_value + derivative,
                                ..earlier
                            }
                        }
                        // I_s[F].
                        Kind::Magnetic => antiderivative,
                    };
                    earlier = antiderivative;
                    let value = bracket.of_value * edge.value + bracket.of_f_tilde * edge.f_tilde;
                    // Rounding acts on the two products, however much of them cancels in their sum.
                    let scale = bracket.of_value.l1_norm() * rounding.value
                        + bracket.of_f_tilde.l1_norm() * rounding.f_tilde;
                    add(Addend {
                        kind,
                        term,
                        value: factor * value,
                        scale: factor.l1_norm() * scale,
                    });
                }
            }
        }
    }
}

/// In a film the two brackets would cancel, so theory (10) is integrated as a Taylor series.
fn film_addends(
    solution: &Solution,
    layer: usize,
    order: usize,
    terms: usize,
    add: &mut impl FnMut(Addend),
) {
    let film = &solution.optics.shells[layer];
    for kind in Kind::BOTH {
        // The series starts from the wave at the inner edge of the film.
        let edge = solution.edge(layer - 1, kind, order, &film.medium);
        let wave = FilmWave::new(film, kind, order, edge.value, edge.slope);
        let mut monomial = first_monomial(film.inner, order);
        for term in 0..terms {
            let test = TestFunction::monomial(film, order + 1 + 2 * term, monomial);
            let value = layer_factor(film) * wave.project(&test);
            add(Addend {
                kind,
                term,
                value,
                scale: value.l1_norm(),
            });
            monomial *= film.inner * film.inner * monomial_ratio(order, term + 1);
        }
    }
}
