//! Columns and arrays that have the shape of a field or of coordinates, but whose names or units
//! show that they are something else. No advice may offer them.

use super::item::Item;
use super::label::part_named;
use super::role::{Part, Quantity};

/// What an item is in place of the total E.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lookalike {
    Magnetic,
    Displacement,
    /// The scattered or the incident field.
    PartOfField,
    SizeOrPhase,
}

const MAGNETIC_WORDS: [&str; 3] = ["h", "b", "magnetic"];
const DISPLACEMENT_WORDS: [&str; 2] = ["d", "displacement"];
const PART_WORDS: [&str; 22] = [
    "rel",
    "rele",
    "relative",
    "sc",
    "sca",
    "scat",
    "scatt",
    "scattered",
    "es",
    "esc",
    "esca",
    "escat",
    "eb",
    "ebg",
    "bg",
    "background",
    "inc",
    "incident",
    "einc",
    "e0",
    "backgrounde",
    "scate",
];
const SIZE_WORDS: [&str; 10] = [
    "abs",
    "mag",
    "magnitude",
    "modulus",
    "norm",
    "norme",
    "arg",
    "phase",
    "angle",
    "intensity",
];
const ANGLE_WORDS: [&str; 7] = ["theta", "phi", "rho", "θ", "φ", "deg", "rad"];

/// The words of an item's own name in lower case, without its unit.
fn words(item: &Item) -> Vec<String> {
    let (bare, brackets) = item.name_and_brackets();
    let name = if brackets.is_some_and(|inside| inside.contains('/')) {
        bare
    } else {
        &item.name
    };
    // A capital after a small letter begins a part's name, as in `HxRe`.
    let spaced = name
        .replace("Re", " re")
        .replace("Im", " im")
        .replace(" rel", "rel");
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// The part of a complex number that its name marks.
pub(super) fn marked_part(item: &Item) -> Option<Part> {
    let words = words(item);
    // A lone letter is more likely the name itself.
    let marks = words
        .iter()
        .filter(|word| word.len() > 1 || words.len() > 1);
    marks.rev().find_map(|word| part_named(word))
}

/// Whether it is named as an angle, or as the radius that goes with one.
pub(super) fn is_curvilinear(item: &Item) -> bool {
    words(item)
        .iter()
        .any(|word| ANGLE_WORDS.contains(&word.as_str()))
}

impl Lookalike {
    pub fn of(item: &Item) -> Option<Self> {
        let words = words(item);
        let has = |known: &[&str]| {
            words.iter().any(|word| {
                // A single letter names a field only with an axis after it, or as a capital.
                let stem = word.strip_suffix(['x', 'y', 'z']).unwrap_or(word);
                let is_clear = word.len() > 1 || item.name.contains(&word.to_uppercase());
                is_clear && (known.contains(&stem) || known.contains(&word.as_str()))
            })
        };
        let (_, brackets) = item.name_and_brackets();
        let unit = item.unit.as_deref().or(brackets).unwrap_or_default();
        let has_unit_of = |quantity: Quantity| quantity.unit(unit).is_some();
        if has(&MAGNETIC_WORDS) || has_unit_of(Quantity::Magnetic) || unit == "T" {
            Some(Self::Magnetic)
        } else if has(&DISPLACEMENT_WORDS) || has_unit_of(Quantity::Polarisation) {
            Some(Self::Displacement)
        } else if has(&PART_WORDS) {
            Some(Self::PartOfField)
        } else if has(&SIZE_WORDS) || item.name.starts_with('|') {
            Some(Self::SizeOrPhase)
        } else {
            None
        }
    }

    /// What to say of an item that is this.
    pub fn explanation(self, name: &str) -> String {
        let what = match self {
            Self::Magnetic => "belongs to the magnetic field, which gives no current",
            Self::Displacement => "seems to be D or P, and not E",
            Self::PartOfField => {
                "seems to be the scattered or the incident field, and the current needs the total one"
            }
            Self::SizeOrPhase => "is a size or a phase, and each component needs both",
        };
        format!("`{name}` {what}. ")
    }
}
