//! The radial half of the spherical kernels: ψ_l(x) and its monomials; theory (11) and (13).

use super::packing::Packing;
use crate::math::lanes::Real;
use crate::math::special::{Riccati, SMALLEST_ARGUMENT, monomial_ratio};

/// What multiplies each projection of the current, for one radial function p.
#[derive(Clone, Copy)]
pub(super) struct RadialKernel<R> {
    /// l(l+1) p/x².
    pub radial: R,
    /// p'/x.
    pub tangential: R,
    /// p/x.
    pub magnetic: R,
}

/// Those of every order and term, at one radius.
pub(super) struct RadialKernels<R> {
    packing: Packing,
    host: Riccati<R>,
    /// For each order: exact, then each term.
    kernels: Vec<RadialKernel<R>>,
}

impl<R: Real> RadialKernels<R> {
    #[inline(always)]
    pub fn new(packing: Packing, zero: R) -> Self {
        let blank = RadialKernel {
            radial: zero,
            tangential: zero,
            magnetic: zero,
        };
        let kernels = vec![blank; packing.orders * packing.kernels_per_order()];
        Self {
            packing,
            host: Riccati::new(zero),
            kernels,
        }
    }

    /// The exact kernel of `order`, then that of each term.
    #[inline(always)]
    pub fn of_order(&self, order: usize) -> &[RadialKernel<R>] {
        let count = self.packing.kernels_per_order();
        &self.kernels[(order - 1) * count..order * count]
    }

    /// Moves to x = k r.
    #[inline(always)]
    pub fn set_radius(&mut self, x: R) {
        let x = x.max(x.splat(SMALLEST_ARGUMENT));
        let over_x = x.recip();
        let square = x * x;
        self.host.fill_host_psi(x, self.packing.orders);

        // p_0 / x² = x^(l-1) / (2l+1)!!, which is finite at the origin.
        let mut leading = x.splat(1.0);
        let by_order = self
            .kernels
            .chunks_exact_mut(self.packing.kernels_per_order());
        for (l, kernels) in (1..).zip(by_order) {
            let degree = (l * (l + 1)) as f64;

            // The exact multipole: ψ_l/x is j_l, and ψ_l'/x is (l+1) j_l/x - j_{l+1}.
            let psi = self.host.psi(l);
            let scale = psi.exponent.power_of_two() * over_x;
            let bessel = psi.value.re * scale;
            let next_bessel = psi.next.re * scale;
            kernels[0] = RadialKernel {
                radial: bessel * over_x * degree,
                tangential: bessel * over_x * (l + 1) as f64 - next_bessel,
                magnetic: bessel,
            };

            // Its terms: p_s is a multiple of x^(l+1+2s).
            if l > 1 {
                leading = leading * x;
            }
            leading = leading * (1.0 / (2 * l + 1) as f64);
            let mut monomial = leading;
            for (term, kernel) in kernels[1..].iter_mut().enumerate() {
                *kernel = RadialKernel {
                    radial: monomial * degree,
                    tangential: monomial * (l + 1 + 2 * term) as f64,
                    magnetic: monomial * x,
                };
                monomial = monomial * square * monomial_ratio(l, term + 1);
            }
        }
    }
}
