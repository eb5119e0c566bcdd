//! Judges a field on a grid, and names the cause of a contradiction.
//!
//! The causes are tried in an order in which an earlier one would spoil the signs of a later one:
//! the axes, the walls, the permittivities that E fits, and then the medium on the faces.

use num_complex::Complex64;

use super::check::{MaterialFit, MaxwellCheck};
use super::tolerance::{
    COARSEST, CONFIRMING_RESIDUAL, FitTolerance, LARGEST_RESIDUAL, LEAST_NODES, UNKNOWN_DECAY,
};
use crate::base::warning::Contradiction;
use crate::base::wording::to_three_digits;
use crate::model::case::Wave;
use crate::numeric::source::{
    GridFit, Mirror, NodeField, Pairing, Source, WaveFit, is_same_material,
};

/// Another pairing of components and axes is the true one if its divergence is this many times less,
const FAR_LESS: f64 = 4.0;
/// and is below this share of the gradient.
const SMALL_DIVERGENCE: f64 = 0.1;
/// A divergence below this share may be the grid's error, whatever other pairings give.
const GRID_DIVERGENCE: f64 = 0.05;
/// Above this share the field is not confirmed, even if no cause is found.
const LARGE_DIVERGENCE: f64 = 0.2;
/// A wall is wrong if this share of E beside it is what has to vanish on it, and fits below half that.
const WRONG_WALL: f64 = 0.5;
/// Faces within this share of the host's permittivity are host with other digits.
const NEARLY_HOST: f64 = 0.01;

/// What lies on the faces of a grid's box.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Faces {
    /// The host, several materials, or nothing that is known.
    Unremarkable,
    /// One medium of this index, which is the host's but for the later digits.
    NearlyHost(f64),
    /// One lossless medium of this index.
    OtherMedium(f64),
}

impl Faces {
    /// For a grid whose current reaches its faces.
    pub fn of(field: &NodeField, wave: &Wave) -> Self {
        let Some(permittivity) = field.material_on_faces() else {
            return Self::Unremarkable;
        };
        let change = (permittivity.re / wave.host().powi(2) - 1.0).abs();
        if permittivity.im != 0.0 || permittivity.re <= 0.0 || change == 0.0 {
            Self::Unremarkable
        } else if change < NEARLY_HOST {
            Self::NearlyHost(permittivity.re.sqrt())
        } else {
            Self::OtherMedium(permittivity.re.sqrt())
        }
    }
}

pub(crate) fn check_grid(source: &Source, field: &NodeField, faces: Faces) -> MaxwellCheck {
    let fit = field.fit();
    let nodes: usize = fit.materials.iter().map(|material| material.nodes).sum();
    let mut cause = mixed_up_axes(&fit.pairings).filter(|_| nodes >= LEAST_NODES);
    for mirror in &source.selection().mirrors {
        cause = cause.or_else(|| wrong_wall(field, *mirror));
    }
    let mut check = match (cause, FitTolerance::of(source)) {
        (Some(cause), _) => MaxwellCheck::contradicted(cause),
        (None, Some(tolerance)) => {
            CountedFits::new(&fit, tolerance, source.wave()).judge(&fit, faces)
        }
        (None, None) => MaxwellCheck::unchecked(UNKNOWN_DECAY),
    };
    check.divergence = (nodes > 0).then(|| fit.pairings[0].ratio());
    for material in &fit.materials {
        check.materials.push(MaterialFit {
            eps_stated: material.stated,
            eps_fitted: material.fitted,
            residual: material.residual,
            nodes: material.nodes,
            counts: counts(material),
        });
    }
    check
}

fn counts(fit: &WaveFit) -> bool {
    fit.nodes >= LEAST_NODES && fit.residual < LARGEST_RESIDUAL && fit.coarseness < COARSEST
}

fn mixed_up_axes(pairings: &[Pairing]) -> Option<Contradiction> {
    let divergence = pairings[0].ratio();
    let best = pairings
        .iter()
        .min_by(|left, right| left.ratio().total_cmp(&right.ratio()))?;
    let is_far_better = best.ratio() < SMALL_DIVERGENCE.min(divergence / FAR_LESS);
    if divergence < GRID_DIVERGENCE || !is_far_better {
        return None;
    }
    Some(match (best.reflected, best.array_axes) {
        (Some(axis), _) => Contradiction::AxisReversed { axis, divergence },
        (None, Some(axes)) => Contradiction::Transposed {
            axes: axes.to_string(),
            divergence,
        },
        (None, None) => Contradiction::ComponentsExchanged {
            components: best.components.0,
            divergence,
        },
    })
}

fn wrong_wall(field: &NodeField, mirror: Mirror) -> Option<Contradiction> {
    if field.wall_misfit(mirror)? < WRONG_WALL {
        return None;
    }
    let other = mirror.of_other_kind();
    let other_fits = field.wall_misfit(other)? < 0.5 * WRONG_WALL;
    Some(Contradiction::WrongWall {
        wall: mirror.to_string(),
        fitting: other_fits.then(|| other.to_string()),
    })
}

/// The fits that count, with the best first.
struct CountedFits {
    fits: Vec<WaveFit>,
    tolerance: FitTolerance,
    wave: Wave,
}

impl CountedFits {
    fn new(fit: &GridFit, tolerance: FitTolerance, wave: Wave) -> Self {
        let mut fits: Vec<WaveFit> = fit.materials.iter().copied().filter(counts).collect();
        fits.sort_by(|left, right| left.residual.total_cmp(&right.residual));
        Self {
            fits,
            tolerance,
            wave,
        }
    }

    fn fits(&self, fit: &WaveFit, expected: Complex64) -> bool {
        self.tolerance.allows(fit.fitted, fit.residual, expected)
    }

    fn judge(&self, all: &GridFit, faces: Faces) -> MaxwellCheck {
        let off = self.fits.iter().find(|fit| !self.fits(fit, fit.stated));
        let cause = match off {
            Some(off) => Some(self.cause(off)),
            None => self.other_host(all, faces),
        };
        if let Some(cause) = cause {
            return MaxwellCheck::contradicted(cause);
        }
        let confirmed = self
            .fits
            .iter()
            .filter(|fit| fit.residual < CONFIRMING_RESIDUAL);
        let confirmed: Vec<&WaveFit> = confirmed.collect();
        if confirmed.is_empty() {
            return MaxwellCheck::unchecked(why_unconfirmed(&all.materials));
        }
        let divergence = all.pairings[0].ratio();
        if divergence > LARGE_DIVERGENCE {
            return MaxwellCheck::unchecked(format!(
                "E solves the wave equation, but div E is {:.0}% of ∇E",
                100.0 * divergence
            ));
        }
        let host = Complex64::from(self.wave.host().powi(2));
        let place = match confirmed[..] {
            [only] if is_same_material(host, only.stated) => {
                "the host; the particle could not be tested".to_owned()
            }
            [_] => "one material".to_owned(),
            _ => format!("{} materials", confirmed.len()),
        };
        MaxwellCheck::holds(format!("E solves the wave equation in {place}"))
    }

    /// `off` is the best of the fits that contradict their material.
    fn cause(&self, off: &WaveFit) -> Contradiction {
        let WaveFit { stated, fitted, .. } = *off;
        let is_host = is_same_material(self.wave.host().powi(2).into(), stated);
        let square = (fitted / stated).re;
        let is_scaled = square > 0.0
            && self
                .fits
                .iter()
                .all(|fit| self.fits(fit, fit.stated * square));
        let other_scale = Contradiction::OtherScale {
            factor: square.sqrt(),
            wavelength_nm: self.wave.wavelength_nm(),
            host: self.wave.host(),
            is_of_one_medium: self.fits.len() == 1,
        };
        let is_index = self.fits(off, stated * stated) || self.fits(off, stated.sqrt());

        if is_scaled && self.fits.len() > 1 {
            other_scale
        } else if self.fits(off, stated.conj()) {
            Contradiction::ConjugatePermittivity { stated, fitted }
        } else if is_scaled && (is_host || !is_index) {
            other_scale
        } else if is_host && square > 0.0 && self.fits(off, fitted.re.into()) {
            let index = fitted.re.sqrt();
            Contradiction::OtherHost {
                stated: self.wave.host(),
                fitted: to_three_digits(index, index),
            }
        } else {
            Contradiction::OtherPermittivity { stated, fitted }
        }
    }

    /// E confirms the materials, but the medium around the particle is not the host.
    fn other_host(&self, all: &GridFit, faces: Faces) -> Option<Contradiction> {
        let Faces::OtherMedium(index) = faces else {
            return None;
        };
        // A box of one material is a particle that fills it.
        (all.has_interface && !self.fits.is_empty()).then_some(Contradiction::OtherHost {
            stated: self.wave.host(),
            fitted: index,
        })
    }
}

fn why_unconfirmed(materials: &[WaveFit]) -> &'static str {
    let mut large = materials
        .iter()
        .filter(|fit| fit.nodes >= LEAST_NODES)
        .peekable();
    if large.peek().is_none() {
        "too few nodes lie deep inside one isotropic material"
    } else if large.all(|fit| fit.coarseness >= COARSEST) {
        "the grid is too coarse for the wave"
    } else {
        "E is too rough on this grid to fit a permittivity"
    }
}
