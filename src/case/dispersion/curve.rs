//! One optical constant against wavelength.

use std::fmt;

use super::formula::Formula;

#[derive(Debug, PartialEq)]
pub(super) enum Curve {
    /// At least one row of wavelength in nm and value, by increasing wavelength.
    Table(Vec<(f64, f64)>),
    Formula(Formula),
}

impl Curve {
    /// A table from rows in any order, or nothing if there are none.
    pub fn from_rows(mut rows: Vec<(f64, f64)>) -> Option<Self> {
        rows.sort_by(|left, right| left.0.total_cmp(&right.0));
        (!rows.is_empty()).then_some(Self::Table(rows))
    }

    pub fn range_nm(&self) -> [f64; 2] {
        match self {
            Self::Table(rows) => [rows[0].0, rows[rows.len() - 1].0],
            Self::Formula(formula) => formula.range_nm,
        }
    }

    /// Tables are linear in wavelength: unlike a spline, that cannot turn a loss into gain.
    pub fn at(&self, wavelength_nm: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.index_at(wavelength_nm / 1000.0),
            Self::Table(rows) => {
                let above = rows.partition_point(|(wavelength, _)| *wavelength <= wavelength_nm);
                let (low, high) = (rows[above.saturating_sub(1)], rows[above.min(rows.len() - 1)]);
                if low.0 == high.0 {
                    low.1
                } else {
                    low.1 + (high.1 - low.1) * (wavelength_nm - low.0) / (high.0 - low.0)
                }
            }
        }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table(rows) => write!(formatter, "table of {} rows", rows.len()),
            Self::Formula(formula) => write!(formatter, "formula {}", formula.number),
        }
    }
}
