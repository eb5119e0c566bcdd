//! The scale on which a simulated multipole is judged.
//!
//! A mesh errs in proportion to the current, so it cannot follow a multipole that passes through
//! zero, as at an anapole. One that is weak because the sphere is small is another matter: its own
//! integrand is weak, and it is judged on its own size.

use crate::analytic::closed_form::ClosedForms;
use crate::base::error::Result;
use crate::model::case::{CoefficientName, Expansion};
use crate::model::mie::Solution;

/// The neighbouring spheres differ by this share in size and in index, one to either side.
const NEIGHBOURHOOD: f64 = 0.1;
/// A multipole nearly vanishes if it is below this share of what both neighbours have.
const NEARLY_VANISHED: f64 = 0.5;

/// One sphere's closed forms, with its strongest exact multipole.
struct Strengths {
    forms: ClosedForms,
    strongest: f64,
}

impl Strengths {
    fn of(solution: &Solution, expansion: Expansion) -> Self {
        let forms = solution.closed_forms(expansion);
        let all = forms.electric.iter().chain(&forms.magnetic);
        let strongest = all.map(|series| series.exact.norm()).fold(0.0, f64::max);
        Self { forms, strongest }
    }

    fn size(&self, name: CoefficientName) -> f64 {
        self.forms.named(name).unwrap_or_default().norm()
    }
}

pub(super) struct Scales {
    sphere: Strengths,
    neighbours: [Strengths; 2],
}

impl Scales {
    pub fn new(solution: &Solution, expansion: Expansion) -> Result<Self> {
        let smaller = solution.nudged(-NEIGHBOURHOOD, expansion.orders())?;
        let larger = solution.nudged(NEIGHBOURHOOD, expansion.orders())?;
        Ok(Self {
            sphere: Strengths::of(solution, expansion),
            neighbours: [&smaller, &larger].map(|sphere| Strengths::of(sphere, expansion)),
        })
    }

    /// That of the sphere's own multipole.
    pub fn size(&self, name: CoefficientName) -> f64 {
        self.sphere.size(name)
    }

    /// The size that a nearly vanishing multipole has beside the others in a neighbouring sphere;
    /// nothing for any other multipole.
    pub fn of_vanishing(&self, name: CoefficientName) -> Option<f64> {
        let [smaller, larger] = self.neighbours.each_ref().map(|neighbour| {
            // Where a neighbour scatters more altogether, only the multipole's share counts.
            let weakening = (self.sphere.strongest / neighbour.strongest).min(1.0);
            weakening * neighbour.size(name)
        });
        let nearly_vanishes = self.sphere.size(name) < NEARLY_VANISHED * smaller.min(larger);
        nearly_vanishes.then_some(smaller.max(larger))
    }
}
