//! What a user says of the part of a field that counts, and of the walls that complete it.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{AXIS_NAMES, serialize_as_text};
use crate::numeric::source::geometry::Bounds;

/// A wall of symmetry through the origin of a field's own coordinates. Parses from `x=electric`,
/// `y=magnetic` and so on.
///
/// E is normal to an electric wall (PEC, "anti-symmetric" in Lumerical), and lies in a magnetic
/// one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mirror {
    pub(crate) axis: usize,
    pub(crate) is_electric: bool,
}

impl Mirror {
    /// The magnetic wall for an electric one, and the other way round.
    pub(crate) fn of_other_kind(self) -> Self {
        Self {
            is_electric: !self.is_electric,
            ..self
        }
    }
}

impl FromStr for Mirror {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let (name, wall) = lower.split_once('=').unwrap_or_default();
        let axis = AXIS_NAMES.iter().position(|axis| *axis == name.trim());
        let is_electric = match wall.trim() {
            "electric" | "pec" => Some(true),
            "magnetic" | "pmc" => Some(false),
            _ => None,
        };
        let (Some(axis), Some(is_electric)) = (axis, is_electric) else {
            refuse!(
                "`{text}` is no wall; write x=electric if E is normal to the plane x = 0, \
                 or x=magnetic if E lies in it, and likewise for y and z"
            );
        };
        Ok(Self { axis, is_electric })
    }
}

/// The text that parses back to it.
impl fmt::Display for Mirror {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wall = if self.is_electric {
            "electric"
        } else {
            "magnetic"
        };
        write!(formatter, "{}={wall}", AXIS_NAMES[self.axis])
    }
}

serialize_as_text!(Mirror);

/// The part of a field that counts, and the walls at which that part is then mirrored. By default
/// it is the field as it stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Selection {
    /// Only what lies in this box counts. A point on a face that cuts the field counts half, so
    /// that the parts add up to the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Bounds>,
    /// Only these domains count; all if there are none.
    #[serde(rename = "domain", skip_serializing_if = "Vec::is_empty")]
    pub domains: Vec<i64>,
    /// At most one for each axis.
    #[serde(rename = "mirror", skip_serializing_if = "Vec::is_empty")]
    pub mirrors: Vec<Mirror>,
}

impl Selection {
    pub(crate) fn check(&self) -> Result<()> {
        for (index, mirror) in self.mirrors.iter().enumerate() {
            let mut earlier = self.mirrors[..index].iter();
            if let Some(other) = earlier.find(|other| other.axis == mirror.axis) {
                refuse!("the walls {other} and {mirror} are the same plane; give one of them");
            }
        }
        Ok(())
    }

    pub(crate) fn has_wall(&self, axis: usize) -> bool {
        self.mirrors.iter().any(|mirror| mirror.axis == axis)
    }

    /// For a person; empty for the field as it stands.
    pub(crate) fn description(&self) -> String {
        let mut phrases = Vec::new();
        if let Some(bounds) = self.within {
            phrases.push(format!("within {bounds} nm"));
        }
        for domain in &self.domains {
            phrases.push(format!("domain {domain}"));
        }
        for mirror in &self.mirrors {
            phrases.push(format!("mirrored at {mirror}"));
        }
        phrases.join(", ")
    }
}
