//! The angular functions π_l and τ_l of the Mie series (Bohren and Huffman, 4.46).

use crate::math::lanes::Real;

/// π_l(cos θ) and τ_l(cos θ) of one order.
pub(crate) struct PiTau<R> {
    pub pi: R,
    pub tau: R,
}

/// Gives them one order after another, from l = 1.
pub(crate) struct MieAngles<R> {
    cosine: R,
    order: f64,
    pi_before: R,
    pi: R,
}

impl<R: Real> MieAngles<R> {
    #[inline(always)]
    pub fn new(cosine: R) -> Self {
        Self {
            cosine,
            order: 1.0,
            pi_before: cosine.splat(0.0),
            pi: cosine.splat(1.0),
        }
    }

    /// The upward recurrence (Bohren and Huffman, 4.47) in Wiscombe's arrangement, which is exact
    /// at the poles.
    #[inline(always)]
    pub fn advance(&mut self) -> PiTau<R> {
        let pi = self.pi;
        let product = self.cosine * pi;
        let difference = product - self.pi_before;
        let tau = difference * self.order - self.pi_before;
        self.pi_before = pi;
        self.pi = product + difference + difference * (1.0 / self.order);
        self.order += 1.0;
        PiTau { pi, tau }
    }
}
