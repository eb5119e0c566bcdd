//! An origin that is found from the field itself; theory (48).

use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;
use serde::Serialize;

use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::model::case::{Kind, Wave};
use crate::numeric::multipole::{Multipoles, Packing};
use crate::numeric::source::{CentroidWeight, Extent, Integrands, Sampler, Source};

/// The search ends at a step with k|δ| below this.
const SETTLED: f64 = 1e-9;
const MOST_STEPS: usize = 100;
/// A step with k|δ| beyond this has left the particle for good.
const LOST: f64 = 100.0;
/// Dipoles with less than this share of the power are rounding.
const VANISHED: f64 = 1e-24;
/// At this k times its distance, a dipole has about a tenth of its power in higher orders.
const NOTABLE_DISTANCE: f64 = 0.5;
/// The exact dipoles and quadrupoles.
const NEEDED: Packing = Packing {
    orders: 2,
    terms: 0,
};

/// How to find the origin of an expansion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OriginRule {
    /// The centre of the volume in which a current flows.
    Centroid,
    /// The point about which the quadrupoles radiate least, as far as the dipoles can cancel them.
    Best,
}

pub(super) struct FoundOrigin {
    pub origin_nm: [f64; 3],
    pub doubt: Option<Doubt>,
}

impl OriginRule {
    pub(super) fn named(text: &str) -> Option<Self> {
        match text.trim().to_lowercase().as_str() {
            "centroid" => Some(Self::Centroid),
            "best" => Some(Self::Best),
            _ => None,
        }
    }

    /// `source` has a current, or is a surface.
    pub(super) fn find(self, source: &Source) -> Result<FoundOrigin> {
        if self == Self::Centroid && !source.geometry().has_volumes() {
            let cause = message![
                "a surface or a shell does not show where the particle is, and so has no centroid; give ",
                Setting::Origin,
                " best, or three coordinates"
            ];
            return Err(Error::of_source(cause));
        }
        let integrands = Integrands::multipoles(source.wave(), NEEDED);
        let sampler = Sampler::new(source, [0.0; 3])?;
        let centroid_nm = sampler.centroid_nm(CentroidWeight::Volume, integrands.accuracy)?;
        let mut found = FoundOrigin {
            origin_nm: centroid_nm,
            doubt: None,
        };
        // Without any current there is no centroid. The decomposition itself refuses that.
        if !centroid_nm.iter().all(|coordinate| coordinate.is_finite()) {
            found.origin_nm = [0.0; 3];
        } else if self == Self::Best {
            found = best_from(centroid_nm, source, &integrands)?;
        }
        Ok(found)
    }
}

fn best_from(
    centroid_nm: [f64; 3],
    source: &Source,
    integrands: &Integrands,
) -> Result<FoundOrigin> {
    let mut origin_nm = centroid_nm;
    for _ in 0..MOST_STEPS {
        let integrals = Sampler::new(source, origin_nm)?.integrate(integrands)?;
        let Some(step_nm) = step_nm(&integrals.multipoles)? else {
            break;
        };
        let size = source.wave().size(step_nm.norm());
        if size > LOST {
            break;
        }
        origin_nm = (Vector3::from(origin_nm) + step_nm).into();
        if size < SETTLED {
            let extent = &integrals.survey.extent;
            let slack_nm = 0.5 * extent.spacing_nm() + SETTLED / source.wave().wavenumber_per_nm();
            let is_outside = extent.bounds.distance_nm(origin_nm) > slack_nm;
            return Ok(FoundOrigin {
                origin_nm,
                doubt: is_outside.then_some(Doubt::BestOriginOutside { origin_nm }),
            });
        }
    }
    Ok(FoundOrigin {
        origin_nm: centroid_nm,
        doubt: Some(Doubt::NoBestOrigin),
    })
}

/// The shift δ of theory (48). Nothing if both dipoles vanish.
fn step_nm(multipoles: &Multipoles) -> Result<Option<Vector3<f64>>> {
    let sections = multipoles.cross_sections();
    if sections.electric[0] + sections.magnetic[0] <= VANISHED * sections.total {
        return Ok(None);
    }
    let tensors = multipoles.tensors()?;
    let unit_of = |kind| match kind {
        Kind::Electric => 1.0,
        Kind::Magnetic => multipoles.wave.phase_velocity(),
    };
    // Over the larger dipole, so that no product in SI underflows.
    let [electric, magnetic] =
        Kind::BOTH.map(|kind| tensors.family(kind)[0].exact.norm() / unit_of(kind));
    let mut stiffness = Matrix3::zeros();
    let mut pull_m = Vector3::zeros();
    for kind in Kind::BOTH {
        let component = |axes: &[usize]| -> Complex64 {
            let indices: String = axes.iter().map(|axis| AXIS_NAMES[*axis]).collect();
            let value = tensors.family(kind)[axes.len() - 1].exact.get(&indices);
            value.unwrap_or_default() / (unit_of(kind) * electric.max(magnetic))
        };
        let dipole = Vector3::from_fn(|axis, _| component(&[axis]));
        let quadrupole = Matrix3::from_fn(|row, column| component(&[row, column]));
        stiffness += Matrix3::identity() * dipole.norm_squared()
            + (dipole * dipole.adjoint()).map(|value| value.re / 3.0);
        pull_m += (quadrupole * dipole.conjugate()).map(|value| value.re);
    }
    Ok(stiffness
        .try_inverse()
        .map(|inverse| 1e9 * inverse * pull_m))
}

/// A hint, if a given origin is so far from the body that its multipoles mostly describe that distance.
pub(super) fn doubt_of_distance(
    origin_nm: [f64; 3],
    extent: &Extent,
    wave: &Wave,
) -> Option<Doubt> {
    let distance_nm = extent.bounds.distance_nm(origin_nm);
    let size_nm = extent.bounds.longest_side_nm();
    let is_far =
        size_nm > 0.0 && distance_nm > size_nm && wave.size(distance_nm) > NOTABLE_DISTANCE;
    is_far.then_some(Doubt::OriginFarAway {
        distance_nm,
        centre_nm: extent.bounds.centre_nm(),
    })
}
