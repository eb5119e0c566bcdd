//! A multipole with the terms of its Cartesian series.

use super::expansion::Expansion;
use serde::Serialize;
use serde::ser::SerializeMap;

use crate::base::error::{Result, refuse};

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
    /// From the exact value and the first terms.
    pub fn new(exact: T, terms: Vec<T>) -> Self {
        Self { exact, terms }
    }

    /// The exact value, then each term with its number.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (Option<usize>, &T)> {
        let terms = self
            .terms
            .iter()
            .enumerate()
            .map(|(term, value)| (Some(term), value));
        [(None, &self.exact)].into_iter().chain(terms)
    }

    /// One term, or the exact value for `None`.
    pub(crate) fn part(&self, term: Option<usize>) -> Option<&T> {
        match term {
            Some(term) => self.terms.get(term),
            None => Some(&self.exact),
        }
    }

    /// Refuses a user's lists unless they have the same orders, and every order the same terms:
    /// a comparison would pass over what only some of them have.
    pub(crate) fn check_families(electric: &[Self], magnetic: &[Self]) -> Result<()> {
        if electric.len() != magnetic.len() {
            refuse!(
                "there are {} electric and {} magnetic orders; give as many of each",
                electric.len(),
                magnetic.len()
            );
        }
        let terms = electric.first().map_or(0, |series| series.terms.len());
        Expansion::new(electric.len(), terms.max(1))?;
        for series in electric.iter().chain(magnetic) {
            if series.terms.len() != terms {
                refuse!(
                    "one multipole has {terms} terms and another {}; give as many for each",
                    series.terms.len()
                );
            }
        }
        Ok(())
    }
}

impl<T: Serialize> Series<T> {
    /// Adds a `family` to a report's point: its exact parts as `key`, and its terms as `key_terms`.
    pub(crate) fn serialize_family<M: SerializeMap>(
        map: &mut M,
        key: &str,
        family: &[Self],
        with_terms: bool,
    ) -> Result<(), M::Error> {
        let exact: Vec<&T> = family.iter().map(|series| &series.exact).collect();
        map.serialize_entry(key, &exact)?;
        if with_terms {
            let terms: Vec<&Vec<T>> = family.iter().map(|series| &series.terms).collect();
            map.serialize_entry(&format!("{key}_terms"), &terms)?;
        }
        Ok(())
    }
}
