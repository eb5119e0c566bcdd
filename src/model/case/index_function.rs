//! A user's own function for the index of a material.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use num_complex::Complex64;

use super::wavelengths::Span;
use crate::base::error::{Result, refuse};
use crate::base::text::complex_text;
use crate::base::wording::brief;

/// A function is tried for gain at this many intervals of a span.
const GAIN_INTERVALS: u32 = 256;

type IndexAt = dyn Fn(f64) -> Result<Complex64> + Send + Sync;

struct NamedFunction {
    name: String,
    /// Every other material may cross a `catch_unwind`, and programs count on that.
    index_at: AssertUnwindSafe<Box<IndexAt>>,
}

/// Its clones are equal to it, and nothing else is.
#[derive(Clone)]
pub(super) struct IndexFunction(Arc<NamedFunction>);

impl IndexFunction {
    pub fn new(
        name: &str,
        index_at: impl Fn(f64) -> Result<Complex64> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(NamedFunction {
            name: name.to_owned(),
            index_at: AssertUnwindSafe(Box::new(index_at)),
        }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn index_at(&self, wavelength_nm: f64) -> Result<Complex64> {
        let index = (self.0.index_at.0)(wavelength_nm)?;
        if !index.is_finite() || index.re < 0.0 {
            refuse!(
                "{} gives the index {} at {} nm; it needs finite parts and a real part of 0 or more",
                self.name(),
                complex_text(index),
                brief(wavelength_nm)
            );
        }
        Ok(index)
    }

    pub fn has_gain_within(&self, span: Span) -> bool {
        (0..=GAIN_INTERVALS).any(|step| {
            let share = f64::from(step) / f64::from(GAIN_INTERVALS);
            let index = self.index_at(span.shortest_nm + share * span.width_nm());
            index.is_ok_and(|index| index.re * index.im < 0.0)
        })
    }
}

impl PartialEq for IndexFunction {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for IndexFunction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
