//! Gathers the rows of a material's table, and turns them into n and k.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::columns::{OpticalPart, TableColumn, TableColumns, TableUnit};
use super::constant::{OpticalConstant, OpticalConstants, Tabulated};
use super::headings::may_be_nanometres;
use super::root::root_of_permittivity;
use crate::base::text::Dialect;
use crate::base::wording::brief;
use crate::model::case::limits;

/// Without a unit, a first column below this could as well be µm or eV.
const LEAST_UNITLESS_NM: f64 = 100.0;

/// Values by the bits of their wavelength, which sort as positive floats do.
#[derive(Default)]
struct ByWavelength(BTreeMap<u64, f64>);

#[derive(Default)]
pub(super) struct TableRows {
    real: ByWavelength,
    imaginary: ByWavelength,
    /// Whether they are n and k; nothing before the first row.
    is_index: Option<bool>,
}

impl ByWavelength {
    fn insert(&mut self, wavelength_nm: f64, value: f64) -> Result<(), String> {
        let earlier = self.0.insert(wavelength_nm.to_bits(), value);
        if earlier.is_some_and(|earlier| earlier != value) {
            return Err(format!(
                "{} nm occurs twice with different values; keep one row",
                brief(wavelength_nm)
            ));
        }
        Ok(())
    }

    fn into_constant(self) -> Option<OpticalConstant> {
        let rows = self.0.into_iter().map(|(bits, value)| Tabulated {
            wavelength_nm: f64::from_bits(bits),
            value,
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
        let mut cells: Vec<&[u8]> = dialect.cells(row).collect();
        let width = columns.meanings.len();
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
            return Err(format!(
                "{} values where {width} belong; complete the row, or name every column in a \
                 header or as in table:um,n,um,k:PATH",
                cells.len()
            ));
        }
        for (column, meaning) in columns.meanings.iter().enumerate() {
            let (Some(part), Some(grid)) = (meaning.part(), columns.wavelength_column(column))
            else {
                continue;
            };
            if has_two_grids && cells[grid].is_empty() && cells[column].is_empty() {
                continue;
            }
            let wavelength_nm = wavelength_nm(dialect.finite(cells[grid])?, columns, grid)?;
            self.insert(part, wavelength_nm, dialect.finite(cells[column])?)?;
        }
        Ok(())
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

    pub fn into_constants(self) -> OpticalConstants {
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
