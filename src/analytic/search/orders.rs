//! The highest order that can resonate; "Orders that resonate" in `docs/theory.md`.
//!
//! The far field is no guide to it. A mode that hardly radiates is the first to lase.

use super::scope::{Scope, Spacing};
use crate::base::error::Result;
use crate::model::mie::Optics;

/// Where plasmon orders have no end, the search goes this far past the guided ones.
const PILED_UP_ORDERS: usize = 60;
/// A bound on the plasmon orders that lies this far past the guided ones counts as none.
const MOST_PLASMON_ORDERS: f64 = 1000.0;
/// The estimates for plasmons are asymptotic, so each is doubled.
const MARGIN: f64 = 2.0;

const SPACING: Spacing = Spacing {
    fewest_intervals: 8,
    phase_step: 0.5,
    power: 0.0,
};

pub(super) struct ResonantOrders {
    pub highest: usize,
    /// Whether no higher order resonates.
    pub is_complete: bool,
}

/// Over a whole search, in which the gain may lower a permittivity by up to `slack`.
pub(super) fn resonant_orders(scope: &Scope, slack: f64) -> Result<ResonantOrders> {
    let mut guided: f64 = 0.0;
    let mut plasmonic: f64 = 0.0;
    let mut earlier_sums: Vec<f64> = Vec::new();
    for wavelength_nm in scope.sample(&SPACING)?.wavelengths_nm {
        let optics = Optics::new(scope.sphere, wavelength_nm)?;
        let interfaces = interfaces(&optics, slack);
        guided = guided.max(highest_guided(&optics));
        plasmonic = plasmonic.max(highest_plasmon(&interfaces));

        // Orders pile up wherever ε₁ + ε₂ passes through 0, also between two samples.
        let sums: Vec<f64> = interfaces.iter().map(|edge| edge.sum).collect();
        let mut pairs = earlier_sums.iter().zip(&sums);
        if pairs.any(|(before, now)| before * now < 0.0) {
            plasmonic = f64::INFINITY;
        }
        earlier_sums = sums;
    }
    let is_complete = plasmonic <= guided + MOST_PLASMON_ORDERS;
    let beyond_guided = if is_complete {
        plasmonic.ceil() as usize
    } else {
        PILED_UP_ORDERS
    };
    Ok(ResonantOrders {
        highest: guided.ceil() as usize + beyond_guided,
        is_complete,
    })
}

/// Past l = n x a wave is evanescent in a layer, and the far field has no further orders either.
fn highest_guided(optics: &Optics) -> f64 {
    let mut highest = optics.far_field_orders() as f64;
    for shell in &optics.shells {
        if shell.medium.permittivity.re > 0.0 {
            highest = highest.max(shell.medium.index.re.abs() * shell.outer + 2.0);
        }
    }
    highest
}

/// The outer edge of a layer, as a plasmon sees it. Losses are left out: at a threshold, the gain
/// makes up for them.
struct PlasmonEdge {
    x: f64,
    /// Re ε on either side.
    inside: f64,
    outside: f64,
    sum: f64,
    /// The least that |`sum`| can be.
    detuning: f64,
}

fn interfaces(optics: &Optics, slack: f64) -> Vec<PlasmonEdge> {
    let mut interfaces = Vec::new();
    for (layer, shell) in optics.shells.iter().enumerate() {
        let inside = shell.medium.permittivity.re;
        let outside = optics.medium(layer + 1).permittivity.re;
        let sum = inside + outside;
        let mut detuning = sum.abs();
        // Gain only lowers the sum.
        if inside * outside < 0.0 && sum > 0.0 {
            detuning = (sum - slack).max(0.0);
        }
        interfaces.push(PlasmonEdge {
            x: shell.outer,
            inside,
            outside,
            sum,
            detuning,
        });
    }
    interfaces
}

impl PlasmonEdge {
    fn has_metal(&self) -> bool {
        self.inside * self.outside < 0.0
    }

    /// The modulus of the static reflection coefficient at high orders.
    fn reflection(&self) -> f64 {
        if self.inside == self.outside {
            return 0.0;
        }
        (self.inside - self.outside).abs() / self.detuning
    }

    /// Of a plasmon on this interface alone: the static l ε₁ + (l+1) ε₂ = 0, and the retarded
    /// l = x √(ε₁ε₂ / (ε₁ + ε₂)).
    fn highest_order(&self) -> f64 {
        let dielectric = self.inside.max(self.outside);
        let unretarded = dielectric / self.detuning;
        let retarded = self.x * ((self.inside * self.outside).abs() / self.detuning).sqrt();
        unretarded + retarded
    }
}

fn highest_plasmon(interfaces: &[PlasmonEdge]) -> f64 {
    if !interfaces.iter().any(PlasmonEdge::has_metal) {
        return 0.0;
    }
    let mut alone: f64 = 0.0;
    for edge in interfaces.iter().filter(|edge| edge.has_metal()) {
        alone = alone.max(MARGIN * edge.highest_order());
    }
    // Two interfaces share a mode until the round trip r₁ r₂ (x₁/x₂)^(2l) has fallen below 1.
    let mut coupled: f64 = 0.0;
    for (inner, outer) in interfaces.iter().zip(&interfaces[1..]) {
        let round_trip = MARGIN * inner.reflection() * MARGIN * outer.reflection();
        coupled = coupled.max(round_trip.ln() / (2.0 * (outer.x / inner.x).ln()));
    }
    alone.max(coupled)
}
