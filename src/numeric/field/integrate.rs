//! Hands a sphere's current to the cubature.

use fearless_simd::Level;

use super::current::MieCurrent;
use super::lit_current::{LitCurrent, turn};
use crate::base::error::Result;
use crate::math::cubature::Tolerance;
use crate::math::lanes::chosen_level;
use crate::model::case::Expansion;
use crate::model::mie::Solution;
use crate::numeric::multipole::{self, Integration, Packing};

impl Solution {
    /// The multipoles of this sphere's current, by adaptive 3D quadrature.
    ///
    /// J is formed at every node from the whole series. Neither the orthogonality of the harmonics
    /// nor any closed form is used, so the result can check [`Solution::closed_forms`].
    ///
    /// # Errors
    /// Fails if the sphere is too large for integrals over its volume. A missed tolerance is no
    /// error: see [`Integration::converged`].
    pub fn multipoles(&self, expansion: Expansion, tolerance: Tolerance) -> Result<Integration> {
        self.integrate_moments(expansion.into(), tolerance, chosen_level())
    }

    pub(crate) fn integrate_moments(
        &self,
        packing: Packing,
        tolerance: Tolerance,
        level: Level,
    ) -> Result<Integration> {
        self.optics.check_integrable()?;
        let plain = MieCurrent::new(self, packing.orders);
        let radii_nm: Vec<f64> = self
            .optics
            .shells
            .iter()
            .map(|shell| shell.radius_nm)
            .collect();
        let Some(light) = &self.light else {
            return multipole::integrate(&plain, &radii_nm, self.wave(), packing, tolerance, level);
        };
        let current = LitCurrent { plain, light };
        let tolerance = current.worthwhile(tolerance)?;
        let mut integration =
            multipole::integrate(&current, &radii_nm, self.wave(), packing, tolerance, level)?;
        turn(&mut integration, light.axis);
        Ok(integration)
    }
}
