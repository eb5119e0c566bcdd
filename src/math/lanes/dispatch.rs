//! Chooses the instruction set at run time.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The widest instruction set of this processor, unless `ANAPOLE_SIMD` is `avx2` or `baseline`.
pub(crate) fn chosen_level() -> Level {
    static CHOSEN: LazyLock<Level> = LazyLock::new(|| {
        let widest = Level::new();
        match std::env::var("ANAPOLE_SIMD").as_deref() {
            Ok("baseline") => Level::baseline(),
            #[cfg(target_arch = "x86_64")]
            Ok("avx2") => widest.as_avx2().map_or(widest, Level::Avx2),
            _ => widest,
        }
    });
    *CHOSEN
}

/// Runs `$body` with `$simd` bound to the widest instruction set that `$level` allows.
///
/// `fearless_simd::dispatch!` would also compile every kernel for SSE4.2, whose additions to SSE2
/// they do not use.
#[cfg(target_arch = "x86_64")]
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {{
        let level: fearless_simd::Level = $level;
        if let Some($simd) = level.as_avx512() {
            $crate::math::lanes::dispatch!(@with $simd => $body)
        } else if let Some($simd) = level.as_avx2() {
            $crate::math::lanes::dispatch!(@with $simd => $body)
        } else {
            let $simd = level.as_sse2().expect("every x86-64 processor has SSE2");
            $crate::math::lanes::dispatch!(@with $simd => $body)
        }
    }};
    (@with $simd:ident => $body:expr) => {
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}

#[cfg(target_arch = "x86_64")]
pub(crate) use dispatch;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) use fearless_simd::dispatch;
