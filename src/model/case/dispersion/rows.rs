//! Gathers the rows of a material's table, and turns them into n and k.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::columns::{Arithmetic, OpticalPart, TableColumn, TableColumns, TableUnit};
use super::constant::{OpticalConstant, OpticalConstants, Tabulated};
use super::headings::may_be_nanometres;
use super::root::root_of_permittivity;
use crate::base::text::{Dialect, complex_text};
use crate::base::wording::brief;
use crate::model::case::limits;

/// Without a unit, a first column below this could as well be µm or eV.
const LEAST_UNITLESS_NM: f64 = 100.0;

/// Two data sets that overlap agree within this share of the value, or of 1.
const SAME_MEASUREMENT: f64 = 0.05;

/// Values by the bits of their wavelength, which sort as positive floats do.
#[derive(Default)]
struct ByWavelength {
    values: BTreeMap<u64, Vec<f64>>,
}

#[derive(Default)]
pub(super) struct TableRows {
    real: ByWavelength,
    imaginary: ByWavelength,
    /// The imaginary parts of the cells that hold n or ε; 0 for a real cell.
    of_complex_cells: ByWavelength,
    /// Whether they are n and k; nothing before the first row.
    is_index: Option<bool>,
    /// Those whose values are all NaN.
    pub empty_rows: usize,
}

impl ByWavelength {
    fn insert(&mut self, wavelength_nm: f64, value: f64) -> Result<(), String> {
        let values = self.values.entry(wavelength_nm.to_bits()).or_default();
        if values
            .first()
            .is_some_and(|first| (first - value).abs() > SAME_MEASUREMENT * value.abs().max(1.0))
        {
            return Err(format!(
                "{} nm occurs twice with different values; keep one row",
                brief(wavelength_nm)
            ));
        }
        if values.last() != Some(&value) {
            values.push(value);
        }
        Ok(())
    }

    /// Those with several different values.
    fn repeats_nm(&self) -> impl Iterator<Item = f64> {
        let repeated = self.values.iter().filter(|(_, values)| values.len() > 1);
        repeated.map(|(bits, _)| f64::from_bits(*bits))
    }

    fn into_constant(self) -> Option<OpticalConstant> {
        let rows = self.values.into_iter().map(|(bits, values)| Tabulated {
            wavelength_nm: f64::from_bits(bits),
            value: values.iter().sum::<f64>() / values.len() as f64,
        });
        OpticalConstant::from_rows(rows.collect())
    }
}

impl TableRows {
    pub fn add(
        &mut self,
        row: &[u8],
        dialect: Dialect,
        columns: &TableColumns,
    ) -> Result<(), String> {
        let width = columns.meanings.len();
        let mut cells = dialect.cells_up_to(row, width);
        let grids = columns
            .meanings
            .iter()
            .filter(|column| column.is_wavelength());
        // Of two grids side by side, one may end before the other.
        let has_two_grids = grids.count() > 1 && dialect.delimiter.is_some();
        if has_two_grids && cells.len() < width {
            cells.resize(width, b"");
        }
        if cells.len() != width {
            let may_have_decimal_comma = cells.len() > width && dialect.delimiter == Some(b',');
            let hint = if may_have_decimal_comma {
                "write a decimal comma as a point"
            } else {
                "complete the row"
            };
            return Err(format!(
                "{} values where {width} belong; {hint}, or name every column in a header or as \
                 in table:um,n,um,k:PATH",
                cells.len()
            ));
        }
        let mut values = cells
            .iter()
            .zip(&columns.meanings)
            .filter(|(_, meaning)| meaning.part().is_some());
        if values.all(|(cell, _)| dialect.complex(cell).is_some_and(|value| value.is_nan())) {
            self.empty_rows += 1;
            return Ok(());
        }
        for (column, meaning) in columns.meanings.iter().enumerate() {
            let (Some(part), Some(grid)) = (meaning.part(), columns.wavelength_column(column))
            else {
                continue;
            };
            if has_two_grids && cells[grid].is_empty() && cells[column].is_empty() {
                continue;
            }
            let wavelength_nm = wavelength_nm(real(cells[grid], dialect)?, columns, grid)?;
            let arithmetic = columns
                .arithmetic
                .get(column)
                .copied()
                .unwrap_or(Arithmetic::Plain);
            let may_be_complex =
                columns.parts() == [part] && part.is_real() && arithmetic == Arithmetic::Plain;
            let value = if may_be_complex {
                let value = complex(cells[column], dialect)?;
                self.of_complex_cells.insert(wavelength_nm, value.im)?;
                value.re
            } else {
                arithmetic.undo(real(cells[column], dialect)?)
            };
            self.insert(part, wavelength_nm, value)?;
        }
        Ok(())
    }

    pub fn has_complex_cells(&self) -> bool {
        self.of_complex_cells
            .values
            .values()
            .flatten()
            .any(|value| *value != 0.0)
    }

    /// Refuses a loss that is given twice.
    pub fn check_loss(&self) -> Result<(), &'static str> {
        if self.has_complex_cells() && !self.imaginary.values.is_empty() {
            return Err(
                "one block has complex values, and another their imaginary part; keep one of them",
            );
        }
        Ok(())
    }

    /// The wavelengths that occur more than once, with values that differ a little.
    pub fn repeats_nm(&self) -> Vec<f64> {
        let all = [&self.real, &self.imaginary, &self.of_complex_cells];
        let mut repeats_nm: Vec<f64> = all.into_iter().flat_map(ByWavelength::repeats_nm).collect();
        repeats_nm.sort_by(f64::total_cmp);
        repeats_nm.dedup();
        repeats_nm
    }

    fn insert(&mut self, part: OpticalPart, wavelength_nm: f64, value: f64) -> Result<(), String> {
        if *self.is_index.get_or_insert(part.is_of_index()) != part.is_of_index() {
            return Err("one block holds an index and another ε; keep one of them".to_owned());
        }
        if part == OpticalPart::N && value < 0.0 {
            return Err(format!(
                "n is {value}, and an index is 0 or more; if this is a permittivity, \
                 say so in a header or as in table:nm,eps1,eps2:PATH"
            ));
        }
        if part.is_real() {
            self.real.insert(wavelength_nm, value)
        } else {
            self.imaginary.insert(wavelength_nm, value)
        }
    }

    pub fn into_constants(mut self) -> OpticalConstants {
        if self.has_complex_cells() {
            self.imaginary = self.of_complex_cells;
        }
        let real = self.real.into_constant();
        let imaginary = self.imaginary.into_constant();
        match real {
            Some(real) if self.is_index == Some(false) => index_of(&real, imaginary.as_ref()),
            n => OpticalConstants {
                n,
                k: imaginary,
                ..OpticalConstants::default()
            },
        }
    }
}

fn complex(cell: &[u8], dialect: Dialect) -> Result<Complex64, String> {
    let value = dialect.complex(cell).filter(|value| value.is_finite());
    value.ok_or_else(|| dialect.complaint(cell))
}

/// NumPy writes a real number as a complex one if another column is complex.
fn real(cell: &[u8], dialect: Dialect) -> Result<f64, String> {
    let value = complex(cell, dialect)?;
    if value.im != 0.0 {
        return Err(format!(
            "`{}` is complex where a real value belongs; check the header",
            complex_text(value)
        ));
    }
    Ok(value.re)
}

fn wavelength_nm(given: f64, columns: &TableColumns, column: usize) -> Result<f64, String> {
    let unit = match columns.meanings[column] {
        TableColumn::Wavelength(Some(unit)) => unit,
        _ if given >= LEAST_UNITLESS_NM && may_be_nanometres(&columns.names[column]) => {
            TableUnit::NANOMETRE
        }
        _ => {
            return Err(format!(
                "the unit of {} is unclear; add a header like `wavelength_um,n,k`, \
                 or write the material like table:um,n,k:PATH",
                brief(given)
            ));
        }
    };
    let wavelength_nm = unit.wavelength_nm(given);
    limits::check_length("wavelength", wavelength_nm).map_err(|error| error.to_string())?;
    Ok(wavelength_nm)
}

/// n and k at every row of either part of ε, as far as both have data.
fn index_of(real: &OpticalConstant, imaginary: Option<&OpticalConstant>) -> OpticalConstants {
    let parts = [real, imaginary.unwrap_or(real)];
    let is_covered = |wavelength_nm: &f64| {
        let covers = |[least, most]: [f64; 2]| (least..=most).contains(wavelength_nm);
        parts.iter().all(|part| covers(part.range_nm()))
    };
    let rows = parts.iter().flat_map(|part| part.rows());
    let mut wavelengths_nm: Vec<f64> = rows
        .map(|row| row.wavelength_nm)
        .filter(is_covered)
        .collect();
    wavelengths_nm.sort_by(f64::total_cmp);
    wavelengths_nm.dedup();

    let mut n = Vec::new();
    let mut k = Vec::new();
    for wavelength_nm in wavelengths_nm {
        let loss = imaginary.map_or(0.0, |imaginary| imaginary.at(wavelength_nm));
        let index = root_of_permittivity(Complex64::new(real.at(wavelength_nm), loss));
        let row = |value| Tabulated {
            wavelength_nm,
            value,
        };
        n.push(row(index.re));
        k.push(row(index.im));
    }
    OpticalConstants {
        n: OpticalConstant::from_rows(n),
        k: OpticalConstant::from_rows(k),
        is_converted: true,
        ..OpticalConstants::default()
    }
}
