//! Reads tables of wavelength, n and k, in one block or in one block for each.

use std::collections::BTreeMap;
use std::path::Path;

use super::curve::Curve;
use crate::case::{LengthUnit, SpectralUnit, limits};
use crate::error::{Error, Result, brief};
use crate::text::{Dialect, is_blank, is_comment, is_numeric_row, name_and_unit};

/// Without a unit, a first column below this could as well be µm or eV.
const LEAST_UNITLESS_NM: f64 = 100.0;

/// Which columns hold what.
struct Layout {
    wavelength: usize,
    unit: Option<SpectralUnit>,
    /// The columns of n and of k.
    constants: [Option<usize>; 2],
    width: usize,
}

impl Layout {
    /// The layout that a line names, if it is a header.
    fn named(line: &str, dialect: Dialect) -> Option<Self> {
        let line = line.trim_start_matches(['#', '%', '/', ' ']).as_bytes();
        let names = dialect.names(line);
        let is_unit = |unit: &str| SpectralUnit::parse(unit).is_some();
        let headers: Vec<_> = names.iter().map(|name| name_and_unit(name, is_unit)).collect();
        let find = |known: &[&str]| headers.iter().position(|(name, _)| known.contains(&name.as_str()));
        let constants =
            [find(&["n", "index", "refractive index"]), find(&["k", "kappa", "κ", "extinction coefficient"])];
        let by_length = find(&["wl", "wavelength", "lambda", "λ", "wvl", "lam"]);
        let (wavelength, unit) = match by_length {
            Some(column) if headers[column].0 == "wl" && headers[column].1.is_none() => {
                (column, Some(SpectralUnit::Length(LengthUnit::MICROMETRE)))
            }
            Some(column) => (column, headers[column].1.as_deref().and_then(SpectralUnit::parse)),
            None => (headers.iter().enumerate()).find_map(|(column, (name, unit))| {
                Some((column, Some(SpectralUnit::parse(unit.as_deref().unwrap_or(name))?)))
            })?,
        };
        (constants != [None, None]).then_some(Self { wavelength, unit, constants, width: names.len() })
    }

    fn positional(width: usize) -> Self {
        Self { wavelength: 0, unit: None, constants: [Some(1), (width > 2).then_some(2)], width: width.clamp(2, 3) }
    }

    /// The wavelength in nm of a row, with its n and k.
    fn read(&self, row: &[u8], dialect: Dialect) -> Result<(f64, [Option<f64>; 2]), String> {
        let cells: Vec<&[u8]> = dialect.cells(row).collect();
        if cells.len() != self.width {
            return Err(format!(
                "{} values where {} belong; complete the row, or name the columns in a header",
                cells.len(),
                self.width
            ));
        }
        let given = dialect.finite(cells[self.wavelength])?;
        if self.unit.is_none() && given < LEAST_UNITLESS_NM {
            return Err(format!(
                "the unit of the wavelength {given} is unclear; add a header like `wavelength_um,n,k`"
            ));
        }
        let wavelength_nm = self.unit.unwrap_or(SpectralUnit::NANOMETRE).wavelength_nm(given);
        limits::check_length("wavelength", wavelength_nm).map_err(|error| error.to_string())?;
        let [n, k] = self.constants.map(|column| column.map(|column| dialect.finite(cells[column])).transpose());
        match (n?, k?) {
            (Some(n), _) if n < 0.0 => Err(format!("n is {n}; give an index of 0 or more, not a permittivity")),
            (n, k) => Ok((wavelength_nm, [n, k])),
        }
    }
}

pub(super) fn read(path: &Path, source: &str) -> Result<(Option<Curve>, Option<Curve>)> {
    let dialect = Dialect::of(source.lines().map(str::as_bytes).filter(|line| is_numeric_row(line)));
    // The bits of positive floats sort as the floats do.
    let mut curves = [BTreeMap::new(), BTreeMap::new()];
    let (mut layout, mut unread_header) = (None, None);
    for (number, line) in (1..).zip(source.lines()) {
        let (row, fault) = (line.as_bytes(), |message: String| Error::at_line(path, number, message));
        if let Some(named) = Layout::named(line, dialect) {
            layout = Some(named);
            continue;
        }
        if is_blank(row) || is_comment(row) {
            continue;
        }
        if layout.is_none() && dialect.is_heading(row) {
            unread_header = (dialect.delimiter.is_some() && dialect.cells(row).count() > 1).then_some((number, line));
            continue;
        }
        if let (None, Some((number, header))) = (&layout, unread_header) {
            let message = format!("the header `{header}` names no wavelength and n; write it like `wavelength_nm,n,k`");
            return Err(Error::at_line(path, number, message));
        }
        let layout = layout.get_or_insert_with(|| Layout::positional(dialect.cells(row).count()));
        let (wavelength_nm, values) = layout.read(row, dialect).map_err(fault)?;
        for (curve, value) in curves.iter_mut().zip(values) {
            if value.is_some_and(|value| {
                curve.insert(wavelength_nm.to_bits(), value).is_some_and(|earlier| earlier != value)
            }) {
                return Err(fault(format!(
                    "{} nm occurs twice with different values; keep one row",
                    brief(wavelength_nm)
                )));
            }
        }
    }
    let [n, k] = curves
        .map(|curve| Curve::from_rows(curve.into_iter().map(|(bits, value)| (f64::from_bits(bits), value)).collect()));
    Ok((n, k))
}
