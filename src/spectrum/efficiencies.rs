//! Cross sections over π b², and the asymmetry parameter.

use num_complex::Complex64;
use serde::Serialize;

use crate::case::{CoefficientName, Kind};
use crate::mie::Solution;

/// Far-field efficiencies, summed over every order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Efficiencies {
    /// Extinction.
    pub q_ext: f64,
    /// Scattering.
    pub q_sca: f64,
    /// Absorption; negative where gain outweighs loss.
    pub q_abs: f64,
    /// Backscattering, 4 |S₁(180°)|² / x².
    pub q_back: f64,
    /// The mean cosine of the scattering angle; 0 if nothing is scattered.
    pub g: f64,
}

impl Efficiencies {
    pub(crate) const NAMES: [&'static str; 5] = ["q_ext", "q_sca", "q_abs", "q_back", "g"];

    pub(crate) fn named(&self) -> [(&'static str, f64); 5] {
        let values = [self.q_ext, self.q_sca, self.q_abs, self.q_back, self.g];
        std::array::from_fn(|which| (Self::NAMES[which], values[which]))
    }
}

/// σ(α) / π b² of a coefficient, or of a term of it.
pub(crate) fn partial_efficiency(order: usize, amplitude: Complex64, size_parameter: f64) -> f64 {
    2.0 * (2 * order + 1) as f64 * amplitude.norm_sqr() / (size_parameter * size_parameter)
}

impl Solution {
    /// Q_ext, Q_sca, Q_abs, Q_back and g.
    pub fn efficiencies(&self) -> Efficiencies {
        let dot = |left: Complex64, right: Complex64| left.re * right.re + left.im * right.im;
        let (mut scattered, mut absorbed, mut forward, mut backward) = (0.0, 0.0, 0.0, Complex64::ZERO);
        let (mut next_a, mut next_b) = (Complex64::ZERO, Complex64::ZERO);
        // Small terms first.
        for (index, [electric, magnetic]) in self.scattering.iter().enumerate().rev() {
            let (l, a, b) = ((index + 1) as f64, electric.coefficient, magnetic.coefficient);
            let weight = 2.0 * l + 1.0;
            scattered += weight * (a.norm_sqr() + b.norm_sqr());
            absorbed += weight * (electric.absorbed + magnetic.absorbed);
            forward += (l * l * (l + 2.0) * (dot(a, next_a) + dot(b, next_b)) + weight * dot(a, b)) / (l * (l + 1.0));
            backward = (a - b) * weight - backward;
            (next_a, next_b) = (a, b);
        }
        let scale = 2.0 / self.size_parameter().powi(2);
        let (q_sca, q_abs) = (scale * scattered, scale * absorbed);
        let g = if scattered > 0.0 { 2.0 * forward / scattered } else { 0.0 };
        Efficiencies { q_ext: q_sca + q_abs, q_sca, q_abs, q_back: 0.5 * scale * backward.norm_sqr(), g }
    }

    /// The name of the multipole that scatters most, and its part of Q_sca.
    pub(crate) fn dominant_multipole(&self) -> (String, f64) {
        let parts = (1..).zip(&self.scattering).flat_map(|(order, pair)| {
            Kind::BOTH.map(|kind| {
                (kind, order, partial_efficiency(order, pair[kind as usize].coefficient, self.size_parameter()))
            })
        });
        let (kind, order, part) =
            parts.fold((Kind::Electric, 1, 0.0), |best, next| if next.2 > best.2 { next } else { best });
        (CoefficientName { kind, order, term: None }.to_string(), part)
    }
}
