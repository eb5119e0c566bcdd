//! Real quantities of a spectrum, by name.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;

use num_complex::Complex64;

use crate::analytic::spectrum::{Efficiency, SpectrumOptions, SpectrumPoint};
use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{serialize_as_text, suggestion};
use crate::model::case::{CoefficientName, Expansion, Kind, Sphere};

/// How a complex amplitude becomes a real number.
#[derive(Clone, Copy, Debug, PartialEq)]
enum View {
    Modulus,
    Real,
    Imaginary,
    Efficiency,
    CrossSection,
}

#[derive(Clone, Debug, PartialEq)]
enum Expression {
    Efficiency(Efficiency),
    MeanIntensity {
        kind: Kind,
        layer: usize,
    },
    /// Parts of one coefficient, added up.
    Sum {
        view: View,
        parts: Vec<CoefficientName>,
    },
}

/// A real function of wavelength. Parses from:
///
/// - `q_ext`, `q_sca`, `q_abs`, `q_back`, `q_forward`, `g`;
/// - `mean_e2[LAYER]`, `mean_h2[LAYER]`, where the core is layer 0;
/// - a coefficient (`a1`, `b3`, `a1c`, `b1t`, `a2s4`) or a sum (`a1c+a1t`), for its modulus;
/// - `re(…)`, `im(…)`, `abs(…)` of those, `q(…)` for σ/πb², or `sigma(…)` for σ in nm².
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    name: String,
    expression: Expression,
    expansion: Expansion,
}

impl Expression {
    /// From text in lower case, without spaces.
    fn parse(text: &str) -> Option<Self> {
        if let Some(efficiency) = Efficiency::ALL
            .into_iter()
            .find(|known| known.name() == text)
        {
            return Some(Self::Efficiency(efficiency));
        }
        let call = text
            .strip_suffix([')', ']'])
            .and_then(|call| call.split_once(['(', '[']));
        let (function, argument) = call.unwrap_or(("abs", text));
        let mean = |kind| {
            Some(Self::MeanIntensity {
                kind,
                layer: argument.parse().ok()?,
            })
        };
        let view = match function {
            "mean_e2" => return mean(Kind::Electric),
            "mean_h2" => return mean(Kind::Magnetic),
            "abs" => View::Modulus,
            "re" => View::Real,
            "im" => View::Imaginary,
            "q" => View::Efficiency,
            "sigma" => View::CrossSection,
            _ => return None,
        };
        let mut parts = Vec::new();
        for part in argument.trim_matches('|').split('+') {
            parts.push(CoefficientName::parse(part)?);
        }
        Some(Self::Sum { view, parts })
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace(' ', "");
        let Some(expression) = Expression::parse(&name) else {
            let known = Efficiency::ALL.map(Efficiency::name);
            let hint = suggestion(&name, known.into_iter().chain(["mean_e2[0]", "mean_h2[0]"]));
            refuse!(
                "unknown quantity `{text}`; {hint}use q_ext, q_sca, q_abs, q_back, q_forward, g, \
                 mean_e2[LAYER], mean_h2[LAYER], a coefficient like a1, b1t or a1c+a1t, \
                 or re(…), im(…), q(…) or sigma(…) of one"
            );
        };
        let mut expansion = Expansion::default();
        if let Expression::Sum { parts, .. } = &expression {
            let first = parts[0];
            if parts
                .iter()
                .any(|part| part.kind != first.kind || part.order != first.order)
            {
                refuse!(
                    "`{text}` adds different multipoles, which do not interfere; \
                     add terms of one, like a1c+a1t"
                );
            }
            let last_term = parts.iter().filter_map(|part| part.term).max().unwrap_or(0);
            expansion = Expansion::new(first.order, last_term + 1)?;
        }
        Ok(Self {
            name,
            expression,
            expansion,
        })
    }
}

impl Quantity {
    /// What a spectrum of `sphere` has to hold for [`Self::of`].
    pub(crate) fn options(&self, sphere: &Sphere) -> Result<SpectrumOptions> {
        let Expression::MeanIntensity { layer, .. } = self.expression else {
            return Ok(SpectrumOptions::new(self.expansion, false));
        };
        let last = sphere.layers().len() - 1;
        if layer > last {
            refuse!("`{self}` names no layer of this sphere; they run from 0, the core, to {last}");
        }
        Ok(SpectrumOptions::new(self.expansion, true))
    }

    /// The value at a point computed with at least [`Self::options`].
    pub(crate) fn of(&self, point: &SpectrumPoint, sphere: &Sphere) -> f64 {
        match &self.expression {
            Expression::Efficiency(efficiency) => efficiency.of(&point.efficiencies),
            Expression::MeanIntensity { kind, layer } => point.mean_intensity(*kind, *layer),
            Expression::Sum { view, parts } => {
                let listed = |part: &CoefficientName| {
                    point
                        .closed_forms
                        .named(*part)
                        .expect("the options list every part")
                };
                let sum: Complex64 = parts.iter().map(listed).sum();
                let efficiency = point.partial_efficiency(parts[0].order, sum);
                match view {
                    View::Modulus => sum.norm(),
                    View::Real => sum.re,
                    View::Imaginary => sum.im,
                    View::Efficiency => efficiency,
                    View::CrossSection => efficiency * PI * sphere.radius_nm().powi(2),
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

serialize_as_text!(Quantity);
