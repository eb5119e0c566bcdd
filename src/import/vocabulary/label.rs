//! What a column or an array is, from its name.

use super::role::{ColumnUnit, Part, Quantity, Role, Subscript};
use crate::base::text::Heading;
use crate::model::case::LengthUnit;

/// In lower case. A subscript may follow those of vectors and tensors.
const STEMS: [(Quantity, &[&str]); 15] = [
    (
        Quantity::Position,
        &[
            "r",
            "points",
            "position",
            "positions",
            "xyz",
            "coords",
            "coordinates",
            "mesh line",
        ],
    ),
    (Quantity::Electric, &["e", "e-field"]),
    (Quantity::Magnetic, &["h", "h-field"]),
    (Quantity::Normal, &["normal", "normals"]),
    (Quantity::Area, &["area", "areas", "da", "ds"]),
    (
        Quantity::Domain,
        &[
            "domain",
            "dom",
            "region",
            "attribute",
            "cellentityids",
            "gmsh:physical",
        ],
    ),
    (Quantity::Current, &["j"]),
    (Quantity::Polarisation, &["p"]),
    (
        Quantity::Permittivity,
        &[
            "eps",
            "epsr",
            "eps_r",
            "epsilon",
            "epsilonr",
            "epsilon_r",
            "permittivity",
        ],
    ),
    (Quantity::Index, &["n", "index"]),
    (Quantity::Extinction, &["k", "ki", "kappa"]),
    (Quantity::Conductivity, &["sigma", "conductivity"]),
    (
        Quantity::Weight,
        &["w", "weight", "weights", "volume", "dv"],
    ),
    (
        Quantity::Spectral,
        &["f", "freq", "frequency", "wavelength", "lambda", "lambda0"],
    ),
    (Quantity::Host, &["host"]),
];

/// Longer ones first, so that `real` is not taken for `re`.
const PART_MARKERS: [(&str, Part); 6] = [
    ("real", Part::Real),
    ("imag", Part::Imaginary),
    ("re", Part::Real),
    ("im", Part::Imaginary),
    ("r", Part::Real),
    ("i", Part::Imaginary),
];

/// What a column or an array holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Label {
    pub role: Role,
    /// Nothing for the whole value.
    pub part: Option<Part>,
    pub unit: Option<ColumnUnit>,
    /// Whether the user said so, and not the name.
    pub is_assigned: bool,
}

/// The part that a word like `re` or `imag` stands for.
pub(crate) fn part_named(word: &str) -> Option<Part> {
    let mut markers = PART_MARKERS.into_iter();
    let (_, part) = markers.find(|(marker, _)| word.eq_ignore_ascii_case(marker))?;
    Some(part)
}

/// From what follows the stem of a quantity.
fn role_with_suffix(quantity: Quantity, stem: &str, suffix: &str) -> Option<Role> {
    if suffix.is_empty() || (suffix == "_iso" && quantity.is_tensor()) {
        return Some(quantity.whole());
    }
    let letters = suffix.trim_start_matches(['_', '.', ' ']);
    let axis_of = |letter: u8| b"xyz".iter().position(|axis| *axis == letter);
    // Without an underscore, nx is a component of a normal, and kx of a wave vector.
    let is_vector_like = ["n", "k"].contains(&stem) && letters == suffix;
    match *letters.as_bytes() {
        _ if stem == "r" => None,
        [axis] if quantity.is_vector() || (quantity.is_tensor() && !is_vector_like) => {
            Some(quantity.along(axis_of(axis)?))
        }
        [row, column] if quantity.is_tensor() => {
            Some(quantity.entry(axis_of(row)?, axis_of(column)?))
        }
        _ => None,
    }
}

/// From a name in lower case, such as `ex`, `n_y` or `epsilonrxz`.
fn role_named(name: &str) -> Option<Role> {
    if name.len() == 1
        && let Some(role) = role_with_suffix(Quantity::Position, "", name)
    {
        return Some(role);
    }
    for (quantity, stems) in STEMS {
        for stem in stems {
            if let Some(suffix) = name.strip_prefix(stem)
                && let Some(role) = role_with_suffix(quantity, stem, suffix)
            {
                return Some(role);
            }
        }
    }
    None
}

/// Like [`role_named`], for a name that may have a component and a physics interface before it,
/// as `comp1.ewfd.ex` has.
fn role_named_with_prefix(name: &str) -> Option<Role> {
    if let Some(role) = role_named(name) {
        return Some(role);
    }
    let (prefix, variable) = name.rsplit_once('.')?;
    // `2*ewfd.ex` is an expression, and no variable.
    if !prefix
        .chars()
        .all(|letter| letter.is_alphanumeric() || "._".contains(letter))
    {
        return None;
    }
    let role = role_named(variable)?;
    let has_subscript = role.subscript != Subscript::None || variable.ends_with("_iso");
    let is_known = match role.quantity {
        Quantity::Permittivity | Quantity::Conductivity | Quantity::Spectral => true,
        Quantity::Electric | Quantity::Magnetic | Quantity::Polarisation => has_subscript,
        Quantity::Index | Quantity::Extinction => has_subscript,
        // COMSOL's `ewfd.Jx` holds the host's displacement current too, so it is no source of
        // scattering.
        _ => false,
    };
    is_known.then_some(role)
}

impl Label {
    /// The whole value, without a unit.
    pub fn of(role: Role) -> Self {
        Self {
            role,
            part: None,
            unit: None,
            is_assigned: false,
        }
    }

    /// From a name such as `ewfd.Ex (V/m)`, `real(Ex)`, `eps_im` or `x_nm`.
    pub fn named(name: &str) -> Option<Self> {
        if let Some(label) = Self::without_unit(&name.to_lowercase()) {
            return Some(label);
        }
        let heading = Heading::split(name, |_| true);
        let mut label = Self::without_unit(&heading.name)?;
        label.unit = label.role.quantity.unit(&heading.unit?);
        // In brackets it is surely a unit. After `_` it may be the rest of another name, like `x_in`.
        let may_be_word = match label.unit {
            Some(ColumnUnit::Length(unit)) => !unit.is_metric(),
            unit => unit.is_none(),
        };
        if may_be_word && !name.ends_with([')', ']']) {
            return None;
        }
        label.unit = label.unit.or(Some(ColumnUnit::Unknown));
        Some(label)
    }

    fn without_unit(name: &str) -> Option<Self> {
        let label = |role, part| Self {
            part,
            ..Self::of(role)
        };
        if let Some(role) = role_named_with_prefix(name) {
            return Some(label(role, None));
        }
        for (marker, part) in PART_MARKERS {
            let mut candidates = Vec::new();
            // A single letter in front is more likely the start of another word.
            if marker.len() > 1
                && let Some(rest) = name.strip_prefix(marker)
            {
                candidates.push(rest.trim_matches(['(', ')', '_', ' ', '.']));
            }
            if let Some(rest) = name.trim_end_matches(')').strip_suffix(marker) {
                candidates.push(rest.trim_end_matches(['(', '_', ' ', '.']));
            }
            if let Some(role) = candidates.into_iter().find_map(role_named_with_prefix)
                && role.quantity.is_complex()
            {
                return Some(label(role, Some(part)));
            }
        }
        // As material tables have them.
        match name {
            "eps1" => Some(label(Quantity::Permittivity.whole(), Some(Part::Real))),
            "eps2" => Some(label(Quantity::Permittivity.whole(), Some(Part::Imaginary))),
            _ => None,
        }
    }

    pub fn quantity(&self) -> Quantity {
        self.role.quantity
    }

    /// What its values are multiplied by, for its own unit.
    pub fn factor(&self) -> Option<f64> {
        match self.unit {
            Some(ColumnUnit::Factor(factor)) => Some(factor),
            _ => None,
        }
    }

    /// The same, in a file whose coordinates are in `length_unit`: to powers of nm, and else to SI.
    pub fn factor_in(&self, length_unit: LengthUnit) -> f64 {
        let without_unit = match self.quantity() {
            Quantity::Position => length_unit.in_nm(),
            Quantity::Area => length_unit.in_nm().powi(2),
            Quantity::Weight => length_unit.in_nm().powi(3),
            _ => 1.0,
        };
        self.factor().unwrap_or(without_unit)
    }
}
