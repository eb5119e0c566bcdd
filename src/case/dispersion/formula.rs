//! The nine dispersion formulas of refractiveindex.info.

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
        let c = |number: usize| self.coefficients.get(number - 1).copied().unwrap_or(0.0);
        // A term that is switched off may have a pole here, and 0/0 is not 0.
        let term = |number: usize, factor: f64| if c(number) == 0.0 { 0.0 } else { c(number) * factor };
        let pairs = |first: usize, factor: &dyn Fn(f64) -> f64| -> f64 {
            (first..=self.coefficients.len()).step_by(2).map(|number| term(number, factor(c(number + 1)))).sum()
        };
        let square = wavelength * wavelength;
        let power = |exponent: f64| wavelength.powf(exponent);
        match self.number {
            1 => (1.0 + c(1) + pairs(2, &|pole| square / (square - pole * pole))).sqrt(),
            2 => (1.0 + c(1) + pairs(2, &|pole| square / (square - pole))).sqrt(),
            3 => (c(1) + pairs(2, &power)).sqrt(),
            4 => {
                let resonance = |first| term(first, power(c(first + 1)) / (square - c(first + 2).powf(c(first + 3))));
                (c(1) + resonance(2) + resonance(6) + pairs(10, &power)).sqrt()
            }
            5 => c(1) + pairs(2, &power),
            6 => 1.0 + c(1) + pairs(2, &|pole| 1.0 / (pole - 1.0 / square)),
            7 => {
                let pole = 1.0 / (square - 0.028);
                c(1) + term(2, pole) + term(3, pole * pole) + square * (c(4) + square * (c(5) + square * c(6)))
            }
            8 => {
                let refraction = c(1) + term(2, square / (square - c(3))) + c(4) * square;
                ((1.0 + 2.0 * refraction) / (1.0 - refraction)).sqrt()
            }
            _ => {
                let offset = wavelength - c(5);
                (c(1) + term(2, 1.0 / (square - c(3))) + term(4, offset / (offset * offset + c(6)))).sqrt()
            }
        }
    }
}
