//! The Mie coefficients with their terms, as users get them.

use num_complex::Complex64;

use super::terms::for_each_addend;
use crate::base::error::{Result, refuse, refuse_non_finite};
use crate::model::case::{ByKind, CoefficientName, Expansion, Kind, Series, Wave};
use crate::model::mie::Solution;
use crate::model::tensors::Tensors;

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
    /// The exact coefficient less the listed terms, which shows whether the series converges to it.
    /// A difference is noise below 1e-16 of its parts; the remainders of a
    /// [`SpectrumPoint`](crate::SpectrumPoint) keep their digits.
    pub fn remainder(&self) -> Complex64 {
        self.exact - self.terms.iter().sum::<Complex64>()
    }
}

impl ClosedForms {
    /// From coefficients of your own, for [`compare`](crate::compare).
    ///
    /// Both families need the same orders, and every order the same terms, at least one of each.
    ///
    /// # Errors
    /// Fails if the families differ in their orders or terms, or a value is not finite.
    pub fn new(electric: Vec<Series<Complex64>>, magnetic: Vec<Series<Complex64>>) -> Result<Self> {
        Series::check_families(&electric, &magnetic)?;
        if electric[0].terms.is_empty() {
            refuse!("the coefficients have no terms; give at least the Cartesian one of each");
        }
        let forms = Self { electric, magnetic };
        for kind in Kind::BOTH {
            for (order, series) in (1..).zip(forms.family(kind)) {
                if let Some((term, value)) = series.parts().find(|(_, value)| !value.is_finite()) {
                    let name = CoefficientName { kind, order, term };
                    refuse_non_finite!("{name} is {value}; give a finite value");
                }
            }
        }
        Ok(forms)
    }

    /// The sphere's Cartesian tensors under `wave`, which is x̂ exp(ikz).
    ///
    /// # Errors
    /// Fails if a tensor is past the range of `f64` in SI.
    pub fn tensors(&self, wave: Wave) -> Result<Tensors> {
        let families = ByKind::from_fn(|kind| {
            let mut family = Vec::new();
            for (order, series) in (1..).zip(self.family(kind)) {
                // A sphere has a_E(l, ±1) = ∓a_l and a_M(l, ±1) = -b_l.
                let coefficients = |value: &Complex64| {
                    let mut by_m = vec![Complex64::ZERO; 2 * order + 1];
                    by_m[order + 1] = -value;
                    by_m[order - 1] = if kind == Kind::Electric {
                        *value
                    } else {
                        -value
                    };
                    by_m
                };
                let terms = series.terms.iter().map(coefficients).collect();
                family.push(Series::new(coefficients(&series.exact), terms));
            }
            family
        });
        Tensors::of_coefficients(wave, ByKind::from_fn(|kind| &families[kind][..]))
    }

    #[inline]
    pub(crate) fn family(&self, kind: Kind) -> &[Series<Complex64>] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }

    /// A coefficient or a term, if it is listed.
    pub(crate) fn named(&self, name: CoefficientName) -> Option<Complex64> {
        self.family(name.kind)
            .get(name.order - 1)?
            .part(name.term)
            .copied()
    }
}

impl Solution {
    /// a_l and b_l from the boundary conditions, and their terms in closed form.
    ///
    /// Term s of order l grows as x^(l+2s). Past x = 20,000 the highest ones exceed the range of
    /// `f64` and are not finite; [`spectrum`](crate::spectrum()) refuses those.
    ///
    /// ```
    /// use anapole::{Case, Expansion, Solution};
    ///
    /// let solution = Solution::new(&Case::preset("fig3")?.sphere, 400.0)?;
    /// let a1 = &solution.closed_forms(Expansion::new(1, 13)?).electric[0];
    /// let cartesian = a1.terms[0];
    /// let toroidal = a1.terms[1];
    /// assert!(((cartesian + toroidal) / a1.exact - 1.0).norm() > 2.0);
    /// assert!(a1.remainder().norm() < 1e-13);
    /// # Ok::<(), anapole::Error>(())
    /// ```
    pub fn closed_forms(&self, expansion: Expansion) -> ClosedForms {
        let mut electric = Vec::with_capacity(expansion.orders());
        let mut magnetic = Vec::with_capacity(expansion.orders());
        for (order, outside) in (1..=expansion.orders()).zip(&self.scattering) {
            let mut terms = ByKind::from_fn(|_| vec![Complex64::ZERO; expansion.terms()]);
            for_each_addend(self, order, expansion.terms(), |addend| {
                terms[addend.kind][addend.term] += addend.value;
            });
            electric.push(Series::new(outside.electric.coefficient, terms.electric));
            magnetic.push(Series::new(outside.magnetic.coefficient, terms.magnetic));
        }
        ClosedForms { electric, magnetic }
    }
}
