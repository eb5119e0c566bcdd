//! Wavelengths at which a dipole stops radiating.

use serde::Serialize;

use super::{Extremum, Turn, find_extrema};
use crate::case::{Case, Expansion, Kind};
use crate::error::Result;
use crate::mie::{Depth, Solution};

/// A minimum of |a1c + a1t| is a cancellation if it is below this share of |a1c| + |a1t|.
const MOST_RESIDUAL: f64 = 0.5;
/// A minimum of the exact |a1| is listed without a cancellation if it is below this.
const MOST_LONE_AMPLITUDE: f64 = 0.1;

/// A suppressed dipole, by both of its usual definitions. They agree only in a small sphere.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Anapole {
    /// `a1` or `b1`.
    pub dipole: &'static str,
    /// The minimum of |a1c + a1t|, or of |b1c + b1t|, if the two parts cancel by more than half.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cartesian: Option<Extremum>,
    /// The minimum of the exact |a1| or |b1|, if one lies nearer to this cancellation than to another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Extremum>,
}

/// The electric and then the magnetic anapoles between the ends of the case's wavelengths.
pub fn find_anapoles(case: &Case) -> Result<Vec<Anapole>> {
    let mut anapoles = Vec::new();
    for (kind, dipole) in Kind::BOTH.into_iter().zip(["a1", "b1"]) {
        let minima = |name: &str| -> Result<Vec<Extremum>> {
            Ok(find_extrema(case, &name.parse()?)?
                .into_iter()
                .filter(|extremum| extremum.kind == Turn::Minimum)
                .collect())
        };
        let mut cancellations = Vec::new();
        for minimum in minima(&format!("{dipole}c+{dipole}t"))? {
            let forms = Solution::to_depth(&case.sphere, minimum.wavelength_nm, Depth::FarField(1))?
                .closed_forms(Expansion::default());
            if minimum.value < MOST_RESIDUAL * forms.family(kind)[0].terms.iter().map(|term| term.norm()).sum::<f64>() {
                cancellations.push(minimum);
            }
        }
        let exact = minima(dipole)?;
        let partner = |cancellation: &Extremum| {
            nearest(&exact, cancellation).filter(|zero| nearest(&cancellations, zero) == Some(cancellation))
        };
        let first = anapoles.len();
        anapoles.extend(cancellations.iter().map(|cancellation| Anapole {
            dipole,
            cartesian: Some(cancellation.clone()),
            exact: partner(cancellation).cloned(),
        }));
        let is_lone = |zero: &&Extremum| {
            zero.value < MOST_LONE_AMPLITUDE
                && !cancellations.iter().any(|cancellation| partner(cancellation) == Some(zero))
        };
        anapoles.extend(exact.iter().filter(is_lone).map(|zero| Anapole {
            dipole,
            cartesian: None,
            exact: Some(zero.clone()),
        }));
        anapoles[first..].sort_by(|left, right| left.wavelength_nm().total_cmp(&right.wavelength_nm()));
    }
    Ok(anapoles)
}

impl Anapole {
    fn wavelength_nm(&self) -> f64 {
        self.exact.iter().chain(&self.cartesian).next().map_or(0.0, |extremum| extremum.wavelength_nm)
    }
}

fn nearest<'a>(candidates: &'a [Extremum], target: &Extremum) -> Option<&'a Extremum> {
    let distance = |extremum: &Extremum| (extremum.wavelength_nm - target.wavelength_nm).abs();
    candidates.iter().min_by(|left, right| distance(left).total_cmp(&distance(right)))
}
