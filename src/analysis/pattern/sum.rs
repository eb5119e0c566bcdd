//! A choice of multipoles and terms.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::serialize_as_text;
use crate::model::case::{CoefficientName, Expansion, Kind};

const UP_TO: &str = "up_to_";

/// Multipoles and terms that radiate together. Parses from names such as `a1`, `a1c+a1t` or
/// `a1+b1+a2`, where `a` is electric and `b` magnetic, or from `up_to_3` for every exact multipole
/// up to that order.
#[derive(Clone, Debug, PartialEq)]
pub struct MultipoleSum {
    name: String,
    pub(crate) addends: Vec<CoefficientName>,
}

impl MultipoleSum {
    /// The exact multipoles of both kinds, from the dipoles to this `order`.
    ///
    /// # Errors
    /// Fails if the order is 0 or past the limit of 30.
    pub fn up_to(order: usize) -> Result<Self> {
        Expansion::new(order, 1)?;
        let of_order = |order| Kind::BOTH.map(|kind| CoefficientName::exact(kind, order));
        Ok(Self {
            name: format!("{UP_TO}{order}"),
            addends: (1..=order).flat_map(of_order).collect(),
        })
    }
}

impl FromStr for MultipoleSum {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace(' ', "");
        if let Some(Ok(order)) = name.strip_prefix(UP_TO).map(str::parse) {
            return Self::up_to(order);
        }
        let mut addends: Vec<CoefficientName> = Vec::new();
        for word in name.split('+') {
            let Some(addend) = CoefficientName::parse(word) else {
                refuse!(
                    "`{word}` is no multipole; write a1 or b2 for an exact one, a1c, a1t or a1s2 \
                     for a term, a sum like a1c+a1t, or {UP_TO}3"
                );
            };
            Expansion::new(addend.order, addend.term.unwrap_or(0) + 1)?;
            let overlaps = |earlier: &&CoefficientName| {
                let is_same_multipole =
                    earlier.kind == addend.kind && earlier.order == addend.order;
                let is_either_whole = earlier.term.is_none() || addend.term.is_none();
                is_same_multipole && (is_either_whole || earlier.term == addend.term)
            };
            if let Some(earlier) = addends.iter().find(overlaps) {
                refuse!(
                    "`{text}` counts twice what {earlier} and {addend} share; drop one of them"
                );
            }
            addends.push(addend);
        }
        Ok(Self { name, addends })
    }
}

impl fmt::Display for MultipoleSum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.name)
    }
}

serialize_as_text!(MultipoleSum);
