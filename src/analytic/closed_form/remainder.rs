//! What the listed terms leave of a coefficient, also where that is below its rounding.

use num_complex::Complex64;

use super::forms::ClosedForms;
use super::terms::for_each_addend;
use crate::math::special::monomial_ratio;
use crate::model::case::{ByKind, Kind, Series};
use crate::model::mie::Solution;

/// A difference below this share of its parts has fewer than ten digits left.
const CANCELLED: f64 = 1e-6;
/// Later terms are summed until their monomial has fallen to this share of the first one's.
const NEGLIGIBLE: f64 = 1e-14;
/// The Taylor series of a film hold up to about this term.
const MOST_TERMS: usize = 150;

fn has_cancelled(series: &Series<Complex64>) -> bool {
    let parts: f64 = series.parts().map(|(_, value)| value.l1_norm()).sum();
    series.remainder().l1_norm() < CANCELLED * parts
}

impl Solution {
    /// For each order of this sphere's own `forms`: the sum of all terms that they do not list.
    pub(crate) fn remainders(&self, forms: &ClosedForms) -> Vec<ByKind<Complex64>> {
        let mut remainders = Vec::with_capacity(forms.electric.len());
        for order in 1..=forms.electric.len() {
            let series = ByKind::from_fn(|kind| &forms.family(kind)[order - 1]);
            // The difference is the cheaper way, and is kept unless it has lost its digits.
            let mut remainder = ByKind::from_fn(|kind| series[kind].remainder());
            let cancelled = ByKind::from_fn(|kind| has_cancelled(series[kind]));
            if (cancelled.electric || cancelled.magnetic)
                && let Some(later) = self.later_terms(order, series.electric.terms.len())
            {
                for kind in Kind::BOTH {
                    if cancelled[kind] {
                        remainder[kind] = later[kind];
                    }
                }
            }
            remainders.push(remainder);
        }
        remainders
    }

    /// The sum of the terms from `first` on; nothing if they do not die away in time.
    fn later_terms(&self, order: usize, first: usize) -> Option<ByKind<Complex64>> {
        // Find how many terms it takes for the monomials to die away at the outer edge.
        let square = self.size_parameter().powi(2);
        let mut end = first;
        let mut share = 1.0;
        while share > NEGLIGIBLE {
            end += 1;
            share *= square * monomial_ratio(order, end).abs();
            if end > MOST_TERMS {
                return None;
            }
        }
        let mut sums = ByKind::from_fn(|_| Complex64::ZERO);
        for_each_addend(self, order, end + 1, |addend| {
            if addend.term >= first {
                sums[addend.kind] += addend.value;
            }
        });
        (sums.electric.is_finite() && sums.magnetic.is_finite()).then_some(sums)
    }
}
