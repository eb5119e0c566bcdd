//! Any light at one wavelength: its field, and its coefficients.

use nalgebra::Vector3;
use num_complex::Complex64;

use super::beam::FocusedBeam;
use super::coefficients::{FieldPair, LightCoefficients};
use super::emitter::PointDipole;
use super::waves;
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::wording::{brief, coordinates};
use crate::model::case::{Direction, Illumination, Kind, PlaneWave, Wave, limits};

/// An emitter's orders fall as (b/r₀)^l on the sphere's surface. Its series ends after this many e-foldings.
const FADED_AFTER: f64 = 45.0;
/// A listed coefficient stays below this, so that the Mie coefficient which it multiplies does not underflow.
const LARGEST_LISTED: f64 = 1e100;
/// Roundings that a coefficient and the field at the centre go through.
const STEPS: f64 = 16.0;
/// A point this close to an emitter, relative to its distance from the centre, is on it but for rounding.
const ON_EMITTER: f64 = 1e-12;

#[derive(Debug)]
enum LightSource {
    Waves(Vec<PlaneWave>),
    Beam(FocusedBeam),
    Emitter(PointDipole),
}

#[derive(Debug)]
pub(crate) struct IncidentLight {
    source: LightSource,
    wave: Wave,
    /// The z axis of the `series`. An emitter lies on it, so that its thousands of orders need only |m| ≤ 1.
    pub axis: Direction,
    /// Every order that reaches the sphere, in the frame of that axis.
    pub series: LightCoefficients,
    /// The orders that a result can list, in the user's own frame, if the series is in another.
    listed: Option<LightCoefficients>,
    /// The incident E/E0 and H/H0 at the sphere's centre, without any series.
    pub at_centre: FieldPair,
}

impl LightSource {
    /// At the position k r.
    fn field_pair(&self, position: Vector3<f64>) -> FieldPair {
        match self {
            Self::Waves(given) => waves::field_pair(given, position),
            Self::Beam(beam) => beam.field_pair(position),
            Self::Emitter(dipole) => dipole.field_pair(position),
        }
    }
}

fn blank_series(orders: usize, largest_m: usize) -> Result<LightCoefficients> {
    if largest_m > limits::ORDERS_WITH_EVERY_M {
        refuse_past_limit!(
            "the sphere takes {orders} orders, past the limit of {} for light off the z axis; use a smaller sphere or a longer wavelength",
            limits::ORDERS_WITH_EVERY_M
        );
    }
    Ok(LightCoefficients::zeros(orders, largest_m))
}

impl IncidentLight {
    /// How many more orders than a plane wave the `light` needs, on a sphere of this outer radius.
    pub fn further_orders(light: &Illumination, radius_nm: f64) -> usize {
        match light {
            Illumination::Emitter(emitter) => {
                (FADED_AFTER / (emitter.distance_nm() / radius_nm).ln()).ceil() as usize
            }
            _ => 0,
        }
    }

    /// Nothing for the standard wave, which has quicker series of its own.
    pub fn new(light: &Illumination, wave: Wave, orders: usize) -> Result<Option<Self>> {
        let mut axis = Direction::Z;
        let mut listed = None;
        let mut series;
        let source = match light {
            Illumination::Standard => return Ok(None),
            Illumination::Waves(given) => {
                series = blank_series(orders, waves::largest_m(given, orders))?;
                waves::add_coefficients(given, &mut series);
                LightSource::Waves(given.clone())
            }
            Illumination::Beam(given) => {
                let beam = FocusedBeam::new(given, &wave)?;
                series = blank_series(orders, beam.largest_m(orders))?;
                beam.add_coefficients(&mut series)?;
                LightSource::Beam(beam)
            }
            Illumination::Emitter(given) => {
                let dipole = PointDipole::new(given, &wave);
                if dipole.position.norm() > limits::FARTHEST_POINT {
                    refuse_past_limit!(
                        "the emitter is at k r = {}, past the limit of {:e}; check its unit",
                        brief(dipole.position.norm()),
                        limits::FARTHEST_POINT
                    );
                }
                axis = dipole.direction()?;
                series = dipole.on_axis()?.inner_coefficients(orders)?;
                listed = Some(dipole.inner_coefficients(orders.min(limits::ORDERS))?);
                LightSource::Emitter(dipole)
            }
        };
        Ok(Some(Self {
            at_centre: source.field_pair(Vector3::zeros()),
            source,
            wave,
            axis,
            series,
            listed,
        }))
    }

    fn position(&self, point_nm: [f64; 3]) -> Vector3<f64> {
        Vector3::from(point_nm) * self.wave.wavenumber_per_nm()
    }

    /// Refuses a point at which its field cannot be given.
    pub fn check_point(&self, point_nm: [f64; 3]) -> Result<()> {
        let position = self.position(point_nm);
        match &self.source {
            LightSource::Beam(beam) => beam.check_reach("a point", position),
            LightSource::Emitter(dipole)
                if (position - dipole.position).norm() <= ON_EMITTER * position.norm() =>
            {
                refuse!(
                    "the point ({}) nm is on the emitter, where the field is infinite; leave it out, or change the nodes of the grid",
                    coordinates(point_nm)
                )
            }
            _ => Ok(()),
        }
    }

    /// The incident E/E0 and H/H0, without any series.
    pub fn field_pair(&self, point_nm: [f64; 3]) -> FieldPair {
        self.source.field_pair(self.position(point_nm))
    }

    /// How far rounding can part the fields at the centre from the coefficients of l = 1.
    pub fn rounding_at_centre(&self) -> f64 {
        let scale = match &self.source {
            LightSource::Waves(given) => given.iter().map(|wave| wave.field.norm()).sum(),
            LightSource::Beam(beam) => beam.rounding_scale(),
            LightSource::Emitter(dipole) => {
                // The largest of its terms, and the rounding of its phase.
                let distance = dipole.position.norm();
                dipole.moment.norm() * (1.0 + distance) * distance.powi(-3).max(1.0 / distance)
            }
        };
        STEPS * f64::EPSILON * scale
    }

    /// Refuses to list an order whose coefficients are too large.
    pub fn check_listed(&self, order: usize) -> Result<()> {
        let of_order = &self.series.orders[order - 1];
        let square: f64 = Kind::BOTH.map(|kind| of_order.square(kind)).iter().sum();
        if 0.5 * square.log2() + of_order.exponent > LARGEST_LISTED.log2() {
            refuse_past_limit!(
                "order {order} of the light is past the limit of {LARGEST_LISTED:e}; ask for fewer orders"
            );
        }
        Ok(())
    }

    /// p_lm or q_lm of a listed order, from m = -l to l.
    pub fn of_order(&self, kind: Kind, order: usize) -> Result<Vec<Complex64>> {
        self.check_listed(order)?;
        let of_order = &self.listed.as_ref().unwrap_or(&self.series).orders[order - 1];
        let mut by_m = vec![Complex64::ZERO; 2 * order + 1];
        let first = order - of_order.by_m[kind].len() / 2;
        for (value, mantissa) in by_m[first..].iter_mut().zip(&of_order.by_m[kind]) {
            *value = mantissa * of_order.exponent.exp2();
        }
        Ok(by_m)
    }

    /// The power of a beam over I0.
    pub fn beam_power_nm2(&self) -> Option<f64> {
        match &self.source {
            LightSource::Beam(beam) => Some(beam.power() / self.wave.wavenumber_per_nm().powi(2)),
            _ => None,
        }
    }

    pub fn emitter(&self) -> Option<&PointDipole> {
        match &self.source {
            LightSource::Emitter(dipole) => Some(dipole),
            _ => None,
        }
    }

    /// p̃ and q̃ of an emitter, with the orders and in the frame of the `series`.
    pub fn outer_series(&self, emitter: &PointDipole) -> Result<LightCoefficients> {
        emitter
            .on_axis()?
            .outer_coefficients(self.series.orders.len())
    }
}
