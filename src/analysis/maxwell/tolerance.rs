//! When a fit counts, and how far it may lie from what is stated. Grids and surfaces share the rule.

use num_complex::Complex64;

use crate::numeric::source::Source;

/// A fit says nothing with fewer nodes,
pub(super) const LEAST_NODES: usize = 27;
/// with a larger residual,
pub(super) const LARGEST_RESIDUAL: f64 = 0.2;
/// or if the square of the phase that the wave gains in one step is larger.
pub(super) const COARSEST: f64 = 1.0;
/// A fit that is not off confirms the field only below this residual.
pub(super) const CONFIRMING_RESIDUAL: f64 = 0.1;
/// A fit may be off by this share, and by twice its residual.
const LEAST_TOLERANCE: f64 = 0.1;

pub(super) const UNKNOWN_DECAY: &str = "the field is an eigenmode whose Q is not known";

#[derive(Clone, Copy)]
pub(super) struct FitTolerance {
    least: f64,
}

impl FitTolerance {
    /// Nothing for an eigenmode that decays at an unknown rate.
    pub fn of(source: &Source) -> Option<Self> {
        let mut least = LEAST_TOLERANCE;
        if let Some(eigenmode) = source.eigenmode() {
            // Its ω² has an imaginary part of 1/Q, which the fit takes for one of ε.
            least += 1.0 / eigenmode.quality_factor?;
        }
        Some(Self { least })
    }

    /// Whether a fit with this `residual` is compatible with the `expected` value.
    pub fn allows(self, fitted: Complex64, residual: f64, expected: Complex64) -> bool {
        (fitted - expected).norm() <= (self.least + 2.0 * residual) * expected.norm()
    }
}
