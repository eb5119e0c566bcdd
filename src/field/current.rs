//! J of a solved sphere on the cubature's nodes: the numerical route.

use std::sync::OnceLock;

use fearless_simd::{Level, prelude::*};
use num_complex::Complex64;

use super::points::to_cartesian;
use crate::case::Expansion;
use crate::cubature::{Bandwidth, POLAR_LEVELS, PolarRule, Tolerance};
use crate::error::Result;
use crate::lanes::{Cx, Real, Wide};
use crate::mie::{RadialFunctions, Solution};
use crate::multipole::{self, Angle, Current, Integration, Layout, Ring};
use crate::special::{MieAngles, Riccati, SMALLEST_ARGUMENT};

/// More than the near field of the largest integrable sphere has.
const TABLE_ORDERS: usize = 600;
/// Trailing orders this far below the largest cannot change a sum in `f64`.
const NEGLIGIBLE: f64 = 1e-19;

impl Solution {
    /// The multipoles of this sphere's current, by adaptive 3D quadrature.
    ///
    /// J is formed at every node from the whole series. Neither the orthogonality of the harmonics
    /// nor any closed form is used, so the result can check [`Solution::closed_forms`].
    pub fn multipoles(&self, expansion: Expansion, tolerance: Tolerance) -> Result<Integration> {
        self.integrate(expansion.into(), tolerance, Level::new())
    }

    pub(crate) fn integrate(&self, layout: Layout, tolerance: Tolerance, level: Level) -> Result<Integration> {
        self.optics.check_integrable()?;
        let shells = &self.optics.shells;
        let mut reach: Vec<f64> = shells.iter().map(|shell| shell.medium.modulus.max(1.0)).collect();
        for layer in (1..reach.len()).rev() {
            reach[layer - 1] = reach[layer - 1].max(reach[layer]);
        }
        let orders = self.optics.near_field_orders().max(layout.orders + 2).min(self.inner_orders());
        let radii_nm: Vec<f64> = shells.iter().map(|shell| shell.radius_nm).collect();
        multipole::integrate(
            &MieCurrent { solution: self, orders, reach },
            &radii_nm,
            self.wave(),
            layout,
            tolerance,
            level,
        )
    }
}

struct MieCurrent<'a> {
    solution: &'a Solution,
    orders: usize,
    /// For each layer, the largest |n| in or beyond it: order l gets no nearer than x = l / |n|.
    reach: Vec<f64>,
}

struct Shells<S: Simd> {
    riccati: Riccati<Wide<S>>,
    /// For each order, what multiplies π, π + τ and π - τ.
    series: Vec<[Cx<Wide<S>>; 3]>,
}

/// π, π + τ and π - τ for each node of a polar rule, [`TABLE_ORDERS`] orders each.
fn angular_table(rule: PolarRule) -> &'static [[f64; 3]] {
    static TABLES: [OnceLock<Vec<[f64; 3]>>; POLAR_LEVELS] = [const { OnceLock::new() }; POLAR_LEVELS];
    TABLES[rule.level].get_or_init(|| {
        let row = |cosine: f64| {
            let mut angles = MieAngles::new(cosine);
            std::iter::repeat_with(move || angles.advance())
                .take(TABLE_ORDERS)
                .map(|(pi, tau)| [pi, pi + tau, pi - tau])
        };
        rule.nodes().iter().flat_map(|node| row(node.cosine)).collect()
    })
}

impl Current for MieCurrent<'_> {
    type Shells<S: Simd> = Shells<S>;

    fn radial_rate(&self, layer: usize) -> f64 {
        self.solution.optics.shells[layer].medium.modulus * self.solution.wave().wavenumber_per_nm()
    }

    fn bandwidth(&self, layer: usize, radius_nm: f64, digits: f64) -> Bandwidth {
        let size = self.solution.size_parameter();
        let x = size.min(self.reach[layer] * self.solution.wave().size(radius_nm).0);
        // A large sphere's moments are a small remainder of an oscillating integrand.
        let digits = digits + (1.0 + size * size).log10();
        // The order at which ψ_l(x) has fallen by that many digits.
        let order = x + 1.8 * (digits * digits * x).cbrt();
        Bandwidth { polar: order.max(3.0).min(self.orders as f64), azimuthal: 1 }
    }

    #[inline(always)]
    fn empty_shells<S: Simd>(&self, simd: S) -> Shells<S> {
        Shells { riccati: Riccati::new(Wide::splat(simd, 0.0)), series: Vec::with_capacity(self.orders) }
    }

    #[inline(always)]
    fn set_radii<S: Simd>(&self, shells: &mut Shells<S>, layer: usize, radii_nm: Wide<S>, _: usize) {
        let x = (radii_nm * self.solution.wave().wavenumber_per_nm()).max(SMALLEST_ARGUMENT);
        let radial = RadialFunctions::new(&mut shells.riccati, self.solution, layer, x, self.orders);
        let (conductivity, over_x) = (self.solution.conductivity(layer), x.like(1.0) / x);
        let magnetic_factor = Cx::like(x, conductivity).scale(over_x);
        let inverse_permittivity = self.solution.optics.shells[layer].medium.inverse_permittivity;
        let electric_factor = Cx::like(x, -Complex64::I * conductivity * inverse_permittivity).scale(over_x);
        let (mut largest, mut needed) = (x.like(0.0), 0);
        shells.series.clear();
        // Theory (3), with the two tangential sums as their sum and their difference.
        for l in radial.orders() {
            let (order, l) = (radial.order(l), l as f64);
            let weight = x.like((l + 0.5) / (l * (l + 1.0)));
            let (magnetic, electric) = (order.magnetic * magnetic_factor, order.electric_derivative * electric_factor);
            let outward = (order.electric * electric_factor).scale(over_x * (2.0 * l + 1.0));
            shells.series.push([outward, (magnetic + electric).scale(weight), (magnetic - electric).scale(weight)]);
            let size = (outward.size() + magnetic.size() + electric.size()) * l;
            largest = largest.larger(size);
            // Written so that a NaN is kept, for the cubature to report.
            if size.simd_le(largest * NEGLIGIBLE).any_false() {
                needed = shells.series.len();
            }
        }
        shells.series.truncate(needed);
    }

    #[inline(always)]
    fn evaluate<S: Simd>(&self, shells: &Shells<S>, ring: &Ring<S>, currents: &mut [[Cx<Wide<S>>; 3]]) {
        let (model, node) = (ring.azimuths[0].cosine, ring.polar_rule.nodes()[ring.polar_index]);
        let [mut outward, mut sum, mut difference] = [Cx::zero(model); 3];
        for (terms, angular) in
            shells.series.iter().zip(&angular_table(ring.polar_rule)[ring.polar_index * TABLE_ORDERS..])
        {
            outward = outward.plus(terms[0], model.like(angular[0]));
            sum = sum.plus(terms[1], model.like(angular[1]));
            difference = difference.plus(terms[2], model.like(angular[2]));
        }
        let polar = Angle { cosine: model.like(node.cosine), sine: model.like(node.sine) };
        let (r, theta, phi) = (outward.scale(polar.sine), difference + sum, difference - sum);
        for (current, azimuth) in currents.iter_mut().zip(ring.azimuths) {
            *current = to_cartesian(
                [r.scale(azimuth.cosine), theta.scale(azimuth.cosine), phi.scale(azimuth.sine)],
                polar,
                *azimuth,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::{Case, Layer, Sphere, limits};
    use crate::lanes::available_levels;
    use crate::multipole::{Sample, sum_samples};

    #[test]
    fn the_angular_tables_hold_every_order_of_the_largest_sphere() {
        let sphere = Sphere::new(["1000:1.5".parse::<Layer>().unwrap()], 1.0).unwrap();
        let solution = Solution::new(&sphere, std::f64::consts::TAU * 1000.0 / limits::INTEGRATED_SIZE.end()).unwrap();
        assert!(solution.optics.near_field_orders() <= TABLE_ORDERS);
    }

    #[test]
    fn every_instruction_set_gives_the_moments_of_the_baseline() {
        let solution = Solution::new(&Case::preset("fig3").unwrap().sphere, 350.0).unwrap();
        let layout = Layout { orders: 3, terms: 3 };
        let sample = |index: usize| {
            let (t, point) = (index as f64, |t: f64| [90.0 * t.sin(), 90.0 * (2.0 * t).cos(), 120.0 * (0.3 * t).sin()]);
            Some((0, Sample::new(point(t), solution.current(point(t)).unwrap(), 1.0)))
        };
        let results = available_levels().into_iter().map(|level| {
            let multipoles = solution.integrate(layout, Tolerance::default(), level).unwrap().multipoles;
            let series = multipoles.electric.iter().chain(&multipoles.magnetic);
            let mut groups: Vec<Vec<Complex64>> =
                series.flat_map(|series| series.terms.iter().chain([&series.exact])).cloned().collect();
            groups.extend(multipoles.moments.into_array().map(Vec::from));
            groups.extend(sum_samples(203, sample, 1, &solution.wave(), layout, level).unwrap());
            (level, groups)
        });
        let results: Vec<_> = results.collect();
        for (level, groups) in &results[1..] {
            for (group, expected) in groups.iter().zip(&results[0].1) {
                let size: f64 = expected.iter().map(|c| c.norm()).sum();
                assert!(
                    group.iter().zip(expected).all(|(c, expected)| (c - expected).norm() < 1e-13 * size),
                    "{level:?}"
                );
            }
        }
    }
}
