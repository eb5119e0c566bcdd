//! Optical constants from files.

mod curve;
mod formula;
mod table;
mod yaml;

use std::path::Path;

use num_complex::Complex64;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result, brief, refuse};
use crate::text;
use curve::Curve;

/// Which data a material from a file uses, as reports record it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MaterialData {
    /// The file.
    pub path: String,
    /// The SHA-256 digest of the file, in hexadecimal.
    pub sha256: String,
    /// Where n and k come from, such as "n: formula 2; k: table of 101 rows".
    pub source: String,
    /// The shortest and the longest vacuum wavelength at which both are known.
    pub range_nm: [f64; 2],
}

/// n and k against wavelength.
#[derive(Debug, PartialEq)]
pub(super) struct Dispersion {
    n: Curve,
    k: Option<Curve>,
    pub data: MaterialData,
}

impl Dispersion {
    pub fn read(path: &Path) -> Result<Self> {
        text::check_rereadable(path)?;
        let source = text::read_small(path, 32)?;
        let is_yaml =
            path.extension().is_some_and(|end| end.eq_ignore_ascii_case("yml") || end.eq_ignore_ascii_case("yaml"))
                || source.lines().any(|line| line.starts_with("DATA:"));
        let (n, k) = if is_yaml { yaml::read(path, &source)? } else { table::read(path, &source)? };
        let Some(n) = n else {
            let holds = if k.is_some() { "only k, and no refractive index n" } else { "no optical constants" };
            return Err(Error::content(path, format!("the file holds {holds}; choose a data set with n")));
        };
        let ([n_least, n_most], [k_least, k_most]) = (n.range_nm(), k.as_ref().unwrap_or(&n).range_nm());
        let range_nm = [n_least.max(k_least), n_most.min(k_most)];
        if range_nm[0] > range_nm[1] {
            return Err(Error::content(path, "n and k have no wavelength in common; choose another data set"));
        }
        let data = MaterialData {
            path: path.to_string_lossy().into_owned(),
            sha256: format!("{:x}", Sha256::digest(std::fs::read(path).map_err(Error::reading(path))?)),
            source: format!("n: {n}; k: {}", k.as_ref().map_or("0".to_owned(), Curve::to_string)),
            range_nm,
        };
        Ok(Self { n, k, data })
    }

    pub fn index_at(&self, wavelength_nm: f64) -> Result<Complex64> {
        let (path, [least, most]) = (&self.data.path, self.data.range_nm);
        if !(least * (1.0 - 1e-12)..=most * (1.0 + 1e-12)).contains(&wavelength_nm) {
            refuse!(
                "{} nm is outside the data of {path}, which cover {} to {} nm; stay in that range or choose other data",
                brief(wavelength_nm),
                brief(least),
                brief(most)
            );
        }
        let index = Complex64::new(self.n.at(wavelength_nm), self.k.as_ref().map_or(0.0, |k| k.at(wavelength_nm)));
        if !index.is_finite() || index.re < 0.0 {
            refuse!(
                "the formula in {path} gives no real index at {} nm; check its coefficients and range",
                brief(wavelength_nm)
            );
        }
        Ok(index)
    }

    pub fn has_gain(&self) -> bool {
        matches!(&self.k, Some(Curve::Table(rows)) if rows.iter().any(|(_, k)| *k < 0.0))
    }
}

/// √ε with a real part of 0 or more. Unlike the polar form it keeps a tiny loss to full precision.
pub(super) fn root_of_permittivity(permittivity: Complex64) -> Complex64 {
    let larger = (0.5 * (permittivity.norm_sqr().sqrt() + permittivity.re.abs())).sqrt();
    let smaller = if larger > 0.0 { 0.5 * permittivity.im / larger } else { 0.0 };
    match (permittivity.re >= 0.0, permittivity.im >= 0.0) {
        (true, _) => Complex64::new(larger, smaller),
        (false, true) => Complex64::new(smaller.abs(), larger),
        (false, false) => Complex64::new(-smaller, -larger),
    }
}
