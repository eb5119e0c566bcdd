//! The parts of a multipole that scripts compute under its name, rightly or not.

use super::set::SetTensors;
use crate::model::case::{CoefficientName, Kind};
use crate::model::tensors::{MomentDefinition, Tensor};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Portion {
    Exact,
    /// The sum of the terms from the first to the last.
    Terms {
        first: usize,
        last: usize,
    },
    /// The sum of the terms up to the last, with the wrong sign for the toroidal one.
    WithToroidalSubtracted {
        last: usize,
    },
    /// The exact multipole less its Cartesian term.
    AboveCartesian,
    /// The two parts of the exact electric dipole.
    WithBesselZero,
    WithBesselTwo,
}

impl Portion {
    /// Those that are right for some quantity.
    pub const ALL: [Self; 9] = [
        Self::Exact,
        Self::term(0),
        Self::term(1),
        Self::term(2),
        Self::up_to(1),
        Self::up_to(2),
        Self::AboveCartesian,
        Self::WithBesselZero,
        Self::WithBesselTwo,
    ];

    pub const fn term(term: usize) -> Self {
        Self::Terms {
            first: term,
            last: term,
        }
    }

    pub const fn up_to(last: usize) -> Self {
        Self::Terms { first: 0, last }
    }

    pub fn of(definition: &MomentDefinition) -> Self {
        match definition.part.term {
            Some(first) => Self::Terms {
                first,
                last: first + definition.further_terms,
            },
            None => Self::Exact,
        }
    }

    /// Of the multipole that `part` belongs to; nothing if the field or the multipole has none.
    pub fn tensor(self, part: CoefficientName, set: &SetTensors) -> Option<Tensor> {
        let named = |term| set.tensor(CoefficientName { term, ..part });
        let is_electric_dipole = part.kind == Kind::Electric && part.order == 1;
        let bessel = set.bessel_dipole.as_ref().filter(|_| is_electric_dipole);
        match self {
            Self::Exact => named(None),
            Self::Terms { first, last } => {
                let mut sum = named(Some(first))?;
                for term in first + 1..=last {
                    sum = sum.plus(1.0, &named(Some(term))?);
                }
                Some(sum)
            }
            Self::WithToroidalSubtracted { last } => Some(
                Self::up_to(last)
                    .tensor(part, set)?
                    .plus(-2.0, &named(Some(1))?),
            ),
            Self::AboveCartesian => Some(named(None)?.plus(-1.0, &named(Some(0))?)),
            Self::WithBesselZero => bessel.cloned(),
            Self::WithBesselTwo => Some(named(None)?.plus(-1.0, bessel?)),
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Exact => "the exact multipole",
            Self::Terms { last: 0, .. } => "the long-wavelength multipole",
            Self::Terms { first: 1, .. } => "the toroidal term",
            Self::Terms { first: 2, .. } => "the second toroidal term",
            Self::Terms { last: 1, .. } => "the long-wavelength multipole with its toroidal term",
            Self::Terms { .. } => "the long-wavelength multipole with two toroidal terms",
            Self::WithToroidalSubtracted { .. } => {
                "the long-wavelength multipole less its toroidal term"
            }
            Self::AboveCartesian => "the exact multipole less the long-wavelength one",
            Self::WithBesselZero => "the j₀ part of the exact dipole",
            Self::WithBesselTwo => "the j₂ part of the exact dipole",
        }
    }
}
