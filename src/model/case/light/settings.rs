//! Light as the separate settings of a command line or a case file.

use super::beam::{Beam, BeamKind};
use super::emitter::Emitter;
use super::illumination::Illumination;
use super::plane_wave::PlaneWave;
use crate::base::error::{Result, refuse};

/// What a user gave, before it is known whether that describes one kind of light.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightSettings {
    /// Plane waves.
    pub waves: Vec<PlaneWave>,
    /// The kind of a beam.
    pub beam: Option<BeamKind>,
    /// Its numerical aperture.
    pub na: Option<f64>,
    /// Its filling.
    pub filling: Option<f64>,
    /// Its focus.
    pub focus_nm: Option<[f64; 3]>,
    /// An emitter.
    pub emitter: Option<Emitter>,
}

impl LightSettings {
    /// The light that they describe. They replace `base`, but a beam keeps what they leave out.
    ///
    /// # Errors
    /// Fails if they describe two kinds of light, or a beam without its kind or its aperture.
    pub fn over(&self, base: Illumination) -> Result<Illumination> {
        let has_waves = !self.waves.is_empty();
        let kinds = [has_waves, self.beam.is_some(), self.emitter.is_some()];
        if kinds.into_iter().filter(|is_given| *is_given).count() > 1 {
            refuse!("two kinds of light are given; keep either the waves, the beam or the emitter");
        }
        let light = if has_waves {
            Illumination::Waves(self.waves.clone())
        } else if let Some(emitter) = self.emitter {
            Illumination::Emitter(emitter)
        } else {
            base
        };

        let earlier = match light {
            Illumination::Beam(beam) => Some(beam),
            _ => None,
        };
        let Some(kind) = self.beam.or(earlier.map(|beam| beam.kind)) else {
            if self.na.is_some() || self.filling.is_some() || self.focus_nm.is_some() {
                refuse!(
                    "the aperture, the filling and the focus describe a beam, and there is none; give its kind too, or drop them"
                );
            }
            return Ok(light);
        };
        let Some(na) = self.na.or(earlier.map(|beam| beam.na)) else {
            refuse!("the {kind} beam has no numerical aperture; give its `na`, like 0.9");
        };
        let mut beam = Beam::new(kind, na)?;
        if let Some(filling) = self.filling.or(earlier.map(|beam| beam.filling)) {
            beam = beam.with_filling(filling)?;
        }
        if let Some(focus_nm) = self.focus_nm.or(earlier.map(|beam| beam.focus_nm)) {
            beam = beam.with_focus_nm(focus_nm)?;
        }
        Ok(Illumination::Beam(beam))
    }
}
