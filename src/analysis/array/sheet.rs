//! From the far field of one cell to the plane waves of the whole array; theory (31).

use std::f64::consts::TAU;

use nalgebra::Vector3;
use num_complex::Complex64;

use super::layout::PeriodicArray;
use super::response::{ArrayResponse, ArrayWaves, CrossPolarised, MultipoleShare, Share};
use crate::base::error::Result;
use crate::model::case::{ByKind, Kind, Vector, Wave};
use crate::numeric::multipole::{Direction, Multipoles, Polarisation, VectorHarmonics};

/// An array under one wave.
pub(crate) struct Sheet<'a> {
    array: &'a PeriodicArray,
    wave: Wave,
    direction: Direction,
    polarisation: Vector3<Complex64>,
    /// Relative to the host; 1 without a substrate.
    substrate_index: Complex64,
    /// exp(ikh), from z = 0 to the interface.
    to_interface: Complex64,
    /// exp(ik û·r) at the origin of the expansion.
    to_origin: Complex64,
}

impl<'a> Sheet<'a> {
    pub fn new(
        array: &'a PeriodicArray,
        wave: Wave,
        direction: Direction,
        polarisation: Polarisation,
        origin_nm: [f64; 3],
    ) -> Result<Self> {
        let phase_at = |z_nm: f64| Complex64::cis(wave.size(z_nm * direction.unit().z));
        let mut sheet = Self {
            array,
            wave,
            direction,
            polarisation: polarisation.across(direction)?,
            substrate_index: Complex64::ONE,
            to_interface: Complex64::ONE,
            to_origin: phase_at(origin_nm[2]),
        };
        if let Some(substrate) = &array.substrate {
            sheet.substrate_index =
                substrate.material.index_at(wave.wavelength_nm())? / wave.host();
            sheet.to_interface = phase_at(substrate.interface_nm);
        }
        Ok(sheet)
    }

    /// What a wave that leaves z = 0 towards the substrate becomes.
    fn through_interface(&self, onward: Vector3<Complex64>) -> Share {
        let n = self.substrate_index;
        let at_interface = onward * self.to_interface;
        Share {
            r: (at_interface * (self.to_interface * (1.0 - n) / (1.0 + n))).into(),
            t: (at_interface * (2.0 / (1.0 + n))).into(),
        }
    }

    /// From F/E0 of one cell along the incident wave and against it, with phases that refer to the
    /// origin of the expansion.
    fn share(&self, [forward_nm, backward_nm]: [Vector3<Complex64>; 2]) -> Share {
        let s = Complex64::new(0.0, TAU) / (self.wave.wavenumber_per_nm() * self.array.area_nm2());
        let direct = Share {
            r: (backward_nm * (s * self.to_origin)).into(),
            t: Vector::default(),
        };
        direct.plus(self.through_interface(forward_nm * (s / self.to_origin)))
    }

    fn waves(&self, Share { r, t }: Share) -> ArrayWaves {
        ArrayWaves {
            r,
            t,
            reflectance: Vector3::from(r).norm_squared(),
            transmittance: self.substrate_index.re * Vector3::from(t).norm_squared(),
        }
    }

    fn cross_polarised(&self, waves: &ArrayWaves) -> CrossPolarised {
        let unit = self.direction.unit().map(Complex64::from);
        let across = unit.cross(&self.polarisation.conjugate());
        let r = across.dotc(&Vector3::from(waves.r));
        let t = across.dotc(&Vector3::from(waves.t));
        CrossPolarised {
            r,
            t,
            reflectance: r.norm_sqr(),
            transmittance: self.substrate_index.re * t.norm_sqr(),
        }
    }

    fn shares(&self, multipoles: &Multipoles, kind: Kind) -> Vec<MultipoleShare> {
        let harmonics = [self.direction, self.direction.reversed()]
            .map(|direction| VectorHarmonics::new(direction, multipoles.electric.len()));
        let share = |coefficients: &Vec<Complex64>| {
            let both_ways = harmonics.each_ref();
            self.share(
                both_ways.map(|one_way| one_way.amplitude_nm(&self.wave, kind, coefficients)),
            )
        };
        let mut shares = Vec::new();
        for series in multipoles.family(kind) {
            shares.push(MultipoleShare {
                exact: share(&series.exact),
                terms: series.terms.iter().map(share).collect(),
            });
        }
        shares
    }

    /// `amplitudes_nm` are those of the whole current, forward and backward.
    pub fn response(
        &self,
        multipoles: &Multipoles,
        amplitudes_nm: [Vector; 2],
        absorption_nm2: Option<f64>,
    ) -> ArrayResponse {
        let background = self.through_interface(self.polarisation);
        let exact = self.waves(background.plus(self.share(amplitudes_nm.map(Vector3::from))));
        let ByKind { electric, magnetic } = ByKind::from_fn(|kind| self.shares(multipoles, kind));
        let mut sum = background;
        let mut up_to_order = Vec::new();
        for (electric, magnetic) in electric.iter().zip(&magnetic) {
            sum = sum.plus(electric.exact).plus(magnetic.exact);
            up_to_order.push(self.waves(sum));
        }

        let absorptance = absorption_nm2.map(|nm2| nm2 / self.array.area_nm2());
        let rest = 1.0 - exact.reflectance - exact.transmittance;
        let diffracts = |relative_index: f64| {
            let index = relative_index * self.wave.host();
            self.array.diffracts(self.wave.wavelength_nm(), index)
        };
        ArrayResponse {
            exact,
            absorptance,
            energy_imbalance: absorptance.map(|absorbed| rest - absorbed),
            cross_polarised: self.cross_polarised(&exact),
            background,
            electric,
            magnetic,
            up_to_order,
            diffracts_in_host: diffracts(1.0),
            diffracts_in_substrate: self.array.substrate.is_some()
                && diffracts(self.substrate_index.re),
        }
    }
}
