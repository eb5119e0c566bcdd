//! The moment kernels, for the adaptive cubature and for users' samples alike.
//!
//! Every kernel is a function of direction times a function of radius. [`Kernels::add_ring`]
//! applies the first to currents at one radius, and [`Kernels::finish_shell`] the second. A sample
//! is a shell of one ring of one node.

use std::f64::consts::SQRT_2;
use std::sync::LazyLock;

use super::Layout;
use crate::case::limits;
use crate::lanes::{Cx, Real};
use crate::special::{Legendre, LegendreTable, Riccati, SMALLEST_ARGUMENT, monomial_ratio};

static LEGENDRE: LazyLock<LegendreTable> = LazyLock::new(|| LegendreTable::new(limits::ORDERS));

/// The cosine and the sine of an angle.
#[derive(Clone, Copy)]
pub(crate) struct Angle<R> {
    pub cosine: R,
    pub sine: R,
}

/// What multiplies the three projections: l(l+1) p/x², p'/x and p/x; theory (13).
#[derive(Clone, Copy)]
struct RadialKernel<R> {
    radial: R,
    tangential: R,
    magnetic: R,
}

/// Sums of J_r, J_θ and J_φ, or of the three projections made from them.
type Triple<R> = [Cx<R>; 3];

pub(super) struct Kernels<R> {
    layout: Layout,
    x: R,
    host: Riccati<R>,
    /// For each order: exact, then each term.
    radial: Vec<RadialKernel<R>>,
    legendre: Vec<Legendre<R>>,
    /// For each node of the ring: its weighted J in spherical components, and m φ.
    ring: Vec<(Triple<R>, Angle<R>)>,
    /// Σ w J, Σ w r̂ × J and Σ w (r̂·J) r̂ over the shell so far.
    cartesian: [Triple<R>; 3],
    /// The projections of the shell so far, for each order and each of its 2l + 1 harmonics.
    projections: Vec<Triple<R>>,
    /// Σ w |J| over the shell so far.
    magnitude: R,
}

impl<R: Real> Kernels<R> {
    #[inline(always)]
    pub fn new(layout: Layout, zero: R) -> Self {
        let orders = layout.orders;
        Self {
            layout,
            x: zero,
            host: Riccati::new(zero),
            radial: vec![RadialKernel { radial: zero, tangential: zero, magnetic: zero }; orders * (layout.terms + 1)],
            legendre: vec![Legendre { p: zero, tau: zero, pi: zero }; LegendreTable::slot(orders + 1, 0)],
            ring: Vec::new(),
            cartesian: [[Cx::zero(zero); 3]; 3],
            projections: vec![[Cx::zero(zero); 3]; orders * (orders + 2)],
            magnitude: zero,
        }
    }

    /// Moves to the shell at x = k r.
    #[inline(always)]
    pub fn set_radius(&mut self, radius: R) {
        self.x = radius;
        let x = radius.larger(radius.like(SMALLEST_ARGUMENT));
        self.host.fill_host_psi(x, self.layout.orders);
        let (over_x, square) = (x.like(1.0) / x, x * x);
        let mut leading = x.like(1.0);
        for (index, kernels) in self.radial.chunks_exact_mut(self.layout.terms + 1).enumerate() {
            let (l, psi) = (index + 1, self.host.psi(index + 1));
            let (degree, scale) = ((l * (l + 1)) as f64, psi.exponent.power_of_two() * over_x);
            let (bessel, next) = (psi.value.re * scale, psi.next.re * scale);
            let tangential = bessel * over_x * (l + 1) as f64 - next;
            kernels[0] = RadialKernel { radial: bessel * over_x * degree, tangential, magnetic: bessel };
            // p_s / x², which is finite at the origin.
            leading = if l > 1 { leading * x } else { leading } * (1.0 / (2 * l + 1) as f64);
            let mut monomial = leading;
            for (term, kernel) in kernels[1..].iter_mut().enumerate() {
                let tangential = monomial * (l + 1 + 2 * term) as f64;
                *kernel = RadialKernel { radial: monomial * degree, tangential, magnetic: monomial * x };
                monomial = monomial * square * monomial_ratio(l, term + 1);
            }
        }
    }

    /// Adds the Cartesian `currents` at `azimuths` on one circle of latitude, each with `weight`.
    #[inline(always)]
    pub fn add_ring(&mut self, polar: Angle<R>, weight: R, azimuths: &[Angle<R>], currents: &[Triple<R>]) {
        let zero = Cx::zero(weight);
        self.ring.resize(azimuths.len(), ([zero; 3], polar));
        let ([mut plain, mut crossed, mut outward], mut magnitude) = (self.cartesian, self.magnitude);
        for ((node, azimuth), [jx, jy, jz]) in self.ring.iter_mut().zip(azimuths).zip(currents) {
            let [jx, jy, jz] = [jx.scale(weight), jy.scale(weight), jz.scale(weight)];
            let [nx, ny, nz] = [polar.sine * azimuth.cosine, polar.sine * azimuth.sine, polar.cosine];
            let axial = jx.scale(azimuth.cosine).plus(jy, azimuth.sine);
            let j_r = axial.scale(polar.sine).plus(jz, polar.cosine);
            let j_theta = axial.scale(polar.cosine).plus(jz, -polar.sine);
            let j_phi = jy.scale(azimuth.cosine).plus(jx, -azimuth.sine);
            *node = ([j_r, j_theta, j_phi], *azimuth);
            plain = [plain[0] + jx, plain[1] + jy, plain[2] + jz];
            crossed = [
                crossed[0].plus(jz, ny).plus(jy, -nz),
                crossed[1].plus(jx, nz).plus(jz, -nx),
                crossed[2].plus(jy, nx).plus(jx, -ny),
            ];
            outward = [outward[0].plus(j_r, nx), outward[1].plus(j_r, ny), outward[2].plus(j_r, nz)];
            magnitude = magnitude + (jx.size() + jy.size() + jz.size());
        }
        (self.cartesian, self.magnitude) = ([plain, crossed, outward], magnitude);
        LEGENDRE.fill(polar.cosine, polar.sine, self.layout.orders, &mut self.legendre);
        self.project_mean();
        for m in 1..=self.layout.orders {
            self.project_harmonic(m, azimuths);
        }
    }

    /// m = 0.
    #[inline(always)]
    fn project_mean(&mut self) {
        let mut mean = [Cx::zero(self.x); 3];
        for (current, _) in &self.ring {
            mean = [mean[0] + current[0], mean[1] + current[1], mean[2] + current[2]];
        }
        for l in 1..=self.layout.orders {
            let (Legendre { p, tau, .. }, sums) =
                (self.legendre[LegendreTable::slot(l, 0)], &mut self.projections[l * l - 1]);
            *sums = [sums[0].plus(mean[0], p), sums[1].plus(mean[1], tau), sums[2].plus(mean[2], tau)];
        }
    }

    /// cos mφ and sin mφ, with √2 so that the change to exp(±imφ) keeps norms.
    #[inline(always)]
    fn project_harmonic(&mut self, m: usize, azimuths: &[Angle<R>]) {
        let (mut even, mut odd) = ([Cx::zero(self.x); 3], [Cx::zero(self.x); 3]);
        for ((current, phase), step) in self.ring.iter_mut().zip(azimuths) {
            if m > 1 {
                let cosine = phase.cosine.times_plus(step.cosine, -phase.sine * step.sine);
                *phase = Angle { cosine, sine: phase.sine.times_plus(step.cosine, phase.cosine * step.sine) };
            }
            for axis in 0..3 {
                even[axis] = even[axis].plus(current[axis], phase.cosine);
                odd[axis] = odd[axis].plus(current[axis], phase.sine);
            }
        }
        for l in m..=self.layout.orders {
            let functions = self.legendre[LegendreTable::slot(l, m)];
            let (p, tau, pi) = (functions.p * SQRT_2, functions.tau * SQRT_2, functions.pi * SQRT_2);
            let sums = &mut self.projections[l * l + 2 * m - 2];
            *sums = [
                sums[0].plus(even[0], p),
                sums[1].plus(even[1], tau).plus(odd[2], -pi),
                sums[2].plus(even[2], tau).plus(odd[1], pi),
            ];
            let sums = &mut self.projections[l * l + 2 * m - 1];
            *sums = [
                sums[0].plus(odd[0], p),
                sums[1].plus(odd[1], tau).plus(even[2], pi),
                sums[2].plus(odd[2], tau).plus(even[1], -pi),
            ];
        }
    }

    /// A bound on Σ w |f| over the shell so far, for each quantity.
    #[inline(always)]
    pub fn bound_magnitudes(&self, bounds: &mut [R]) {
        let (x, size) = (self.x, self.magnitude);
        bounds[..Layout::DIPOLES].copy_from_slice(&[size, size * x, size * x * x * 2.0, size * x * x * x]);
        for (index, (pair, kernel)) in bounds[Layout::DIPOLES..].chunks_exact_mut(2).zip(&self.radial).enumerate() {
            let l = (index / (self.layout.terms + 1) + 1) as f64;
            // By the addition theorem, the norms over m of the scalar and of the vector harmonics.
            let (scalar, ratio) = (((2.0 * l + 1.0) / (4.0 * std::f64::consts::PI)).sqrt(), (l * (l + 1.0)).sqrt());
            pair[0] = (kernel.radial.magnitude() + kernel.tangential.magnitude() * ratio) * size * scalar;
            pair[1] = kernel.magnetic.magnitude() * size * (scalar * ratio);
        }
    }

    /// Adds the shell to `totals`, in the order of the [`Layout`], and starts an empty one.
    #[inline(always)]
    pub fn finish_shell(&mut self, totals: &mut [Cx<R>]) {
        let (x, zero) = (self.x, Cx::zero(self.x));
        let [plain, crossed, outward] = std::mem::replace(&mut self.cartesian, [[zero; 3]; 3]);
        let (dipoles, mut rest) = totals.split_at_mut(3 * Layout::DIPOLES);
        for axis in 0..3 {
            dipoles[axis] += plain[axis];
            dipoles[3 + axis] += crossed[axis].scale(x);
            dipoles[6 + axis] += outward[axis].plus(plain[axis], x.like(-2.0)).scale(x * x);
            dipoles[9 + axis] += crossed[axis].scale(x * x * x);
        }
        for (index, kernels) in self.radial.chunks_exact(self.layout.terms + 1).enumerate() {
            let width = 2 * index + 3;
            let projections = &mut self.projections[index * (index + 2)..][..width];
            for kernel in kernels {
                let (both, later) = rest.split_at_mut(2 * width);
                let (electric, magnetic) = both.split_at_mut(width);
                for ((electric, magnetic), sums) in electric.iter_mut().zip(magnetic).zip(&*projections) {
                    *electric = electric.plus(sums[0], kernel.radial).plus(sums[1], kernel.tangential);
                    *magnetic = magnetic.plus(sums[2], kernel.magnetic);
                }
                rest = later;
            }
            projections.fill([zero; 3]);
        }
        self.magnitude = zero.re;
    }
}
