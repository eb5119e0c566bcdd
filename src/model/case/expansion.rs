//! How far a multipole expansion goes.

use serde::Serialize;

use super::limits;
use crate::base::error::{Result, refuse_past_limit};

/// Which multipoles to list: orders l = 1 to `orders`, each with the terms s = 0 to `terms` - 1
/// of its Cartesian series. The default is the dipoles with their Cartesian and toroidal terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Expansion {
    orders: usize,
    terms: usize,
}

impl Expansion {
    pub(crate) const TO_FOURTH_ORDER: Self = Self {
        orders: 4,
        terms: 2,
    };

    /// Refuses more than 30 orders or 40 terms, or none of either.
    ///
    /// # Errors
    /// Fails if either count is 0 or past its limit.
    pub fn new(orders: usize, terms: usize) -> Result<Self> {
        check_count(orders, "orders", limits::ORDERS)?;
        check_count(terms, "terms", limits::TERMS)?;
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
        Self {
            terms: self.terms.max(2),
            ..self
        }
    }
}

impl Default for Expansion {
    fn default() -> Self {
        Self {
            orders: 1,
            terms: 2,
        }
    }
}

fn check_count(count: usize, what: &str, most: usize) -> Result<()> {
    if !(1..=most).contains(&count) {
        refuse_past_limit!("{count} {what} is outside the limit; ask for 1 to {most} {what}");
    }
    Ok(())
}
