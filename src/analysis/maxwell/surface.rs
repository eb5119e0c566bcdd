//! Judges E and H on a closed surface, and names the cause of a contradiction.
//!
//! The fitted ε and µ are compared with the host's and with 1. Each mistake changes the two in a
//! way of its own.

use num_complex::Complex64;

use super::check::{MaxwellCheck, SurfaceFit};
use super::tolerance::{
    COARSEST, CONFIRMING_RESIDUAL, FitTolerance, LARGEST_RESIDUAL, LEAST_NODES, UNKNOWN_DECAY,
};
use crate::base::warning::Contradiction;
use crate::base::wording::to_three_digits;
use crate::model::case::Wave;
use crate::numeric::source::{ConstantFit, Sampler, Source, SurfaceSums};

/// The medium is not uniform if ε leaves this residual,
const UNEVEN_RESIDUAL: f64 = 0.15;
/// while µ, which is 1 in every medium, leaves this many times less.
const FAR_LESS: f64 = 3.0;
/// A misfit below this share of the integrand may be the error of the surface's own rule.
const SIGNIFICANT: f64 = 0.02;

/// `sums` are those of the `source`.
pub(crate) fn check_surface(source: &Source, sums: &SurfaceSums) -> MaxwellCheck {
    let mut check = match (wrong_wall(source, sums), FitTolerance::of(source)) {
        (Some(cause), _) => MaxwellCheck::contradicted(cause),
        (None, Some(tolerance)) => judge(sums, tolerance, source.wave()),
        (None, None) => MaxwellCheck::unchecked(UNKNOWN_DECAY),
    };
    check.surface = Some(SurfaceFit {
        eps_stated: source.wave().host().powi(2),
        eps_fitted: sums.permittivity.fitted,
        eps_residual: sums.permittivity.residual,
        mu_fitted: sums.permeability.fitted,
        mu_residual: sums.permeability.residual,
        points: sums.points,
    });
    check
}

fn worse_residual(sums: &SurfaceSums) -> f64 {
    sums.permittivity.residual.max(sums.permeability.residual)
}

/// A wall whose other kind lets the field fit, alone or together with other walls.
fn wrong_wall(source: &Source, sums: &SurfaceSums) -> Option<Contradiction> {
    if worse_residual(sums) < UNEVEN_RESIDUAL {
        return None;
    }
    let mirrors = &source.selection().mirrors;
    // Each bit of `changed` stands for one wall.
    for changed in 1_usize..1 << mirrors.len() {
        let mut selection = source.selection().clone();
        for (number, mirror) in selection.mirrors.iter_mut().enumerate() {
            if changed & (1 << number) != 0 {
                *mirror = mirror.of_other_kind();
            }
        }
        let other = source.clone().with_selection(selection).ok()?;
        let other_sums = Sampler::new(&other, [0.0; 3]).ok()?.surface_sums()?;
        if worse_residual(&other_sums) < UNEVEN_RESIDUAL / FAR_LESS {
            let wall = mirrors[changed.trailing_zeros() as usize];
            return Some(Contradiction::WrongWall {
                wall: wall.to_string(),
                fitting: Some(wall.of_other_kind().to_string()),
            });
        }
    }
    None
}

fn judge(sums: &SurfaceSums, tolerance: FitTolerance, wave: Wave) -> MaxwellCheck {
    let SurfaceSums {
        permittivity,
        permeability,
        ..
    } = *sums;
    let host = Complex64::from(wave.host().powi(2));
    let counts = |fit: ConstantFit| fit.residual < LARGEST_RESIDUAL;
    // A wrong unit of H leaves the product ε µ as it is.
    let index_squared = (permittivity.fitted * permeability.fitted).norm();
    let coarseness = index_squared * (wave.vacuum_wavenumber_per_nm() * sums.spacing_nm).powi(2);
    if sums.points < LEAST_NODES || coarseness >= COARSEST {
        return MaxwellCheck::unchecked("the surface has too few points for the wave");
    }

    let is_uneven = permittivity.residual > UNEVEN_RESIDUAL.max(FAR_LESS * permeability.residual);
    if is_uneven && counts(permeability) && permittivity.significance > SIGNIFICANT {
        return MaxwellCheck::contradicted(Contradiction::NotUniform {
            residual: permittivity.residual,
        });
    }
    if !counts(permittivity) || !counts(permeability) {
        return MaxwellCheck::unchecked("E and H are too rough on this surface to fit a medium");
    }
    let fits = |fit: ConstantFit, expected| tolerance.allows(fit.fitted, fit.residual, expected);
    if !fits(permittivity, host) || !fits(permeability, Complex64::ONE) {
        return MaxwellCheck::contradicted(cause(sums, tolerance, wave));
    }
    if worse_residual(sums) >= CONFIRMING_RESIDUAL {
        return MaxwellCheck::unchecked(
            "E and H are too rough on this surface to confirm the host",
        );
    }
    MaxwellCheck::holds("E and H solve the curl equations in the host")
}

fn cause(sums: &SurfaceSums, tolerance: FitTolerance, wave: Wave) -> Contradiction {
    let stated = Complex64::from(wave.host().powi(2));
    let fitted = sums.permittivity.fitted;
    let mu = sums.permeability.fitted;
    let epsilon_is =
        |factor: f64| tolerance.allows(fitted, sums.permittivity.residual, stated * factor);
    let mu_is = |factor: f64| tolerance.allows(mu, sums.permeability.residual, factor.into());

    if mu_is(1.0) {
        if fitted.re > 0.0 && epsilon_is((fitted / stated).re) {
            let index = fitted.re.sqrt();
            return Contradiction::OtherHost {
                stated: wave.host(),
                fitted: to_three_digits(index, index),
            };
        }
        return Contradiction::OtherPermittivity { stated, fitted };
    }
    if !mu_is(mu.re) {
        return Contradiction::OtherPermeability { fitted: mu };
    }
    if mu.re < 0.0 {
        return Contradiction::ConjugateSurface;
    }
    if epsilon_is(mu.re) {
        return Contradiction::OtherScale {
            factor: mu.re,
            wavelength_nm: wave.wavelength_nm(),
            host: wave.host(),
            is_of_one_medium: false,
        };
    }
    Contradiction::UnitOfH {
        factor: 1.0 / mu.re,
    }
}
