//! Chooses among the variables whose names suggest the same quantity.
//!
//! A saved workspace holds much that only looks like one: `k` for a wavenumber, `w` for ω, `n` in a
//! struct of parameters, and the axes of every monitor.

use super::catalogue::is_bookkeeping;
use super::entry::{ArrayEntry, EntryContent};
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::{
    ColumnUnit, Item, ItemForm, Label, Quantity, SkipReason, Subscript, Usage, part_named,
};
use crate::model::case::SpectralUnit;

const OUTRANKED: SkipReason = SkipReason::doubtful("another array gives that quantity");
const REPEATED: SkipReason = SkipReason::harmless("another array gives that quantity");
const ALIAS: SkipReason = SkipReason::harmless("it is used under another name");

/// Where a variable is, and what it is called there.
struct VariablePath<'a> {
    group: &'a str,
    leaf: String,
}

impl<'a> VariablePath<'a> {
    fn of(name: &'a str) -> Self {
        // `Ex/real` is a part of `Ex`.
        if let Some((whole, part)) = name.rsplit_once('/')
            && part.len() > 1
            && part_named(part).is_some()
        {
            let whole = Self::of(whole);
            let leaf = format!("{}_{part}", whole.leaf);
            return Self { leaf, ..whole };
        }
        let (group, leaf) = name.rsplit_once(['/', '@']).unwrap_or(("", name));
        let leaf = leaf.to_owned();
        Self { group, leaf }
    }

    fn depth(&self) -> usize {
        self.group
            .split('/')
            .filter(|level| !level.is_empty())
            .count()
    }
}

/// One for each entry, with what its name and its shape alone suggest.
pub(super) fn items(entries: &[ArrayEntry]) -> Vec<Item> {
    let mut items = Vec::new();
    for entry in entries {
        let form = match entry.content {
            EntryContent::Other => ItemForm::Other,
            content => ItemForm::Array {
                shape: entry.shape.clone(),
                is_complex: content == EntryContent::Complex,
            },
        };
        let leaf = VariablePath::of(&entry.name).leaf;
        let mut item = Item::new(&entry.name, &leaf, form, entry.unit.clone());
        if let Usage::Holds(label) = &mut item.usage {
            if label.unit.is_none() && leaf.eq_ignore_ascii_case("f") {
                label.unit = Some(ColumnUnit::Spectral(SpectralUnit::HERTZ));
            }
            if let Some(reason) = mistaken_identity(*label, entry) {
                item.set_aside(reason);
            }
        }
        if is_bookkeeping(&entry.name) {
            item.set_aside(SkipReason::harmless("the writer keeps its own books in it"));
        }
        if let Some(reason) = entry.skipped {
            item.set_aside(reason);
        }
        items.push(item);
    }
    items
}

fn mistaken_identity(label: Label, entry: &ArrayEntry) -> Option<SkipReason> {
    let quantity = label.quantity();
    let lacks_components = label.role.is_whole_vector() && !entry.shape.contains(&3);
    // `nr` and `ni` more often count something.
    let is_lone_part = label.part.is_some() && entry.len() == 1 && quantity == Quantity::Index;
    if entry.content == EntryContent::Attribute && !quantity.is_of_set() {
        Some(SkipReason::doubtful("an attribute"))
    } else if quantity == Quantity::Spectral && label.unit.is_none() {
        Some(SkipReason::WITHOUT_UNIT)
    } else if lacks_components || is_lone_part || (quantity.is_of_set() && !entry.is_list()) {
        Some(SkipReason::WRONG_SHAPE)
    } else {
        None
    }
}

/// A variable that is still in the running.
struct Candidate<'a> {
    index: usize,
    label: Label,
    path: VariablePath<'a>,
    entry: &'a ArrayEntry,
}

fn candidates<'a>(items: &[Item], entries: &'a [ArrayEntry]) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for (index, (item, entry)) in items.iter().zip(entries).enumerate() {
        if let Some(label) = item.label() {
            let path = VariablePath::of(&entry.name);
            candidates.push(Candidate {
                index,
                label,
                path,
                entry,
            });
        }
    }
    candidates
}

/// Sets aside each guessed candidate that another one `beats`.
fn eliminate(
    items: &mut [Item],
    entries: &[ArrayEntry],
    reason: SkipReason,
    beats: &dyn Fn(&Candidate, &Candidate) -> bool,
) {
    let candidates = candidates(items, entries);
    for loser in candidates
        .iter()
        .filter(|candidate| !candidate.label.is_assigned)
    {
        if candidates.iter().any(|winner| beats(winner, loser)) {
            items[loser.index].set_aside(reason);
        }
    }
}

/// Leaves the field nearest to the top of the file, and what lies nearest to that.
pub(super) fn choose(items: &mut [Item], entries: &[ArrayEntry]) {
    eliminate(items, entries, REPEATED, &|winner, loser| {
        let is_same = winner.label.quantity() == loser.label.quantity();
        is_same
            && loser.label.role.is_whole_vector()
            && winner.label.role.subscript != Subscript::None
            && winner.path.depth() <= loser.path.depth()
    });
    eliminate(items, entries, OUTRANKED, &|winner, loser| {
        let are_fields = winner.label.quantity().is_field() && loser.label.quantity().is_field();
        let is_rival = winner.label.role.overlaps(loser.label.role)
            || loser.label.quantity() == Quantity::Current;
        are_fields && is_rival && winner.path.depth() < loser.path.depth()
    });

    let home =
        leading_field(items).map_or("", |index| VariablePath::of(&entries[index].name).group);
    let distance = |candidate: &Candidate| {
        if candidate.path.group == home {
            0
        } else {
            1 + candidate.path.depth()
        }
    };
    for candidate in candidates(items, entries) {
        let quantity = candidate.label.quantity();
        if candidate.entry.len() == 1
            && distance(&candidate) > 0
            && !candidate.label.is_assigned
            && (quantity.is_tensor() || quantity == Quantity::Weight)
        {
            items[candidate.index].set_aside(SkipReason::doubtful(
                "it is one number, apart from the field",
            ));
        }
    }
    eliminate(items, entries, OUTRANKED, &|winner, loser| {
        let quantity = loser.label.quantity();
        let are_materials = quantity.is_material() && winner.label.quantity().is_material();
        let is_optional = quantity.is_tensor() || quantity == Quantity::Weight;
        let is_rival = is_optional && winner.label.role.overlaps(loser.label.role);
        let is_other_form = are_materials && winner.label.quantity() != quantity;
        let is_fuller = winner.entry.len() > 1 && loser.entry.len() == 1;
        let is_nearer = distance(winner) < distance(loser)
            && (winner.entry.len() > 1 || loser.entry.len() == 1);
        ((is_rival || are_materials) && is_fuller) || ((is_rival || is_other_form) && is_nearer)
    });

    // Each dataset has axes and frequencies of its own. Those of the datasets in use have to agree.
    let is_list = |candidate: &Candidate| {
        candidate.label.quantity().is_of_set() || candidate.label.quantity() == Quantity::Position
    };
    let in_use: Vec<&str> = candidates(items, entries)
        .iter()
        .filter(|candidate| !is_list(candidate))
        .map(|candidate| candidate.path.group)
        .collect();
    let rank = |candidate: &Candidate| {
        let distance = if in_use.contains(&candidate.path.group) {
            0
        } else {
            1 + candidate.path.depth()
        };
        let has_capitals = candidate.path.leaf.len() == 1
            && candidate.path.leaf != candidate.path.leaf.to_lowercase();
        (distance, has_capitals)
    };
    eliminate(items, entries, REPEATED, &|winner, loser| {
        is_list(loser) && winner.label.role.overlaps(loser.label.role) && rank(winner) < rank(loser)
    });
    set_aside_aliases(items, entries);
}

/// An array with several names counts once for each role, and its other names need no warning.
fn set_aside_aliases(items: &mut [Item], entries: &[ArrayEntry]) {
    eliminate(items, entries, ALIAS, &|winner, loser| {
        winner.entry.is_same_array(loser.entry)
            && winner.label.role == loser.label.role
            && winner.label.part == loser.label.part
            && (winner.label.is_assigned || winner.index < loser.index)
    });
    let in_use = candidates(items, entries);
    for (item, entry) in items.iter_mut().zip(entries) {
        if item.label().is_none() && in_use.iter().any(|used| used.entry.is_same_array(entry)) {
            item.set_aside(ALIAS);
        }
    }
}

/// The array whose shape the others have to share: of J if there is one, else of E, else of P.
pub(super) fn leading_field(items: &[Item]) -> Option<usize> {
    let fields = [
        Quantity::Current,
        Quantity::Electric,
        Quantity::Polarisation,
    ];
    fields
        .into_iter()
        .find_map(|quantity| items.iter().position(|item| item.holds(quantity)))
}

/// Sets aside the one frequency of a material's own dataset, beside a field that has several.
/// Lumerical's index monitors record only one by default.
pub(super) fn material_at_one_frequency(
    items: &mut [Item],
    entries: &[ArrayEntry],
) -> Option<Doubt> {
    let group_of = |index: usize| VariablePath::of(&entries[index].name).group;
    let home = group_of(leading_field(items)?);
    let (own, others): (Vec<usize>, Vec<usize>) = (0..items.len())
        .filter(|index| items[*index].holds(Quantity::Spectral))
        .partition(|index| group_of(*index) == home);
    let is_single = |index: &usize| entries[*index].len() == 1;
    if own.iter().all(is_single) || others.is_empty() || !others.iter().all(is_single) {
        return None;
    }
    for index in &others {
        items[*index].set_aside(SkipReason::harmless(
            "the material is used at every frequency",
        ));
    }
    Some(Doubt::MaterialAtOneFrequency {
        dataset: group_of(others[0]).to_owned(),
    })
}

/// The meshgrid `X`, `xx` or `grid_x` beside an axis `x`, with the number of that axis.
pub(super) fn meshgrids(entries: &[ArrayEntry]) -> Vec<(usize, usize)> {
    let mut meshgrids = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let leaf = VariablePath::of(&entry.name).leaf.to_lowercase();
        let mut letters = leaf
            .replace("grid", "")
            .replace("mesh", "")
            .replace("3d", "");
        letters.retain(|letter| !"_g3".contains(letter));
        let is_named = |axis: &&str| {
            !letters.is_empty() && letters.chars().all(|letter| axis.starts_with(letter))
        };
        if let Some(axis) = AXIS_NAMES.iter().position(is_named)
            && entry.content == EntryContent::Real
            && entry.damage.is_none()
        {
            meshgrids.push((index, axis));
        }
    }
    meshgrids
}
