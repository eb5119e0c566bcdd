//! The energy balance: a check of a field that holds for any shape.
//!
//! What a particle takes from the incident wave, it scatters or absorbs. A field that is no
//! solution for the stated wave misses that balance; "The energy balance" in `docs/theory.md`.

use std::f64::consts::PI;

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::Serialize;

use crate::base::warning::Doubt;
use crate::model::case::{Direction, Kind, Vector};
use crate::model::incident::VectorHarmonics;
use crate::numeric::multipole::Multipoles;

/// An imbalance beyond this share of the largest of the three cross sections draws a warning.
const NOTABLE_IMBALANCE: f64 = 0.03;

/// Extinction cross sections in nm².
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Extinction {
    /// From the forward field of the whole current, and so of every order.
    pub total: f64,
    /// Of each exact electric multipole, from l = 1.
    pub electric: Vec<f64>,
    /// Of each exact magnetic multipole, from l = 1.
    pub magnetic: Vec<f64>,
}

impl Extinction {
    /// By the optical theorem; theory (25). `field` is E/E0 of the incident wave at the origin of
    /// the expansion, to which the `forward` amplitude refers too.
    pub(crate) fn new(
        multipoles: &Multipoles,
        direction: Direction,
        field: Vector3<Complex64>,
        forward_nm: Vector,
    ) -> Self {
        let wave = multipoles.wave;
        let section = |amplitude_nm: Vector3<Complex64>| {
            4.0 * PI / wave.wavenumber_per_nm() * field.dotc(&amplitude_nm).im
        };
        let harmonics = VectorHarmonics::new(direction, multipoles.electric.len());
        let [electric, magnetic] = Kind::BOTH.map(|kind| {
            let family = multipoles.family(kind).iter();
            family
                .map(|series| section(harmonics.amplitude_nm(&wave, kind, &series.exact)))
                .collect()
        });
        Self {
            total: section(forward_nm.into()),
            electric,
            magnetic,
        }
    }
}

/// The three cross sections of one field.
pub(crate) struct EnergyBudget {
    pub extinction_nm2: f64,
    /// Of every order.
    pub scattering_nm2: f64,
    pub absorption_nm2: Option<f64>,
    /// Whether a stack may guide or absorb some power, so that less than the extinction is found.
    pub may_leak: bool,
}

impl EnergyBudget {
    fn scale_nm2(&self) -> f64 {
        let absorption_nm2 = self.absorption_nm2.unwrap_or(0.0);
        self.extinction_nm2
            .abs()
            .max(self.scattering_nm2)
            .max(absorption_nm2.abs())
    }

    /// σ_ext - σ_sca - σ_abs; nothing if the absorption is not known.
    pub fn missing_nm2(&self) -> Option<f64> {
        Some(self.extinction_nm2 - self.scattering_nm2 - self.absorption_nm2?)
    }

    /// (σ_ext - σ_sca - σ_abs) / |σ_ext|; nothing if the absorption is not known.
    pub fn imbalance(&self) -> Option<f64> {
        let missing_nm2 = self.missing_nm2()?;
        // It stays finite where nothing at all is taken from the wave.
        let least_nm2 = (f64::EPSILON * self.scale_nm2()).max(f64::MIN_POSITIVE);
        Some(missing_nm2 / self.extinction_nm2.abs().max(least_nm2))
    }

    pub fn doubt(&self) -> Option<Doubt> {
        let rest_nm2 = self.extinction_nm2 - self.scattering_nm2;
        let notable_nm2 = NOTABLE_IMBALANCE * self.scale_nm2();
        let Some(absorption_nm2) = self.absorption_nm2 else {
            return (rest_nm2 < -notable_nm2).then_some(Doubt::ScattersMoreThanItTakes {
                scattering_nm2: self.scattering_nm2,
                extinction_nm2: self.extinction_nm2,
            });
        };
        let share = self.imbalance()?;
        let missing_nm2 = rest_nm2 - absorption_nm2;
        (missing_nm2 < -notable_nm2 || (missing_nm2 > notable_nm2 && !self.may_leak))
            .then_some(Doubt::EnergyImbalance { share })
    }
}
