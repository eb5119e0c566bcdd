//! The one rule for how the current follows from what a user gives, in a file or in memory.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::quantities::Quantities;
use crate::base::error::Result;
use crate::import::vocabulary::Quantity;
use crate::model::case::{Material, Sphere, Wave};
use crate::numeric::source::{Geometry, Permittivity, Route, Source};

const PROMISE: &str = "the rule was chosen for the quantities that are there";

/// Where the current comes from.
#[derive(Clone, Debug)]
pub(super) enum CurrentRule {
    /// The dipole moments of voxels, in Gaussian units.
    DipoleMoments,
    Current,
    /// E, with the permittivity at each point.
    PermittivityColumns,
    /// E, with the index at each point.
    IndexColumns,
    /// The polarisation density, and E if the file has it.
    Polarisation,
    /// E, with one material everywhere.
    Uniform(Material),
    /// E, with the layers of a sphere.
    Layered(Sphere),
    /// E and H on a closed surface.
    Surface,
    /// Nowhere: E is for a shell.
    FieldAlone,
}

impl CurrentRule {
    pub fn is_surface(&self) -> bool {
        matches!(self, Self::Surface)
    }

    /// The first rule that can be applied, in the order of this function. `holds` says whether a
    /// quantity is there. The `material` and the `sphere` stand in for a permittivity.
    pub fn choose(
        holds: &dyn Fn(Quantity) -> Result<bool>,
        material: Option<&Material>,
        sphere: Option<&Sphere>,
        route: Route,
    ) -> Result<Option<Self>> {
        let has_field = || holds(Quantity::Electric);
        let rule = if holds(Quantity::Magnetic)? && has_field()? {
            Self::Surface
        } else if holds(Quantity::Current)? {
            Self::Current
        } else if has_field()? && holds(Quantity::Permittivity)? {
            Self::PermittivityColumns
        } else if has_field()? && holds(Quantity::Index)? {
            Self::IndexColumns
        } else if holds(Quantity::Polarisation)? {
            Self::Polarisation
        } else if has_field()? && route == Route::Shell {
            Self::FieldAlone
        } else if has_field()?
            && let Some(material) = material
        {
            Self::Uniform(material.clone())
        } else if has_field()?
            && let Some(sphere) = sphere
        {
            Self::Layered(sphere.clone())
        } else {
            return Ok(None);
        };
        Ok(Some(rule))
    }

    /// Whether a quantity goes into the source.
    pub fn uses(&self, quantity: Quantity) -> bool {
        match quantity {
            Quantity::Position | Quantity::Spectral | Quantity::Host | Quantity::Domain => true,
            Quantity::Magnetic | Quantity::Normal | Quantity::Area => self.is_surface(),
            Quantity::Electric => !matches!(self, Self::DipoleMoments),
            Quantity::Weight => !matches!(self, Self::DipoleMoments | Self::Surface),
            Quantity::Current => matches!(self, Self::Current),
            Quantity::Polarisation => matches!(self, Self::DipoleMoments | Self::Polarisation),
            Quantity::Permittivity => matches!(self, Self::PermittivityColumns),
            Quantity::Index | Quantity::Extinction => matches!(self, Self::IndexColumns),
            Quantity::Conductivity => {
                matches!(self, Self::PermittivityColumns | Self::IndexColumns)
            }
        }
    }

    /// Whether E can follow only from the current and the material in which that flows.
    pub fn lacks_field(&self, has_field: bool) -> bool {
        match self {
            Self::DipoleMoments => true,
            Self::Current => !has_field,
            _ => false,
        }
    }

    /// `per_voxel` is 1/V for dipole moments, with V in the unit of the coordinates cubed.
    pub fn source<'a>(
        &self,
        geometry: Geometry<'a>,
        wave: Wave,
        quantities: &Quantities<'a>,
        per_voxel: f64,
    ) -> Result<Source<'a>> {
        let vector = |quantity| quantities.vector(quantity).expect(PROMISE);
        let tensor = |quantity| quantities.tensor(quantity).expect(PROMISE);
        let field = quantities.vector(Quantity::Electric);

        let permittivity = match self {
            Self::DipoleMoments => {
                // In Gaussian units p = V (m² - 1) E / 4π.
                let unit = wave.displacement_factor() * 4.0 * PI * per_voxel;
                let moments = vector(Quantity::Polarisation);
                return Source::from_scaled_current(geometry, wave, moments, unit, None);
            }
            Self::Current => {
                let current = vector(Quantity::Current);
                return Source::from_scaled_current(geometry, wave, current, Complex64::ONE, field);
            }
            Self::Polarisation => {
                let polarisation = vector(Quantity::Polarisation);
                return Source::from_polarisation(geometry, wave, polarisation, field);
            }
            Self::Surface => {
                let [electric, magnetic] = [Quantity::Electric, Quantity::Magnetic].map(vector);
                return Source::from_surface(geometry, wave, electric, magnetic);
            }
            Self::FieldAlone => {
                return Source::from_field_alone(geometry, wave, vector(Quantity::Electric));
            }
            Self::PermittivityColumns => Permittivity::of_tensor(tensor(Quantity::Permittivity)),
            Self::IndexColumns => Permittivity::of_index(
                tensor(Quantity::Index),
                quantities.tensor(Quantity::Extinction),
            ),
            Self::Uniform(material) => Permittivity::of_material(material, wave.wavelength_nm())?,
            Self::Layered(sphere) => Permittivity::of_sphere(sphere, wave.wavelength_nm())?,
        };
        let permittivity =
            permittivity.with_conductivity(quantities.tensor(Quantity::Conductivity));
        Source::from_field(geometry, wave, vector(Quantity::Electric), permittivity)
    }
}
