//! Sets a quantity's values beside expected ones, as they are or up to a factor.

use num_complex::Complex64;

use super::observations::{Observation, Observed};

/// A factor may go with the frequency to these powers, as k³ does.
const POWERS: [i32; 7] = [0, 1, -1, 2, -2, 3, -3];
/// A value below this many tolerances confirms nothing: it would fit with any factor.
const TELLING: f64 = 100.0;

/// What one observation should be.
#[derive(Clone, Copy)]
pub(super) struct ExpectedValue {
    pub value: Complex64,
    /// The largest component of its tensor, on which its difference is judged.
    pub size: f64,
    /// Over that of the first set.
    pub frequency: f64,
}

/// A quantity beside one candidate for what it is.
pub(super) struct Trial<'a> {
    pub observed: &'a Observed,
    /// For each of its entries.
    pub expected: Vec<ExpectedValue>,
    pub rtol: f64,
}

/// The observed values over the expected ones.
#[derive(Clone, Copy)]
pub(super) struct Scaling {
    /// At the first frequency.
    pub factor: Complex64,
    /// Of the frequency.
    pub power: i32,
}

impl Trial<'_> {
    fn pairs(&self) -> impl Iterator<Item = (&Observation, &ExpectedValue)> {
        self.observed.entries.iter().zip(&self.expected)
    }

    /// The largest one, over the size of its tensor.
    pub fn difference(&self) -> f64 {
        let mut largest: f64 = 0.0;
        for (entry, expected) in self.pairs() {
            let relative = (entry.value - expected.value).norm() / expected.size;
            largest = largest.max(if relative.is_finite() {
                relative
            } else {
                f64::MAX
            });
        }
        largest
    }

    pub fn fits(&self) -> bool {
        self.difference() <= self.rtol
    }

    fn is_telling(&self, expected: &ExpectedValue) -> bool {
        expected.value.norm() > (TELLING * self.rtol).min(0.1) * expected.size
    }

    /// The indices of the components that are too small at every frequency to show a mistake.
    pub fn hidden(&self) -> Vec<String> {
        let shown = self.indices_where(|_, expected| self.is_telling(expected));
        let mut all = self.indices_where(|_, _| true);
        all.retain(|indices| !shown.contains(indices));
        all
    }

    /// The indices of the components that differ at any frequency.
    pub fn wrong(&self) -> Vec<String> {
        self.indices_where(|entry, expected| {
            (entry.value - expected.value).norm() > self.rtol * expected.size
        })
    }

    /// Those that agree at every frequency, and could have differed.
    pub fn confirmed(&self) -> Vec<String> {
        let wrong = self.wrong();
        self.indices_where(|entry, expected| {
            self.is_telling(expected) && !wrong.contains(&entry.indices)
        })
    }

    fn indices_where(&self, is_so: impl Fn(&Observation, &ExpectedValue) -> bool) -> Vec<String> {
        let chosen = self
            .pairs()
            .filter(|(entry, expected)| is_so(entry, expected));
        let mut all: Vec<String> = chosen.map(|(entry, _)| entry.indices.clone()).collect();
        all.sort();
        all.dedup();
        all
    }

    /// The same, with each expected value changed.
    pub fn changed(&self, change: impl Fn(ExpectedValue) -> ExpectedValue) -> Self {
        Self {
            expected: self.expected.iter().copied().map(change).collect(),
            ..*self
        }
    }

    pub fn conjugated(&self) -> Self {
        self.changed(|expected| ExpectedValue {
            value: expected.value.conj(),
            ..expected
        })
    }

    /// The factor that fits best in least squares, whether it fits or not.
    pub fn best_scaling(&self, power: i32) -> Scaling {
        let mut overlap = Complex64::ZERO;
        let mut weight = 0.0;
        for (entry, expected) in self.pairs() {
            let relative = expected.value / expected.size;
            overlap +=
                relative.conj() * (entry.value / (expected.size * expected.frequency.powi(power)));
            weight += relative.norm_sqr();
        }
        Scaling {
            factor: overlap / weight,
            power,
        }
    }

    /// A factor that makes it fit. Nothing unless more values confirm it than it takes to fit one.
    pub fn scaling(&self) -> Option<Scaling> {
        if self.independent_values() < 2 {
            return None;
        }
        let fits = |scaling: &Scaling| {
            let scaled = self.changed(|expected| {
                let factor = scaling.factor * expected.frequency.powi(scaling.power);
                ExpectedValue {
                    value: expected.value * factor,
                    size: expected.size * factor.norm(),
                    ..expected
                }
            });
            scaled.fits()
        };
        POWERS
            .into_iter()
            .map(|power| self.best_scaling(power))
            .find(fits)
    }

    /// Up to two. Values that are equal by symmetry count once.
    fn independent_values(&self) -> usize {
        let mut telling = self
            .expected
            .iter()
            .filter(|expected| self.is_telling(expected));
        let Some(first) = telling.next() else {
            return 0;
        };
        let differs = |other: &ExpectedValue| {
            (other.value.norm() - first.value.norm()).abs()
                > (TELLING * self.rtol).min(0.1) * first.size
        };
        1 + usize::from(telling.any(differs))
    }
}
