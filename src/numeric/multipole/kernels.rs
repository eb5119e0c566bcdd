//! The moment kernels, for the adaptive cubature and for users' samples alike.
//!
//! Every kernel is a function of direction times a function of radius. [`Kernels::add_ring`]
//! applies the first to currents at one radius, and [`Kernels::finish_shell`] the second. A sample
//! is a shell of one node.

use std::f64::consts::PI;

use super::packing::Packing;
use super::projection::Projections;
use super::radial_kernels::RadialKernels;
use crate::math::lanes::{Cx, Real};
use crate::math::spherical::{Angle, CartesianVector, SphericalVector};

/// The angular sums of one shell from which P, M, Te and Tm follow; theory (12).
#[derive(Clone, Copy)]
struct DipoleSums<R> {
    /// Σ w J.
    plain: CartesianVector<R>,
    /// Σ w r̂ × J.
    crossed: CartesianVector<R>,
    /// Σ w (r̂·J) r̂.
    outward: CartesianVector<R>,
    /// Σ w |J| of the rings.
    magnitude: R,
}

impl<R: Real> DipoleSums<R> {
    #[inline(always)]
    fn zero(zero: R) -> Self {
        let vector = [Cx::zero(zero); 3];
        Self {
            plain: vector,
            crossed: vector,
            outward: vector,
            magnitude: zero,
        }
    }

    /// Adds the weighted current of the node along `unit`, whose radial part is `j_r`.
    #[inline(always)]
    fn add(&mut self, unit: [R; 3], current: CartesianVector<R>, j_r: Cx<R>) {
        let [nx, ny, nz] = unit;
        let [jx, jy, jz] = current;
        for axis in 0..3 {
            self.plain[axis] += current[axis];
            self.outward[axis] = self.outward[axis].add_scaled(j_r, unit[axis]);
        }
        let [cx, cy, cz] = self.crossed;
        self.crossed = [
            cx.add_scaled(jz, ny).add_scaled(jy, -nz),
            cy.add_scaled(jx, nz).add_scaled(jz, -nx),
            cz.add_scaled(jy, nx).add_scaled(jx, -ny),
        ];
    }

    /// The same for a ring, from the sums of its weighted currents times 1, cos φ and sin φ. Those
    /// are all that r̂, θ̂ and φ̂ have of φ.
    #[inline(always)]
    fn add_ring(
        &mut self,
        polar: Angle<R>,
        mean: SphericalVector<R>,
        cosine: SphericalVector<R>,
        sine: SphericalVector<R>,
    ) {
        // The radial part of J, and the part across r̂, along x, y and z.
        let outward = [
            cosine.r.scale(polar.sine),
            sine.r.scale(polar.sine),
            mean.r.scale(polar.cosine),
        ];
        let across = [
            (-sine.phi).add_scaled(cosine.theta, polar.cosine),
            cosine.phi.add_scaled(sine.theta, polar.cosine),
            mean.theta.scale(-polar.sine),
        ];
        // r̂ × J is J_θ φ̂ - J_φ θ̂.
        let crossed = [
            (-sine.theta).add_scaled(cosine.phi, -polar.cosine),
            cosine.theta.add_scaled(sine.phi, -polar.cosine),
            mean.phi.scale(polar.sine),
        ];
        for axis in 0..3 {
            self.plain[axis] += outward[axis] + across[axis];
            self.outward[axis] += outward[axis];
            self.crossed[axis] += crossed[axis];
        }
    }
}

/// Σ w J cos and Σ w J sin of the `phases`.
#[inline(always)]
fn fourier_sums<R: Real>(
    weight: R,
    phases: &[Angle<R>],
    currents: &[SphericalVector<R>],
) -> [SphericalVector<R>; 2] {
    let mut cosine = SphericalVector::zero(weight);
    let mut sine = SphericalVector::zero(weight);
    for (current, phase) in currents.iter().zip(phases) {
        cosine = cosine.add_scaled(*current, phase.cosine);
        sine = sine.add_scaled(*current, phase.sine);
    }
    [cosine.scale(weight), sine.scale(weight)]
}

/// The sums of one shell so far, and what turns them into its share of every integral.
pub(super) struct Kernels<R> {
    packing: Packing,
    /// k r of the shell.
    x: R,
    radial: RadialKernels<R>,
    dipole_sums: DipoleSums<R>,
    projections: Projections<R>,
    /// A buffer for m φ at each node of the ring in hand.
    phases: Vec<Angle<R>>,
}

impl<R: Real> Kernels<R> {
    #[inline(always)]
    pub fn new(packing: Packing, zero: R) -> Self {
        Self {
            packing,
            x: zero,
            radial: RadialKernels::new(packing, zero),
            dipole_sums: DipoleSums::zero(zero),
            projections: Projections::new(packing.orders, zero),
            phases: Vec::new(),
        }
    }

    /// Moves to the shell at x = k r.
    #[inline(always)]
    pub fn set_radius(&mut self, x: R) {
        self.x = x;
        self.radial.set_radius(x);
    }

    /// Adds one sample's `current` times its `weight`.
    #[inline(always)]
    pub fn add_node(
        &mut self,
        polar: Angle<R>,
        azimuth: Angle<R>,
        weight: R,
        current: CartesianVector<R>,
    ) {
        let [jx, jy, jz] = current;
        let weighted = [jx.scale(weight), jy.scale(weight), jz.scale(weight)];
        let spherical = SphericalVector::from_cartesian(weighted, polar, azimuth);
        let unit = [
            polar.sine * azimuth.cosine,
            polar.sine * azimuth.sine,
            polar.cosine,
        ];
        self.dipole_sums.add(unit, weighted, spherical.r);
        // The dipoles alone need no projections: they follow from those sums in `finish_shell`.
        if self.packing.orders == 1 {
            return;
        }

        self.projections.start_ring(polar, spherical);
        let mut phase = azimuth;
        // The angle m φ is turned on by φ at each step, which needs no sine or cosine.
        for m in 1..=self.packing.orders {
            self.projections.add_harmonic(
                m,
                spherical.scale(phase.cosine),
                spherical.scale(phase.sine),
            );
            phase = phase.turned_by(azimuth);
        }
    }

    /// Adds the `currents` at `azimuths` on one circle of latitude, each with `weight`: first their
    /// Fourier sums in φ, then those times the functions of θ.
    #[inline(always)]
    pub fn add_ring(
        &mut self,
        polar: Angle<R>,
        weight: R,
        azimuths: &[Angle<R>],
        currents: &[SphericalVector<R>],
    ) {
        let mut mean = SphericalVector::zero(weight);
        for current in &currents[..azimuths.len()] {
            mean = mean.add(*current);
        }
        let mean = mean.scale(weight);
        let [cosine, sine] = fourier_sums(weight, azimuths, currents);
        self.dipole_sums.add_ring(polar, mean, cosine, sine);
        if self.packing.orders == 1 {
            return;
        }

        self.projections.start_ring(polar, mean);
        for m in 1..=self.packing.orders {
            let mut sums = [cosine, sine];
            if m > 1 {
                if m == 2 {
                    azimuths.clone_into(&mut self.phases);
                }
                for (phase, azimuth) in self.phases.iter_mut().zip(azimuths) {
                    *phase = phase.turned_by(*azimuth);
                }
                sums = fourier_sums(weight, &self.phases, currents);
            }
            let [cosine, sine] = sums;
            self.projections.add_harmonic(m, cosine, sine);
        }
    }

    /// Adds the `currents` of a ring to what [`Self::bound_magnitudes`] knows.
    #[inline(always)]
    pub fn add_magnitudes(&mut self, weight: R, currents: &[SphericalVector<R>]) {
        let mut sum = weight.splat(0.0);
        for current in currents {
            sum = sum + (current.r.l1_norm() + current.theta.l1_norm() + current.phi.l1_norm());
        }
        self.dipole_sums.magnitude = sum.mul_add(weight, self.dipole_sums.magnitude);
    }

    /// A bound on Σ w |f| over the shell so far, for each quantity of the [`Packing`].
    #[inline(always)]
    pub fn bound_magnitudes(&self, bounds: &mut Vec<R>) {
        let x = self.x;
        let size = self.dipole_sums.magnitude;
        bounds.clear();
        // P, M, Te and Tm. The vector (r̂·J) r̂ - 2J is at most twice as long as J.
        bounds.extend_from_slice(&[size, size * x, size * x * x * 2.0, size * x * x * x]);
        for order in 1..=self.packing.orders {
            // By the addition theorem, the norm over m of the scalar harmonics, and that of the
            // vector harmonics over it.
            let l = order as f64;
            let scalar = ((2.0 * l + 1.0) / (4.0 * PI)).sqrt();
            let ratio = (l * (l + 1.0)).sqrt();
            for kernel in self.radial.of_order(order) {
                let electric =
                    (kernel.radial.abs() + kernel.tangential.abs() * ratio) * size * scalar;
                let magnetic = kernel.magnetic.abs() * size * (scalar * ratio);
                bounds.extend_from_slice(&[electric, magnetic]);
            }
        }
    }

    /// Adds the shell to `totals`, in the order of the [`Packing`], and starts an empty one.
    #[inline(always)]
    pub fn finish_shell(&mut self, totals: &mut [Cx<R>]) {
        let x = self.x;
        let mut remaining = totals;

        // Theory (12), without its constants.
        let empty = DipoleSums::zero(x.splat(0.0));
        let DipoleSums {
            plain,
            crossed,
            outward,
            ..
        } = std::mem::replace(&mut self.dipole_sums, empty);
        let p = take(&mut remaining, 3);
        let m = take(&mut remaining, 3);
        let te = take(&mut remaining, 3);
        let tm = take(&mut remaining, 3);
        for axis in 0..3 {
            p[axis] += plain[axis];
            m[axis] += crossed[axis].scale(x);
            te[axis] += outward[axis]
                .add_scaled(plain[axis], x.splat(-2.0))
                .scale(x * x);
            tm[axis] += crossed[axis].scale(x * x * x);
        }

        // Theory (13), without its factor N.
        if self.packing.orders == 1 {
            self.projections.set_dipoles(plain, crossed, outward);
        }
        for order in 1..=self.packing.orders {
            let projections = self.projections.of_order(order);
            for kernel in self.radial.of_order(order) {
                let electric = take(&mut remaining, projections.len());
                let magnetic = take(&mut remaining, projections.len());
                for (harmonic, projection) in projections.iter().enumerate() {
                    electric[harmonic] = electric[harmonic]
                        .add_scaled(projection.radial, kernel.radial)
                        .add_scaled(projection.tangential, kernel.tangential);
                    magnetic[harmonic] =
                        magnetic[harmonic].add_scaled(projection.magnetic, kernel.magnetic);
                }
            }
            self.projections.clear_order(order);
        }
    }
}

/// Takes the first `count` items off `list`.
#[inline(always)]
fn take<'a, T>(list: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let (first, rest) = std::mem::take(list).split_at_mut(count);
    *list = rest;
    first
}
