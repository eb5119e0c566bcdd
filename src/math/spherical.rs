//! Spherical coordinates, and vectors in their components.

use fearless_simd::Simd;

use crate::math::lanes::{Cx, Real, Wide};

/// An angle is undefined at a length below this, whose square underflows.
const SHORTEST_LENGTH: f64 = 1e-150;

/// Along x, y and z.
pub(crate) type CartesianVector<R> = [Cx<R>; 3];

/// The cosine and the sine of an angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Angle<R> {
    pub cosine: R,
    pub sine: R,
}

impl<R: Real> Angle<R> {
    /// The sum of two angles.
    #[inline(always)]
    pub fn turned_by(self, other: Self) -> Self {
        Self {
            cosine: self.cosine.mul_add(other.cosine, -self.sine * other.sine),
            sine: self.sine.mul_add(other.cosine, self.cosine * other.sine),
        }
    }

    /// From the sides of a right triangle. Where it is undefined it is 0, which is as good as any.
    #[inline(always)]
    fn of_sides(adjacent: R, opposite: R, length: R) -> Self {
        Self {
            cosine: length.select_above(SHORTEST_LENGTH, adjacent / length, length.splat(1.0)),
            sine: length.select_above(SHORTEST_LENGTH, opposite / length, length.splat(0.0)),
        }
    }
}

/// r, θ and φ.
pub(crate) struct SphericalPoint<R> {
    pub radius: R,
    pub polar: Angle<R>,
    pub azimuth: Angle<R>,
}

impl<S: Simd> SphericalPoint<Wide<S>> {
    #[inline(always)]
    pub fn of_position([x, y, z]: [Wide<S>; 3]) -> Self {
        let axial_square = x.mul_add(x, y * y);
        let axial = axial_square.sqrt();
        let radius = z.mul_add(z, axial_square).sqrt();
        Self {
            radius,
            polar: Angle::of_sides(z, axial, radius),
            azimuth: Angle::of_sides(x, y, axial),
        }
    }
}

/// Along r̂, θ̂ and φ̂.
#[derive(Clone, Copy)]
pub(crate) struct SphericalVector<R> {
    pub r: Cx<R>,
    pub theta: Cx<R>,
    pub phi: Cx<R>,
}

impl<R: Real> SphericalVector<R> {
    #[inline(always)]
    pub fn zero(model: R) -> Self {
        let zero = Cx::zero(model);
        Self {
            r: zero,
            theta: zero,
            phi: zero,
        }
    }

    #[inline(always)]
    pub fn from_cartesian(
        [x, y, z]: CartesianVector<R>,
        polar: Angle<R>,
        azimuth: Angle<R>,
    ) -> Self {
        // The part that points away from the z axis.
        let axial = x.scale(azimuth.cosine).add_scaled(y, azimuth.sine);
        Self {
            r: axial.scale(polar.sine).add_scaled(z, polar.cosine),
            theta: axial.scale(polar.cosine).add_scaled(z, -polar.sine),
            phi: y.scale(azimuth.cosine).add_scaled(x, -azimuth.sine),
        }
    }

    #[inline(always)]
    pub fn to_cartesian(self, polar: Angle<R>, azimuth: Angle<R>) -> CartesianVector<R> {
        let Self { r, theta, phi } = self;
        let axial = r.scale(polar.sine).add_scaled(theta, polar.cosine);
        [
            axial.scale(azimuth.cosine).add_scaled(phi, -azimuth.sine),
            axial.scale(azimuth.sine).add_scaled(phi, azimuth.cosine),
            r.scale(polar.cosine).add_scaled(theta, -polar.sine),
        ]
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        Self {
            r: self.r + other.r,
            theta: self.theta + other.theta,
            phi: self.phi + other.phi,
        }
    }

    #[inline(always)]
    pub fn scale(self, factor: R) -> Self {
        Self {
            r: self.r.scale(factor),
            theta: self.theta.scale(factor),
            phi: self.phi.scale(factor),
        }
    }

    /// `self + other * factor`.
    #[inline(always)]
    pub fn add_scaled(self, other: Self, factor: R) -> Self {
        Self {
            r: self.r.add_scaled(other.r, factor),
            theta: self.theta.add_scaled(other.theta, factor),
            phi: self.phi.add_scaled(other.phi, factor),
        }
    }
}
