//! Taylor series across a thin shell, where differences of values at its two edges would cancel.

use num_complex::Complex64;

use super::{Medium, Shell};
use crate::case::Kind;

/// Enough for a phase of [`LARGEST_PHASE`]: 0.25¹²/12! is 1e-16.
const COEFFICIENTS: usize = 13;
const LARGEST_PHASE: f64 = 0.25;
/// In a thicker shell the differences lose at most three digits.
const THIN_BELOW: f64 = 5e-4;
/// Covers the power x^(l+2s) of any order and term, beyond the orders that x itself counts.
const STEEPEST_POWER: f64 = 400.0;

/// Coefficients of t^k, where t runs from 0 to 1 across the shell.
type Series<T> = [T; COEFFICIENTS];

impl Shell {
    /// Whether this shell is crossed by Taylor series: thin enough for them to converge for orders
    /// up to about `outer_size`, and not of the host's index, which scatters nothing.
    pub fn is_film(&self, outer_size: f64) -> bool {
        let steepness = self.phase() + outer_size + STEEPEST_POWER;
        self.thickness < self.inner * THIN_BELOW
            && self.thickness * steepness < self.inner * LARGEST_PHASE
            && !self.medium.is_host()
    }
}

/// One partial wave inside a thin shell.
pub(crate) struct ThinWave {
    kind: Kind,
    value: Series<Complex64>,
    slope: Series<Complex64>,
    /// l(l+1) G / (ε x²), of the electric wave.
    radial: Series<Complex64>,
    thickness: f64,
}

/// A real function p across a thin shell, with its derivative.
pub(crate) struct TestFunction {
    value: Series<f64>,
    derivative: Series<f64>,
}

impl ThinWave {
    /// Expands the first-order equations of theory (5) from the state at the inner edge.
    pub fn new(shell: &Shell, kind: Kind, order: usize, value: Complex64, slope: Complex64) -> Self {
        let zeros = [Complex64::ZERO; COEFFICIENTS];
        let mut wave = Self { kind, value: zeros, slope: zeros, radial: zeros, thickness: shell.thickness };
        let (l, medium) = (order as f64, &shell.medium);
        let over_x = |coefficient: Complex64, before: Complex64| (coefficient - before * shell.thickness) / shell.inner;
        let [mut value_over_x, mut value_over_square, mut slope_over_x] = [Complex64::ZERO; 3];
        let (mut value, mut slope) = (value, slope);
        for power in 0..COEFFICIENTS {
            value_over_x = over_x(value, value_over_x);
            value_over_square = over_x(value_over_x, value_over_square);
            slope_over_x = over_x(slope, slope_over_x);
            let radial = value_over_square * medium.inverse_permittivity * (l * (l + 1.0));
            (wave.value[power], wave.slope[power], wave.radial[power]) = (value, slope, radial);
            let (value_rate, slope_rate) = match kind {
                Kind::Electric => (medium.permittivity * slope, radial - value),
                Kind::Magnetic => {
                    (value_over_x * (l + 1.0) - slope, medium.permittivity * value - slope_over_x * (l + 1.0))
                }
            };
            let step = shell.thickness / (power + 1) as f64;
            (value, slope) = (value_rate * step, slope_rate * step);
        }
        wave
    }

    /// How much the value and the slope grow from the inner edge to the outer.
    pub fn increments(&self) -> (Complex64, Complex64) {
        (self.value[1..].iter().rev().sum(), self.slope[1..].iter().rev().sum())
    }

    /// The radial integral of theory (10) over this shell, without its factor i(1 - ε).
    pub fn project(&self, test: &TestFunction) -> Complex64 {
        let integral = |wave: &Series<Complex64>, weight: &Series<f64>| -> Complex64 {
            let degree = |k: usize| (0..=k).map(|j| wave[j] * weight[k - j]).sum::<Complex64>() / (k + 1) as f64;
            (0..COEFFICIENTS).rev().map(degree).sum::<Complex64>() * self.thickness
        };
        match self.kind {
            Kind::Electric => integral(&self.radial, &test.value) + integral(&self.slope, &test.derivative),
            Kind::Magnetic => integral(&self.value, &test.value),
        }
    }
}

impl TestFunction {
    /// ψ_l(x) of the host, from ψ_l and ψ_{l+1} at the inner edge.
    pub fn host_wave(shell: &Shell, order: usize, psi: f64, next: f64) -> Self {
        let derivative = psi * (order + 1) as f64 / shell.inner - next;
        let empty = Shell { medium: Medium::HOST, ..*shell };
        let wave = ThinWave::new(&empty, Kind::Electric, order, psi.into(), derivative.into());
        Self { value: wave.value.map(|c| c.re), derivative: wave.slope.map(|c| c.re) }
    }

    /// A multiple of x^`power` that is `value` at the inner edge.
    pub fn monomial(shell: &Shell, power: usize, value: f64) -> Self {
        let binomial = |power: f64, mut coefficient: f64| {
            std::array::from_fn(|k| {
                let current = coefficient;
                coefficient *= (power - k as f64) / (k + 1) as f64 * shell.thickness / shell.inner;
                current
            })
        };
        let power = power as f64;
        Self { value: binomial(power, value), derivative: binomial(power - 1.0, value * power / shell.inner) }
    }
}
