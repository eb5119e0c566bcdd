//! One optical constant against wavelength.

use std::fmt;

use super::formula::Formula;
use crate::base::warning::{Doubt, Unused};
use crate::model::case::wavelengths::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tabulated {
    pub wavelength_nm: f64,
    pub value: f64,
}

/// n, k, or a part of ε.
#[derive(Debug, PartialEq)]
pub(super) enum OpticalConstant {
    /// At least one row, by increasing wavelength.
    Table(Vec<Tabulated>),
    Formula(Formula),
}

/// What a file gives of n and k.
#[derive(Default)]
pub(super) struct OpticalConstants {
    pub n: Option<OpticalConstant>,
    pub k: Option<OpticalConstant>,
    /// Whether they were converted from a permittivity.
    pub is_converted: bool,
    pub unused: Vec<Unused>,
    pub doubts: Vec<Doubt>,
}

impl OpticalConstant {
    /// A table from rows in any order, or nothing if there are none.
    pub fn from_rows(mut rows: Vec<Tabulated>) -> Option<Self> {
        if rows.is_empty() {
            return None;
        }
        rows.sort_by(|left, right| left.wavelength_nm.total_cmp(&right.wavelength_nm));
        Some(Self::Table(rows))
    }

    pub fn range_nm(&self) -> [f64; 2] {
        match self {
            Self::Table(rows) => [rows[0].wavelength_nm, rows[rows.len() - 1].wavelength_nm],
            Self::Formula(formula) => formula.range_nm,
        }
    }

    pub fn at(&self, wavelength_nm: f64) -> f64 {
        match self {
            Self::Formula(formula) => formula.index_at(wavelength_nm / 1000.0),
            Self::Table(rows) => interpolate(rows, wavelength_nm),
        }
    }

    /// None for a formula.
    pub fn rows(&self) -> &[Tabulated] {
        match self {
            Self::Table(rows) => rows,
            Self::Formula(_) => &[],
        }
    }

    pub fn is_negative_within(&self, span: Span) -> bool {
        let ends_nm = [span.shortest_nm, span.longest_nm];
        let is_inside = |row: &&Tabulated| (ends_nm[0]..ends_nm[1]).contains(&row.wavelength_nm);
        let mut inside = self.rows().iter().filter(is_inside);
        inside.any(|row| row.value < 0.0) || ends_nm.iter().any(|end_nm| self.at(*end_nm) < 0.0)
    }
}

/// Linear in wavelength: unlike a spline, that cannot turn a loss into gain.
fn interpolate(rows: &[Tabulated], wavelength_nm: f64) -> f64 {
    let above = rows.partition_point(|row| row.wavelength_nm <= wavelength_nm);
    let low = rows[above.saturating_sub(1)];
    let high = rows[above.min(rows.len() - 1)];
    let width_nm = high.wavelength_nm - low.wavelength_nm;
    if width_nm == 0.0 {
        return low.value;
    }
    low.value + (high.value - low.value) * (wavelength_nm - low.wavelength_nm) / width_nm
}

impl fmt::Display for OpticalConstant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table(rows) => write!(formatter, "table of {} rows", rows.len()),
            Self::Formula(formula) => write!(formatter, "formula {}", formula.number),
        }
    }
}
