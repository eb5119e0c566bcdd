//! The names and factors of the literature; "Published conventions" in `docs/tensors.md`.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::definitions::{ALAEE, ALAEE_APPROXIMATE, EVLYUKHIN, GURVITZ, MomentDefinition, SAVINOV};
use crate::base::error::{Error, Result, refuse};
use crate::base::warning::Doubt;
use crate::base::wording::suggestion;
use crate::model::case::Expansion;

/// A published set of multipole moments. Parses from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Convention {
    /// The exact `p`, `m`, `Qe` and `Qm`, as MENP has them, and the exact octupoles.
    Alaee,
    /// The irreducible Cartesian moments up to the octupoles, with their toroidal partners.
    Gurvitz,
    /// The Cartesian moments, with three times Gurvitz's `Qe`.
    Evlyukhin,
    /// The Cartesian moments in exp(+iωt), with factors of 1/c.
    Savinov,
    /// The long-wavelength forms of Alaee's moments, as MENP's `approxME` has them.
    AlaeeApproximate,
}

impl Convention {
    /// Every one.
    pub const ALL: &[Self] = &[
        Self::Alaee,
        Self::Gurvitz,
        Self::Evlyukhin,
        Self::Savinov,
        Self::AlaeeApproximate,
    ];

    /// As it parses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Alaee => "alaee",
            Self::Gurvitz => "gurvitz",
            Self::Evlyukhin => "evlyukhin",
            Self::Savinov => "savinov",
            Self::AlaeeApproximate => "alaee-approximate",
        }
    }

    /// Such as "Alaee's".
    pub(crate) fn possessive(self) -> String {
        let (author, variant) = self.name().split_once('-').unwrap_or((self.name(), ""));
        let (initial, rest) = author.split_at(1);
        format!("{}{rest}'s {variant}", initial.to_uppercase())
            .trim_end()
            .to_owned()
    }

    pub(crate) fn definitions(self) -> &'static [MomentDefinition] {
        match self {
            Self::Alaee => &ALAEE,
            Self::Gurvitz => &GURVITZ,
            Self::Evlyukhin => &EVLYUKHIN,
            Self::Savinov => &SAVINOV,
            Self::AlaeeApproximate => &ALAEE_APPROXIMATE,
        }
    }

    pub(crate) fn definition(self, name: &str) -> Option<MomentDefinition> {
        let mut definitions = self.definitions().iter().copied();
        definitions.find(|definition| definition.name == name)
    }

    /// Its moments, with those of one multipole together and in the order of their terms.
    pub(crate) fn moments_by_multipole(self) -> Vec<Vec<MomentDefinition>> {
        let mut multipoles: Vec<Vec<MomentDefinition>> = Vec::new();
        for definition in self.definitions() {
            match multipoles
                .iter_mut()
                .find(|group| definition.belongs_to(group[0].part))
            {
                Some(group) => group.push(*definition),
                None => multipoles.push(vec![*definition]),
            }
        }
        multipoles
    }

    /// The orders and terms that its moments need.
    pub fn expansion(self) -> Expansion {
        self.widen(Expansion::default())
    }

    /// `listed`, with whatever more its moments need.
    pub fn widen(self, listed: Expansion) -> Expansion {
        let mut orders = listed.orders();
        let mut terms = listed.terms();
        for definition in self.definitions() {
            orders = orders.max(definition.part.order);
            terms = terms.max(definition.part.term.unwrap_or(0) + definition.further_terms + 1);
        }
        Expansion::new(orders, terms).expect("every convention is within the limits")
    }
}

impl FromStr for Convention {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        match all.find(|known| known.name().eq_ignore_ascii_case(text.trim())) {
            Some(convention) => Ok(convention),
            None => refuse!(
                "`{text}` is no convention; {}use alaee, alaee-approximate, gurvitz, evlyukhin or savinov",
                suggestion(text, Self::ALL.iter().map(|known| known.name()))
            ),
        }
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Convention {
    /// About an [`excess`](super::ConventionMoments::excess_over) of its total.
    pub(crate) fn doubt(self, excess: f64) -> Option<Doubt> {
        const NOTABLE: f64 = 0.05;
        (excess.abs() > NOTABLE).then(|| Doubt::ConventionIncomplete {
            convention: self.to_string(),
            share: excess,
        })
    }
}
