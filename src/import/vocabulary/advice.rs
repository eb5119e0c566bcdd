//! What a refusal says of a file: what it holds, and the names that would make it readable.

use super::item::{Item, ItemForm};
use super::label::part_named;
use super::lookalikes::{Lookalike, is_curvilinear, marked_part};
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
    /// Why what looks like a field is not offered as one.
    objection: Option<String>,
}

/// The inventory, and a guess at the assignments that would supply the `wanted` quantities.
pub(crate) fn remedy(items: &[Item], wanted: &[Quantity]) -> Message {
    let is_free = |item: &&Item| item.has_numbers() && item.label().is_none();
    let mut adviser = Adviser {
        free: variables(items).filter(is_free).collect(),
        assignments: Vec::new(),
        objection: None,
    };
    for &quantity in wanted {
        if !items.iter().any(|item| item.holds(quantity)) {
            adviser.advise(quantity);
        }
    }
    let mut message = message![format!("{}. ", inventory(items))];
    if let Some(objection) = adviser.objection {
        message.push(objection);
    }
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
        // The only one left is no field either.
        let is_plain = |item: &&&Item| Lookalike::of(item).is_none();
        let only = candidates
            .first()
            .filter(|_| candidates.len() == 1)
            .filter(is_plain);
        if let Some(item) = candidates.iter().find(is_telling).or(only) {
            self.take(quantity.whole().to_string(), &[item]);
        }
    }

    fn advise_vector(&mut self, quantity: Quantity) {
        let candidates = if quantity.is_field() {
            self.field_candidates(quantity)
        } else {
            self.coordinate_candidates()
        };
        let in_parts = quantity.is_field() && !candidates.iter().any(|item| item.is_complex());
        let marked = |part| -> Vec<&Item> {
            candidates
                .iter()
                .copied()
                .filter(|item| marked_part(item) == Some(part))
                .collect()
        };
        let [real, imaginary] = [Part::Real, Part::Imaginary].map(marked);
        if !in_parts || (real.is_empty() && imaginary.is_empty()) {
            return self.take_vector(quantity, components(&candidates, in_parts));
        }
        // Each real part needs an imaginary one. A name without a mark may be the real part.
        let mut real = real;
        if real.is_empty() {
            real.extend(candidates.iter().filter(|item| marked_part(item).is_none()));
        }
        let mut parts = components(&real, false);
        let imaginary_parts = components(&imaginary, false);
        if parts.len() != imaginary_parts.len() {
            self.objection = Some("It seems to hold half of a complex field, which needs a real and an imaginary part. ".into());
            return;
        }
        for (real, imaginary) in parts.iter_mut().zip(imaginary_parts) {
            real.extend(imaginary);
        }
        self.take_vector(quantity, parts);
    }

    fn field_candidates(&mut self, quantity: Quantity) -> Vec<&'a Item> {
        let mut candidates = self.free.clone();
        if candidates.iter().any(|item| item.is_complex()) {
            candidates.retain(|item| item.is_complex());
        } else {
            candidates.retain(|item| long_axes(item).is_none_or(|axes| !axes.is_empty()));
        }
        let is_wanted =
            |lookalike| lookalike == Lookalike::Magnetic && quantity == Quantity::Magnetic;
        let objection_to =
            |item: &Item| Lookalike::of(item).filter(|lookalike| !is_wanted(*lookalike));
        let first = candidates
            .iter()
            .find_map(|item| Some(objection_to(item)?.explanation(short_name(item))));
        candidates.retain(|item| objection_to(item).is_none());
        if components(&candidates, false).is_empty() {
            self.objection = first;
        }
        candidates
    }

    fn coordinate_candidates(&self) -> Vec<&'a Item> {
        if self.free.iter().any(|item| is_curvilinear(item)) {
            return Vec::new();
        }
        let is_list =
            |item: &Item| long_axes(item).is_none_or(|axes| (1..=2).contains(&axes.len()));
        let is_real = |item: &Item| !item.is_complex() && marked_part(item).is_none();
        self.free
            .iter()
            .copied()
            .filter(|item| is_real(item) && is_list(item))
            .collect()
    }

    /// `components` has the items of each of the three, or of the whole vector.
    fn take_vector(&mut self, quantity: Quantity, components: Vec<Vec<&Item>>) {
        if let [whole] = &components[..] {
            return self.take(quantity.whole().to_string(), whole);
        }
        for (axis, items) in components.into_iter().enumerate() {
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

/// The likeliest items for x, y and z, or for a whole vector; none if there are too few. `in_parts`
/// asks for two each, where there are as many.
fn components<'a>(candidates: &[&'a Item], in_parts: bool) -> Vec<Vec<&'a Item>> {
    let has_three =
        |item: &&Item| long_axes(item).is_some_and(|axes| axes.len() > 1 && axes.contains(&3));
    let mut triples = triples(candidates);
    triples.truncate(if in_parts { 2 } else { 1 });
    if !triples.is_empty() {
        (0..3)
            .map(|axis| triples.iter().map(|triple| triple[axis]).collect())
            .collect()
    } else if let Some(whole) = candidates.iter().copied().find(has_three) {
        vec![vec![whole]]
    } else if in_parts && candidates.len() >= 6 {
        candidates
            .chunks(2)
            .take(3)
            .map(<[&Item]>::to_vec)
            .collect()
    } else if candidates.len() >= 3 {
        candidates.iter().take(3).map(|item| vec![*item]).collect()
    } else {
        Vec::new()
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
