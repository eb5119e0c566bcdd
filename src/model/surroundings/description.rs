//! The materials and the places of a substrate and its films.

use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse};
use crate::model::case::{Material, limits, parse_length_nm};

/// What is around a particle or an array. By default that is a uniform host.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Surroundings {
    #[serde(skip_serializing_if = "Option::is_none")]
    substrate: Option<Substrate>,
}

/// A half space on one side of the host, with any films between the two. Their faces are planes of
/// constant z.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Substrate {
    pub(crate) material: Material,
    pub(crate) interface_nm: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) side: Option<SubstrateSide>,
    /// From the host to the substrate.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) films: Vec<Film>,
}

/// Where a substrate lies. Parses from `below` or `above`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum SubstrateSide {
    /// At smaller z than the host.
    Below,
    /// At larger z.
    Above,
}

/// A coherent film. Parses from `THICKNESS:MATERIAL`, with the thickness in nm unless it has a unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Film {
    pub(crate) thickness_nm: f64,
    pub(crate) material: Material,
}

impl Surroundings {
    /// A host that ends on this `substrate`.
    pub fn on(substrate: Substrate) -> Self {
        Self {
            substrate: Some(substrate),
        }
    }

    /// Nothing for a uniform host.
    pub fn substrate(&self) -> Option<&Substrate> {
        self.substrate.as_ref()
    }
}

impl Substrate {
    /// The host ends at z = `interface_nm`. Unless a side is given, the substrate lies behind the
    /// particle as the incident wave travels.
    ///
    /// # Errors
    /// Fails if `interface_nm` is not finite.
    pub fn new(material: Material, interface_nm: f64) -> Result<Self> {
        if !interface_nm.is_finite() {
            refuse!("the interface is at z = {interface_nm} nm; give a finite value");
        }
        Ok(Self {
            material,
            interface_nm,
            side: None,
            films: Vec::new(),
        })
    }

    /// On this side of the host, whichever way the wave travels. It may then come through the substrate.
    pub fn on_side(self, side: SubstrateSide) -> Self {
        Self {
            side: Some(side),
            ..self
        }
    }

    /// With one more film, between the earlier ones and the substrate.
    pub fn with_film(mut self, film: Film) -> Self {
        self.films.push(film);
        self
    }

    /// Those of the films, and then its own.
    pub fn materials(&self) -> impl Iterator<Item = &Material> {
        self.films
            .iter()
            .map(|film| &film.material)
            .chain([&self.material])
    }
}

impl SubstrateSide {
    /// That of z, from the host to the substrate.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Below => -1.0,
            Self::Above => 1.0,
        }
    }
}

impl FromStr for SubstrateSide {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "below" => Ok(Self::Below),
            "above" => Ok(Self::Above),
            _ => refuse!("`{text}` is no side; use below for smaller z than the host's, or above"),
        }
    }
}

impl Film {
    /// From its thickness and its material.
    ///
    /// # Errors
    /// Fails if the thickness is negative, or is a length past the limits.
    pub fn new(thickness_nm: f64, material: Material) -> Result<Self> {
        // A sweep of the thickness may well begin at 0.
        if thickness_nm != 0.0 {
            limits::check_length("thickness of a film", thickness_nm)?;
        }
        Ok(Self {
            thickness_nm,
            material,
        })
    }
}

impl FromStr for Film {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((thickness, material)) = text.split_once(':') else {
            refuse!("`{text}` is no film; write THICKNESS:MATERIAL, like 90:1.46");
        };
        Self::new(parse_length_nm(thickness)?, material.parse()?)
    }
}
