//! One kind of light, whichever it is.

use std::fmt;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::beam::Beam;
use super::emitter::Emitter;
use super::plane_wave::PlaneWave;
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::wording::{brief, coordinates, exact};
use crate::model::case::limits;

/// A description lists each wave up to this many.
const LISTED_WAVES: usize = 2;

/// What shines on a sphere. Positions are from its centre, and fields are over E0 = 1 V/m.
///
/// ```
/// use anapole::light::{Beam, BeamKind, Illumination};
/// use anapole::{Expansion, Solution, Sphere};
///
/// // At its focus, a radial beam excites no magnetic multipole.
/// let beam = Illumination::Beam(Beam::new(BeamKind::Radial, 0.9)?);
/// let sphere = Sphere::new(["100:3.5".parse()?], 1.0)?;
/// let response = Solution::under(&sphere, 720.0, &beam)?.light_response(Expansion::default())?;
/// assert!(response.moments.p[2].norm() > 0.0);
/// assert!(response.moments.m.iter().all(|component| component.norm() == 0.0));
/// # Ok::<(), anapole::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Illumination {
    /// The plane wave x̂ exp(ikz), for which a sphere has efficiencies.
    #[default]
    Standard,
    /// At least one plane wave. They add coherently.
    Waves(Vec<PlaneWave>),
    /// A focused beam.
    Beam(Beam),
    /// A dipole outside the sphere.
    Emitter(Emitter),
}

impl Illumination {
    /// Whether it is the default, x̂ exp(ikz).
    pub fn is_standard(&self) -> bool {
        matches!(self, Self::Standard)
    }

    /// Refuses light that cannot fall on a sphere of this outer radius, in this host.
    pub(crate) fn check(&self, radius_nm: f64, host: f64) -> Result<()> {
        match self {
            Self::Waves(waves) if waves.is_empty() => {
                refuse!("there is no wave; give at least one")
            }
            Self::Beam(beam) if beam.na > host => refuse!(
                "the numerical aperture {} is above the index of the host, {}; lower it, or give the host of an immersion objective",
                exact(beam.na),
                exact(host)
            ),
            Self::Emitter(emitter) => check_gap(emitter.distance_nm(), radius_nm),
            _ => Ok(()),
        }
    }
}

fn check_gap(distance_nm: f64, radius_nm: f64) -> Result<()> {
    if distance_nm < radius_nm {
        refuse!(
            "the emitter is {} nm from the centre, inside the sphere of {} nm; move it outside",
            brief(distance_nm),
            brief(radius_nm)
        );
    }
    let gap = (distance_nm - radius_nm) / radius_nm;
    if !limits::within(gap, &(limits::NARROWEST_GAP..=f64::INFINITY)) {
        refuse_past_limit!(
            "the gap between the emitter and the surface is {} nm, below the limit of {} of the radius; leave at least {} nm",
            brief(distance_nm - radius_nm),
            limits::NARROWEST_GAP,
            brief(limits::NARROWEST_GAP * radius_nm)
        );
    }
    Ok(())
}

/// With the keys of a case file's `[light]`.
impl Serialize for Illumination {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Self::Beam(beam) = self {
            return beam.serialize(serializer);
        }
        let mut map = serializer.serialize_map(None)?;
        match self {
            Self::Waves(waves) => {
                let texts: Vec<String> = waves.iter().map(PlaneWave::to_string).collect();
                map.serialize_entry("wave", &texts)?;
            }
            Self::Emitter(emitter) => map.serialize_entry("emitter", &emitter.to_string())?,
            Self::Standard | Self::Beam(_) => (),
        }
        map.end()
    }
}

/// A short description for a person.
impl fmt::Display for Illumination {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => write!(formatter, "the wave x̂ exp(ikz)"),
            Self::Waves(waves) if waves.len() > LISTED_WAVES => {
                write!(formatter, "{} plane waves", waves.len())
            }
            Self::Waves(waves) => {
                let texts: Vec<String> = waves
                    .iter()
                    .map(|wave| format!("the wave {wave}"))
                    .collect();
                formatter.write_str(&texts.join(" and "))
            }
            Self::Beam(beam) => {
                write!(formatter, "the {} beam of NA {}", beam.kind, brief(beam.na))?;
                if beam.filling != 1.0 {
                    write!(formatter, " and filling {}", brief(beam.filling))?;
                }
                if beam.focus_nm != [0.0; 3] {
                    write!(
                        formatter,
                        ", focused at ({}) nm",
                        coordinates(beam.focus_nm)
                    )?;
                }
                Ok(())
            }
            Self::Emitter(emitter) => write!(formatter, "the emitter {emitter}"),
        }
    }
}
