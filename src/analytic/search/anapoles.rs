//! Wavelengths at which a dipole stops radiating.

use serde::Serialize;

use super::extrema::{Extremum, ExtremumSearch};
use super::turns::Turn;
use crate::base::error::Result;
use crate::model::case::{Case, Expansion, Kind};
use crate::model::mie::{Depth, Solution};

/// A minimum of |a1c + a1t| or of |a1| is a cancellation if it is below this share of
/// |a1c| + |a1t|.
const MOST_RESIDUAL: f64 = 0.5;
/// A cancellation in the exact |a1| is listed without one in |a1c + a1t| if it is below this.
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
    /// The minimum of the exact |a1| or |b1|, if one lies nearer to this cancellation than to
    /// another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Extremum>,
}

/// The electric and then the magnetic anapoles between the ends of the case's wavelengths.
///
/// # Errors
/// Fails if the wavelengths span no range, or the sphere cannot be solved somewhere in it.
pub fn find_anapoles(case: &Case) -> Result<Vec<Anapole>> {
    ExtremumSearch::new(case).anapoles()
}

impl ExtremumSearch<'_> {
    /// As [`find_anapoles`].
    pub fn anapoles(&mut self) -> Result<Vec<Anapole>> {
        let mut anapoles = Vec::new();
        for kind in Kind::BOTH {
            anapoles.extend(anapoles_of(self, kind)?);
        }
        Ok(anapoles)
    }
}

fn anapoles_of(search: &mut ExtremumSearch, kind: Kind) -> Result<Vec<Anapole>> {
    let case = search.case;
    let dipole = kind.dipole_name();
    let cancellations = cancellations(search, kind)?;
    let zeros = minima(search, dipole)?;
    // A cancellation and a zero belong together if each is the other's nearest.
    let partner = |cancellation: &Extremum| {
        let zero = nearest(&zeros, cancellation)?;
        (nearest(&cancellations, zero) == Some(cancellation)).then_some(zero)
    };

    let mut anapoles = Vec::new();
    for cancellation in &cancellations {
        anapoles.push(Anapole {
            dipole,
            cartesian: Some(cancellation.clone()),
            exact: partner(cancellation).cloned(),
        });
    }
    for zero in &zeros {
        let has_partner = cancellations
            .iter()
            .any(|cancellation| partner(cancellation) == Some(zero));
        if !has_partner && zero.value < MOST_LONE_AMPLITUDE && is_cancellation(case, kind, zero)? {
            anapoles.push(Anapole {
                dipole,
                cartesian: None,
                exact: Some(zero.clone()),
            });
        }
    }
    anapoles.sort_by(|left, right| left.wavelength_nm().total_cmp(&right.wavelength_nm()));
    Ok(anapoles)
}

fn minima(search: &mut ExtremumSearch, quantity: &str) -> Result<Vec<Extremum>> {
    let mut extrema = search.find(&quantity.parse()?)?;
    extrema.retain(|extremum| extremum.kind == Turn::Minimum);
    Ok(extrema)
}

/// The minima of |Cartesian + toroidal| at which the two really cancel.
fn cancellations(search: &mut ExtremumSearch, kind: Kind) -> Result<Vec<Extremum>> {
    let dipole = kind.dipole_name();
    let mut cancellations = Vec::new();
    for minimum in minima(search, &format!("{dipole}c+{dipole}t"))? {
        if is_cancellation(search.case, kind, &minimum)? {
            cancellations.push(minimum);
        }
    }
    Ok(cancellations)
}

/// Whether a dipole is small because its terms cancel, and not because they are small themselves.
fn is_cancellation(case: &Case, kind: Kind, minimum: &Extremum) -> Result<bool> {
    let solution = Solution::to_depth(&case.sphere, minimum.wavelength_nm, Depth::FarField(1))?;
    let forms = solution.closed_forms(Expansion::default());
    let terms = &forms.family(kind)[0].terms;
    let parts: f64 = terms.iter().map(|term| term.norm()).sum();
    Ok(minimum.value < MOST_RESIDUAL * parts)
}

impl Anapole {
    fn wavelength_nm(&self) -> f64 {
        let minimum = self.exact.as_ref().or(self.cartesian.as_ref());
        minimum.map_or(0.0, |minimum| minimum.wavelength_nm)
    }
}

fn nearest<'a>(candidates: &'a [Extremum], target: &Extremum) -> Option<&'a Extremum> {
    let distance = |extremum: &Extremum| (extremum.wavelength_nm - target.wavelength_nm).abs();
    candidates
        .iter()
        .min_by(|left, right| distance(left).total_cmp(&distance(right)))
}
