//! Volume means of |E|² and |H|² in each layer; theory (18).

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use fearless_simd::{Level, dispatch, prelude::*};
use gauss_quad::GaussLegendre;
use serde::Serialize;

use crate::error::Result;
use crate::lanes::{LANES, Real, Wide};
use crate::mie::{RadialFunctions, Solution};
use crate::special::Riccati;

const NODES: usize = 2 * LANES;
/// |n| Δx of a panel. The squared functions turn by twice that, which 16 nodes take to rounding.
const PHASE_PER_PANEL: f64 = 5.0;

static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    let rule = GaussLegendre::new(const { NonZeroUsize::new(NODES).unwrap() });
    rule.iter().map(|(node, weight)| (0.5 + 0.5 * node, 0.5 * weight)).collect()
});

/// Volume means in each layer, core first.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MeanIntensities {
    /// Of |E/E0|².
    pub mean_e2: Vec<f64>,
    /// Of |H/H0|².
    pub mean_h2: Vec<f64>,
}

impl Solution {
    /// The mean intensities of each layer. The angles are integrated exactly, and the radius by a
    /// Gauss rule, since the closed forms divide by the loss.
    pub fn mean_intensities(&self) -> Result<MeanIntensities> {
        self.optics.check_integrable()?;
        Ok(dispatch!(Level::new(), simd => self.mean_intensities_wide(simd)))
    }

    #[inline(always)]
    fn mean_intensities_wide<S: Simd>(&self, simd: S) -> MeanIntensities {
        let mut means = MeanIntensities { mean_e2: Vec::new(), mean_h2: Vec::new() };
        let zero = Wide::splat(simd, 0.0);
        let mut riccati = Riccati::new(zero);
        for (layer, shell) in self.optics.shells.iter().enumerate() {
            let (mut electric, mut magnetic, mut volume, mut done) = (zero, zero, zero, 0.0);
            while done < shell.thickness {
                let start = shell.inner + done;
                // A shell's singular part falls off on the scale of the radius itself.
                let longest = if layer == 0 { f64::INFINITY } else { 0.5 * start };
                let end = (done + longest.min(PHASE_PER_PANEL / shell.medium.modulus.max(1.0))).min(shell.thickness);
                for nodes in RULE.chunks(LANES) {
                    let x = Wide::from_fn(simd, |lane| start + (end - done) * nodes[lane].0);
                    let weight = Wide::from_fn(simd, |lane| (end - done) * nodes[lane].1);
                    let radial = RadialFunctions::new(&mut riccati, self, layer, x, self.optics.near_field_orders());
                    let [e, h] = shell_intensities(&radial, x, shell.medium.inverse_permittivity.norm_sqr());
                    (electric, magnetic, volume) =
                        (electric + weight * e, magnetic + weight * h, volume + weight * x * x);
                }
                done = end;
            }
            let [electric, magnetic, volume] = [electric, magnetic, volume].map(|lanes| lanes.iter().sum::<f64>());
            means.mean_e2.push(0.5 * electric / volume);
            means.mean_h2.push(0.5 * magnetic / volume);
        }
        means
    }
}

/// 2 x² times the means of |E|² and |H|² over the sphere of radius `x`.
#[inline(always)]
fn shell_intensities<R: Real>(radial: &RadialFunctions<R>, x: R, over_permittivity_squared: f64) -> [R; 2] {
    let (over_square, mut sums) = (x.like(1.0) / (x * x), [x.like(0.0); 2]);
    for l in radial.orders() {
        let (order, l) = (radial.order(l), l as f64);
        let (g, f, centrifugal) =
            (order.electric.modulus_squared(), order.magnetic.modulus_squared(), over_square * (l * (l + 1.0)));
        let e = f + (order.electric_derivative.modulus_squared() + centrifugal * g) * over_permittivity_squared;
        let h = g + order.magnetic_derivative.modulus_squared() + centrifugal * f;
        sums = [sums[0] + e * (2.0 * l + 1.0), sums[1] + h * (2.0 * l + 1.0)];
    }
    sums
}
