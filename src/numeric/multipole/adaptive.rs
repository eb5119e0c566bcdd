//! The multipoles of a current that can be evaluated anywhere, by adaptive quadrature.

use std::ops::Range;

use fearless_simd::{Level, Simd};

use super::kernels::Kernels;
use super::packing::Packing;
use super::result::Multipoles;
use crate::base::error::Result;
use crate::math::cubature::{
    self, Bandwidth, ErrorEstimate, Integrand, ShellBatch, ShellSums, SphereRule, Tolerance,
};
use crate::math::lanes::{Cx, LANES, Real, Wide, dispatch};
use crate::math::spherical::{Angle, SphericalVector};
use crate::model::case::{Kind, Series, Wave};
use crate::model::tensors::Dipoles;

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
    /// Whether every quantity met the tolerance. If not, neither values nor errors are to be
    /// trusted.
    pub converged: bool,
}

impl Integration {
    /// Multipoles of your own, for [`compare`](crate::compare).
    ///
    /// They count as converged and free of error, so each either meets the tolerance or disagrees.
    /// If you know their errors, set those fields with [`ErrorEstimate::new`].
    pub fn new(multipoles: Multipoles) -> Self {
        let no_errors = |kind| {
            let family = multipoles.family(kind).iter();
            family
                .map(|series| {
                    Series::new(
                        ErrorEstimate::ZERO,
                        vec![ErrorEstimate::ZERO; series.terms.len()],
                    )
                })
                .collect()
        };
        Self {
            moment_errors: Dipoles::from_fn(|_| ErrorEstimate::ZERO),
            electric_errors: no_errors(Kind::Electric),
            magnetic_errors: no_errors(Kind::Magnetic),
            evaluations: 0,
            converged: true,
            multipoles,
        }
    }

    pub(crate) fn errors(&self, kind: Kind) -> &[Series<ErrorEstimate>] {
        match kind {
            Kind::Electric => &self.electric_errors,
            Kind::Magnetic => &self.magnetic_errors,
        }
    }
}

/// The nodes of one circle of latitude.
pub(crate) struct Ring<'a, S: Simd> {
    pub rule: SphereRule,
    /// Which node of the polar rule. The rings of a rule come in order, from 0.
    pub polar_index: usize,
    pub polar: Angle<Wide<S>>,
    pub azimuths: &'a [Angle<Wide<S>>],
}

/// A current density in A/m², evaluated at four radii at a time. Implementations inline every
/// method that is generic over `S`.
pub(crate) trait Current: Sync {
    /// Whatever is kept from one ring to the next.
    type Shells<S: Simd>;

    /// Whether it may have steps inside a layer.
    const MAY_JUMP: bool;

    fn radial_rate(&self, layer: usize) -> f64;

    fn bandwidth(&self, layer: usize, radius_nm: f64, digits: f64) -> Bandwidth;

    fn empty_shells<S: Simd>(&self, simd: S) -> Self::Shells<S>;

    /// Moves to `radii_nm` in `layer`, of which only the first `used` matter.
    fn set_radii<S: Simd>(
        &self,
        shells: &mut Self::Shells<S>,
        layer: usize,
        radii_nm: Wide<S>,
        used: usize,
    );

    /// The current at each node of `ring`.
    fn evaluate<S: Simd>(
        &self,
        shells: &mut Self::Shells<S>,
        ring: &Ring<S>,
        currents: &mut [SphericalVector<Wide<S>>],
    ) -> Result<()>;
}

/// A current times the kernels, as the cubature wants it.
struct MomentIntegrand<'a, C> {
    current: &'a C,
    packing: Packing,
    quantities: Vec<Range<usize>>,
    wavenumber_per_nm: f64,
    level: Level,
}

pub(crate) fn integrate(
    current: &impl Current,
    radii_nm: &[f64],
    wave: Wave,
    packing: Packing,
    tolerance: Tolerance,
    level: Level,
) -> Result<Integration> {
    let integrand = MomentIntegrand {
        current,
        packing,
        quantities: packing.quantities(),
        wavenumber_per_nm: wave.wavenumber_per_nm(),
        level,
    };
    let cubature = cubature::integrate(&integrand, radii_nm, tolerance)?;
    // An error takes the same SI factor as its value.
    let mut estimates = cubature.errors.iter();
    let errors = packing.unpack(|quantity, _| {
        let estimate = estimates
            .next()
            .expect("the cubature has an error for each quantity");
        estimate.scaled(quantity.unit_factor(&wave).l1_norm())
    });
    Ok(Integration {
        multipoles: Multipoles::from_integrals(packing, wave, &cubature.values)?,
        moment_errors: errors.dipoles,
        electric_errors: errors.families.electric,
        magnetic_errors: errors.families.magnetic,
        evaluations: cubature.evaluations,
        converged: cubature.converged,
    })
}

impl<C: Current> Integrand for MomentIntegrand<'_, C> {
    fn quantities(&self) -> &[Range<usize>] {
        &self.quantities
    }

    fn radial_rate(&self, layer: usize) -> f64 {
        self.current.radial_rate(layer) + self.wavenumber_per_nm
    }

    fn bandwidth(&self, layer: usize, radius_nm: f64, digits: f64) -> Bandwidth {
        // In a product, the degrees of the current and of the kernels add.
        let current = self.current.bandwidth(layer, radius_nm, digits);
        Bandwidth {
            polar: current.polar + (self.packing.orders + 1) as f64,
            azimuthal: current.azimuthal + self.packing.orders,
        }
    }

    fn may_jump(&self) -> bool {
        C::MAY_JUMP
    }

    fn sum_over_shells(&self, batch: &ShellBatch, sums: &mut [ShellSums]) -> Result<()> {
        dispatch!(self.level, simd => self.sum_wide(simd, batch, sums))
    }
}

impl<C: Current> MomentIntegrand<'_, C> {
    /// Each lane is one shell of the batch.
    #[inline(always)]
    fn sum_wide<S: Simd>(&self, simd: S, batch: &ShellBatch, sums: &mut [ShellSums]) -> Result<()> {
        let zero = Wide::zero(simd);
        let mut kernels = Kernels::new(self.packing, zero);
        let mut shells = self.current.empty_shells(simd);
        let mut totals = vec![Cx::zero(zero); self.packing.components()];
        let mut bounds = Vec::with_capacity(self.quantities.len());
        let most_azimuths = batch.rules[0].azimuth.size();
        let mut azimuths = Vec::with_capacity(most_azimuths);
        let mut currents = vec![SphericalVector::zero(zero); most_azimuths];

        for first in (0..batch.count).step_by(LANES) {
            // What depends on the radius alone serves every rule.
            let lanes = first..first + LANES;
            let radii_nm = Wide::from_slice(simd, &batch.radii[lanes.clone()]);
            let used = LANES.min(batch.count - first);
            self.current
                .set_radii(&mut shells, batch.layer, radii_nm, used);
            kernels.set_radius(radii_nm * self.wavenumber_per_nm);

            for (&rule, sums) in batch.rules.iter().zip(&mut *sums) {
                azimuths.clear();
                for node in rule.azimuth.nodes() {
                    azimuths.push(Angle {
                        cosine: zero.splat(node.cosine),
                        sine: zero.splat(node.sine),
                    });
                }

                // J at every node of the sphere, ring by ring.
                let wants_magnitudes = !sums.magnitudes.is_empty();
                let azimuth_weight = rule.azimuth.weight();
                for (polar_index, node) in rule.polar.nodes().iter().enumerate() {
                    let polar = Angle {
                        cosine: zero.splat(node.cosine),
                        sine: zero.splat(node.sine),
                    };
                    let ring = Ring {
                        rule,
                        polar_index,
                        polar,
                        azimuths: &azimuths,
                    };
                    self.current.evaluate(&mut shells, &ring, &mut currents)?;
                    let weight = zero.splat(node.weight * azimuth_weight);
                    kernels.add_ring(polar, weight, &azimuths, &currents);
                    if wants_magnitudes {
                        kernels.add_magnitudes(weight, &currents[..azimuths.len()]);
                    }
                }
                if wants_magnitudes {
                    kernels.bound_magnitudes(&mut bounds);
                }
                kernels.finish_shell(&mut totals);

                // Hand each lane over to its shell.
                for (by_shell, bound) in sums.magnitudes.iter_mut().zip(&bounds) {
                    by_shell[lanes.clone()].copy_from_slice(&bound.to_array());
                }
                for (by_shell, total) in sums.values.iter_mut().zip(&mut totals) {
                    for (lane, shell) in by_shell[lanes.clone()].iter_mut().enumerate() {
                        *shell = total.lane(lane);
                    }
                    *total = Cx::zero(zero);
                }
            }
        }
        Ok(())
    }
}
