//! Sets a quantity's values beside expected ones, as they are or up to a factor.

use num_complex::Complex64;

use super::finding::ComparedValue;
use super::results::{Observation, Observed};
use super::set::SetTensors;

/// A factor may go with the frequency to these powers, as k³ does.
const POWERS: [i32; 7] = [0, 1, -1, 2, -2, 3, -3];
/// A value below this many tolerances confirms nothing: it would fit with any factor.
const TELLING: f64 = 100.0;
/// A difference below this share of another is clearly the smaller one.
pub(super) const CLEARLY_SMALLER: f64 = 0.05;

/// That of a set, over that of the first.
pub(super) fn frequency(sets: &[SetTensors], set: usize) -> f64 {
    sets[0].wave().wavelength_nm() / sets[set].wave().wavelength_nm()
}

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
    /// The difference that it leaves.
    pub residual: f64,
}

/// Over the size of the tensor. What is not finite differs as much as can be.
fn relative_difference(entry: &Observation, expected: &ExpectedValue) -> f64 {
    let relative = (entry.value - expected.value).norm() / expected.size;
    if relative.is_finite() {
        relative
    } else {
        f64::MAX
    }
}

impl Trial<'_> {
    fn pairs(&self) -> impl Iterator<Item = (&Observation, &ExpectedValue)> {
        self.observed.entries.iter().zip(&self.expected)
    }

    /// The largest one, over the size of its tensor.
    pub fn difference(&self) -> f64 {
        self.difference_without(&[])
    }

    /// The same, of all components but those with these indices.
    pub fn difference_without(&self, left_out: &[String]) -> f64 {
        let kept = self
            .pairs()
            .filter(|(entry, _)| !left_out.contains(&entry.indices));
        kept.map(|(entry, expected)| relative_difference(entry, expected))
            .fold(0.0, f64::max)
    }

    pub fn compared(&self) -> Vec<ComparedValue> {
        let mut values = Vec::new();
        for (entry, expected) in self.pairs() {
            let difference = relative_difference(entry, expected);
            values.push(ComparedValue {
                set: entry.set,
                indices: entry.indices.clone(),
                script: entry.value,
                right: expected.value,
                difference,
                is_wrong: difference > self.rtol,
            });
        }
        values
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

    /// Times a `factor`, and times the frequency to a `power`.
    pub fn scaled(&self, factor: Complex64, power: i32) -> Self {
        self.changed(|expected| {
            let factor = factor * expected.frequency.powi(power);
            ExpectedValue {
                value: expected.value * factor,
                size: expected.size * factor.norm(),
                ..expected
            }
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
        let factor = overlap / weight;
        Scaling {
            factor,
            power,
            residual: self.scaled(factor, power).difference(),
        }
    }

    /// A factor that makes it fit, if enough values confirm one.
    pub fn scaling(&self) -> Option<Scaling> {
        if !self.can_confirm_a_factor() {
            return None;
        }
        let mut scalings = POWERS.into_iter().map(|power| self.best_scaling(power));
        scalings.find(|scaling| scaling.residual <= self.rtol)
    }

    /// One value fits any factor, so it takes two. Values that are equal by symmetry count once.
    pub fn can_confirm_a_factor(&self) -> bool {
        let mut telling = self
            .expected
            .iter()
            .filter(|expected| self.is_telling(expected));
        let Some(first) = telling.next() else {
            return false;
        };
        telling.any(|other| {
            (other.value.norm() - first.value.norm()).abs()
                > (TELLING * self.rtol).min(0.1) * first.size
        })
    }
}
