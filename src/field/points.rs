//! The fields at given points.

use fearless_simd::{Level, dispatch, prelude::*};
use num_complex::Complex64;
use rayon::prelude::*;
use serde::Serialize;

use crate::case::{Vector, limits};
use crate::error::{Result, refuse};
use crate::lanes::{Cx, LANES, Real, Wide};
use crate::mie::{Medium, RadialFunctions, Solution};
use crate::multipole::Angle;
use crate::special::{MieAngles, Riccati, SMALLEST_ARGUMENT, sine_cosine};

/// Points evaluated by one task. Fixed, so that the result does not depend on the threads.
const CHUNK: usize = 512;
/// A radius this close above an interface is on it, but for rounding.
const ON_INTERFACE: f64 = 1.0 - 2.0 * f64::EPSILON;

/// The total field at a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Field {
    /// E over E0.
    #[serde(rename = "E")]
    pub e: Vector,
    /// H over H0 = E0/η.
    #[serde(rename = "H")]
    pub h: Vector,
}

impl Solution {
    /// The total field at each point, inside or outside. A point on an interface takes the inner
    /// side. Many points at once are far faster than one at a time.
    ///
    /// ```
    /// use anapole::{Case, Solution};
    ///
    /// let solution = Solution::new(&Case::preset("fig4a")?.sphere, 846.0)?;
    /// let fields = solution.fields(&[[0.0, 0.0, 0.0], [0.0, 0.0, 1e6]])?;
    /// assert!(fields[0].e[0].norm() > 1.0 && (fields[1].e[0].norm() - 1.0).abs() < 1e-2);
    /// # Ok::<(), anapole::Error>(())
    /// ```
    pub fn fields(&self, points_nm: &[[f64; 3]]) -> Result<Vec<Field>> {
        self.fields_with(points_nm, Level::new())
    }

    /// The total field at one point.
    pub fn field(&self, point_nm: [f64; 3]) -> Result<Field> {
        Ok(self.fields(&[point_nm])?[0])
    }

    /// J = -iω(ε - ε_h)E at one point, in A/m²; zero outside the sphere.
    pub fn current(&self, point_nm: [f64; 3]) -> Result<Vector> {
        let conductivity = self.conductivity(self.layer_at(point_nm));
        Ok(self.field(point_nm)?.e.map(|component| component * conductivity))
    }

    /// J/E in `layer`, in S/m; theory (9).
    pub(super) fn conductivity(&self, layer: usize) -> Complex64 {
        let wave = self.wave();
        -Complex64::I * wave.angular_frequency() * wave.permittivity() * self.medium(layer).contrast()
    }

    fn medium(&self, layer: usize) -> &Medium {
        self.optics.shells.get(layer).map_or(&Medium::HOST, |shell| &shell.medium)
    }

    /// The layer that holds a point; one past the last for the host.
    pub(crate) fn layer_at(&self, [x, y, z]: [f64; 3]) -> usize {
        let radius = (x * x + y * y + z * z).sqrt() * ON_INTERFACE;
        self.optics.shells.partition_point(|shell| shell.radius_nm < radius)
    }

    /// Refuses points at which the field cannot be given.
    pub(crate) fn check_points(&self, points_nm: &[[f64; 3]]) -> Result<()> {
        self.optics.check_near_field()?;
        let reach_nm = limits::FARTHEST_POINT / self.wave().wavenumber_per_nm();
        if let Some(point) = points_nm.iter().find(|point| !point.iter().all(|coordinate| coordinate.abs() <= reach_nm))
        {
            refuse!(Limit: "the point {point:?} nm is not finite, or past the limit of k r = {:e}; check its unit", limits::FARTHEST_POINT);
        }
        Ok(())
    }

    fn fields_with(&self, points_nm: &[[f64; 3]], level: Level) -> Result<Vec<Field>> {
        self.check_points(points_nm)?;
        let mut fields = Vec::new();
        let evaluate = |(points, fields): (&[[f64; 3]], &mut [Field])| dispatch!(level, simd => self.evaluate_chunk(simd, points, fields));
        if points_nm.len() <= CHUNK {
            fields.resize(points_nm.len(), Field::default());
            evaluate((points_nm, &mut fields));
        } else {
            fields.par_extend(rayon::iter::repeat_n(Field::default(), points_nm.len()));
            points_nm.par_chunks(CHUNK).zip(fields.par_chunks_mut(CHUNK)).for_each(evaluate);
        }
        Ok(fields)
    }

    #[inline(always)]
    fn evaluate_chunk<S: Simd>(&self, simd: S, points_nm: &[[f64; 3]], fields: &mut [Field]) {
        let mut by_layer: Vec<u32> =
            (0..).zip(points_nm).map(|(index, point)| self.layer_at(*point) as u32 * CHUNK as u32 + index).collect();
        by_layer.sort_unstable();
        let (mut riccati, orders) = (Riccati::new(Wide::splat(simd, 0.0)), self.optics.near_field_orders());
        let wavenumber = self.wave().wavenumber_per_nm();
        for group in by_layer.chunk_by(|left, right| *left as usize / CHUNK == *right as usize / CHUNK) {
            let layer = group[0] as usize / CHUNK;
            for batch in group.chunks(LANES) {
                let mut position = [Wide::splat(simd, 0.0); 3];
                for lane in 0..LANES {
                    let point = points_nm[batch[lane.min(batch.len() - 1)] as usize % CHUNK];
                    (position[0][lane], position[1][lane], position[2][lane]) = point.into();
                }
                let (radius, polar, azimuth) = Angle::of_position(position);
                let x = (radius * wavenumber).max(SMALLEST_ARGUMENT);
                let radial = RadialFunctions::new(&mut riccati, self, layer, x, orders);
                let [mut e, mut h] = sum_series(&radial, self.medium(layer), x, polar, azimuth);
                if layer == self.optics.shells.len() {
                    // In closed form: its series would need orders in proportion to k r.
                    let (im, re) = sine_cosine(position[2] * wavenumber);
                    e[0] += Cx { re, im };
                    h[1] += Cx { re, im };
                }
                for (lane, key) in batch.iter().enumerate() {
                    fields[*key as usize % CHUNK] = Field { e: lane_of(&e, lane), h: lane_of(&h, lane) };
                }
            }
        }
    }
}

#[inline(always)]
fn lane_of<S: Simd>([x, y, z]: &[Cx<Wide<S>>; 3], lane: usize) -> Vector {
    [x.lane(lane), y.lane(lane), z.lane(lane)]
}

/// E and H in Cartesian components; theory (3).
#[inline(always)]
fn sum_series<R: Real>(
    radial: &RadialFunctions<R>,
    medium: &Medium,
    x: R,
    polar: Angle<R>,
    azimuth: Angle<R>,
) -> [[Cx<R>; 3]; 2] {
    // For G and for F: Σ (2l+1) π f, then Σ w π f, Σ w τ f, Σ w π f' and Σ w τ f'.
    let mut sums = [[Cx::zero(x); 5]; 2];
    let mut angles = MieAngles::new(polar.cosine);
    for l in radial.orders() {
        let (order, l, (pi, tau)) = (radial.order(l), f64::from(l as u32), angles.advance());
        let weight = (2.0 * l + 1.0) / (l * (l + 1.0));
        let (outward, pi, tau) = (pi * (2.0 * l + 1.0), pi * weight, tau * weight);
        let functions = [(order.electric, order.electric_derivative), (order.magnetic, order.magnetic_derivative)];
        for (sums, (f, slope)) in sums.iter_mut().zip(functions) {
            *sums = [
                sums[0].plus(f, outward),
                sums[1].plus(f, pi),
                sums[2].plus(f, tau),
                sums[3].plus(slope, pi),
                sums[4].plus(slope, tau),
            ];
        }
    }
    let [g, f] = sums;
    let over_x = x.like(1.0) / x;
    let (radial_factor, minus_i_over_eps) =
        (polar.sine * over_x, Cx::like(x, -Complex64::I * medium.inverse_permittivity));
    let (cosine, sine) = (azimuth.cosine * over_x, azimuth.sine * over_x);
    let e = [
        (g[0] * minus_i_over_eps).scale(radial_factor * cosine),
        f[1].plus_product(g[4], minus_i_over_eps).scale(cosine),
        f[2].plus_product(g[3], minus_i_over_eps).scale(-sine),
    ];
    let h = [
        f[0].times_i().scale(-radial_factor * sine),
        (g[1] - f[4].times_i()).scale(sine),
        (g[2] - f[3].times_i()).scale(cosine),
    ];
    [to_cartesian(e, polar, azimuth), to_cartesian(h, polar, azimuth)]
}

/// From components along r̂, θ̂ and φ̂.
#[inline(always)]
pub(super) fn to_cartesian<R: Real>([r, theta, phi]: [Cx<R>; 3], polar: Angle<R>, azimuth: Angle<R>) -> [Cx<R>; 3] {
    let axial = r.scale(polar.sine).plus(theta, polar.cosine);
    [
        axial.scale(azimuth.cosine).plus(phi, -azimuth.sine),
        axial.scale(azimuth.sine).plus(phi, azimuth.cosine),
        r.scale(polar.cosine).plus(theta, -polar.sine),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::{Layer, Sphere};
    use crate::lanes::available_levels;

    #[test]
    fn every_instruction_set_gives_the_fields_of_the_baseline() {
        let layers = ["2:3.5-0.02i", "200:1.5", "900:0.1+9i", "1000:2"].map(|text| text.parse::<Layer>().unwrap());
        let solution = Solution::new(&Sphere::new(layers, 1.33).unwrap(), 500.0).unwrap();
        let points: Vec<[f64; 3]> =
            (0..700).map(f64::from).map(|t| [t * t.sin(), t * (2.0 * t).cos(), 1.7 * t * t.cos()]).collect();
        let levels = available_levels();
        let baseline = solution.fields_with(&points, levels[0]).unwrap();
        for level in &levels[1..] {
            for (field, expected) in solution.fields_with(&points, *level).unwrap().iter().zip(&baseline) {
                for (vector, expected) in [(field.e, expected.e), (field.h, expected.h)] {
                    let size: f64 = expected.iter().map(|c| c.norm()).sum();
                    assert!(
                        vector.iter().zip(expected).all(|(c, expected)| (c - expected).norm() < 1e-11 * size),
                        "{level:?}"
                    );
                }
            }
        }
    }
}
