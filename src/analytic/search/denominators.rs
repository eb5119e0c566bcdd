//! The denominators of a sphere's partial waves, which are smooth and vanish at its poles.

use std::f64::consts::LOG2_E;

use num_complex::Complex64;

use super::scope::Scope;
use crate::base::error::Result;
use crate::math::special::Scaled;
use crate::model::case::{ByKind, CoefficientName};
use crate::model::mie::{Depth, Scattering, Solution, Solver};

/// For each order from 1.
pub(super) type DenominatorList = Vec<ByKind<Scaled>>;

/// A wavelength, and the multiple of the sphere's own gain.
#[derive(Clone, Copy)]
pub(super) struct OperatingPoint {
    pub wavelength_nm: f64,
    pub gain_factor: f64,
}

pub(super) struct Denominators<'a> {
    pub scope: &'a Scope<'a>,
    solver: Solver,
}

impl<'a> Denominators<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self {
            scope,
            solver: Solver::new(),
        }
    }

    /// Every order of the search.
    pub fn whole_depth(&self) -> Depth {
        Depth::Outside(self.scope.least_orders)
    }

    fn solve(&mut self, point: OperatingPoint, depth: Depth) -> Result<&Solution> {
        let optics = &mut self.solver.solution.optics;
        optics.retune(self.scope.sphere, point.wavelength_nm, point.gain_factor)?;
        let solution = self.solver.run(depth)?;
        self.scope.spend(solution.scattering.len())?;
        Ok(solution)
    }

    /// What one partial wave does outside.
    pub fn scattering(
        &mut self,
        point: OperatingPoint,
        wave: CoefficientName,
    ) -> Result<Scattering> {
        let solution = self.solve(point, Depth::OnlyOutside(wave.order))?;
        Ok(solution.scattering[wave.order - 1][wave.kind])
    }

    pub fn at(&mut self, point: OperatingPoint, depth: Depth) -> Result<DenominatorList> {
        let scope = self.scope;
        let solution = self.solve(point, depth)?;
        let shells = &solution.optics.shells;

        // Outward through an opaque layer, a wave grows as exp(-i n Δx).
        let mut opaque_path = Complex64::ZERO;
        for (shell, is_opaque) in shells.iter().zip(&scope.opaque) {
            if *is_opaque {
                opaque_path += shell.medium.index * shell.thickness;
            }
        }
        let mut phase = Complex64::cis(opaque_path.re);
        let mut exponent = -opaque_path.im * LOG2_E;

        // The core's wave carries n^(l+1), which changes fast in a metal, and whose phase depends
        // on which root of ε was taken.
        let core = shells[0].medium;
        let turn = core.inverse_index * core.modulus;
        let doublings = core.modulus.log2();
        phase *= turn;
        exponent -= doublings;
        let mut denominators = Vec::with_capacity(solution.scattering.len());
        for waves in &solution.scattering {
            phase *= turn;
            exponent -= doublings;
            let factor = Scaled::new((phase * exponent.fract().exp2()).into(), exponent.trunc());
            denominators.push(ByKind::from_fn(|kind| waves[kind].denominator * factor));
        }
        Ok(denominators)
    }
}

/// The angle from one denominator to another.
pub(super) fn turn(from: &Scaled, to: &Scaled) -> f64 {
    (Complex64::from(to.mantissa) * Complex64::from(from.mantissa).conj())
        .arg()
        .abs()
}
