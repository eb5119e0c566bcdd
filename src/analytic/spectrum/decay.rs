//! How a sphere changes the decay of an emitter beside it; theory (45).

use serde::Serialize;

use crate::base::error::Result;
use crate::math::special::Scaled;
use crate::model::case::{ByKind, Kind};
use crate::model::incident::IncidentLight;
use crate::model::mie::{Solution, orders_within};

/// Decay rates, over that of the same emitter in the host alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DecayRate {
    /// Into light and into heat together.
    pub total: f64,
    /// Into light.
    pub radiative: f64,
}

/// The decay rates of an emitter, and the share of each multipole about the sphere's centre.
///
/// A share includes what the emitter itself radiates in that multipole. Without a sphere, the shares add up to 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Decay {
    /// Of all orders, into light and into heat together. It is the Purcell factor.
    pub total: f64,
    /// Of all orders, into light.
    pub radiative: f64,
    /// The share of each listed electric order, from l = 1.
    pub electric: Vec<DecayRate>,
    /// The share of each listed magnetic order.
    pub magnetic: Vec<DecayRate>,
}

impl Decay {
    /// With the shares of the `listed` orders. Nothing unless the light is an emitter's.
    pub(super) fn of(
        solution: &Solution,
        light: &IncidentLight,
        listed: usize,
    ) -> Result<Option<Self>> {
        let Some(emitter) = light.emitter() else {
            return Ok(None);
        };
        let outer = light.outer_series(emitter)?;
        let mut shares: ByKind<Vec<DecayRate>> = ByKind::default();
        let mut sum = DecayRate::default();
        // What the emitter alone would radiate in the orders of the series.
        let mut alone = 0.0;
        for (order, (inner, outer)) in (1..).zip(light.series.orders.iter().zip(&outer.orders)) {
            let weight = 3.0 * (2 * order + 1) as f64 / (8.0 * emitter.moment.norm_squared());
            for kind in Kind::BOTH {
                let wave = solution.lit_wave(light, kind, order);
                let mut radiative = 0.0;
                for (incident, own) in inner.by_m[kind].iter().zip(&outer.by_m[kind]) {
                    let own = Scaled::new((*own).into(), outer.exponent).value();
                    radiative += weight * (own - wave.scattered * incident).norm_sqr();
                    alone += weight * own.norm_sqr();
                }
                let total = radiative + weight * wave.absorbed * inner.square(kind);
                sum.radiative += radiative;
                sum.total += total;
                if order <= listed {
                    shares[kind].push(DecayRate { total, radiative });
                }
            }
        }
        // A distant emitter radiates in higher orders too, which pass the sphere by.
        let is_distant = orders_within(emitter.position.norm()) > outer.orders.len();
        let beyond = if is_distant { 1.0 - alone } else { 0.0 };
        Ok(Some(Self {
            total: sum.total + beyond,
            radiative: sum.radiative + beyond,
            electric: shares.electric,
            magnetic: shares.magnetic,
        }))
    }

    pub(crate) fn family(&self, kind: Kind) -> &[DecayRate] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }
}
