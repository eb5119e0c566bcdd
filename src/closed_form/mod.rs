//! Closed forms for every term of the Cartesian series of a layered sphere.

mod antiderivative;
mod rounding;
mod terms;

pub(crate) use rounding::Rounding;

use num_complex::Complex64;

use crate::case::{Expansion, Kind, Series};
use crate::mie::Solution;

/// The Mie coefficients, each with the closed forms of its Cartesian series.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClosedForms {
    /// a_l at `[l - 1]`. The terms of a_1 begin with a1c and a1t.
    pub electric: Vec<Series<Complex64>>,
    /// b_l at `[l - 1]`. The terms of b_1 begin with b1c and b1t.
    pub magnetic: Vec<Series<Complex64>>,
}

impl Series<Complex64> {
    /// What the listed terms leave of the exact coefficient.
    pub fn remainder(&self) -> Complex64 {
        self.exact - self.terms.iter().sum::<Complex64>()
    }
}

impl ClosedForms {
    pub(crate) fn family(&self, kind: Kind) -> &[Series<Complex64>] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }
}

impl Solution {
    /// a_l and b_l from the boundary conditions, and their terms in closed form.
    ///
    /// ```
    /// use anapole::{Case, Expansion, Solution};
    ///
    /// let solution = Solution::new(&Case::preset("fig3")?.sphere, 400.0)?;
    /// let a1 = &solution.closed_forms(Expansion::new(1, 13)?).electric[0];
    /// let (cartesian, toroidal) = (a1.terms[0], a1.terms[1]);
    /// assert!(((cartesian + toroidal) / a1.exact - 1.0).norm() > 2.0);
    /// assert!(a1.remainder().norm() < 1e-13);
    /// # Ok::<(), anapole::Error>(())
    /// ```
    pub fn closed_forms(&self, expansion: Expansion) -> ClosedForms {
        let mut forms = ClosedForms {
            electric: Vec::with_capacity(expansion.orders()),
            magnetic: Vec::with_capacity(expansion.orders()),
        };
        for (index, scattering) in self.scattering.iter().enumerate().take(expansion.orders()) {
            let mut terms = [(); 2].map(|()| vec![Complex64::ZERO; expansion.terms()]);
            terms::for_each_part(self, index + 1, expansion.terms(), |kind, term, part| {
                terms[kind as usize][term] += part.value
            });
            let [electric, magnetic] = terms;
            forms.electric.push(Series { exact: scattering[0].coefficient, terms: electric });
            forms.magnetic.push(Series { exact: scattering[1].coefficient, terms: magnetic });
        }
        forms
    }
}
