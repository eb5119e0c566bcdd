//! Solves one wavelength after another, without allocating.

use fearless_simd::{Level, Simd, dispatch};

use super::march::March;
use super::solution::{Depth, LayerWave};
use super::state::State;
use super::{Optics, Solution};
use crate::case::{Sphere, limits};
use crate::error::{Result, brief, refuse};
use crate::lanes::Cx;
use crate::special::Scaled;

/// A [`March`] for whichever instruction set was chosen.
trait Engine {
    fn run(&mut self, solution: &mut Solution);
}

impl<S: Simd> Engine for March<S> {
    fn run(&mut self, solution: &mut Solution) {
        self.simd.vectorize(
            #[inline(always)]
            || self.outward(solution),
        );
    }
}

pub(crate) struct Solver {
    pub solution: Solution,
    engine: Box<dyn Engine>,
}

impl Solver {
    pub fn new() -> Self {
        Self::with_level(Level::new())
    }

    fn with_level(level: Level) -> Self {
        let solution = Solution { optics: Optics::empty(), scattering: Vec::new(), waves: Vec::new(), kept: 0 };
        Self { solution, engine: dispatch!(level, simd => Box::new(March::new(simd)) as Box<dyn Engine>) }
    }

    pub fn solve(&mut self, sphere: &Sphere, wavelength_nm: f64, depth: Depth) -> Result<&Solution> {
        self.solution.optics.retune(sphere, wavelength_nm, 1.0)?;
        self.run(depth)
    }

    /// Solves for the optics that the solution holds.
    pub fn run(&mut self, depth: Depth) -> Result<&Solution> {
        let solution = &mut self.solution;
        let layers = solution.optics.shells.len();
        let (orders, kept) = match depth {
            Depth::Only(orders) => (orders, orders),
            Depth::FarField(least) => (solution.optics.far_field_orders().max(least), least),
            Depth::NearField(least) => {
                let orders = solution.optics.near_field_orders().max(least);
                (orders, if layers * orders <= limits::FIELD_COEFFICIENTS { orders } else { least })
            }
        };
        solution.kept = kept;
        solution.waves.resize((layers + 1) * kept, Default::default());
        solution.scattering.resize(orders, Default::default());
        self.engine.run(solution);
        if !solution.scattering.iter().flatten().all(|wave| wave.coefficient.is_finite()) {
            refuse!(NonFinite: "the sphere sits exactly on a lasing threshold at {} nm; change the gain or the wavelength",
                brief(solution.optics.wave.wavelength_nm()));
        }
        solution.normalise_inner_waves();
        Ok(solution)
    }
}

impl Solution {
    /// Scales each wave so that its incident part has amplitude 1; theory (7).
    fn normalise_inner_waves(&mut self) {
        let mut phase = Cx { re: 1.0, im: 0.0 };
        for (index, outside) in self.scattering.iter().enumerate().take(self.kept) {
            phase = phase.times_i();
            for (kind, outside) in outside.iter().enumerate() {
                let denominator = outside.denominator.normalised();
                let factor =
                    Scaled { mantissa: denominator.mantissa.reciprocal().times_i(), exponent: -denominator.exponent };
                let turned = Scaled { mantissa: factor.mantissa * phase, ..factor };
                for layer in self.waves[index..].iter_mut().step_by(self.kept) {
                    let LayerWave { amplitudes: [regular, singular], outer } = layer[kind];
                    let (value, slope) = (outer.value * factor.mantissa, outer.slope * factor.mantissa);
                    let outer = State { value, slope, exponent: outer.exponent + factor.exponent };
                    layer[kind] = LayerWave { amplitudes: [regular.times(turned), singular.times(turned)], outer };
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::case::Layer;
    use crate::lanes::available_levels;

    #[test]
    fn every_instruction_set_gives_the_coefficients_of_the_baseline() {
        let layers = ["2:3.5-0.02i", "200:1.33", "200.001:0.2+4i", "900:0.1+9i", "1000:2"]
            .map(|text| text.parse::<Layer>().unwrap());
        let sphere = Sphere::new(layers, 1.33).unwrap();
        let solve = |level| Solver::with_level(level).solve(&sphere, 500.0, Depth::NearField(1)).unwrap().clone();
        let baseline = solve(Level::baseline());
        for level in available_levels() {
            for ((a, b), expected) in solve(level).coefficients().zip(baseline.coefficients()) {
                assert!((a / expected.0 - 1.0).norm() < 1e-12 && (b / expected.1 - 1.0).norm() < 1e-12, "{level:?}");
            }
        }
    }
}
