//! The names and factors of the literature; "Published conventions" in `docs/tensors.md`.

use std::fmt;
use std::str::FromStr;

use num_complex::Complex64;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::family::Tensors;
use super::tensor::Tensor;
use crate::base::error::{Error, Result, refuse};
use crate::base::warning::Doubt;
use crate::base::wording::suggestion;
use crate::model::case::Kind::{self, Electric, Magnetic};
use crate::model::case::{CoefficientName, Expansion, Wave};

/// A published set of multipole moments. Parses from its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Convention {
    /// The exact `p`, `m`, `Qe` and `Qm`, as MENP has them.
    Alaee,
    /// The irreducible Cartesian moments up to the octupoles, with their toroidal partners.
    Gurvitz,
    /// The Cartesian moments, with three times Gurvitz's `Qe`.
    Evlyukhin,
    /// The Cartesian moments in exp(+iωt), with factors of 1/c.
    Savinov,
}

/// What one name of a convention stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MomentDefinition {
    pub name: &'static str,
    /// The tensor or the term that it is a multiple of.
    pub part: CoefficientName,
    number: f64,
    is_over_velocity: bool,
    is_conjugated: bool,
}

const fn moment(
    name: &'static str,
    kind: Kind,
    order: usize,
    term: Option<usize>,
) -> MomentDefinition {
    MomentDefinition {
        name,
        part: CoefficientName { kind, order, term },
        number: 1.0,
        is_over_velocity: false,
        is_conjugated: false,
    }
}

const P: MomentDefinition = moment("p", Electric, 1, Some(0));
const T: MomentDefinition = moment("T", Electric, 1, Some(1));
const M: MomentDefinition = moment("m", Magnetic, 1, Some(0));
const QE: MomentDefinition = moment("Qe", Electric, 2, Some(0));
const QM: MomentDefinition = moment("Qm", Magnetic, 2, Some(0));
const OE: MomentDefinition = moment("Oe", Electric, 3, Some(0));

// The terms of one multipole follow each other.
const ALAEE: [MomentDefinition; 4] = [
    moment("p", Electric, 1, None),
    moment("m", Magnetic, 1, None),
    moment("Qe", Electric, 2, None).times(3.0),
    moment("Qm", Magnetic, 2, None).times(3.0),
];
const GURVITZ: [MomentDefinition; 11] = [
    P,
    T,
    moment("T2", Electric, 1, Some(2)),
    M,
    moment("Tm", Magnetic, 1, Some(1)),
    QE,
    moment("TQe", Electric, 2, Some(1)),
    QM,
    moment("TQm", Magnetic, 2, Some(1)),
    OE,
    moment("Om", Magnetic, 3, Some(0)),
];
const EVLYUKHIN: [MomentDefinition; 6] = [P, T, M, QE.times(3.0), QM, OE];
const SAVINOV: [MomentDefinition; 5] = [
    P.conjugated(),
    T.over_velocity().conjugated(),
    M.over_velocity().conjugated(),
    QE.times(0.5).conjugated(),
    QM.over_velocity().conjugated(),
];

impl MomentDefinition {
    const fn times(self, number: f64) -> Self {
        Self { number, ..self }
    }

    const fn over_velocity(self) -> Self {
        Self {
            is_over_velocity: true,
            ..self
        }
    }

    const fn conjugated(self) -> Self {
        Self {
            is_conjugated: true,
            ..self
        }
    }

    /// The moment over its part, before any conjugation.
    pub fn factor(&self, wave: &Wave) -> Complex64 {
        let velocity = wave.phase_velocity();
        let mut factor = Complex64::from(self.number);
        if let Some(term @ 1..) = self.part.term {
            factor *= velocity / Complex64::new(0.0, wave.wavenumber().powi(2 * term as i32 - 1));
        }
        if self.is_over_velocity {
            factor /= velocity;
        }
        factor
    }

    /// With the factor and the time convention of this moment, whatever `part` is.
    pub fn scale(&self, part: &Tensor, wave: &Wave) -> Tensor {
        let factor = self.factor(wave);
        let scaled = part.map(|value| value * factor);
        if self.is_conjugated {
            return scaled.map(|value| value.conj());
        }
        scaled
    }

    pub fn is_of_same_multipole(&self, other: &Self) -> bool {
        self.part.kind == other.part.kind && self.part.order == other.part.order
    }
}

impl Convention {
    /// Every one.
    pub const ALL: &[Self] = &[Self::Alaee, Self::Gurvitz, Self::Evlyukhin, Self::Savinov];

    /// As it parses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Alaee => "alaee",
            Self::Gurvitz => "gurvitz",
            Self::Evlyukhin => "evlyukhin",
            Self::Savinov => "savinov",
        }
    }

    /// Such as "Alaee's".
    pub(crate) fn possessive(self) -> String {
        let (initial, rest) = self.name().split_at(1);
        format!("{}{rest}'s", initial.to_uppercase())
    }

    pub(crate) fn definitions(self) -> &'static [MomentDefinition] {
        match self {
            Self::Alaee => &ALAEE,
            Self::Gurvitz => &GURVITZ,
            Self::Evlyukhin => &EVLYUKHIN,
            Self::Savinov => &SAVINOV,
        }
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
            terms = terms.max(definition.part.term.unwrap_or(0) + 1);
        }
        Expansion::new(orders, terms).expect("every convention is within the limits")
    }

    /// Its moments and their cross sections, from tensors of at least its
    /// [`expansion`](Self::expansion).
    ///
    /// # Errors
    /// Fails if the tensors lack an order or a term that the convention needs.
    pub fn moments(self, tensors: &Tensors) -> Result<ConventionMoments> {
        let wave = &tensors.wave;
        let mut result = ConventionMoments {
            convention: self,
            moments: Vec::new(),
            cross_sections_nm2: Vec::new(),
        };
        let mut total_nm2 = 0.0;
        for group in self
            .definitions()
            .chunk_by(MomentDefinition::is_of_same_multipole)
        {
            let CoefficientName { kind, order, .. } = group[0].part;
            let section_nm2 =
                |part: &Tensor| Tensor::cross_section_nm2(kind, order, part.norm(), wave);
            let mut sum: Option<Tensor> = None;
            for definition in group {
                let Some(part) = tensors.named(definition.part) else {
                    refuse!(
                        "{} `{}` is not among these multipoles; expand further, or for a surface, \
                         which has only the exact ones, use alaee",
                        self.possessive(),
                        definition.name
                    );
                };
                result
                    .moments
                    .push((definition.name, definition.scale(part, wave)));
                result
                    .cross_sections_nm2
                    .push((definition.name.to_owned(), section_nm2(part)));
                sum = Some(sum.map_or(part.clone(), |sum| sum.plus(1.0, part)));
            }
            let together_nm2 = sum.as_ref().map_or(0.0, section_nm2);
            if group.len() > 1 {
                let names: Vec<&str> = group.iter().map(|definition| definition.name).collect();
                result
                    .cross_sections_nm2
                    .push((names.join("+"), together_nm2));
            }
            total_nm2 += together_nm2;
        }
        result
            .cross_sections_nm2
            .push(("total".to_owned(), total_nm2));
        Ok(result)
    }
}

impl FromStr for Convention {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = Self::ALL.iter().copied();
        match all.find(|known| known.name().eq_ignore_ascii_case(text.trim())) {
            Some(convention) => Ok(convention),
            None => refuse!(
                "`{text}` is no convention; {}use alaee, gurvitz, evlyukhin or savinov",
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

/// The multipoles under the names and factors of one convention.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConventionMoments {
    /// Whose they are.
    pub convention: Convention,
    /// Each name with its moment, in SI with the host's constants.
    pub moments: Vec<(&'static str, Tensor)>,
    /// That of each moment as if alone; of those that interfere together, such as `p+T`; and the
    /// `total` of all that the convention has.
    pub cross_sections_nm2: Vec<(String, f64)>,
}

impl ConventionMoments {
    /// The moment of a name, such as `Qe`.
    pub fn get(&self, name: &str) -> Option<&Tensor> {
        let (_, tensor) = self.moments.iter().find(|(known, _)| *known == name)?;
        Some(tensor)
    }

    /// The `total` over the scattering of all exact multipoles, less 1.
    pub(crate) fn excess_over(&self, scattering_nm2: f64) -> f64 {
        let total_nm2 = self.cross_sections_nm2.last().map_or(0.0, |(_, nm2)| *nm2);
        let excess = total_nm2 / scattering_nm2 - 1.0;
        if excess.is_finite() { excess } else { 0.0 }
    }
}

impl Convention {
    /// About an [`excess`](ConventionMoments::excess_over) of its total.
    pub(crate) fn doubt(self, excess: f64) -> Option<Doubt> {
        const NOTABLE: f64 = 0.05;
        (excess.abs() > NOTABLE).then(|| Doubt::ConventionIncomplete {
            convention: self.to_string(),
            share: excess,
        })
    }
}

/// Serialises as a map, in its own order.
struct InOrder<'a, K, V>(&'a [(K, V)]);

impl<K: Serialize, V: Serialize> Serialize for InOrder<'_, K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl Serialize for ConventionMoments {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &self.convention)?;
        map.serialize_entry("moments", &InOrder(&self.moments))?;
        map.serialize_entry("cross_section_nm2", &InOrder(&self.cross_sections_nm2))?;
        map.end()
    }
}
