//! A stack under its incident wave, and whether a current fits on it.

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::base::text::complex_text;
use crate::base::wording::{SpectralValue, brief};
use crate::model::case::Wave;
use crate::model::surroundings::{
    HalfSpace, HostWave, Lighting, LinearPolarisation, Stack, Substrate, SubstrateSide,
};
use crate::numeric::source::{Direction, Extent, SAME_LENGTH};

/// A wave runs along the interface if the z component of its direction is below this.
const GRAZING: f64 = 1e-9;

#[derive(Clone)]
pub(crate) struct LitStack {
    pub stack: Stack,
    pub incident: Lighting,
    pub direction: Direction,
}

impl LitStack {
    /// Without a `substrate` the host is uniform.
    pub fn new(substrate: Option<&Substrate>, wave: &Wave, direction: Direction) -> Result<Self> {
        let unit = direction.unit();
        let behind = if unit.z > 0.0 {
            SubstrateSide::Above
        } else {
            SubstrateSide::Below
        };
        let stack = Stack::new(substrate, wave, behind)?;
        let incident = stack.lighting_along(unit);
        if stack.clear_index(incident.from).is_none() {
            return Err(Error::of_source(message![
                format!(
                    "the wave comes through the substrate, which is opaque at {}: its index is {}. \
                     Give a transparent substrate, or check ",
                    SpectralValue::of(wave.wavelength_nm()),
                    complex_text(stack.index(HalfSpace::Substrate))
                ),
                Setting::Direction,
                " and ",
                Setting::SubstrateSide
            ]));
        }
        Ok(Self {
            stack,
            incident,
            direction,
        })
    }

    /// Refuses a wave that never meets a stack or an array.
    pub fn check_direction(direction: Direction) -> Result<()> {
        if direction.unit().z.abs() < GRAZING {
            return Err(Error::of_source(message![
                format!(
                    "the direction {direction} lies in the plane of the substrate or the array; give "
                ),
                Setting::Direction,
                " with a z component"
            ]));
        }
        Ok(())
    }

    /// That of the medium that the wave comes through.
    pub fn lit_index(&self) -> f64 {
        self.stack.index(self.incident.from).re
    }

    /// The intensity that E0 would have in a half space, over that of the incident wave.
    pub fn intensity_ratio(&self, half_space: HalfSpace) -> f64 {
        self.stack.index(half_space).re / self.lit_index()
    }

    /// The s and the p part of the incident wave on the face that it meets first. `field` is its E/E0
    /// at the origin.
    pub fn parts(&self, field: Vector3<Complex64>) -> [(LinearPolarisation, Complex64); 2] {
        let phase = self.stack.phase_at_face(&self.incident);
        LinearPolarisation::BOTH.map(|polarisation| {
            (
                polarisation,
                self.stack
                    .incident_field(&self.incident, polarisation)
                    .dot(&field)
                    * phase,
            )
        })
    }

    /// What the incident wave makes in the host, when no particle is there.
    pub(super) fn host_waves(&self, field: Vector3<Complex64>) -> Vec<HostWave> {
        let mut waves = Vec::new();
        for (polarisation, amplitude) in self.parts(field) {
            for wave in self.stack.host_waves(&self.incident, polarisation) {
                waves.push(HostWave {
                    field: wave.field * amplitude,
                    ..wave
                });
            }
        }
        waves
    }

    /// Refuses a current that reaches into the stack.
    pub fn check_current(&self, extent: &Extent) -> Result<()> {
        let interface_nm = self.stack.interface_nm;
        let (relation, last_nm) = match self.stack.side {
            SubstrateSide::Above => ('>', extent.bounds.highest_nm[2]),
            SubstrateSide::Below => ('<', extent.bounds.lowest_nm[2]),
        };
        let depth_nm = (last_nm - interface_nm) * self.stack.side.sign();
        if depth_nm <= SAME_LENGTH * extent.bounds.longest_side_nm() {
            return Ok(());
        }
        Err(Error::of_source(message![
            format!(
                "the current reaches z = {} nm, inside the substrate or its films at z {relation} {} nm, \
                 but only that of particles in the host can be used. Check ",
                brief(last_nm),
                brief(interface_nm)
            ),
            Setting::Interface,
            ", ",
            Setting::SubstrateSide,
            " and ",
            Setting::Direction,
            ", or leave the substrate's own current out with ",
            Setting::Within
        ]))
    }
}
