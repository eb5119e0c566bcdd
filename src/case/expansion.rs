//! How far a multipole expansion goes, and the names of its coefficients.

use std::fmt;

use serde::Serialize;

use super::limits;
use crate::error::{Result, refuse};

/// Which multipoles to list: orders l = 1 to `orders`, each with the terms s = 0 to `terms` - 1
/// of its Cartesian series. The default is the dipoles with their Cartesian and toroidal terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Expansion {
    orders: usize,
    terms: usize,
}

impl Expansion {
    pub(crate) const TO_FOURTH_ORDER: Self = Self { orders: 4, terms: 2 };

    /// Refuses more than 30 orders or 40 terms, or none of either.
    pub fn new(orders: usize, terms: usize) -> Result<Self> {
        for (count, what, most) in [(orders, "orders", limits::ORDERS), (terms, "terms", limits::TERMS)] {
            if !(1..=most).contains(&count) {
                refuse!(Limit: "{count} {what} is outside the limit; ask for 1 to {most} {what}");
            }
        }
        Ok(Self { orders, terms })
    }

    /// The highest order l.
    pub fn orders(self) -> usize {
        self.orders
    }

    /// The number of terms of each order.
    pub fn terms(self) -> usize {
        self.terms
    }

    /// The same orders, with at least the Cartesian and the toroidal term.
    pub(crate) fn with_toroidal(self) -> Self {
        Self { terms: self.terms.max(2), ..self }
    }
}

impl Default for Expansion {
    fn default() -> Self {
        Self { orders: 1, terms: 2 }
    }
}

/// One multipole of one order: its exact value, and the terms of its Cartesian series.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series<T> {
    /// The exact, spherical multipole.
    pub exact: T,
    /// Term 0 is the Cartesian multipole and term 1 the toroidal one.
    pub terms: Vec<T>,
}

impl<T> Series<T> {
    /// The exact value, then each term with its number.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Option<usize>, &T)> {
        [(None, &self.exact)].into_iter().chain(self.terms.iter().enumerate().map(|(term, value)| (Some(term), value)))
    }

    /// One term, or the exact value for `None`.
    pub(crate) fn part(&self, term: Option<usize>) -> Option<&T> {
        term.map_or(Some(&self.exact), |term| self.terms.get(term))
    }
}

/// A complex vector in Cartesian components.
pub type Vector = [num_complex::Complex64; 3];

/// The two families of waves and multipoles. As an index, electric is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Electric,
    Magnetic,
}

impl Kind {
    pub const BOTH: [Self; 2] = [Self::Electric, Self::Magnetic];

    pub fn letter(self) -> char {
        match self {
            Self::Electric => 'a',
            Self::Magnetic => 'b',
        }
    }
}

/// Displays as `a1` for an exact coefficient, and as `a1c`, `a1t`, `a1s2`, … for its terms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CoefficientName {
    pub kind: Kind,
    pub order: usize,
    pub term: Option<usize>,
}

impl fmt::Display for CoefficientName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.kind.letter(), self.order)?;
        match self.term {
            None => Ok(()),
            Some(0) => formatter.write_str("c"),
            Some(1) => formatter.write_str("t"),
            Some(term) => write!(formatter, "s{term}"),
        }
    }
}
