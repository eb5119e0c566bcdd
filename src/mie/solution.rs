//! The solved sphere.

use num_complex::Complex64;

use super::state::{Place, State};
use super::{Medium, Optics, Solver};
use crate::case::{Kind, Sphere, Wave, limits};
use crate::error::Result;
use crate::lanes::Real;
use crate::special::Scaled;

/// A sphere solved at one wavelength, under the incident field x̂ exp(ikz) V/m.
///
/// Both routes start here: [`closed_forms`](Self::closed_forms) on one side,
/// [`fields`](Self::fields) and [`multipoles`](Self::multipoles) on the other.
///
/// ```
/// use anapole::{Case, Solution};
///
/// let solution = Solution::new(&Case::preset("fig3")?.sphere, 350.0)?;
/// assert!((solution.efficiencies().q_sca - 1.569009920403761).abs() < 1e-13);
/// # Ok::<(), anapole::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) optics: Optics,
    /// For each order from 1, electric then magnetic.
    pub(crate) scattering: Vec<[Scattering; 2]>,
    /// For each layer and then the host, for each of the first `kept` orders.
    pub(super) waves: Vec<[LayerWave; 2]>,
    pub(super) kept: usize,
}

/// How many orders to solve for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Depth {
    /// This many, inside and outside.
    Only(usize),
    /// Every order that reaches the far field; the inside only for this many.
    FarField(usize),
    /// The inside too for every order that the near field needs, and at least this many.
    NearField(usize),
}

/// What one partial wave does outside.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scattering {
    /// a_l or b_l.
    pub coefficient: Complex64,
    /// Re a_l - |a_l|², from the flux, so that it is exactly 0 without loss.
    pub absorbed: f64,
    /// B + iA of theory (7) for a core wave of amplitude 1. It vanishes at a pole.
    pub denominator: Scaled,
}

/// One partial wave in one layer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LayerWave {
    /// A and B of f = Aψ + Bη, times the incident phase i^l.
    pub amplitudes: [Scaled; 2],
    pub outer: State,
}

/// A partial wave on one side of an interface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub value: Complex64,
    /// The continuous companion of the value; theory (5).
    pub slope: Complex64,
    /// (l+1)f/x - f', on this side.
    pub raised: Complex64,
}

/// How far rounding in one layer can move the parts of an [`Edge`], in units of ε.
pub(crate) struct EdgeRounding {
    pub value: f64,
    pub slope: f64,
    pub raised: f64,
}

impl Solution {
    /// Solves the boundary conditions at a vacuum wavelength.
    pub fn new(sphere: &Sphere, wavelength_nm: f64) -> Result<Self> {
        Self::to_depth(sphere, wavelength_nm, Depth::NearField(limits::ORDERS))
    }

    pub(crate) fn to_depth(sphere: &Sphere, wavelength_nm: f64, depth: Depth) -> Result<Self> {
        let mut solver = Solver::new();
        solver.solve(sphere, wavelength_nm, depth)?;
        Ok(solver.solution)
    }

    /// The first `orders` orders of a sphere whose sizes and indices are off by `share`.
    pub(crate) fn nudged(&self, share: f64, orders: usize) -> Result<Self> {
        let mut solver = Solver::new();
        solver.solution.optics = self.optics.nudged(share);
        solver.run(Depth::Only(orders))?;
        Ok(solver.solution)
    }

    /// The incident wave and the host.
    pub fn wave(&self) -> Wave {
        self.optics.wave
    }

    /// The outer size parameter x = k b.
    pub fn size_parameter(&self) -> f64 {
        self.optics.size().0
    }

    /// (a_l, b_l) of Bohren and Huffman for l = 1, 2, …, at least until they fall below rounding.
    pub fn coefficients(&self) -> impl Iterator<Item = (Complex64, Complex64)> + '_ {
        self.scattering.iter().map(|[a, b]| (a.coefficient, b.coefficient))
    }

    /// The number of orders known inside the sphere.
    pub(crate) fn inner_orders(&self) -> usize {
        self.kept
    }

    /// Solves for fields alone, after refusing a sphere that is too much for them.
    pub(crate) fn for_fields(sphere: &Sphere, wavelength_nm: f64) -> Result<Self> {
        Optics::new(sphere, wavelength_nm)?.check_near_field()?;
        Self::to_depth(sphere, wavelength_nm, Depth::NearField(1))
    }

    pub(super) fn layer_waves(&self, layer: usize) -> &[[LayerWave; 2]] {
        &self.waves[layer * self.kept..][..self.kept]
    }

    /// The interfaces of `layer` with their size parameters, outer first: each is the outer edge
    /// of the layer named. The core has one, since at the centre every wave vanishes.
    pub(crate) fn interfaces(&self, layer: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let shell = &self.optics.shells[layer];
        [(layer, shell.outer)].into_iter().chain(layer.checked_sub(1).map(|below| (below, shell.inner)))
    }

    /// A wave at the outer edge of `layer`, seen from `medium`.
    #[inline]
    pub(crate) fn edge(&self, layer: usize, kind: Kind, order: usize, medium: &Medium) -> Edge {
        let state = self.layer_waves(layer)[order - 1][kind as usize].outer;
        let factor = state.exponent.power_of_two();
        let (value, slope) = (state.value.scale(factor), state.slope.scale(factor));
        let centrifugal = (order + 1) as f64 / self.optics.shells[layer].outer;
        Edge {
            value: value.into(),
            slope: slope.into(),
            raised: Place { kind, centrifugal, medium }.raised(value, slope).into(),
        }
    }

    /// Multiplies one wave of one layer by `factor`, as a fault in the solver might.
    #[cfg(test)]
    pub(crate) fn corrupt(&mut self, layer: usize, kind: Kind, order: usize, factor: f64) {
        let wave = &mut self.waves[layer * self.kept + order - 1][kind as usize];
        wave.amplitudes.iter_mut().for_each(|amplitude| amplitude.mantissa = amplitude.mantissa.scale(factor));
        (wave.outer.value, wave.outer.slope) = (wave.outer.value.scale(factor), wave.outer.slope.scale(factor));
    }
}

impl Edge {
    /// Each part is a sum of ψ and η, rounded itself and in its argument n x.
    #[inline]
    pub fn rounding(&self, kind: Kind, order: usize, x: f64, medium: &Medium) -> EdgeRounding {
        let (size, raised, power) = (self.value.l1_norm(), self.raised.l1_norm(), (order + 1) as f64);
        let permittivity = medium.modulus * medium.modulus;
        let (value, raised) = (size + x * raised, power * raised + x * permittivity * size);
        match kind {
            Kind::Magnetic => EdgeRounding { value, slope: raised, raised },
            Kind::Electric => {
                let raised = raised + power * size / x;
                EdgeRounding { value, slope: raised / permittivity, raised }
            }
        }
    }
}
