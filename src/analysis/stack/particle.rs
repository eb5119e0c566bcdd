//! The cross sections of one particle on a stack, and their balance.

use std::f64::consts::PI;

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;
use serde::Serialize;

use super::overlap::{Emission, Overlap, UniformField, WaveHeadings};
use super::placement::LitStack;
use super::ring_powers::RingPowers;
use super::sides::side_power;
use crate::analysis::balance::{EnergyBudget, Extinction};
use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::model::case::Kind;
use crate::model::incident::WaveHeading;
use crate::model::surroundings::{HalfSpace, HostWave, Lighting};
use crate::numeric::source::{Sampler, SourceIntegrals};

/// The integrals over the angles are right to this share, or there is a warning.
const PROMISED_RTOL: f64 = 1e-6;

/// The cross sections of a particle on its stack, in nm². They refer to the intensity of the incident
/// wave in the medium that it comes through.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StackResponse {
    /// What it scatters into the host.
    pub host_side_nm2: f64,
    /// What it scatters into the substrate; 0 if that is opaque.
    pub substrate_side_nm2: f64,
    /// The part of that beyond the critical angle, which only the near field of the particle reaches.
    pub forbidden_nm2: f64,
    /// What an objective in the host collects, if its numerical aperture is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub host_side_within_na_nm2: Option<f64>,
    /// The same in the substrate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub substrate_side_within_na_nm2: Option<f64>,
    /// 4π dσ/dΩ against the incident wave.
    pub backward_nm2: f64,
    /// The work that the bare stack's field does on the current, where the polarisation is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extinction_nm2: Option<Extinction>,
    /// What the particle itself absorbs, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorption_nm2: Option<f64>,
    /// The extinction less the absorption and both sides: guided modes, and the loss in the stack.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub into_stack_nm2: Option<f64>,
}

/// What has to be summed over a particle's current.
pub(crate) struct Particle {
    pub lit: LitStack,
    backward: Option<Emission>,
    /// With the conjugate of the bare stack's field, if the polarisation is known.
    driving: Option<Overlap>,
    /// sin θ in the host of the widest direction that reaches a far field.
    widest_sine: f64,
    /// The numerical aperture of an objective on either side.
    aperture: Option<f64>,
}

pub(crate) struct ParticleResult {
    pub response: StackResponse,
    pub doubts: Vec<Doubt>,
    /// Whether the balance could have failed either way, and holds.
    pub is_balanced: bool,
}

impl Particle {
    /// `field` is the incident E/E0 at the origin, if it is known.
    pub fn new(
        lit: LitStack,
        field: Option<Vector3<Complex64>>,
        aperture: Option<f64>,
        headings: &mut WaveHeadings,
    ) -> Self {
        let stack = &lit.stack;
        let driving = field.map(|field| {
            // The conjugate of a plane wave has the wave vector -κ*.
            let reversed = Lighting {
                azimuth: -lit.incident.azimuth,
                ..lit.incident
            };
            let conjugate = |wave: &HostWave| HostWave {
                k_z: -wave.k_z.conj(),
                field: wave.field.conjugate(),
            };
            let waves: Vec<HostWave> = lit.host_waves(field).iter().map(conjugate).collect();
            headings.overlap(stack, &reversed, &waves)
        });
        // A large grid is condensed as finely as its widest heading needs.
        let widest_sine = stack.densest_clear_index() / stack.index(HalfSpace::Host).re;
        let decay = Complex64::I * (widest_sine * widest_sine - 1.0).sqrt();
        headings.add(WaveHeading::new(decay, widest_sine, Vector2::x()));
        Self {
            backward: Emission::towards(stack, -lit.direction.unit(), headings),
            driving,
            widest_sine,
            aperture,
            lit,
        }
    }

    fn extinction(
        &self,
        headings: &WaveHeadings,
        integrals: &SourceIntegrals,
    ) -> Option<Extinction> {
        let driving = self.driving.as_ref()?;
        let multipoles = &integrals.multipoles;
        let factor_nm = self.lit.intensity_ratio(HalfSpace::Host) * 4.0 * PI
            / multipoles.wave.wavenumber_per_nm();
        let [electric, magnetic] = Kind::BOTH.map(|kind| {
            let mut shares = Vec::new();
            for series in multipoles.family(kind) {
                let coefficients = &series.exact;
                shares.push(
                    factor_nm
                        * driving
                            .of(UniformField::Multipole {
                                headings,
                                kind,
                                coefficients,
                            })
                            .im,
                );
            }
            shares
        });
        Some(Extinction {
            total: factor_nm * driving.of(UniformField::Whole(&integrals.amplitudes_nm)).im,
            electric,
            magnetic,
        })
    }

    /// The `integrals` are those of the `sampler` in the `headings`. `absorption_nm2` refers to the
    /// intensity that E0 has in the host.
    pub fn response(
        &self,
        sampler: &Sampler,
        headings: &WaveHeadings,
        integrals: &SourceIntegrals,
        absorption_nm2: Option<f64>,
    ) -> Result<ParticleResult> {
        let aperture = self.aperture;
        let stack = &self.lit.stack;
        let radiator = sampler.ring_radiator(integrals, self.widest_sine)?;
        let bounds = &integrals.survey.extent.bounds;
        let powers = RingPowers::new(
            &radiator,
            stack,
            &integrals.multipoles.wave,
            bounds,
            sampler.origin_nm,
        )?;
        let [host, substrate] =
            HalfSpace::BOTH.map(|half_space| side_power(&self.lit, &powers, half_space, aperture));
        let scattering_nm2 = host.whole_nm2 + substrate.whole_nm2;

        let whole = UniformField::Whole(&integrals.amplitudes_nm);
        let backward_nm = self
            .backward
            .as_ref()
            .map(|emission| emission.at_face(whole));
        let mut response = StackResponse {
            host_side_nm2: host.whole_nm2,
            substrate_side_nm2: substrate.whole_nm2,
            forbidden_nm2: substrate.beyond_critical_nm2,
            host_side_within_na_nm2: aperture.map(|_| host.within_aperture_nm2),
            substrate_side_within_na_nm2: aperture.map(|_| substrate.within_aperture_nm2),
            backward_nm2: 4.0 * PI * backward_nm.unwrap_or_default().norm_squared(),
            extinction_nm2: self.extinction(headings, integrals),
            absorption_nm2: absorption_nm2
                .map(|nm2| nm2 * self.lit.intensity_ratio(HalfSpace::Host)),
            into_stack_nm2: None,
        };

        let mut doubts = Vec::new();
        let share = (host.error_nm2 + substrate.error_nm2) / scattering_nm2;
        if share > PROMISED_RTOL {
            doubts.push(Doubt::UnresolvedAngles { share });
        }
        let mut is_balanced = false;
        if let Some(extinction) = &response.extinction_nm2 {
            let budget = EnergyBudget {
                extinction_nm2: extinction.total,
                scattering_nm2,
                absorption_nm2: response.absorption_nm2,
                may_leak: !stack.is_lossless() || stack.may_guide(),
            };
            response.into_stack_nm2 = budget.missing_nm2();
            is_balanced =
                response.into_stack_nm2.is_some() && !budget.may_leak && budget.doubt().is_none();
            doubts.extend(budget.doubt());
        }
        Ok(ParticleResult {
            response,
            doubts,
            is_balanced,
        })
    }
}
