//! Both routes at each wavelength.

use std::f64::consts::PI;
use std::ops::Range;

use fearless_simd::Level;
use serde::Serialize;

use super::{Check, Verdict, VerifySummary, as_map, compare};
use crate::case::{Case, Expansion, Vector};
use crate::cubature::Tolerance;
use crate::error::Result;
use crate::mie::{Depth, Solution, Solver, check_case};
use crate::multipole::{Dipoles, Layout};
use crate::sweep;

/// What to check, and how closely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// For the quadrature and for the comparison; the budget is for each wavelength.
    #[serde(flatten)]
    pub tolerance: Tolerance,
    /// The orders and terms to check. The Cartesian and toroidal terms always are.
    #[serde(flatten)]
    pub expansion: Expansion,
}

impl VerifyOptions {
    /// Options from their two parts.
    pub fn new(expansion: Expansion, tolerance: Tolerance) -> Self {
        Self { tolerance, expansion }
    }

    /// The points at some `positions` among the case's wavelengths.
    pub(crate) fn run(self, case: &Case, positions: Range<usize>) -> Result<Vec<VerifyPoint>> {
        let (mut solver, depth) = (Solver::new(), Depth::NearField(self.expansion.orders() + 2));
        positions
            .map(|position| VerifyPoint::of(solver.solve(&case.sphere, case.wavelengths.at(position), depth)?, self))
            .collect()
    }

    /// How many wavelengths make a task: several only if each is quick.
    pub(crate) fn chunk(self, case: &Case) -> usize {
        let is_quick = self.expansion == Expansion::default() && case.sphere.layers().len() < 10;
        if is_quick { (case.wavelengths.count() / 256).clamp(1, 16) } else { 1 }
    }
}

/// The verification of one wavelength.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VerifyPoint {
    /// The vacuum wavelength.
    pub wavelength_nm: f64,
    /// x = k b.
    pub size_parameter: f64,
    /// The worst verdict of the checks.
    pub verdict: Verdict,
    /// Whether the integration met its tolerance within its budget.
    pub converged: bool,
    /// The number of points at which J was evaluated.
    pub evaluations: u64,
    /// a1c, a1t, b1c, b1t, a1, b1, then any further ones.
    #[serde(serialize_with = "as_map")]
    pub checks: Vec<Check>,
    /// By quadrature, in SI, for E0 = 1 V/m.
    pub moments: Dipoles<Vector>,
    /// The power of each moment.
    pub power_w: Dipoles<f64>,
    /// Each power over I0 π b².
    pub efficiency: Dipoles<f64>,
    /// The scattering efficiency of all orders, from the boundary conditions.
    pub q_sca: f64,
}

/// The verification of a whole case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// The verdict and the worst cases.
    pub summary: VerifySummary,
    /// One for each wavelength.
    pub points: Vec<VerifyPoint>,
}

/// Checks the closed forms of a case against adaptive 3D quadrature of its current.
///
/// Wavelengths run in parallel; the result does not depend on the number of threads.
///
/// ```
/// use anapole::{Case, Verdict, VerifyOptions, verify};
///
/// let verification = verify(&Case::preset("fig3")?, VerifyOptions::default())?;
/// assert_eq!(verification.summary.verdict, Verdict::Agree);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn verify(case: &Case, options: VerifyOptions) -> Result<Verification> {
    check_case(case, true)?;
    let points =
        sweep::collect(case.wavelengths.count(), options.chunk(case), |positions| options.run(case, positions))?;
    let mut summary = VerifySummary::default();
    points.iter().for_each(|point| summary.add(point));
    Ok(Verification { summary, points })
}

impl VerifyPoint {
    fn of(solution: &Solution, options: VerifyOptions) -> Result<Self> {
        let expansion = options.expansion.with_toroidal();
        // The first two dipole terms are checked through P, M, Te and Tm.
        let layout = if expansion == Expansion::default() { Layout { orders: 1, terms: 0 } } else { expansion.into() };
        let integration = solution.integrate(layout, options.tolerance, Level::new())?;
        let checks = compare(solution, &solution.closed_forms(expansion), &integration, options.tolerance)?;
        let (wave, power_w) = (solution.wave(), integration.multipoles.powers_w());
        let incident_w = wave.intensity() * PI * (solution.size_parameter() / wave.wavenumber()).powi(2);
        Ok(Self {
            wavelength_nm: wave.wavelength_nm(),
            size_parameter: solution.size_parameter(),
            verdict: checks.iter().map(|check| check.verdict).max().unwrap_or(Verdict::Inconclusive),
            converged: integration.converged,
            evaluations: integration.evaluations,
            checks,
            moments: integration.multipoles.moments,
            power_w,
            efficiency: Dipoles::from_fn(|which| power_w.into_array()[which] / incident_w),
            q_sca: solution.efficiencies().q_sca,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Kind;

    #[test]
    fn a_wrong_internal_coefficient_shared_by_both_routes_is_caught_by_the_exact_dipole_alone() {
        for (kind, exact) in [(Kind::Electric, "a1"), (Kind::Magnetic, "b1")] {
            let mut solution = Solution::new(&Case::preset("fig3").unwrap().sphere, 400.0).unwrap();
            // Both layers, so that the fields still meet at the inner interface.
            (0..2).for_each(|layer| solution.corrupt(layer, kind, 1, 1.0 + 1e-8));
            let point = VerifyPoint::of(&solution, VerifyOptions::default()).unwrap();
            let failed: Vec<_> =
                point.checks.iter().filter(|check| check.verdict != Verdict::Agree).map(|check| &check.name).collect();
            assert_eq!((point.verdict, failed), (Verdict::Disagree, vec![&exact.to_owned()]));
        }
    }

    #[test]
    fn a_wrong_coefficient_of_the_core_alone_is_caught() {
        let mut solution = Solution::new(&Case::preset("fig3").unwrap().sphere, 400.0).unwrap();
        solution.corrupt(0, Kind::Electric, 1, 1.0 + 1e-6);
        let point = VerifyPoint::of(&solution, VerifyOptions::default()).unwrap();
        assert_eq!((point.checks[4].name.as_str(), point.checks[4].verdict), ("a1", Verdict::Disagree));
    }
}
