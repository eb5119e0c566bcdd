//! Decides what each array of the results is: by the user's names, by its own, or not at all.

use std::fmt;
use std::str::FromStr;

use super::names::{ResultName, split_unit};
use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::wording::{quoted_list, serialize_as_text, suggestion};
use crate::import::NamedArray;

/// Only the table of `decompose` has this column.
const OWN_TABLE_MARK: &str = "electric_1_nm2";
/// Moments, cross sections and powers in SI are all far below this, as few other things are.
const TINY: f64 = 1e-10;
const TELLING_WORDS: [&str; 12] = [
    "ed",
    "md",
    "eq",
    "mq",
    "td",
    "eo",
    "mo",
    "sca",
    "scat",
    "sigma",
    "power",
    "intensity",
];
const TELLING_STEMS: [&str; 5] = ["pole", "toroid", "moment", "scatter", "cross"];

/// Says which column or array of a script's results holds a quantity. Parses from `p_x=ED1`.
#[derive(Clone, Debug, PartialEq)]
pub struct ResultAssignment {
    quantity: String,
    column: String,
}

impl FromStr for ResultAssignment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((quantity, column)) = text.split_once('=') else {
            refuse!("`{text}` names no column; write QUANTITY=COLUMN, like p_x=ED1");
        };
        if ResultName::of(quantity).is_none() {
            refuse!(
                "`{quantity}` is no quantity of an audit; use one like p, Qe_xy, Cp, Ip_W or f_THz"
            );
        }
        Ok(Self {
            quantity: quantity.trim().to_owned(),
            column: column.trim().to_owned(),
        })
    }
}

impl fmt::Display for ResultAssignment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.quantity, self.column)
    }
}

serialize_as_text!(ResultAssignment);

fn without_unit(heading: &str) -> &str {
    split_unit(heading).map_or(heading, |(name, _)| name)
}

impl ResultAssignment {
    fn fits(&self, heading: &str) -> bool {
        heading == self.column || without_unit(heading) == self.column
    }

    /// With the unit that the `heading` has.
    fn name_for(&self, heading: &str) -> Result<Option<ResultName>> {
        let Some((_, unit)) = split_unit(heading).filter(|_| heading != self.column) else {
            // The whole heading was named, and its brackets may be part of an expression.
            let unit = split_unit(heading).map(|(_, unit)| unit);
            let with_unit = unit.and_then(|unit| ResultName::with_unit(&self.quantity, unit));
            return Ok(with_unit.or(ResultName::of(&self.quantity)));
        };
        match ResultName::with_unit(&self.quantity, unit) {
            None => refuse!(
                "the unit of `{heading}` is not understood; give it in SI, like C*m or nm^2"
            ),
            known => Ok(known),
        }
    }
}

pub(super) enum Recognition {
    Known(ResultName),
    /// It looks like a result, and no quantity has its name.
    Doubtful,
    /// With the reason.
    Irrelevant(&'static str),
}

/// One for each of the `arrays`. The field has so many `frequencies`.
pub(super) fn recognise(
    arrays: &[NamedArray],
    assignments: &[ResultAssignment],
    frequencies: usize,
) -> Result<Vec<Recognition>> {
    for assignment in assignments {
        check_presence(assignment, arrays)?;
    }
    let is_own_table = arrays.iter().any(|array| array.name == OWN_TABLE_MARK);
    let mut recognitions = Vec::new();
    for array in arrays {
        let assignment = assignments
            .iter()
            .find(|assignment| assignment.fits(&array.name));
        let name = match assignment {
            Some(assignment) => assignment.name_for(&array.name)?,
            None => ResultName::of(&array.name),
        };
        let is_outranked = assignment.is_none()
            && name.is_some()
            && assignments.iter().any(|other| {
                ResultName::of(&other.quantity) == ResultName::of(without_unit(&array.name))
            });
        recognitions.push(match name {
            _ if is_outranked => Recognition::Irrelevant("another is named for its quantity"),
            _ if assignment.is_none() && is_own_table && !is_of_convention(&array.name) => {
                Recognition::Irrelevant("it is no part of the table's convention")
            }
            Some(name) => Recognition::Known(name),
            None if looks_like_result(array, frequencies) => Recognition::Doubtful,
            None => Recognition::Irrelevant("it is no moment or cross section"),
        });
    }
    Ok(recognitions)
}

fn check_presence(assignment: &ResultAssignment, arrays: &[NamedArray]) -> Result<()> {
    if arrays.iter().any(|array| assignment.fits(&array.name)) {
        return Ok(());
    }
    let with_numbers = arrays.iter().filter(|array| array.values.is_some());
    let names: Vec<String> = with_numbers
        .map(|array| without_unit(&array.name).to_owned())
        .collect();
    let cause = message![
        Setting::Name,
        format!(
            " names `{}`, which is not there; {}the results have {}",
            assignment.column,
            suggestion(&assignment.column, names.iter().map(String::as_str)),
            quoted_list(&names)
        )
    ];
    Err(Error::of_source(cause))
}

/// In the table of `decompose`, the convention's `p_x_re` and `Cp_nm2` stand beside this library's own
/// `Px_re` and `Tmx_re`, which mean something else.
fn is_of_convention(heading: &str) -> bool {
    match ResultName::of(heading) {
        Some(ResultName::Moment { name, indices, .. }) => {
            heading.starts_with(&format!("{name}_{indices}_"))
        }
        known => known.is_some(),
    }
}

fn looks_like_result(array: &NamedArray, frequencies: usize) -> bool {
    let Some(values) = &array.values else {
        return false;
    };
    // No tensor has more components than an octupole has real and imaginary parts.
    let has_rows = values.len() == frequencies || array.shape.contains(&frequencies);
    if !has_rows || values.len() > 2 * 27 * frequencies {
        return false;
    }
    let largest = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
    let is_complex = values.iter().any(|value| value.im != 0.0);
    let lower = array.name.to_lowercase();
    let mut words = lower.split(|letter: char| !letter.is_alphabetic());
    let has_telling_name = TELLING_STEMS.iter().any(|stem| lower.contains(stem))
        || words.any(|word| TELLING_WORDS.contains(&word));
    let has_telling_unit = ["m2", "m^2", "m²"].iter().any(|area| lower.contains(area));
    // A known name with a unit that is not, or with the start of a known one.
    let stem = without_unit(&array.name);
    let is_nearly_known = ResultName::of(stem).is_some()
        || (stem.starts_with(['C', 'Q'])
            && stem.split('_').next().is_some_and(|start| start.len() <= 4));
    (largest > 0.0 && largest < TINY)
        || is_complex
        || has_telling_name
        || has_telling_unit
        || is_nearly_known
}
