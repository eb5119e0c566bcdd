//! Bounds on the rounding errors of the analytic route, from the sizes of what it adds up.

use num_complex::Complex64;

use super::terms::for_each_addend;
use crate::base::error::Result;
use crate::math::special::{Riccati, Scaled};
use crate::model::case::{ByKind, Expansion, Kind, Series};
use crate::model::mie::{Medium, Solution};

/// Roundings that an addend goes through.
const STEPS: f64 = 2.0;

/// Far above rounding, and far below the scale on which a denominator bends.
const NUDGE: f64 = 1e-12;

/// The absolute rounding errors of one closed form.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rounding {
    /// Its own, by which it may differ from the numerical route.
    pub separate: f64,
    /// That of the sizes and indices, which a resonance amplifies. Both routes have it alike.
    pub shared: f64,
}

/// Those of one order.
type OrderRounding = ByKind<Series<Rounding>>;

impl Solution {
    /// For each order: the absolute rounding of [`Solution::closed_forms`].
    pub(crate) fn closed_form_rounding(&self, expansion: Expansion) -> Result<Vec<OrderRounding>> {
        let blank = |_| {
            Series::new(
                Rounding::default(),
                vec![Rounding::default(); expansion.terms()],
            )
        };
        let mut bounds = vec![ByKind::from_fn(blank); expansion.orders()];
        self.add_errors_of_terms(&mut bounds, expansion);
        self.add_matching_errors(&mut bounds);
        self.add_shared_errors(&mut bounds, expansion)?;
        Ok(bounds)
    }

    fn add_errors_of_terms(&self, bounds: &mut [OrderRounding], expansion: Expansion) {
        for (order, bounds) in (1..).zip(bounds) {
            for_each_addend(self, order, expansion.terms(), |addend| {
                // A monomial takes a rounding for each of its factors.
                let factors = (order - 1 + 2 * addend.term) as f64;
                bounds[addend.kind].terms[addend.term].separate +=
                    f64::EPSILON * (STEPS + factors) * addend.scale;
            });
        }
    }

    /// A mismatch of the wave at an interface reaches a_l through its Wronskian with the host's
    /// ψ_l there. That is what limits a sphere of weak contrast.
    fn add_matching_errors(&self, bounds: &mut [OrderRounding]) {
        let mut host = Riccati::new(0.0);
        for (layer, shell) in self.optics.shells.iter().enumerate() {
            // The solver carries the scattered wave through these without matching.
            if shell.medium.is_host() || shell.is_film(self.size_parameter()) {
                continue;
            }
            for interface in self.interfaces(layer) {
                let x = interface.x;
                host.fill_host_psi(x, bounds.len());
                for (order, bounds) in (1..).zip(bounds.iter_mut()) {
                    let psi = host.psi(order);
                    let psi_value = Scaled::new(psi.value, psi.exponent).value().re.abs();
                    let psi_next = Scaled::new(psi.next, psi.exponent).value().re.abs();
                    for kind in Kind::BOTH {
                        // A bound on the slope of ψ_l, in the sense of theory (5).
                        let psi_slope = match kind {
                            Kind::Electric => psi_next + psi_value * (order + 1) as f64 / x,
                            Kind::Magnetic => psi_next,
                        };
                        let wronskian = |medium: &Medium| {
                            let edge = self.edge(interface.below, kind, order, medium);
                            let rounding = edge.rounding(kind, order, x, medium);
                            rounding.value * psi_slope + rounding.slope * psi_value
                        };
                        // The wave is taken apart in the layer's functions, and in the host's.
                        let worse = wronskian(&shell.medium).max(wronskian(&Medium::HOST));
                        bounds[kind].exact.separate += f64::EPSILON * STEPS * worse;
                    }
                }
            }
        }
    }

    /// The sensitivity to the sizes and indices, from a sphere in which they are slightly off.
    fn add_shared_errors(&self, bounds: &mut [OrderRounding], expansion: Expansion) -> Result<()> {
        let nudged = self.nudged(NUDGE, expansion.orders())?;
        let here = self.closed_forms(expansion);
        let beside = nudged.closed_forms(expansion);
        for (index, bounds) in bounds.iter_mut().enumerate() {
            for kind in Kind::BOTH {
                let denominator = self.scattering[index][kind].denominator;
                let ratio = nudged.scattering[index][kind].denominator * denominator.inv();
                let amplification = amplification(ratio.value());
                let spread = |here: Complex64, beside: Complex64| {
                    (amplification * (here - beside).l1_norm()).min(f64::MAX)
                };
                let here = &here.family(kind)[index];
                let beside = &beside.family(kind)[index];
                bounds[kind].exact.shared = spread(here.exact, beside.exact);
                for (term, bound) in bounds[kind].terms.iter_mut().enumerate() {
                    bound.shared = spread(here.terms[term], beside.terms[term]);
                }
            }
        }
        Ok(())
    }
}

/// What rounding does to a value, over what the nudge does to it, from the `ratio` by which the
/// nudge changes its denominator; theory (21).
///
/// The nudge may step right over a sharp resonance. Numerator and denominator stay linear even so.
fn amplification(ratio: Complex64) -> f64 {
    let rounding = 2.0 * STEPS * f64::EPSILON / NUDGE;
    // The sign of a denominator depends on which root of the core's ε was taken.
    let change = rounding * f64::min((ratio - 1.0).norm(), (ratio + 1.0).norm());
    if change >= 1.0 {
        // Rounding could make the denominator vanish.
        return f64::MAX;
    }
    rounding * ratio.norm() / (1.0 - change)
}
