//! What a refusal says of a file: what it holds, and the names that would make it readable.

use super::item::{Item, ItemForm};
use super::label::part_named;
use super::role::{Part, Quantity};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::AXIS_NAMES;

/// How much of a file's names a message shows.
const SHOWN_NAMES: usize = 40;
const SHOWN_CHARACTERS: usize = 60;

/// The variables of a file; of a sweep, those of its first set.
fn variables(items: &[Item]) -> impl Iterator<Item = &Item> {
    let is_shown =
        |item: &&Item| !matches!(item.form, ItemForm::Comment(_)) && item.set.unwrap_or(0) == 0;
    items.iter().filter(is_shown)
}

pub(crate) fn inventory(items: &[Item]) -> String {
    let mut shown = Vec::new();
    for item in variables(items).take(SHOWN_NAMES) {
        let start: String = item.name.chars().take(SHOWN_CHARACTERS).collect();
        let name = start.replace(char::is_control, " ");
        shown.push(match &item.form {
            ItemForm::Array { shape, .. } if !shape.is_empty() => {
                let lengths: Vec<String> = shape.iter().map(usize::to_string).collect();
                format!("{name} ({})", lengths.join("×"))
            }
            ItemForm::Other => format!("{name} (no numbers)"),
            _ => name,
        });
    }
    if variables(items).count() > shown.len() {
        shown.push("…".to_owned());
    }
    format!("the file has: {}", shown.join(", "))
}

/// The names that are still free, and the assignments that they suggest.
struct Adviser<'a> {
    free: Vec<&'a Item>,
    assignments: Vec<String>,
}

/// The inventory, and a guess at the assignments that would supply the `wanted` quantities.
pub(crate) fn remedy(items: &[Item], wanted: &[Quantity]) -> Message {
    let is_free = |item: &&Item| item.has_numbers() && item.label().is_none();
    let mut adviser = Adviser {
        free: variables(items).filter(is_free).collect(),
        assignments: Vec::new(),
    };
    for &quantity in wanted {
        if !items.iter().any(|item| item.holds(quantity)) {
            adviser.advise(quantity);
        }
    }
    let mut message = message![format!("{}. ", inventory(items))];
    if adviser.assignments.is_empty() {
        message.push(message![
            "Other names are read with ",
            Setting::Use,
            " ROLE=NAME"
        ]);
        return message;
    }
    message.push("If that is what they are, give");
    for assignment in adviser.assignments {
        let needs_quotes = assignment.contains(|character: char| " ()[]|*<>&;".contains(character));
        let quote = if needs_quotes { "'" } else { "" };
        message.push(message![
            " ",
            Setting::Use,
            format!(" {quote}{assignment}{quote}")
        ]);
    }
    message
}

/// As a user would type it.
fn short_name(item: &Item) -> &str {
    let (bare, _) = item.name_and_brackets();
    if part_named(bare).is_some() {
        &item.name
    } else {
        bare
    }
}

/// The lengths of an array other than 1; nothing for a column.
fn long_axes(item: &Item) -> Option<Vec<usize>> {
    let ItemForm::Array { shape, .. } = &item.form else {
        return None;
    };
    Some(shape.iter().copied().filter(|length| *length > 1).collect())
}

impl<'a> Adviser<'a> {
    fn advise(&mut self, quantity: Quantity) {
        if quantity.is_vector() {
            return self.advise_vector(quantity);
        }
        let is_on_points = |item: &&Item| long_axes(item).is_none_or(|axes| !axes.is_empty());
        let candidates: Vec<&Item> = self.free.iter().copied().filter(is_on_points).collect();
        let telling: &[&str] = match quantity {
            Quantity::Weight => &["vol", "weight", "jac"],
            Quantity::Domain => &["dom", "region", "mat", "tag", "id", "marker"],
            _ => &["eps", "perm", "diel"],
        };
        let is_telling = |item: &&&Item| {
            telling
                .iter()
                .any(|word| item.name.to_lowercase().contains(word))
        };
        let only = candidates.first().filter(|_| candidates.len() == 1);
        if let Some(item) = candidates.iter().find(is_telling).or(only) {
            self.take(quantity.whole().to_string(), &[item]);
        }
    }

    fn advise_vector(&mut self, quantity: Quantity) {
        let mut candidates = self.free.clone();
        if quantity.is_field() && candidates.iter().any(|item| item.is_complex()) {
            candidates.retain(|item| item.is_complex());
        } else if quantity.is_field() {
            candidates.retain(|item| long_axes(item).is_none_or(|axes| !axes.is_empty()));
        } else {
            let is_list =
                |item: &&Item| long_axes(item).is_none_or(|axes| (1..=2).contains(&axes.len()));
            candidates.retain(|item| !item.is_complex() && is_list(item));
        }
        let has_three =
            |item: &&Item| long_axes(item).is_some_and(|axes| axes.len() > 1 && axes.contains(&3));
        let triples = triples(&candidates);
        let in_parts = quantity.is_field() && !candidates.iter().any(|item| item.is_complex());

        let mut components: Vec<Vec<&Item>> = Vec::new();
        if let [first, rest @ ..] = &triples[..] {
            let second = rest.first().filter(|_| in_parts);
            for axis in 0..3 {
                components.push(
                    [first[axis]]
                        .into_iter()
                        .chain(second.map(|second| second[axis]))
                        .collect(),
                );
            }
        } else if let Some(whole) = candidates.iter().copied().find(has_three) {
            return self.take(quantity.whole().to_string(), &[whole]);
        } else if in_parts && candidates.len() >= 6 {
            components.extend(candidates.chunks(2).take(3).map(<[&Item]>::to_vec));
        } else if candidates.len() >= 3 {
            components.extend(candidates.iter().take(3).map(|item| vec![*item]));
        }
        for (axis, mut items) in components.into_iter().enumerate() {
            let is_imaginary = |item: &&Item| {
                let mut words = item
                    .name
                    .split(|character: char| !character.is_alphabetic());
                words.any(|word| part_named(word) == Some(Part::Imaginary))
            };
            items.sort_by_key(is_imaginary);
            self.take(quantity.along(axis).to_string(), &items);
        }
    }

    fn take(&mut self, role: String, items: &[&Item]) {
        let names: Vec<&str> = items.iter().map(|item| short_name(item)).collect();
        self.assignments.push(format!("{role}={}", names.join(",")));
        self.free
            .retain(|free| !items.iter().any(|item| std::ptr::eq(*item, *free)));
    }
}

/// Those that differ only in an x, a y and a z.
fn triples<'a>(items: &[&'a Item]) -> Vec<[&'a Item; 3]> {
    let mut triples = Vec::new();
    for &first in items.iter().take(SHOWN_NAMES) {
        let name = first.name.to_lowercase();
        for (offset, _) in name.match_indices('x') {
            let along = |axis: usize| {
                let wanted = format!(
                    "{}{}{}",
                    &name[..offset],
                    AXIS_NAMES[axis],
                    &name[offset + 1..]
                );
                items
                    .iter()
                    .copied()
                    .find(|item| item.name.to_lowercase() == wanted)
            };
            if let (Some(second), Some(third)) = (along(1), along(2)) {
                triples.push([first, second, third]);
            }
        }
    }
    triples
}
