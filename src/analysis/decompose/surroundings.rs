//! The substrate and the lattice of a decomposition, from its options and from its source.

use super::options::{DecomposeOptions, IncidentWave};
use crate::analysis::array::{PeriodicArray, Sheet};
use crate::analysis::stack::{LitStack, Particle, WaveHeadings};
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::text::complex_text;
use crate::base::wording::brief;
use crate::model::surroundings::{HalfSpace, Stack, Substrate, SubstrateSide, Surroundings};
use crate::numeric::source::Source;

/// A log keeps about six digits.
const SAME_AS_LOG: f64 = 1e-5;

/// What a source is, as far as its far field goes.
pub(super) enum Scatterer {
    InUniformHost,
    OnStack(Particle),
    Array(Sheet),
}

impl DecomposeOptions {
    /// Puts the array on this `substrate` if there is an array, or else the particle.
    pub fn place_on(&mut self, substrate: Substrate) {
        match self.array.take() {
            Some(array) => self.array = Some(array.on(substrate)),
            None => self.surroundings = Surroundings::on(substrate),
        }
    }

    /// That of the surroundings, or of the array.
    pub(crate) fn given_substrate(&self) -> Option<&Substrate> {
        let of_array = self
            .array
            .as_ref()
            .and_then(|array| array.substrate.as_ref());
        self.surroundings.substrate().or(of_array)
    }

    pub(super) fn check_surroundings(&self) -> Result<()> {
        let of_array = self
            .array
            .as_ref()
            .and_then(|array| array.substrate.as_ref());
        if of_array.is_some() && self.given_substrate() != of_array {
            refuse!("the array and the surroundings have different substrates; give one of them");
        }
        if let Some(direction) = self.direction
            && (self.array.is_some() || self.given_substrate().is_some())
        {
            LitStack::check_direction(direction)?;
        }
        if self.surroundings.substrate().is_some() && self.against.is_some() {
            refuse!(
                "a sphere's closed forms hold for an isolated one, and not on a substrate; drop the \
                 substrate, or the sphere"
            );
        }
        match self.na {
            Some(na) if !(na > 0.0 && na.is_finite()) => {
                refuse!(
                    "the numerical aperture is {}; give a positive number, like 0.9",
                    brief(na)
                )
            }
            Some(_) if self.array.is_some() => Err(Error::of_source(message![
                "an array sends its light into single orders, which are all listed; drop ",
                Setting::Na
            ])),
            _ => Ok(()),
        }
    }

    /// Nothing in a uniform host. A solver's log may supply the substrate, and has to agree with one
    /// that is given.
    pub(super) fn stack(&self, source: &Source, light: &IncidentWave) -> Result<Option<LitStack>> {
        let logged = source.substrate.as_ref();
        let Some(substrate) = self.given_substrate().or(logged) else {
            return Ok(None);
        };
        LitStack::check_direction(light.direction)?;
        let lit = LitStack::new(Some(substrate), &light.wave, light.direction)?;
        if let Some(logged) = logged {
            let of_log = Stack::new(Some(logged), &light.wave, SubstrateSide::Below)?;
            let index = of_log.index(HalfSpace::Substrate);
            let is_same = substrate.films.is_empty()
                && lit.stack.side == of_log.side
                && (lit.stack.index(HalfSpace::Substrate) - index).norm()
                    <= SAME_AS_LOG * index.norm()
                && (lit.stack.interface_nm - of_log.interface_nm).abs()
                    <= SAME_AS_LOG * of_log.interface_nm.abs();
            if !is_same {
                return Err(Error::of_source(message![
                    format!(
                        "the log gives a bare substrate of the index {} below z = {} nm; drop ",
                        complex_text(index),
                        brief(of_log.interface_nm)
                    ),
                    Setting::Substrate,
                    " and ",
                    Setting::Interface
                ]));
            }
        }
        Ok(Some(lit))
    }

    /// The stack of a source, if it has one.
    pub(crate) fn stack_of(&self, source: &Source) -> Result<Option<LitStack>> {
        self.stack(source, &self.illumination(source)?)
    }

    /// It adds to the `headings` those in which it needs the far field.
    pub(super) fn scatterer(
        &self,
        source: &Source,
        light: &IncidentWave,
        headings: &mut WaveHeadings,
    ) -> Result<Scatterer> {
        let lit = self.stack(source, light)?;
        let Some(array) = &self.array else {
            return match lit {
                Some(lit) => {
                    let field = light
                        .field
                        .map(|_| light.polarisation.across(light.direction))
                        .transpose()?;
                    Ok(Scatterer::OnStack(Particle::new(
                        lit, field, self.na, headings,
                    )))
                }
                None if self.na.is_some() => Err(Error::of_source(message![
                    Setting::Na,
                    " needs a substrate; for a uniform host, give ",
                    Setting::Substrate,
                    " with the host's own index"
                ])),
                None => Ok(Scatterer::InUniformHost),
            };
        };
        if PeriodicArray::is_oblique(light.direction) && light.field.is_none() {
            return Err(Error::of_source(message![
                format!(
                    "the direction {} is oblique to the array, so E has no default; give ",
                    light.direction
                ),
                Setting::Polarisation
            ]));
        }
        let has_substrate = lit.is_some();
        let lit = match lit {
            Some(lit) => lit,
            None => LitStack::new(None, &light.wave, light.direction)?,
        };
        let field = light.polarisation.across(light.direction)?;
        Sheet::new(array, lit, has_substrate, field, headings).map(Scatterer::Array)
    }
}
