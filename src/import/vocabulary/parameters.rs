//! One frequency or step of a sweep, and what its parameters say of its wavelength.

use num_complex::Complex64;

use crate::base::text::{complex_text, parse_complex};
use crate::base::wording::SpectralValue;
use crate::model::case::SpectralUnit;
use crate::numeric::source::Eigenmode;

/// Parameter sets in one file.
pub(crate) const MOST_SETS: usize = 10_000;
/// Two statements of a wavelength or an index are the same within this share: files keep six
/// digits or more.
const SAME: f64 = 1e-5;

const WAVELENGTH_STARTS: [&str; 4] = ["lambda", "lda", "wl", "wavelength"];

#[derive(Clone, Debug, Default)]
pub(crate) struct ParameterSet {
    /// As the file writes them, such as `freq=1.575, theta=0`.
    pub parameters: String,
    pub wavelength_nm: Option<f64>,
    pub host: Option<f64>,
    pub eigenmode: Option<Eigenmode>,
}

/// The parameter of a set that stands for its frequency, with only four or five digits.
#[derive(Clone, Copy)]
pub(crate) struct SpectralTag {
    pub value: Complex64,
    pub unit: Option<SpectralUnit>,
    pub kind: TagKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TagKind {
    Frequency,
    Wavelength,
    /// `lambda` without a unit: COMSOL's eigenvalue, unless someone took the name for a wavelength.
    Lambda,
}

pub(crate) fn is_same(left: f64, right: f64) -> bool {
    (left / right - 1.0).abs() <= SAME
}

impl ParameterSet {
    pub fn with_parameters(parameters: &str) -> Self {
        Self {
            parameters: parameters.to_owned(),
            ..Self::default()
        }
    }

    /// Takes what the item `name` says of the wavelength. A complex value is an eigenmode's.
    pub fn state_wavelength(
        &mut self,
        name: &str,
        value: Complex64,
        unit: SpectralUnit,
    ) -> Result<(), String> {
        let wavelength_nm = real_wavelength_nm(value, unit);
        let earlier_nm = *self.wavelength_nm.get_or_insert(wavelength_nm);
        if earlier_nm != wavelength_nm
            && !is_same(earlier_nm, wavelength_nm)
            && wavelength_nm.is_finite()
        {
            return Err(format!(
                "`{name}` gives {} where the file also gives {}; keep one of them",
                SpectralValue::of(wavelength_nm),
                SpectralValue::of(earlier_nm)
            ));
        }
        if value.im != 0.0 {
            self.eigenmode = Some(Eigenmode::of_frequency(value));
        }
        Ok(())
    }

    /// Takes what the item `name` says of the host.
    pub fn state_host(&mut self, name: &str, index: Complex64) -> Result<(), String> {
        if index.im != 0.0 {
            return Err(format!(
                "`{name}` makes the host {}, but multipoles need a lossless host; give a real index",
                complex_text(index)
            ));
        }
        let earlier = *self.host.get_or_insert(index.re);
        if earlier != index.re && !is_same(earlier, index.re) && index.is_finite() {
            return Err(format!(
                "`{name}` makes the host {} where the file also gives {earlier}; keep one of them",
                index.re
            ));
        }
        Ok(())
    }

    /// From parameters like `freq=500 THz, r=3`, `500+2.5i THz` or `3: lda0=6E-7`.
    pub fn spectral_tag(&self) -> Option<SpectralTag> {
        let words: Vec<&str> = self
            .parameters
            .split([' ', ';'])
            .map(|word| word.trim_end_matches(','))
            .collect();
        for (position, word) in words.iter().enumerate() {
            let (name, value) = word.split_once('=').unwrap_or(("", word));
            let Some(value) = parse_complex(value.replace(',', ".").as_bytes(), false) else {
                continue;
            };
            let next = words.get(position + 1).copied().unwrap_or_default();
            let unit = SpectralUnit::parse(next.trim_matches(['(', ')', '[', ']']));
            let name = name.to_lowercase();
            let is_frequency = name.starts_with("freq") || name == "f" || name == "f0";
            let is_wavelength = WAVELENGTH_STARTS
                .iter()
                .any(|start| name.starts_with(start));
            let kind = match unit {
                None if name == "lambda" => TagKind::Lambda,
                None if is_frequency => TagKind::Frequency,
                None | Some(SpectralUnit::Length(_)) if is_wavelength => TagKind::Wavelength,
                // A length without a name may as well be a radius.
                Some(SpectralUnit::Frequency { .. }) if is_frequency || name.is_empty() => {
                    TagKind::Frequency
                }
                _ => continue,
            };
            return Some(SpectralTag { value, unit, kind });
        }
        None
    }
}

impl SpectralTag {
    pub fn wavelength_nm(&self) -> Option<f64> {
        Some(real_wavelength_nm(self.value, self.unit?))
    }
}

/// The wavelength of the real part of the frequency.
fn real_wavelength_nm(value: Complex64, unit: SpectralUnit) -> f64 {
    if value.im != 0.0 && matches!(unit, SpectralUnit::Length(_)) {
        return unit.wavelength_nm(value.inv().re.recip());
    }
    unit.wavelength_nm(value.re)
}
