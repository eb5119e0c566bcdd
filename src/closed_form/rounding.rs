//! Bounds on the rounding errors of the analytic route, from the sizes of what it adds up.

use num_complex::Complex64;

use super::terms::for_each_part;
use crate::case::{Expansion, Kind, Series};
use crate::error::Result;
use crate::mie::{Medium, Solution};
use crate::special::{Riccati, Scaled};

/// Roundings that a part goes through.
const STEPS: f64 = 2.0;

/// Far above rounding, and far below the relative width of any resonance that `f64` resolves.
const NUDGE: f64 = 1e-12;

/// The absolute rounding errors of one closed form.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rounding {
    /// Its own, by which it may differ from the numerical route.
    pub own: f64,
    /// That of the sizes and indices, which a resonance amplifies. Both routes have it alike.
    pub shared: f64,
}

impl Solution {
    /// For each order, electric then magnetic: the absolute rounding of [`Solution::closed_forms`].
    pub(crate) fn closed_form_rounding(&self, expansion: Expansion) -> Result<Vec<[Series<Rounding>; 2]>> {
        let blank = Series { exact: Rounding::default(), terms: vec![Rounding::default(); expansion.terms()] };
        let mut bounds = vec![[blank.clone(), blank]; expansion.orders()];
        for (index, bounds) in bounds.iter_mut().enumerate() {
            for_each_part(self, index + 1, expansion.terms(), |kind, term, part| {
                // A monomial takes a rounding for each of its factors.
                bounds[kind as usize].terms[term].own +=
                    f64::EPSILON * (STEPS + (index + 2 * term) as f64) * part.scale;
            });
        }
        self.add_matching_errors(&mut bounds);
        let (here, beside) =
            (self.closed_forms(expansion), self.nudged(NUDGE, expansion.orders())?.closed_forms(expansion));
        let spread =
            |here: &Complex64, beside: &Complex64| 2.0 * STEPS * f64::EPSILON / NUDGE * (here - beside).l1_norm();
        for kind in Kind::BOTH {
            for ((bounds, here), beside) in bounds.iter_mut().zip(here.family(kind)).zip(beside.family(kind)) {
                let bounds = &mut bounds[kind as usize];
                bounds.exact.shared = spread(&here.exact, &beside.exact);
                for (bound, (here, beside)) in bounds.terms.iter_mut().zip(here.terms.iter().zip(&beside.terms)) {
                    bound.shared = spread(here, beside);
                }
            }
        }
        Ok(bounds)
    }

    /// A mismatch of the wave at an interface reaches a_l through its Wronskian with the host's
    /// ψ_l there. That is what limits a sphere of weak contrast.
    fn add_matching_errors(&self, bounds: &mut [[Series<Rounding>; 2]]) {
        let mut host = Riccati::new(0.0);
        for (layer, shell) in self.optics.shells.iter().enumerate() {
            // The solver carries the scattered wave through these without matching.
            if shell.medium.is_host() || shell.is_film(self.size_parameter()) {
                continue;
            }
            for (side, x) in self.interfaces(layer) {
                host.fill_host_psi(x, bounds.len());
                for (index, bounds) in bounds.iter_mut().enumerate() {
                    let psi = host.psi(index + 1);
                    let [value, next] =
                        [psi.value, psi.next].map(|part| Scaled::new(part, psi.exponent).value().re.abs());
                    for (kind, companion) in Kind::BOTH.into_iter().zip([next + value * (index + 2) as f64 / x, next]) {
                        // The wave is taken apart once in the layer's functions and once in the host's.
                        let [inside, outside] = [&shell.medium, &Medium::HOST].map(|medium| {
                            let rounding =
                                self.edge(side, kind, index + 1, medium).rounding(kind, index + 1, x, medium);
                            rounding.value * companion + rounding.slope * value
                        });
                        bounds[kind as usize].exact.own += f64::EPSILON * STEPS * inside.max(outside);
                    }
                }
            }
        }
    }
}
