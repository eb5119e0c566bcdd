//! What an array reflects and transmits.

use num_complex::Complex64;
use serde::Serialize;

use crate::base::warning::Doubt;
use crate::model::case::Vector;

/// A power that is off by more than this share of the incident one draws a warning.
const NOTABLE_IMBALANCE: f64 = 0.03;

/// The reflected and the transmitted wave of one diffraction order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ArrayWaves {
    /// E/E0 of the reflected wave at the origin of the field's own coordinates.
    pub r: Vector,
    /// E/E0 of the transmitted wave, at x = y = 0 on the face of the medium that it enters. Without a
    /// substrate, that is the origin.
    pub t: Vector,
    /// R, the share of the incident power that is reflected.
    pub reflectance: f64,
    /// T, the share that enters the far side.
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
///
/// Oblique light has none. These are then all 0, and a report leaves them out.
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
    #[serde(skip)]
    pub(crate) is_defined: bool,
}

impl CrossPolarised {
    pub(super) const UNDEFINED: Self = Self {
        r: Complex64::ZERO,
        t: Complex64::ZERO,
        reflectance: 0.0,
        transmittance: 0.0,
        is_defined: false,
    };

    fn is_undefined(&self) -> bool {
        !self.is_defined
    }
}

/// One diffraction order that travels in the host or in a transparent substrate. On a transparent side
/// where it does not, all of it is 0.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DiffractionOrder {
    /// m and n. Along the array it has the incident wave vector plus m b₁ + n b₂.
    pub order: [i64; 2],
    /// From the whole current, with the bare stack's waves in the zeroth order.
    #[serde(flatten)]
    pub waves: ArrayWaves,
    /// The part of R whose E is across the order's own plane of incidence.
    pub reflectance_s: f64,
    /// The part whose E lies in that plane.
    pub reflectance_p: f64,
    /// The s part of T.
    pub transmittance_s: f64,
    /// Its p part.
    pub transmittance_p: f64,
    /// The shares of the electric multipoles, from l = 1.
    pub electric: Vec<MultipoleShare>,
    /// The shares of the magnetic multipoles, from l = 1.
    pub magnetic: Vec<MultipoleShare>,
}

/// An array's response at one wavelength. All but the `orders` and the totals are of the zeroth order.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ArrayResponse {
    /// From the whole current, without any expansion.
    #[serde(flatten)]
    pub exact: ArrayWaves,
    /// A, the share of the incident power that the particles absorb, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorptance: Option<f64>,
    /// 1 - R - T - A, where A is known. It is 0 for a true solution, unless the array diffracts or
    /// the stack absorbs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy_imbalance: Option<f64>,
    /// The part of the exact waves that has changed its polarisation.
    #[serde(skip_serializing_if = "CrossPolarised::is_undefined")]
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
    /// Every open order, sorted by m and then by n.
    pub orders: Vec<DiffractionOrder>,
    /// R of all those together.
    pub total_reflectance: f64,
    /// T of all those together.
    pub total_transmittance: f64,
    /// 1 less both totals and A, where A is known. It is what the stack absorbs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub into_stack: Option<f64>,
    #[serde(skip)]
    pub(super) is_stack_lossless: bool,
    #[serde(skip)]
    pub(super) are_films_lossless: bool,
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
        self.absorptance.is_some() && self.is_stack_lossless
    }

    pub(crate) fn doubt(&self) -> Option<Doubt> {
        let total =
            self.total_reflectance + self.total_transmittance + self.absorptance.unwrap_or(0.0);
        let is_too_much = total > 1.0 + NOTABLE_IMBALANCE;
        // A lossy film takes its share of any wave. A lossy substrate's share of the open orders is in T.
        let is_too_little = total < 1.0 - NOTABLE_IMBALANCE
            && self.absorptance.is_some()
            && self.are_films_lossless;
        (is_too_much || is_too_little).then_some(Doubt::ArrayImbalance {
            total,
            has_absorptance: self.absorptance.is_some(),
            may_be_near_field_loss: is_too_little && !self.is_stack_lossless,
        })
    }
}
