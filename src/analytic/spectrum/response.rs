//! The multipoles and the powers of a sphere under any light, in closed form; theory (40).

use std::f64::consts::PI;

use num_complex::Complex64;
use serde::ser::SerializeMap;

use super::decay::Decay;
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::wording::brief;
use crate::model::case::{ByKind, CoefficientName, Expansion, Kind, Series, Vector, Wave};
use crate::model::mie::Solution;
use crate::model::tensors::{Dipoles, Tensors};

/// What a sphere does under [other light](crate::light::Illumination) than x̂ exp(ikz).
///
/// Each power is over the intensity I0 of a plane wave of 1 V/m, and so is an area.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightResponse {
    /// P, M, Te and Tm in SI.
    pub moments: Dipoles<Vector>,
    /// a_E(l, m) at `[l - 1]`, then `[l + m]`, as [`Multipoles`](crate::Multipoles) have them.
    pub electric: Vec<Series<Vec<Complex64>>>,
    /// a_M(l, m), likewise.
    pub magnetic: Vec<Series<Vec<Complex64>>>,
    /// The power that all orders scatter.
    pub scattering_nm2: f64,
    /// The power that all orders absorb.
    pub absorption_nm2: f64,
    /// The power of a beam.
    pub beam_power_nm2: Option<f64>,
    /// The rates of an emitter.
    pub decay: Option<Decay>,
    wave: Wave,
}

impl Solution {
    /// The closed forms under the light of [`Solution::under`], up to `expansion`.
    ///
    /// # Errors
    /// Fails for a solution under the standard wave, which has [`closed_forms`](Self::closed_forms) and
    /// [`efficiencies`](Self::efficiencies) instead, or if a value is past the range of `f64`.
    pub fn light_response(&self, expansion: Expansion) -> Result<LightResponse> {
        let Some(light) = &self.light else {
            refuse!(
                "the sphere is lit by the standard wave; take its closed forms, or give that wave as 0,0,1:1,0,0"
            );
        };
        let wave = self.wave();
        let forms = self.closed_forms(expansion.with_toroidal());
        let mut families: ByKind<Vec<Series<Vec<Complex64>>>> = ByKind::default();
        for kind in Kind::BOTH {
            for (order, series) in (1..).zip(forms.family(kind)) {
                let incident = light.of_order(kind, order)?;
                // Adding 0 turns -0 into 0.
                let times = |value: &Complex64| -> Vec<Complex64> {
                    incident
                        .iter()
                        .map(|weight| weight * value + Complex64::ZERO)
                        .collect()
                };
                let terms = series.terms[..expansion.terms()]
                    .iter()
                    .map(times)
                    .collect();
                families[kind].push(Series::new(times(&series.exact), terms));
            }
        }
        let moments = Dipoles::from_fn(|dipole| {
            let term = forms.family(dipole.kind())[0].terms[dipole.term()];
            let moment = light.at_centre[dipole.kind()] * (term / dipole.coefficient_factor(&wave));
            moment.add_scalar(Complex64::ZERO).into()
        });

        let mut response = LightResponse {
            moments,
            electric: families.electric,
            magnetic: families.magnetic,
            scattering_nm2: 0.0,
            absorption_nm2: 0.0,
            beam_power_nm2: light.beam_power_nm2(),
            decay: Decay::of(self, light, expansion.orders())?,
            wave,
        };
        // Small terms first.
        for (index, incident) in light.series.orders.iter().enumerate().rev() {
            for kind in Kind::BOTH {
                let lit = self.lit_wave(light, kind, index + 1);
                let weight_nm2 = response.area_nm2(index + 1) * incident.square(kind);
                response.scattering_nm2 += weight_nm2 * lit.scattered.norm_sqr();
                response.absorption_nm2 += weight_nm2 * lit.absorbed;
            }
        }
        response.check_finite()?;
        Ok(response)
    }
}

impl LightResponse {
    /// (2l+1) π/k².
    fn area_nm2(&self, order: usize) -> f64 {
        (2 * order + 1) as f64 * PI / self.wave.wavenumber_per_nm().powi(2)
    }

    fn check_finite(&self) -> Result<()> {
        for kind in Kind::BOTH {
            for (order, series) in (1..).zip(self.family(kind)) {
                if !series
                    .parts()
                    .flat_map(|(_, by_m)| by_m)
                    .all(|value| value.norm_sqr().is_finite())
                {
                    refuse_past_limit!(
                        "at {} nm the terms of order {order} are past the limit of 1e154; ask for fewer orders or terms",
                        brief(self.wave.wavelength_nm())
                    );
                }
            }
        }
        Ok(())
    }

    pub(crate) fn family(&self, kind: Kind) -> &[Series<Vec<Complex64>>] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }

    /// The power that one multipole or term would scatter alone; 0 if it is not listed.
    pub(crate) fn partial_nm2(&self, name: CoefficientName) -> f64 {
        let series = self.family(name.kind).get(name.order - 1);
        let by_m = series.and_then(|series| series.part(name.term));
        let square: f64 = by_m.into_iter().flatten().map(Complex64::norm_sqr).sum();
        self.area_nm2(name.order) * square
    }

    /// The same multipoles and terms as Cartesian tensors.
    ///
    /// # Errors
    /// Fails if a tensor is past the range of `f64` in SI.
    pub fn tensors(&self) -> Result<Tensors> {
        Tensors::of_coefficients(self.wave, ByKind::from_fn(|kind| self.family(kind)))
    }

    /// Adds its keys to those of a report's point.
    pub(crate) fn serialize_into<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> {
        map.serialize_entry("scattering_nm2", &self.scattering_nm2)?;
        map.serialize_entry("absorption_nm2", &self.absorption_nm2)?;
        if let Some(power_nm2) = self.beam_power_nm2 {
            map.serialize_entry("beam_power_nm2", &power_nm2)?;
        }
        if let Some(decay) = &self.decay {
            map.serialize_entry("decay", decay)?;
        }
        map.serialize_entry("moments", &self.moments)?;
        Series::serialize_family(map, "a_E", &self.electric, true)?;
        Series::serialize_family(map, "a_M", &self.magnetic, true)
    }
}
