//! A user's word on which column or array holds a quantity.

use std::fmt;
use std::str::FromStr;

use super::label::Label;
use super::role::{ColumnUnit, Part, Quantity};
use crate::base::error::{Error, Result, refuse};
use crate::base::wording::serialize_as_text;
use crate::model::case::SpectralUnit;

/// In place of a name: the file has no such quantity, whatever its names suggest.
const NOTHING: &str = "none";

/// Which column, array, or path in a struct or HDF5 file holds a quantity. Parses from `ROLE=NAME`.
///
/// ROLE is any name that a file could have used itself, with a unit if need be. A complex quantity
/// takes one name, or two for its parts. A vector takes one or two that hold all components, or
/// three or six. `none` says that the file has no such quantity.
///
/// ```
/// use anapole::import::Assignment;
///
/// for text in ["w=meshvol", "Ex=u1,u2", "E=fields/E", "wavelength_um=wl", "k=none"] {
///     assert_eq!(text.parse::<Assignment>()?.to_string(), text);
/// }
/// # Ok::<(), anapole::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    role: String,
    pub(crate) label: Label,
    /// None for `none`.
    pub(crate) names: Vec<String>,
}

/// One name of an assignment, with what it then holds.
pub(crate) struct AssignedName {
    pub name: String,
    pub label: Label,
}

/// At the commas that are not inside brackets.
fn split_names(text: &str) -> Vec<String> {
    let mut depth = 0;
    let is_separator = |character: char| {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => (),
        }
        character == ',' && depth <= 0
    };
    text.split(is_separator)
        .map(|name| name.trim().to_owned())
        .collect()
}

impl Assignment {
    /// With `names` in place of its own, and what each of them holds.
    pub(crate) fn spread_over(&self, names: &[String]) -> Vec<AssignedName> {
        let has_components = names.len() >= 3;
        let has_parts = names.len().is_multiple_of(2);
        let mut assigned = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let mut label = self.label;
            if has_components {
                label.role = label.quantity().along(3 * index / names.len());
            }
            if has_parts {
                label.part = Some([Part::Real, Part::Imaginary][index % 2]);
            }
            let name = name.clone();
            assigned.push(AssignedName { name, label });
        }
        assigned
    }
}

impl FromStr for Assignment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((role, names)) = text.split_once('=') else {
            refuse!("`{text}` names no role; write ROLE=NAME, like w=meshvol or Ex=u1,u2");
        };
        let role = role.trim();
        let Some(mut label) =
            Label::named(role).filter(|label| label.unit != Some(ColumnUnit::Unknown))
        else {
            refuse!(
                "`{role}` is not a role; use x, y, z or r, Ex or E, Jx or J, Px or P, \
                 eps, n, k or sigma (or eps_x, eps_xy, …), w, domain, f, wavelength_nm or host; \
                 on a surface also Hx or H, normal_x or normal, and area"
            );
        };
        label.is_assigned = true;
        let mut names = split_names(names);
        if names == [NOTHING] {
            names.clear();
        } else if label.quantity() == Quantity::Spectral && label.unit.is_none() {
            // Else the unit has to come from the file.
            if role.starts_with(['f', 'F']) {
                label.unit = Some(ColumnUnit::Spectral(SpectralUnit::HERTZ));
            }
        }

        let has_parts = label.quantity().is_complex() && label.part.is_none();
        let fits = match names.len() {
            0 | 1 => true,
            2 => has_parts,
            3 => label.role.is_whole_vector(),
            6 => label.role.is_whole_vector() && has_parts,
            _ => false,
        };
        // COMSOL's descriptions have commas of their own, each with a space or `_` after it.
        let is_one_name = text.contains(",_") || text.contains(", ");
        if !fits && is_one_name {
            names = vec![names.join(",")];
        } else if !fits || names.iter().any(String::is_empty) {
            refuse!(
                "`{text}` has the wrong number of names; give one, two for a real and an imaginary \
                 part, or three for the components of a vector"
            );
        }
        Ok(Self {
            role: role.to_owned(),
            label,
            names,
        })
    }
}

/// The text that parses back to it.
impl fmt::Display for Assignment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.names.is_empty() {
            return write!(formatter, "{}={NOTHING}", self.role);
        }
        write!(formatter, "{}={}", self.role, self.names.join(","))
    }
}

serialize_as_text!(Assignment);
