//! One thing in a file, and what becomes of it.
//!
//! A reader makes an item of every column, array, attribute and comment. An item starts out unused
//! unless its name is known, and the report lists every one that stays so. That is why nothing in
//! a file can be passed over in silence.

use super::label::Label;
use super::role::{ColumnUnit, Quantity, Role};
use crate::base::warning::Unused;

#[derive(Clone)]
pub(crate) struct Item {
    /// As the file writes it, with its path and its unit, but without its parameters.
    pub name: String,
    /// The parameter set that it belongs to; nothing if it belongs to all.
    pub set: Option<usize>,
    pub form: ItemForm,
    /// A unit that the file states apart from the name.
    pub unit: Option<String>,
    pub usage: Usage,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ItemForm {
    Column {
        is_complex: bool,
    },
    Array {
        shape: Vec<usize>,
        is_complex: bool,
    },
    /// Text, a cell array, or any other variable without numbers.
    Other,
    Comment(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usage {
    /// Once the file is settled, only what goes into its sources is marked so.
    Holds(Label),
    /// It was checked against another item, and says the same.
    Confirms,
    Unused(SkipReason),
}

/// Why an item is not used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SkipReason {
    pub reason: &'static str,
    /// Whether it cannot change the result, whatever its name suggests.
    pub is_harmless: bool,
}

impl SkipReason {
    pub const UNKNOWN_NAME: Self = Self::doubtful("its name is not known");
    pub const WRONG_SHAPE: Self = Self::doubtful("its shape does not fit its name");
    pub const WITHOUT_UNIT: Self = Self::doubtful("it has no unit");

    pub const fn harmless(reason: &'static str) -> Self {
        Self {
            reason,
            is_harmless: true,
        }
    }

    pub const fn doubtful(reason: &'static str) -> Self {
        Self {
            reason,
            is_harmless: false,
        }
    }
}

impl Item {
    /// `leaf` is the part of the name that says what it is.
    pub fn new(name: &str, leaf: &str, form: ItemForm, unit: Option<String>) -> Self {
        let mut usage = Usage::Unused(SkipReason::UNKNOWN_NAME);
        if form == ItemForm::Other {
            usage = Usage::Unused(SkipReason::doubtful("it is not an array of numbers"));
        } else if let Some(mut label) = Label::named(leaf) {
            if let Some(unit) = &unit {
                let stated = label.quantity().unit(unit);
                let agrees = stated.is_some() && (label.unit.is_none() || label.unit == stated);
                label.unit = if agrees {
                    stated
                } else {
                    Some(ColumnUnit::Unknown)
                };
            }
            usage = Usage::Holds(label);
        }
        Self {
            name: name.to_owned(),
            set: None,
            form,
            unit,
            usage,
        }
    }

    pub fn comment(text: &str) -> Self {
        Self {
            name: Unused::quoted(text),
            set: None,
            form: ItemForm::Comment(text.to_owned()),
            unit: None,
            usage: Usage::Unused(SkipReason::doubtful("a comment")),
        }
    }

    /// `kind` is a plural, such as `triangles`.
    pub fn cells_left_out(count: usize, kind: &str, reason: &'static str) -> Self {
        let mut item = Self::new(&format!("{count} {kind}"), "", ItemForm::Other, None);
        item.set_aside(SkipReason::harmless(reason));
        item
    }

    pub fn label(&self) -> Option<Label> {
        match self.usage {
            Usage::Holds(label) => Some(label),
            _ => None,
        }
    }

    pub fn role(&self) -> Option<Role> {
        self.label().map(|label| label.role)
    }

    pub fn holds(&self, quantity: Quantity) -> bool {
        self.label()
            .is_some_and(|label| label.quantity() == quantity)
    }

    /// Its label, if that comes from its name alone and so may be overruled.
    pub fn guessed_label(&self) -> Option<Label> {
        self.label().filter(|label| !label.is_assigned)
    }

    pub fn set_aside(&mut self, reason: SkipReason) {
        self.usage = Usage::Unused(reason);
    }

    pub fn has_numbers(&self) -> bool {
        matches!(self.form, ItemForm::Column { .. } | ItemForm::Array { .. })
    }

    pub fn is_complex(&self) -> bool {
        matches!(
            self.form,
            ItemForm::Column { is_complex: true }
                | ItemForm::Array {
                    is_complex: true,
                    ..
                }
        )
    }

    /// The name less any brackets at its end, and what is in them.
    pub fn name_and_brackets(&self) -> (&str, Option<&str>) {
        let unclosed = self.name.strip_suffix([')', ']']);
        match unclosed.and_then(|unclosed| unclosed.rsplit_once(['(', '['])) {
            Some((name, inside)) => (name.trim_end(), Some(inside.trim())),
            None => (&self.name, None),
        }
    }
}
