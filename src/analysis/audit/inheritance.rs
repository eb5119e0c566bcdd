//! A cross section of a wrong moment, or a sum of wrong cross sections, is no further mistake.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::explanation::Explanation;
use super::finding::{Finding, FindingKind};
use super::judgement::{Judgement, Premises};
use super::portions::Portion;
use super::results::Observed;
use super::section_meanings::part_of;
use super::sections::per_m2;
use super::set::SetTensors;
use crate::model::case::CoefficientName;
use crate::model::tensors::multiplicity;

/// Removes the findings that only repeat another. There is a judgement for each of the `quantities`.
pub(super) fn drop_inherited(
    quantities: &[Observed],
    judgements: &mut [Judgement],
    premises: &Premises,
) {
    for (index, observed) in quantities.iter().enumerate() {
        // An ignored host is a finding of every quantity that has it.
        let kinds = judgements[index].kinds();
        let is_its_own = matches!(
            kinds[..],
            [] | [FindingKind::HostIgnored | FindingKind::NotFinite]
        );
        if observed.is_moment() || is_its_own {
            continue;
        }
        if observed.names.is_empty() {
            judge_as_sum(index, quantities, judgements, premises);
        } else if let Some(moment) = wrong_moment_behind(observed, quantities, judgements, premises)
        {
            judgements[index].explanation = Explanation::default();
            judgements[index].audited.note = format!("it follows from the wrong {moment}");
        }
    }
}

fn is_of_same_multipole(left: CoefficientName, right: CoefficientName) -> bool {
    left.kind == right.kind && left.order == right.order
}

fn has_values(observed: &Observed, by_set: &[f64], rtol: f64) -> bool {
    let mut entries = observed.entries.iter();
    entries.all(|entry| (entry.value - by_set[entry.set]).norm() <= rtol * by_set[entry.set].abs())
}

/// The name of a wrong moment, if the `section` is that of the script's own moments.
fn wrong_moment_behind(
    section: &Observed,
    quantities: &[Observed],
    judgements: &[Judgement],
    premises: &Premises,
) -> Option<String> {
    let first = part_of(section.names[0]);
    let mut moments: Vec<&Observed> = Vec::new();
    let mut wrong = None;
    // The moment alone, and then with one toroidal partner after another.
    for term in first.term?..=2 {
        let is_next = |observed: &Observed| {
            let wanted = CoefficientName {
                term: Some(term),
                ..first
            };
            observed.is_moment() && part_of(observed.names[0]) == wanted
        };
        let index = quantities.iter().position(is_next)?;
        moments.push(&quantities[index]);
        if !judgements[index].kinds().is_empty() {
            wrong = wrong.or(Some(index));
        }
        let Some(wrong) = wrong.filter(|_| moments.len() >= section.names.len()) else {
            continue;
        };
        let variation = judgements[wrong].explanation.variation;
        let varied = premises
            .field
            .varied
            .iter()
            .find(|(known, _)| Some(*known) == variation);
        let sets = varied.map_or(&premises.field.plain, |(_, sets)| sets);
        if has_values(
            section,
            &sections_of(&moments, section, sets, premises),
            premises.rtol,
        ) {
            return Some(quantities[wrong].label.clone());
        }
    }
    None
}

/// At each frequency, the `section` that the sum of a script's own `moments` has.
fn sections_of(
    moments: &[&Observed],
    section: &Observed,
    sets: &[SetTensors],
    premises: &Premises,
) -> Vec<f64> {
    let part = part_of(moments[0].names[0]);
    let mut sums: BTreeMap<(usize, &str), Complex64> = BTreeMap::new();
    for moment in moments {
        let definition = premises.definitions_of(moment.names[0])[0].definition;
        for entry in &moment.entries {
            let value = if premises.conjugates(&definition) {
                entry.value.conj()
            } else {
                entry.value
            };
            *sums.entry((entry.set, &entry.indices)).or_default() +=
                value / sets[entry.set].factor(&definition);
        }
    }
    let is_whole = sums.len() == sets.len() * 3usize.pow(part.order as u32);
    let mut sections = vec![0.0; sets.len()];
    for ((number, indices), value) in sums {
        let set = &sets[number];
        let count = if is_whole { 1.0 } else { multiplicity(indices) };
        sections[number] +=
            count * set.section_m2(part, value.norm()) * per_m2(section, premises, set);
    }
    sections
}

/// A total that adds up the script's own cross sections is as right as they are.
fn judge_as_sum(
    total: usize,
    quantities: &[Observed],
    judgements: &mut [Judgement],
    premises: &Premises,
) {
    let observed = &quantities[total];
    let is_part = |index: &usize| {
        let part = &quantities[*index];
        part.measure == observed.measure && !part.names.is_empty()
    };
    let all: Vec<usize> = (0..quantities.len()).filter(is_part).collect();
    // One such as CpT stands in place of Cp and CT.
    let is_replaced = |index: &usize| {
        let names = &quantities[*index].names;
        let mut others = all.iter().map(|other| &quantities[*other].names);
        others.any(|others| others.len() > names.len() && others.contains(&names[0]))
    };
    let indices: Vec<usize> = all
        .iter()
        .copied()
        .filter(|index| !is_replaced(index))
        .collect();
    let parts: Vec<&Observed> = indices.iter().map(|index| &quantities[*index]).collect();
    if parts.len() < 2 {
        return;
    }

    let is_total = |sums: Option<Vec<f64>>| {
        sums.is_some_and(|sums| has_values(observed, &sums, premises.rtol))
    };
    if is_total(sum_with_interference(&parts, premises)) {
        let are_right = indices
            .iter()
            .all(|index| judgements[*index].audited.agrees);
        let judgement = &mut judgements[total];
        judgement.explanation = Explanation::default();
        judgement.audited.agrees = are_right;
        judgement.audited.relative_difference = None;
        judgement.audited.note = "the sum of the script's own cross sections".to_owned();
    } else if is_total(Some(plain_sum(&parts))) {
        let predicate = " adds the cross sections of a multipole and of its toroidal partner, and so \
                         leaves out their interference";
        let finding = Finding::new(&observed.label, FindingKind::OtherDefinition, predicate);
        judgements[total].explanation = Explanation::single(finding, 0.0);
    }
}

fn plain_sum(parts: &[&Observed]) -> Vec<f64> {
    let mut sums = vec![0.0; parts[0].entries.len()];
    for entry in parts.iter().flat_map(|part| &part.entries) {
        sums[entry.set] += entry.value.re;
    }
    sums
}

/// Terms of one multipole interfere. Where a script lists them apart, it has not given the value
/// that it adds, so the right one is tried.
fn sum_with_interference(parts: &[&Observed], premises: &Premises) -> Option<Vec<f64>> {
    let mut sums = vec![0.0; premises.field.plain.len()];
    for (position, part) in parts.iter().enumerate() {
        let multipole = part_of(part.names[0]);
        let is_partner =
            |other: &&&Observed| is_of_same_multipole(multipole, part_of(other.names[0]));
        if parts[..position].iter().any(|other| is_partner(&other)) {
            continue;
        }
        let partners: Vec<&Observed> = parts.iter().filter(is_partner).copied().collect();
        let mut values = plain_sum(&partners);
        if partners.len() > 1 {
            let terms = partners.iter().flat_map(|partner| &partner.names);
            let last = terms.filter_map(|name| part_of(name).term).max()?;
            for (value, set) in values.iter_mut().zip(&premises.field.plain) {
                let norm = Portion::up_to(last).tensor(multipole, set)?.norm();
                *value = set.section_m2(multipole, norm) * per_m2(part, premises, set);
            }
        }
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += value;
        }
    }
    Some(sums)
}
