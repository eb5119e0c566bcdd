//! What an array reflects and transmits.

use num_complex::Complex64;
use serde::Serialize;

use crate::base::warning::Doubt;
use crate::model::case::Vector;

/// A power that is off by more than this share of the incident one draws a warning.
const NOTABLE_IMBALANCE: f64 = 0.03;

/// The reflected and the transmitted wave of the zeroth diffraction order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ArrayWaves {
    /// E/E0 of the reflected wave at z = 0 of the field's own coordinates.
    pub r: Vector,
    /// E/E0 of the transmitted wave, at the interface if there is a substrate, or else at z = 0.
    pub t: Vector,
    /// R = |r|².
    pub reflectance: f64,
    /// T = |t|², times the real part of the substrate's index relative to the host.
    pub transmittance: f64,
}

/// What one thing adds to r and t.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Share {
    /// Of the reflected wave.
    pub r: Vector,
    /// Of the transmitted wave.
    pub t: Vector,
}

/// The share of one multipole.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MultipoleShare {
    /// That of the exact multipole.
    #[serde(flatten)]
    pub exact: Share,
    /// That of its Cartesian term, its toroidal one, and so on. A surface has none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub terms: Vec<Share>,
}

/// The parts of r and t along û × ê*, which is orthogonal to the incident polarisation ê.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CrossPolarised {
    /// Of r.
    pub r: Complex64,
    /// Of t.
    pub t: Complex64,
    /// Its part of R.
    pub reflectance: f64,
    /// Its part of T.
    pub transmittance: f64,
}

/// An array's response at one wavelength.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ArrayResponse {
    /// From the whole current, without any expansion.
    #[serde(flatten)]
    pub exact: ArrayWaves,
    /// A, the share of the incident power that the particles absorb, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorptance: Option<f64>,
    /// 1 - R - T - A, where A is known. It is 0 for a true solution, unless the array diffracts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_imbalance: Option<f64>,
    /// The part of the exact waves that has changed its polarisation.
    pub cross_polarised: CrossPolarised,
    /// What there would be without the array. With the multipoles' shares it adds up to r and t.
    pub background: Share,
    /// The shares of the electric multipoles, from l = 1.
    pub electric: Vec<MultipoleShare>,
    /// The shares of the magnetic multipoles, from l = 1.
    pub magnetic: Vec<MultipoleShare>,
    /// At `[l - 1]`, the waves of the background and of all multipoles up to order l.
    pub up_to_order: Vec<ArrayWaves>,
    /// Whether higher diffraction orders travel in the host.
    pub diffracts_in_host: bool,
    /// Whether they travel in the substrate.
    pub diffracts_in_substrate: bool,
}

impl Share {
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            r: [0, 1, 2].map(|axis| self.r[axis] + other.r[axis]),
            t: [0, 1, 2].map(|axis| self.t[axis] + other.t[axis]),
        }
    }
}

impl ArrayResponse {
    /// Whether all of the power is known, and so has to add up to 1.
    pub(crate) fn accounts_for_all(&self) -> bool {
        self.absorptance.is_some() && !self.diffracts_in_host && !self.diffracts_in_substrate
    }

    pub(crate) fn doubt(&self) -> Option<Doubt> {
        let total =
            self.exact.reflectance + self.exact.transmittance + self.absorptance.unwrap_or(0.0);
        let is_too_much = total > 1.0 + NOTABLE_IMBALANCE;
        let is_too_little = total < 1.0 - NOTABLE_IMBALANCE && self.accounts_for_all();
        (is_too_much || is_too_little).then_some(Doubt::ArrayImbalance {
            total,
            has_absorptance: self.absorptance.is_some(),
        })
    }
}
