//! One symmetric tensor.

use std::f64::consts::PI;

use num_complex::Complex64;
use serde::{Serialize, Serializer};

use crate::model::case::{Kind, Wave};

/// A symmetric tensor of any order; a vector is one of order 1.
///
/// It serialises as a map from the indices in rising order, such as `xx`, `xy`, …, `zz`.
#[derive(Clone, Debug, PartialEq)]
pub struct Tensor {
    order: usize,
    /// In the order of [`index_counts`].
    components: Vec<Complex64>,
}

/// How many of the indices are x, y and z, for each distinct component in alphabetical order.
pub(super) fn index_counts(order: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..=order).flat_map(move |others| (0..=others).map(move |z| [order - others, others - z, z]))
}

fn name_of([x, y, z]: [usize; 3]) -> String {
    "x".repeat(x) + &"y".repeat(y) + &"z".repeat(z)
}

fn counts_of(indices: &str) -> [usize; 3] {
    ['x', 'y', 'z'].map(|axis| indices.matches(axis).count())
}

/// The indices of all 3^`order` components, with the last one running fastest.
pub(crate) fn index_names(order: usize) -> Vec<String> {
    let mut names = vec![String::new()];
    for _ in 0..order {
        let longer = |name: &String| ["x", "y", "z"].map(|axis| format!("{name}{axis}"));
        names = names.iter().flat_map(longer).collect();
    }
    names
}

pub(super) fn factorial(count: usize) -> f64 {
    (1..=count).map(|factor| factor as f64).product()
}

/// How many components have these indices in some order.
pub(crate) fn multiplicity(indices: &str) -> f64 {
    factorial(indices.len()) / counts_of(indices).map(factorial).iter().product::<f64>()
}

impl Tensor {
    pub(crate) fn new(order: usize, components: Vec<Complex64>) -> Self {
        Self { order, components }
    }

    /// The number of its indices.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The component with these `indices` in any order, such as `zx`; nothing if it has none such.
    pub fn get(&self, indices: &str) -> Option<Complex64> {
        let [x, y, z] = counts_of(indices);
        let fits = indices.len() == self.order && x + y + z == self.order;
        fits.then(|| self.components[(y + z) * (y + z + 1) / 2 + z])
    }

    /// Each distinct component, with its indices in rising order.
    pub fn components(&self) -> impl Iterator<Item = (String, Complex64)> + '_ {
        index_counts(self.order)
            .map(name_of)
            .zip(self.components.iter().copied())
    }

    /// The root of the sum of the squares of all 3^l components.
    pub fn norm(&self) -> f64 {
        let weighted = self
            .components()
            .map(|(name, value)| multiplicity(&name).sqrt() * value.norm());
        weighted.fold(0.0, f64::hypot)
    }

    pub(crate) fn largest(&self) -> f64 {
        self.components
            .iter()
            .map(|value| value.norm())
            .fold(0.0, f64::max)
    }

    pub(crate) fn map(&self, change: impl Fn(Complex64) -> Complex64) -> Self {
        Self::new(
            self.order,
            self.components.iter().copied().map(change).collect(),
        )
    }

    /// Itself plus `factor` times a tensor of the same order.
    pub(crate) fn plus(&self, factor: f64, other: &Self) -> Self {
        let pairs = self.components.iter().zip(&other.components);
        Self::new(
            self.order,
            pairs.map(|(entry, other)| entry + factor * other).collect(),
        )
    }

    /// The cross section in nm² that a multipole Q_l or M_l of this `order` and `norm` would have
    /// alone; theory (29).
    pub(crate) fn cross_section_nm2(kind: Kind, order: usize, norm: f64, wave: &Wave) -> f64 {
        let k = wave.wavenumber();
        let mut amplitude_m = norm * k / (wave.permittivity() * wave.amplitude());
        for l in 1..=order {
            amplitude_m *= k / ((l * (2 * l + 1)) as f64).sqrt();
        }
        if kind == Kind::Magnetic {
            amplitude_m /= wave.phase_velocity();
        }
        (1e9 * amplitude_m).powi(2) * (order + 1) as f64 / (4.0 * PI * order as f64)
    }
}

impl Serialize for Tensor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.components())
    }
}
