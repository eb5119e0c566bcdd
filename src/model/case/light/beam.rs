//! A beam that an objective focuses along +z.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{brief, coordinates, suggestion};

/// Of the numerical aperture and the filling. Within it, a beam's power stays in the range of `f64`.
const RANGE: RangeInclusive<f64> = 1e-12..=1e12;

/// The polarisation of a beam before its objective. Parses from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BeamKind {
    /// Along x. At the focus, E/E0 is x̂.
    Gaussian,
    /// Away from the axis. At the focus, E/E0 is ẑ and H vanishes.
    Radial,
    /// Round the axis. At the focus, H/H0 is ẑ and E vanishes.
    Azimuthal,
}

impl BeamKind {
    const ALL: [Self; 3] = [Self::Gaussian, Self::Radial, Self::Azimuthal];

    fn name(self) -> &'static str {
        match self {
            Self::Gaussian => "gaussian",
            Self::Radial => "radial",
            Self::Azimuthal => "azimuthal",
        }
    }
}

impl FromStr for BeamKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_named = |kind: &Self| text.trim().eq_ignore_ascii_case(kind.name());
        match Self::ALL.into_iter().find(is_named) {
            Some(kind) => Ok(kind),
            None => refuse!(
                "`{text}` is no beam; {}give gaussian, radial or azimuthal",
                suggestion(text, Self::ALL.map(Self::name))
            ),
        }
    }
}

impl fmt::Display for BeamKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// The focus of an aplanatic objective, with the light travelling along +z; theory (42).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Beam {
    #[serde(rename = "beam")]
    pub(crate) kind: BeamKind,
    pub(crate) na: f64,
    pub(crate) filling: f64,
    pub(crate) focus_nm: [f64; 3],
}

fn check_positive(what: &str, value: f64) -> Result<f64> {
    if !RANGE.contains(&value) {
        refuse!(
            "the {what} is {}; give a positive number from {:e} to {:e}, like 0.9",
            brief(value),
            RANGE.start(),
            RANGE.end()
        );
    }
    Ok(value)
}

impl Beam {
    /// With the numerical aperture `na`, which must not exceed the index of the host. It has the
    /// filling 1, and is focused on the sphere's centre.
    ///
    /// # Errors
    /// Fails if `na` is not positive and finite.
    pub fn new(kind: BeamKind, na: f64) -> Result<Self> {
        Ok(Self {
            kind,
            na: check_positive("numerical aperture", na)?,
            filling: 1.0,
            focus_nm: [0.0; 3],
        })
    }

    /// The same with another `filling`: the waist of the beam over the radius of the objective's pupil.
    ///
    /// # Errors
    /// Fails if it is not positive and finite.
    pub fn with_filling(self, filling: f64) -> Result<Self> {
        Ok(Self {
            filling: check_positive("filling", filling)?,
            ..self
        })
    }

    /// The same with its focus at `focus_nm` from the sphere's centre.
    ///
    /// # Errors
    /// Fails if that is not finite.
    pub fn with_focus_nm(self, focus_nm: [f64; 3]) -> Result<Self> {
        if !focus_nm.iter().all(|coordinate| coordinate.is_finite()) {
            refuse!(
                "the focus ({}) is not finite; give three finite coordinates",
                coordinates(focus_nm)
            );
        }
        Ok(Self { focus_nm, ..self })
    }
}
