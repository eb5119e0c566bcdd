//! Cartesian tensors and a convention's moments, as cells of a table and as lines of a summary.

use super::labels::{column, column_heading};
use crate::base::error::Result;
use crate::base::wording::brief;
use crate::model::case::Kind;
use crate::model::tensors::{ConventionMoments, Tensor, Tensors};
use crate::output::writers::csv::Row;

/// A summary shows the exact tensors up to the octupoles.
const SHOWN_ORDERS: usize = 3;

/// Q2 for an exact tensor, and Q2s0 for its Cartesian term.
fn tensor_name(kind: Kind, order: usize, term: Option<usize>) -> String {
    let letter = match kind {
        Kind::Electric => 'Q',
        Kind::Magnetic => 'M',
    };
    match term {
        None => format!("{letter}{order}"),
        Some(term) => format!("{letter}{order}s{term}"),
    }
}

impl Row<'_> {
    fn tensor(&mut self, name: &str, tensor: &Tensor) -> Result<()> {
        for (indices, value) in tensor.components() {
            self.complex(format_args!("{name}_{indices}"), value)?;
        }
        Ok(())
    }

    pub fn tensors(&mut self, tensors: Option<&Tensors>) -> Result<()> {
        for kind in Kind::BOTH {
            for (order, series) in
                (1..).zip(tensors.map_or(&[][..], |tensors| tensors.family(kind)))
            {
                for (term, tensor) in series.parts() {
                    self.tensor(&tensor_name(kind, order, term), tensor)?;
                }
            }
        }
        Ok(())
    }

    /// Under the names that `audit` reads.
    pub fn convention(&mut self, convention: Option<&ConventionMoments>) -> Result<()> {
        let Some(convention) = convention else {
            return Ok(());
        };
        // Those that make up the total come first.
        for is_in_total in [true, false] {
            let is_due = |name: &str| convention.is_in_total(name) == is_in_total;
            for (name, tensor) in convention.moments.iter().filter(|(name, _)| is_due(name)) {
                self.tensor(name, tensor)?;
            }
            for (name, nm2) in convention
                .cross_sections_nm2
                .iter()
                .filter(|(name, _)| is_due(name))
            {
                self.number(format_args!("C{name}_nm2"), nm2)?;
            }
        }
        for (name, intensity) in &convention.intensity {
            self.number(format_args!("intensity_{name}"), intensity)?;
        }
        Ok(())
    }
}

/// A line for each component, but for those that are only rounding.
fn tensor_lines(name: &str, tensor: &Tensor) -> String {
    let mut text = String::new();
    for (indices, value) in tensor.components() {
        if value.norm() > 1e-10 * tensor.largest() {
            let label = format!("{name}_{indices}");
            text += &format!("{label:<12}{:>14.5e}{:>14.5e}\n", value.re, value.im);
        }
    }
    text
}

pub(super) fn tensors_text(tensors: Option<&Tensors>) -> String {
    let Some(tensors) = tensors else {
        return String::new();
    };
    let mut text = "\nexact tensors in SI (re, im), without components that vanish\n".to_owned();
    for kind in Kind::BOTH {
        for (order, series) in (1..=SHOWN_ORDERS).zip(tensors.family(kind)) {
            text += &tensor_lines(&tensor_name(kind, order, None), &series.exact);
        }
    }
    text
}

pub(super) fn convention_text(convention: Option<&ConventionMoments>) -> String {
    let Some(moments) = convention else {
        return String::new();
    };
    let whose = moments.convention.possessive();
    let mut text = format!("\n{whose} moments in SI (re, im), without components that vanish\n");
    for (name, tensor) in &moments.moments {
        text += &tensor_lines(name, tensor);
    }
    text += &format!("\n{whose} cross sections (nm²)\n");
    for (name, nm2) in &moments.cross_sections_nm2 {
        let remark = if moments.is_in_total(name) {
            ""
        } else {
            "  (not in the total)"
        };
        text += &format!("{name:<12}{nm2:>14.5e}{remark}\n");
    }
    if !moments.intensity.is_empty() {
        text += "\nKaelberer's intensities\n";
    }
    for (name, intensity) in &moments.intensity {
        text += &format!("{name:<12}{intensity:>14.5e}\n");
    }
    text
}

/// The cross sections that add up to the total, with that total first.
pub(super) fn additive_sections(convention: &ConventionMoments) -> Vec<(String, f64)> {
    let mut all = convention.cross_sections_nm2.clone();
    all.retain(|(name, _)| convention.is_in_total(name));
    let is_in_a_sum = |name: &str| {
        all.iter()
            .any(|(other, _)| other != name && other.split('+').any(|part| part == name))
    };
    let mut sections: Vec<(String, f64)> = all
        .iter()
        .filter(|(name, _)| !is_in_a_sum(name))
        .cloned()
        .collect();
    sections.rotate_right(1);
    sections
}

/// Those cross sections at some wavelengths of a sweep, each in nm.
pub(super) fn convention_table(rows: &[(f64, &ConventionMoments)]) -> String {
    let Some((_, first)) = rows.first() else {
        return String::new();
    };
    let mut text = format!("\n{} cross sections (nm²)\n", first.convention.possessive());
    text += &column_heading("λ (nm)");
    for (name, _) in additive_sections(first) {
        text += &column_heading(&name);
    }
    for (wavelength_nm, convention) in rows {
        text += &format!("\n{}", column_heading(&brief(*wavelength_nm)));
        for (_, nm2) in additive_sections(convention) {
            text += &column(nm2);
        }
    }
    text + "\n"
}
