//! Taylor series across a thin shell, where differences of values at its two edges would cancel.
//!
//! The wave is expanded in t, which runs from 0 to 1 across the shell. The differential equations
//! give each coefficient from the one before. The change across the shell is then the sum of the
//! coefficients after the first, which subtracts nothing.

use num_complex::Complex64;

use super::medium::{Medium, Shell};
use crate::model::case::Kind;

/// Enough for a phase of [`LARGEST_PHASE`]: 0.25¹²/12! is 1e-16.
const COEFFICIENTS: usize = 13;
const LARGEST_PHASE: f64 = 0.25;
/// In a thicker shell the differences lose at most three digits.
const THIN_BELOW: f64 = 5e-4;
/// Covers the power x^(l+2s) of any order and term, beyond the orders that x itself counts.
const STEEPEST_POWER: f64 = 400.0;

/// Coefficients of t^k, where t runs from 0 to 1 across the shell.
type Taylor<T> = [T; COEFFICIENTS];

impl Shell {
    /// Whether this shell is crossed by Taylor series: thin enough for them to converge for orders
    /// up to about `outer_size`, and not of the host's index, which scatters nothing.
    #[inline]
    pub fn is_film(&self, outer_size: f64) -> bool {
        let steepness = self.phase() + outer_size + STEEPEST_POWER;
        self.thickness < self.inner * THIN_BELOW
            && self.thickness * steepness < self.inner * LARGEST_PHASE
            && !self.medium.is_host()
    }
}

/// One partial wave inside a thin shell.
pub(crate) struct FilmWave {
    kind: Kind,
    value: Taylor<Complex64>,
    slope: Taylor<Complex64>,
    /// l(l+1) G / (ε x²), of the electric wave.
    radial: Taylor<Complex64>,
    thickness: f64,
}

/// A real function p across a thin shell, with its derivative.
pub(crate) struct TestFunction {
    value: Taylor<f64>,
    derivative: Taylor<f64>,
}

impl FilmWave {
    /// Expands the first-order equations of theory (5) from the state at the inner edge.
    pub fn new(
        shell: &Shell,
        kind: Kind,
        order: usize,
        mut value: Complex64,
        mut slope: Complex64,
    ) -> Self {
        let zeros = [Complex64::ZERO; COEFFICIENTS];
        let mut wave = Self {
            kind,
            value: zeros,
            slope: zeros,
            radial: zeros,
            thickness: shell.thickness,
        };
        let l = order as f64;
        let medium = &shell.medium;
        // The next coefficient of f / x, from that of f and the one before, as x = inner + t
        // thickness.
        let over_x = |coefficient: Complex64, before: Complex64| {
            (coefficient - before * shell.thickness) / shell.inner
        };
        let mut value_over_x = Complex64::ZERO;
        let mut value_over_square = Complex64::ZERO;
        let mut slope_over_x = Complex64::ZERO;
        for power in 0..COEFFICIENTS {
            value_over_x = over_x(value, value_over_x);
            value_over_square = over_x(value_over_x, value_over_square);
            slope_over_x = over_x(slope, slope_over_x);
            let radial = value_over_square * medium.inverse_permittivity * (l * (l + 1.0));
            wave.value[power] = value;
            wave.slope[power] = slope;
            wave.radial[power] = radial;

            // This coefficient of the derivatives is, integrated, the next one of the functions.
            let value_rate = match kind {
                Kind::Electric => medium.permittivity * slope,
                Kind::Magnetic => value_over_x * (l + 1.0) - slope,
            };
            let slope_rate = match kind {
                Kind::Electric => radial - value,
                Kind::Magnetic => medium.permittivity * value - slope_over_x * (l + 1.0),
            };
            let step = shell.thickness / (power + 1) as f64;
            value = value_rate * step;
            slope = slope_rate * step;
        }
        wave
    }

    /// How much the value grows from the inner edge to the outer.
    pub fn value_increment(&self) -> Complex64 {
        self.value[1..].iter().rev().sum()
    }

    /// How much the slope does.
    pub fn slope_increment(&self) -> Complex64 {
        self.slope[1..].iter().rev().sum()
    }

    /// The radial integral of theory (10) over this shell, without its factor i(1 - ε).
    pub fn project(&self, test: &TestFunction) -> Complex64 {
        match self.kind {
            Kind::Electric => {
                self.integral(&self.radial, &test.value)
                    + self.integral(&self.slope, &test.derivative)
            }
            Kind::Magnetic => self.integral(&self.value, &test.value),
        }
    }

    /// ∫ `wave` `weight` dx across the shell, by Cauchy's product, small terms first.
    fn integral(&self, wave: &Taylor<Complex64>, weight: &Taylor<f64>) -> Complex64 {
        // The integral of t^n from 0 to 1 is 1/(n + 1), and dx is the thickness times dt.
        let mut sum = Complex64::ZERO;
        for power in (0..COEFFICIENTS).rev() {
            let coefficient: Complex64 = (0..=power).map(|j| wave[j] * weight[power - j]).sum();
            sum += coefficient / (power + 1) as f64;
        }
        sum * self.thickness
    }
}

impl TestFunction {
    /// ψ_l(x) of the host, from ψ_l and ψ_{l+1} at the inner edge.
    pub fn host_wave(shell: &Shell, order: usize, psi: f64, next: f64) -> Self {
        // ψ_l' = (l+1) ψ_l/x - ψ_{l+1}.
        let derivative = psi * (order + 1) as f64 / shell.inner - next;
        // With ε = 1, the slope of an electric wave is its plain derivative.
        let empty = Shell {
            medium: Medium::HOST,
            ..*shell
        };
        let wave = FilmWave::new(&empty, Kind::Electric, order, psi.into(), derivative.into());
        Self {
            value: wave.value.map(|c| c.re),
            derivative: wave.slope.map(|c| c.re),
        }
    }

    /// A multiple of x^`power` that is `value` at the inner edge.
    pub fn monomial(shell: &Shell, power: usize, value: f64) -> Self {
        let power = power as f64;
        Self {
            value: binomial_series(shell, power, value),
            derivative: binomial_series(shell, power - 1.0, value * power / shell.inner),
        }
    }
}

/// `first` (x / inner)^`power` across the shell.
fn binomial_series(shell: &Shell, power: f64, first: f64) -> Taylor<f64> {
    let mut series = [0.0; COEFFICIENTS];
    let mut coefficient = first;
    for (k, slot) in series.iter_mut().enumerate() {
        *slot = coefficient;
        coefficient *= (power - k as f64) / (k + 1) as f64 * shell.thickness / shell.inner;
    }
    series
}
