//! Real quantities of a spectrum, by name.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use num_complex::Complex64;
use serde::{Serialize, Serializer};

use super::{Efficiencies, SpectrumOptions, SpectrumPoint};
use crate::case::{CoefficientName, Expansion, Kind, Sphere};
use crate::error::{Error, Result, refuse, suggestion};

#[derive(Clone, Copy, Debug, PartialEq)]
enum View {
    Modulus,
    Real,
    Imaginary,
    Efficiency,
    CrossSection,
}

#[derive(Clone, Debug, PartialEq)]
enum Formula {
    /// By its place in [`Efficiencies::NAMES`].
    Efficiency(usize),
    Mean(Kind, usize),
    Sum(View, Vec<CoefficientName>),
}

/// A real function of wavelength. Parses from:
///
/// - `q_ext`, `q_sca`, `q_abs`, `q_back`, `g`;
/// - `mean_e2[LAYER]`, `mean_h2[LAYER]`, where the core is layer 0;
/// - a coefficient (`a1`, `b3`, `a1c`, `b1t`, `a2s4`) or a sum (`a1c+a1t`), for its modulus;
/// - `re(…)`, `im(…)`, `abs(…)` of those, `q(…)` for σ/πb², or `sigma(…)` for σ in nm².
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    name: String,
    formula: Formula,
    expansion: Expansion,
}

impl CoefficientName {
    fn parse(text: &str) -> Option<Self> {
        let kind = Kind::BOTH.into_iter().find(|kind| text.starts_with(kind.letter()))?;
        let (order, suffix) =
            text[1..].split_at(text[1..].find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len() - 1));
        let term = match suffix {
            "" => None,
            "c" => Some(0),
            "t" => Some(1),
            _ => Some(usize::from(suffix.strip_prefix('s')?.parse::<u16>().ok()?)),
        };
        Some(Self { kind, order: order.parse().ok().filter(|order| *order > 0)?, term })
    }

    fn of(self, point: &SpectrumPoint) -> Complex64 {
        let series = &point.closed_forms.family(self.kind)[self.order - 1];
        self.term.map_or(series.exact, |term| series.terms[term])
    }
}

impl Formula {
    fn parse(text: &str) -> Option<Self> {
        if let Some(which) = Efficiencies::NAMES.iter().position(|name| *name == text) {
            return Some(Self::Efficiency(which));
        }
        let (function, argument) =
            text.strip_suffix([')', ']']).and_then(|call| call.split_once(['(', '['])).unwrap_or(("abs", text));
        let view = match function {
            "mean_e2" => return Some(Self::Mean(Kind::Electric, argument.parse().ok()?)),
            "mean_h2" => return Some(Self::Mean(Kind::Magnetic, argument.parse().ok()?)),
            "abs" => View::Modulus,
            "re" => View::Real,
            "im" => View::Imaginary,
            "q" => View::Efficiency,
            "sigma" => View::CrossSection,
            _ => return None,
        };
        Some(Self::Sum(view, argument.trim_matches('|').split('+').map(CoefficientName::parse).collect::<Option<_>>()?))
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace(' ', "");
        let Some(formula) = Formula::parse(&name) else {
            let hint = suggestion(&name, Efficiencies::NAMES.into_iter().chain(["mean_e2[0]", "mean_h2[0]"]));
            refuse!(
                "unknown quantity `{text}`; {hint}use q_ext, q_sca, q_abs, q_back, g, mean_e2[LAYER], mean_h2[LAYER], \
                     a coefficient like a1, b1t or a1c+a1t, or re(…), im(…), q(…) or sigma(…) of one"
            );
        };
        let mut expansion = Expansion::default();
        if let Formula::Sum(_, parts) = &formula {
            if parts.iter().any(|part| (part.kind, part.order) != (parts[0].kind, parts[0].order)) {
                refuse!("`{text}` adds different multipoles, which do not interfere; add terms of one, like a1c+a1t");
            }
            expansion =
                Expansion::new(parts[0].order, parts.iter().filter_map(|part| part.term).max().unwrap_or(0) + 1)?;
        }
        Ok(Self { name, formula, expansion })
    }
}

impl Quantity {
    /// What a spectrum of `sphere` has to hold for [`Self::of`].
    pub(crate) fn options(&self, sphere: &Sphere) -> Result<SpectrumOptions> {
        if matches!(self.formula, Formula::Mean(_, layer) if layer >= sphere.layers().len()) {
            refuse!(
                "`{self}` names no layer of this sphere; they run from 0, the core, to {}",
                sphere.layers().len() - 1
            );
        }
        Ok(SpectrumOptions::new(self.expansion, matches!(self.formula, Formula::Mean(..))))
    }

    /// The value at a point computed with at least [`Self::options`].
    pub(crate) fn of(&self, point: &SpectrumPoint, sphere: &Sphere) -> f64 {
        match &self.formula {
            Formula::Efficiency(which) => point.efficiencies.named()[*which].1,
            Formula::Mean(kind, layer) => point.mean_intensity(*kind, *layer),
            Formula::Sum(view, parts) => {
                let sum: Complex64 = parts.iter().map(|part| part.of(point)).sum();
                match view {
                    View::Modulus => sum.norm(),
                    View::Real => sum.re,
                    View::Imaginary => sum.im,
                    View::Efficiency => point.partial_efficiency(parts[0].order, sum),
                    View::CrossSection => {
                        point.partial_efficiency(parts[0].order, sum) * PI * sphere.radius_nm().powi(2)
                    }
                }
            }
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.name)
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
