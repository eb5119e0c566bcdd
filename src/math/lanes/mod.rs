//! Real and complex arithmetic written once, for one number and for four at a time.
//!
//! Everything generic over [`Real`] must be `#[inline(always)]`: only code inlined into
//! `dispatch!` is compiled for the instruction set chosen at run time. For the same
//! reason such code uses `for` loops, where other code would hand a closure to an iterator.

mod complex;
pub(crate) mod dispatch;
mod real;
mod wide;

pub(crate) use complex::Cx;
pub(crate) use dispatch::{chosen_level, dispatch};
pub(crate) use real::Real;
pub(crate) use wide::{LANES, Wide};

/// The baseline instruction set, then every wider one that this processor has.
#[cfg(test)]
pub(crate) fn available_levels() -> Vec<fearless_simd::Level> {
    use fearless_simd::Level;
    let best = Level::new();
    let mut levels = vec![Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(best.as_avx2().map(Level::Avx2));
    levels.push(best);
    levels
}
