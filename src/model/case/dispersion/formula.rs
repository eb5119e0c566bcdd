//! The nine dispersion formulas of refractiveindex.info, numbered as there.

/// In µm²; the fixed pole of Herzberger's formula.
const HERZBERGER_POLE: f64 = 0.028;

#[derive(Debug, PartialEq)]
pub(super) struct Formula {
    /// From 1 to 9.
    pub number: u8,
    /// C1, C2, …; missing ones are 0.
    pub coefficients: Vec<f64>,
    pub range_nm: [f64; 2],
}

impl Formula {
    /// n at a wavelength in µm; NaN where n² is negative.
    pub fn index_at(&self, wavelength: f64) -> f64 {
        let c = |number| self.coefficient(number);
        let square = wavelength * wavelength;
        let power = |exponent: f64| wavelength.powf(exponent);
        match self.number {
            // Sellmeier, with the poles as wavelengths and as their squares.
            1 => (1.0 + c(1) + self.sum_of_pairs(2, |pole| square / (square - pole * pole))).sqrt(),
            2 => (1.0 + c(1) + self.sum_of_pairs(2, |pole| square / (square - pole))).sqrt(),
            // A polynomial.
            3 => (c(1) + self.sum_of_pairs(2, power)).sqrt(),
            // Two resonances and a polynomial.
            4 => {
                let resonance = |first| {
                    let pole = c(first + 2).powf(c(first + 3));
                    self.term(first, power(c(first + 1)) / (square - pole))
                };
                (c(1) + resonance(2) + resonance(6) + self.sum_of_pairs(10, power)).sqrt()
            }
            // Cauchy.
            5 => c(1) + self.sum_of_pairs(2, power),
            // Gases.
            6 => 1.0 + c(1) + self.sum_of_pairs(2, |pole| 1.0 / (pole - 1.0 / square)),
            // Herzberger.
            7 => {
                let pole = 1.0 / (square - HERZBERGER_POLE);
                let polynomial = square * (c(4) + square * (c(5) + square * c(6)));
                c(1) + self.term(2, pole) + self.term(3, pole * pole) + polynomial
            }
            // "Retro", which gives (n² - 1)/(n² + 2).
            8 => {
                let refraction = c(1) + self.term(2, square / (square - c(3))) + c(4) * square;
                ((1.0 + 2.0 * refraction) / (1.0 - refraction)).sqrt()
            }
            // "Exotic".
            _ => {
                let offset = wavelength - c(5);
                let line = self.term(4, offset / (offset * offset + c(6)));
                (c(1) + self.term(2, 1.0 / (square - c(3))) + line).sqrt()
            }
        }
    }

    fn coefficient(&self, number: usize) -> f64 {
        self.coefficients.get(number - 1).copied().unwrap_or(0.0)
    }

    /// A coefficient times `factor`. A term that is switched off may have a pole here, and 0/0 is
    /// not 0.
    fn term(&self, number: usize, factor: f64) -> f64 {
        let coefficient = self.coefficient(number);
        if coefficient == 0.0 {
            0.0
        } else {
            coefficient * factor
        }
    }

    /// Σ C_i `factor`(C_{i+1}), for i = `first`, `first` + 2, …
    fn sum_of_pairs(&self, first: usize, factor: impl Fn(f64) -> f64) -> f64 {
        let numbers = (first..=self.coefficients.len()).step_by(2);
        numbers
            .map(|number| self.term(number, factor(self.coefficient(number + 1))))
            .sum()
    }
}
