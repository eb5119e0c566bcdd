//! What the orders above the listed ones scatter; "What a series leaves out" in `docs/theory.md`.
//!
//! The last listed order says nothing of them: a weak order may be followed by a resonant one.

use std::f64::consts::PI;

use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::model::case::{CoefficientName, Kind, Wave, limits};
use crate::numeric::source::{Extent, Sampler, SourceIntegrals};

/// The series has not died away if the omitted orders have more than this share of the scattering.
const NOTABLE_SHARE: f64 = 1e-4;
/// Orders that together cannot have this share are not computed.
const NEGLIGIBLE_SHARE: f64 = 1e-5;

/// The orders that were computed beyond the listed ones.
pub(super) struct OmittedOrders {
    /// Their cross sections together.
    pub nm2: f64,
    pub doubt: Option<Doubt>,
}

impl OmittedOrders {
    pub fn of(sampler: &Sampler, integrals: &SourceIntegrals) -> Result<Self> {
        let listed = &integrals.multipoles;
        let extent = &integrals.survey.extent;
        let wave = listed.wave;
        let listed_orders = listed.electric.len();
        let mut sections = listed.cross_sections();
        let listed_nm2 = sections.total;

        let mut orders = listed_orders;
        let most_beyond = |orders| bound_beyond(orders, extent, &wave);
        while orders < limits::ORDERS && most_beyond(orders) > NEGLIGIBLE_SHARE * listed_nm2 {
            orders += 1;
        }
        if orders > listed_orders {
            sections = sampler
                .rough_multipoles(integrals, orders)?
                .cross_sections();
        }

        // From the top down, so as to learn where the rest stops being notable.
        let mut nm2 = 0.0;
        let mut needed_orders = listed_orders;
        let mut strongest = CoefficientName::exact(Kind::Electric, orders);
        let mut strongest_nm2 = 0.0;
        for order in (listed_orders + 1..=orders).rev() {
            let both = [sections.electric[order - 1], sections.magnetic[order - 1]];
            for (kind, section) in Kind::BOTH.into_iter().zip(both) {
                nm2 += section;
                if section > strongest_nm2 {
                    strongest_nm2 = section;
                    strongest = CoefficientName::exact(kind, order);
                }
            }
            if nm2 > NOTABLE_SHARE * sections.total {
                needed_orders = needed_orders.max(order);
            }
        }

        let is_unbounded =
            orders == limits::ORDERS && most_beyond(orders) > NOTABLE_SHARE * sections.total;
        let doubt = if needed_orders > listed_orders {
            Some(Doubt::SeriesTruncated {
                order: listed_orders,
                share: nm2 / sections.total,
                strongest: strongest.to_string(),
                needed_orders,
            })
        } else if is_unbounded {
            Some(Doubt::BeyondEveryOrder {
                size_parameter: wave.size(extent.farthest_nm()),
            })
        } else {
            None
        };
        Ok(Self { nm2, doubt })
    }
}

/// A bound on the cross sections of all orders above `orders`, in nm²; theory (20).
fn bound_beyond(orders: usize, extent: &Extent, wave: &Wave) -> f64 {
    // The whole current, gathered into one dipole.
    let moment_a_m = extent.current * 1e-27;
    let amplitude_m = wave.impedance() * wave.wavenumber() * moment_a_m / wave.amplitude();
    let dipole_nm2 = (1e9 * amplitude_m).powi(2) / (6.0 * PI);

    // Σ (2j+1) j_j(x)² from j = `orders`, with j_j ≤ x^j / (2j+1)!!. All of them add up to 1.
    let x = wave.size(extent.farthest_nm());
    let mut bessel = 1.0;
    let mut share = 0.0;
    for degree in 1..=4 * limits::ORDERS {
        let two_j_plus_one = (2 * degree + 1) as f64;
        bessel *= x / two_j_plus_one;
        if degree >= orders {
            share += two_j_plus_one * bessel * bessel;
        }
    }
    1.5 * dipole_nm2 * f64::min(share, 1.0)
}
