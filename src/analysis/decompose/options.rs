//! What is asked of a decomposition.

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::Serialize;

use super::against::Reference;
use super::origin::OriginRule;
use super::responses::StatedWave;
use crate::analysis::array::PeriodicArray;
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::import::ImportOptions;
use crate::model::case::{Expansion, Wave};
use crate::model::surroundings::Surroundings;
use crate::model::tensors::Convention;
use crate::numeric::source::{Direction, Polarisation, Route, Source};

/// Two unit vectors are the same within this, which covers the digits of a log.
const SAME_VECTOR: f64 = 1e-3;

/// How to decompose a field. Start from the default, and set what is needed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DecomposeOptions {
    /// The orders and terms; by default 4 orders, each with its Cartesian and toroidal term.
    #[serde(flatten)]
    pub expansion: Expansion,
    /// The origin of the expansion, in the field's own frame.
    pub origin_nm: [f64; 3],
    /// A rule that finds the origin of each set from its field. It replaces `origin_nm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<OriginRule>,
    /// The incident amplitude E0 in V/m; 1 by default.
    #[serde(rename = "amplitude_v_per_m")]
    pub amplitude: f64,
    /// The phase of E0 in radians, in exp(-iωt); 0 by default. It multiplies the polarisation.
    #[serde(rename = "amplitude_phase_rad", skip_serializing_if = "is_default")]
    pub amplitude_phase: f64,
    /// Whether the amplitude was given as an option, which its value does not show if it is 1.
    #[serde(skip)]
    pub(crate) is_amplitude_given: bool,
    /// Whether a file's `E0` is the default for the amplitude, as in an audit.
    #[serde(skip)]
    pub(crate) takes_stored_amplitude: bool,
    /// The way that the incident wave travels; +z by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    /// That of the incident wave. With it come the extinction and the energy balance, and a
    /// comparison with a sphere fits nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polarisation: Option<Polarisation>,
    /// Whether to add the Cartesian tensors.
    #[serde(skip_serializing_if = "is_default")]
    pub tensors: bool,
    /// A convention whose moments to add. The orders and terms that it needs are computed too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub convention: Option<Convention>,
    /// The array of which the field is one cell. With it come r and t, and their energy balance in
    /// place of that of an isolated particle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub array: Option<PeriodicArray>,
    /// What is around the particles; a uniform host by default. On a substrate, a point gains the
    /// cross sections there, and the incident wave is that in the medium which it comes through.
    #[serde(flatten)]
    pub surroundings: Surroundings,
    /// The numerical aperture n sin θ of an objective on either side of a substrate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub na: Option<f64>,
    /// Whether the multipoles of a grid come from its current, as by default, or from its shell.
    #[serde(skip_serializing_if = "is_default")]
    pub route: Route,
    /// Whether a field that contradicts its reading makes the verdict `disagree`. Otherwise that is
    /// only a warning.
    #[serde(skip_serializing_if = "is_default")]
    pub strict: bool,
    /// What a file may not say. A source in memory says it all.
    #[serde(flatten)]
    pub import: ImportOptions,
    /// A sphere at the origin to compare the result with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub against: Option<Reference>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Default for DecomposeOptions {
    fn default() -> Self {
        Self {
            expansion: Expansion::TO_FOURTH_ORDER,
            origin_nm: [0.0; 3],
            origin: None,
            amplitude: 1.0,
            amplitude_phase: 0.0,
            is_amplitude_given: false,
            takes_stored_amplitude: false,
            tensors: false,
            convention: None,
            array: None,
            surroundings: Surroundings::default(),
            na: None,
            direction: None,
            polarisation: None,
            route: Route::Current,
            strict: false,
            import: ImportOptions::default(),
            against: None,
        }
    }
}

/// The incident wave of one source.
#[derive(Clone, Copy)]
pub(super) struct IncidentWave {
    pub wave: Wave,
    /// +z unless it is stated.
    pub direction: Direction,
    /// Along x unless it is stated, and with the phase of the amplitude.
    pub polarisation: Polarisation,
    /// E/E0 at the origin of the expansion, if the polarisation is stated.
    pub field: Option<Vector3<Complex64>>,
    /// What the user stated. A log's polarisation is for the balance, and replaces no fit to a sphere.
    pub stated: StatedWave,
}

impl DecomposeOptions {
    /// Refuses what is wrong whatever the field, before any file is read.
    pub(crate) fn check(&self) -> Result<()> {
        if !self
            .origin_nm
            .iter()
            .all(|coordinate| coordinate.is_finite())
        {
            refuse!(
                "the origin {:?} is not finite; give three finite coordinates",
                self.origin_nm
            );
        }
        Wave::new(1.0, self.import.host.unwrap_or(1.0))?.with_amplitude(self.amplitude)?;
        if !self.amplitude_phase.is_finite() {
            refuse!(
                "the amplitude has the phase {}; give a finite one",
                self.amplitude_phase
            );
        }
        self.check_surroundings()?;
        if let (Some(polarisation), Some(direction)) = (self.polarisation, self.direction) {
            polarisation.across(direction)?;
        }
        if self.route == Route::Shell && (self.array.is_some() || self.import.material.is_some()) {
            let (other, reason) = match self.array {
                Some(_) => (
                    Setting::Period,
                    "needs host on all six sides, and so has no use for ",
                ),
                None => (
                    Setting::Material,
                    "takes E in the host alone, and so has no use for ",
                ),
            };
            let cause = message![
                Setting::Route,
                " shell ",
                reason,
                other,
                "; drop one of them"
            ];
            return Err(Error::of_source(cause));
        }
        self.check_reference()
    }

    fn check_reference(&self) -> Result<()> {
        let Some(reference) = &self.against else {
            return Ok(());
        };
        if self.origin == Some(OriginRule::Best) {
            let cause = message![
                "a sphere's closed forms are about its centre, and the best origin lies beside that; give ",
                Setting::Origin,
                " centroid, or the centre itself"
            ];
            return Err(Error::of_source(cause));
        }
        if !reference.light().is_standard()
            && (self.direction.is_some() || self.polarisation.is_some())
        {
            let cause = message![
                format!("the sphere is lit by {}; drop ", reference.light()),
                Setting::Direction,
                " and ",
                Setting::Polarisation
            ];
            return Err(Error::of_source(cause));
        }
        if self.array.is_some() {
            refuse!(
                "a sphere's closed forms hold for an isolated one, and not in an array; \
                 drop the period, or the sphere"
            );
        }
        Ok(())
    }

    /// From these options and from what the source says, which have to agree.
    pub(super) fn illumination(&self, source: &Source) -> Result<IncidentWave> {
        let is_driven =
            self.against.is_some() || self.polarisation.is_some() || self.array.is_some();
        if source.eigenmode().is_some() && is_driven {
            refuse!(
                "the field is an eigenmode, which no wave drives; give neither a polarisation nor \
                 a period nor a sphere to compare with, or decompose a scattering run"
            );
        }
        let logged = source.incidence;
        let direction = self
            .direction
            .or(logged.map(|logged| logged.direction))
            .unwrap_or(Direction::Z);
        let polarisation = self
            .polarisation
            .or(logged.map(|logged| logged.polarisation));
        if let (Some(logged), Some(polarisation)) = (logged, polarisation) {
            let change = Vector3::from(polarisation.to_array())
                - Vector3::from(logged.polarisation.to_array());
            if change
                .norm()
                .max((direction.unit() - logged.direction.unit()).norm())
                > SAME_VECTOR
            {
                let cause = message![
                    format!(
                        "the log gives the direction {} and the polarisation {}; drop ",
                        logged.direction, logged.polarisation
                    ),
                    Setting::Direction,
                    " and ",
                    Setting::Polarisation
                ];
                return Err(Error::of_source(cause));
            }
        }

        let wave = self.incident_wave(source)?;
        let is_stated = polarisation.is_some();
        let polarisation = polarisation
            .unwrap_or(Polarisation::X)
            .with_phase(self.amplitude_phase);
        let mut field = None;
        if is_stated {
            let phase = wave.size(direction.unit().dot(&Vector3::from(self.origin_nm)));
            field = Some(polarisation.across(direction)? * Complex64::cis(phase));
        }
        Ok(IncidentWave {
            wave,
            direction,
            polarisation,
            field,
            stated: StatedWave {
                direction,
                field: field.filter(|_| self.polarisation.is_some()),
                phase: self.amplitude_phase,
            },
        })
    }

    /// A source's wave, with the amplitude that either it or these options state.
    pub(crate) fn incident_wave(&self, source: &Source) -> Result<Wave> {
        let wave = source.wave();
        let amplitude = self.amplitude * source.amplitude_unit;
        if amplitude == 1.0 {
            return Ok(wave);
        }
        if wave.amplitude() != 1.0 && wave.amplitude() != self.amplitude {
            refuse!(
                "the amplitude is {} V/m in the source and {} V/m in the options; give it once",
                wave.amplitude(),
                self.amplitude
            );
        }
        wave.with_amplitude(amplitude)
    }
}
