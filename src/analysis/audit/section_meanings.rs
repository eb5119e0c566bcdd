//! What the name of a cross section or of a power may stand for.

use super::judgement::Premises;
use super::portions::Portion;
use super::results::Observed;
use crate::model::case::{CoefficientName, Kind};
use crate::model::tensors::{Convention, MomentDefinition};

/// One multipole's share of a cross section.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Addend {
    pub part: CoefficientName,
    pub portion: Portion,
}

#[derive(Clone)]
pub(super) struct SectionMeaning {
    pub description: String,
    pub addends: Vec<Addend>,
    /// Whether it takes a name that the convention lacks.
    pub is_borrowed: bool,
}

impl SectionMeaning {
    pub fn of_one(part: CoefficientName, portion: Portion) -> Self {
        Self {
            description: portion.description().to_owned(),
            addends: vec![Addend { part, portion }],
            is_borrowed: false,
        }
    }

    /// The sum over the multipoles that these moments belong to.
    fn of_sum(description: String, definitions: impl Iterator<Item = MomentDefinition>) -> Self {
        let mut addends: Vec<Addend> = Vec::new();
        for definition in definitions {
            let portion = Portion::of(&definition);
            let earlier = addends
                .iter_mut()
                .find(|addend| definition.belongs_to(addend.part));
            match (earlier, portion) {
                (Some(addend), Portion::Terms { last, .. }) => {
                    addend.portion = Portion::up_to(last)
                }
                _ => addends.push(Addend {
                    part: definition.part,
                    portion,
                }),
            }
        }
        Self {
            description,
            addends,
            is_borrowed: false,
        }
    }

    /// As MENP's `approxME` has it: only the electric multipoles have their toroidal terms.
    fn of_approximate_total() -> Self {
        let mut addends = Vec::new();
        for order in 1..=2 {
            for (kind, last) in [(Kind::Electric, 1), (Kind::Magnetic, 0)] {
                addends.push(Addend {
                    part: CoefficientName::term(kind, order, 0),
                    portion: Portion::up_to(last),
                });
            }
        }
        Self {
            description: "the sum of the long-wavelength dipoles and quadrupoles".to_owned(),
            addends,
            is_borrowed: false,
        }
    }

    /// With the wrong sign for each toroidal term in it; nothing if it has none.
    pub fn with_toroidal_subtracted(&self) -> Option<Self> {
        let mut changed = self.clone();
        for addend in &mut changed.addends {
            if let Portion::Terms {
                first: 0,
                last: last @ 1..,
            } = addend.portion
            {
                addend.portion = Portion::WithToroidalSubtracted { last };
            }
        }
        (changed.addends != self.addends).then_some(changed)
    }
}

fn totals(convention: Convention) -> Vec<SectionMeaning> {
    let all = convention.definitions().iter().copied();
    let description = format!("the sum of {} multipoles", convention.possessive());
    let usual = all.clone().filter(|definition| definition.is_in_total);
    let mut totals = vec![
        SectionMeaning::of_sum(description.clone(), usual),
        SectionMeaning::of_sum(description + ", with all the higher ones", all),
    ];
    if convention != Convention::Alaee {
        totals.push(SectionMeaning::of_approximate_total());
    }
    totals
}

/// All that are right under the `premises`, the plainest first.
pub(super) fn meanings(observed: &Observed, premises: &Premises) -> Vec<SectionMeaning> {
    let name = match observed.names[..] {
        [] => return totals(premises.convention),
        [name] => name,
        [first, ..] => {
            // A multipole with its toroidal partners is the same wherever those have names.
            let is_own = |name: &&str| premises.convention.definition(name).is_some();
            let together =
                SectionMeaning::of_one(part_of(first), Portion::up_to(observed.names.len() - 1));
            return vec![SectionMeaning {
                is_borrowed: !observed.names.iter().all(is_own),
                ..together
            }];
        }
    };
    let mut meanings = Vec::new();
    for moment in premises.definitions_of(name) {
        let mut portions = vec![Portion::of(&moment.definition)];
        // Papers list a Cartesian multipole alone as often as with its toroidal partners.
        if portions[0] == Portion::term(0) {
            portions.extend([1, 2].map(Portion::up_to));
        }
        for portion in portions {
            meanings.push(SectionMeaning {
                is_borrowed: moment.convention != premises.convention,
                ..SectionMeaning::of_one(moment.definition.part, portion)
            });
        }
    }
    meanings
}

/// All that are right for some quantity of that multipole, or for some convention's total.
pub(super) fn other_meanings(observed: &Observed) -> Vec<SectionMeaning> {
    match observed.names.first() {
        Some(name) => Portion::ALL
            .map(|portion| SectionMeaning::of_one(part_of(name), portion))
            .into(),
        None => Convention::ALL.iter().copied().flat_map(totals).collect(),
    }
}

/// The term that Gurvitz gives this name to.
pub(super) fn part_of(name: &str) -> CoefficientName {
    let definition = Convention::Gurvitz.definition(name);
    definition
        .expect("names are recognised by Gurvitz's list")
        .part
}
