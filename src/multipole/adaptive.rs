//! The multipoles of a current that can be evaluated anywhere, by adaptive quadrature.

use fearless_simd::{Level, dispatch, prelude::*};

use super::kernels::Kernels;
use super::result::arrange;
use super::{Angle, Dipoles, Layout, Multipoles};
use crate::case::{Series, Wave};
use crate::cubature::{self, Bandwidth, Batch, ErrorEstimate, Integrand, PolarRule, ShellSums, Tolerance};
use crate::error::Result;
use crate::lanes::{Cx, LANES, Real, Wide};

/// Multipoles from adaptive quadrature, with an error estimate for each in its own unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integration {
    /// The values.
    pub multipoles: Multipoles,
    /// The errors of P, M, Te and Tm.
    pub moment_errors: Dipoles<ErrorEstimate>,
    /// The errors of a_E at `[l - 1]`, over all m together.
    pub electric_errors: Vec<Series<ErrorEstimate>>,
    /// The errors of a_M, likewise.
    pub magnetic_errors: Vec<Series<ErrorEstimate>>,
    /// The number of points at which the current was evaluated.
    pub evaluations: u64,
    /// Whether every quantity met the tolerance. If not, neither values nor errors are to be trusted.
    pub converged: bool,
}

/// The nodes of one circle of latitude.
pub(crate) struct Ring<'a, S: Simd> {
    pub polar_rule: PolarRule,
    pub polar_index: usize,
    pub azimuths: &'a [Angle<Wide<S>>],
}

/// A current density in A/m², evaluated at eight radii at a time. Implementations inline every
/// method that is generic over `S`.
pub(crate) trait Current: Sync {
    /// Whatever depends on the radii alone.
    type Shells<S: Simd>;

    fn radial_rate(&self, layer: usize) -> f64;

    fn bandwidth(&self, layer: usize, radius_nm: f64, digits: f64) -> Bandwidth;

    fn empty_shells<S: Simd>(&self, simd: S) -> Self::Shells<S>;

    /// Moves to `radii_nm` in `layer`, of which only the first `used` matter.
    fn set_radii<S: Simd>(&self, shells: &mut Self::Shells<S>, layer: usize, radii_nm: Wide<S>, used: usize);

    /// The Cartesian current at each node of `ring`.
    fn evaluate<S: Simd>(&self, shells: &Self::Shells<S>, ring: &Ring<S>, currents: &mut [[Cx<Wide<S>>; 3]]);
}

struct Moments<'a, C> {
    current: &'a C,
    layout: Layout,
    quantities: Vec<usize>,
    wavenumber_per_nm: f64,
    level: Level,
}

pub(crate) fn integrate(
    current: &impl Current,
    radii_nm: &[f64],
    wave: Wave,
    layout: Layout,
    tolerance: Tolerance,
    level: Level,
) -> Result<Integration> {
    let moments = Moments {
        current,
        layout,
        quantities: layout.quantities(),
        wavenumber_per_nm: wave.wavenumber_per_nm(),
        level,
    };
    let outcome = cubature::integrate(&moments, radii_nm, tolerance)?;
    let (moment_errors, [electric_errors, magnetic_errors]) =
        arrange(layout, &wave, |quantity, _, factor| outcome.errors[quantity].scaled(factor.l1_norm()));
    Ok(Integration {
        multipoles: Multipoles::from_integrals(layout, wave, &outcome.values)?,
        moment_errors,
        electric_errors,
        magnetic_errors,
        evaluations: outcome.evaluations,
        converged: outcome.converged,
    })
}

impl<C: Current> Integrand for Moments<'_, C> {
    fn quantities(&self) -> &[usize] {
        &self.quantities
    }

    fn radial_rate(&self, layer: usize) -> f64 {
        self.current.radial_rate(layer) + self.wavenumber_per_nm
    }

    fn bandwidth(&self, layer: usize, radius_nm: f64, digits: f64) -> Bandwidth {
        let current = self.current.bandwidth(layer, radius_nm, digits);
        Bandwidth {
            polar: current.polar + (self.layout.orders + 1) as f64,
            azimuthal: current.azimuthal + self.layout.orders,
        }
    }

    fn sum_over_shells(&self, batch: &Batch, sums: &mut [ShellSums]) {
        dispatch!(self.level, simd => self.sum_wide(simd, batch, sums));
    }
}

impl<C: Current> Moments<'_, C> {
    #[inline(always)]
    fn sum_wide<S: Simd>(&self, simd: S, batch: &Batch, sums: &mut [ShellSums]) {
        let zero = Wide::splat(simd, 0.0);
        let (mut kernels, mut shells) = (Kernels::new(self.layout, zero), self.current.empty_shells(simd));
        let (mut totals, mut bounds) =
            (vec![Cx::zero(zero); self.layout.components()], vec![zero; self.quantities.len()]);
        let most_azimuths = batch.rules[0].azimuth.size();
        let (mut azimuths, mut currents) =
            (Vec::with_capacity(most_azimuths), vec![[Cx::zero(zero); 3]; most_azimuths]);
        for first in (0..batch.count).step_by(LANES) {
            let radii_nm = Wide::from_slice(simd, &batch.radii[first..first + LANES]);
            self.current.set_radii(&mut shells, batch.layer, radii_nm, LANES.min(batch.count - first));
            kernels.set_radius(radii_nm * self.wavenumber_per_nm);
            for (rule, sums) in batch.rules.iter().zip(&mut *sums) {
                azimuths.clear();
                for &(cosine, sine) in rule.azimuth.nodes() {
                    azimuths.push(Angle { cosine: zero.like(cosine), sine: zero.like(sine) });
                }
                let azimuth_weight = rule.azimuth.weight();
                for (polar_index, node) in rule.polar.nodes().iter().enumerate() {
                    let ring = Ring { polar_rule: rule.polar, polar_index, azimuths: &azimuths };
                    self.current.evaluate(&shells, &ring, &mut currents);
                    let polar = Angle { cosine: zero.like(node.cosine), sine: zero.like(node.sine) };
                    kernels.add_ring(polar, zero.like(node.weight * azimuth_weight), &azimuths, &currents);
                }
                kernels.bound_magnitudes(&mut bounds);
                kernels.finish_shell(&mut totals);
                for (shells, bound) in sums.magnitudes.iter_mut().zip(&bounds) {
                    bound.store_slice(&mut shells[first..first + LANES]);
                }
                for (shells, total) in sums.values.iter_mut().zip(&mut totals) {
                    for (lane, shell) in shells[first..first + LANES].iter_mut().enumerate() {
                        *shell = total.lane(lane);
                    }
                    *total = Cx::zero(zero);
                }
            }
        }
    }
}
