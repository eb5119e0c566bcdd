//! Whether a grid, and not the field on it, is why a current disagrees with its sphere.
//!
//! The sphere's own exact field is put on the same nodes and integrated in the same way. If that
//! errs as the user's field does, the staircase explains the difference. A shell has no staircase,
//! so where there is one it can give the verdict.

use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;

use super::against::{Comparison, Reference, SampledCheck};
use super::options::DecomposeOptions;
use crate::analysis::verify::{DIPOLE_CHECKS, Verdict};
use crate::base::cancel;
use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::model::case::Vector;
use crate::model::mie::Solution;
use crate::numeric::multipole::Packing;
use crate::numeric::source::{Integrands, Permittivity, Route, Sampler, Source, Values};

/// A source on a grid, whose current disagrees with a sphere.
pub(super) struct Disagreement<'a> {
    pub source: &'a Source<'a>,
    pub options: &'a DecomposeOptions,
    pub reference: &'a Reference,
    pub comparison: &'a Comparison,
}

impl Disagreement<'_> {
    /// The staircase, if the exact field on the same grid has every amplitude that disagrees.
    pub fn staircase(&self) -> Result<Option<Doubt>> {
        // A sphere that has no near field, or no node inside it, explains nothing.
        let Ok(exact) = self.comparison_of_exact_field() else {
            cancel::check()?;
            return Ok(None);
        };
        let mut worst: Option<&SampledCheck> = None;
        for (own, exact) in self.comparison.checks.iter().zip(&exact.checks) {
            if own.verdict != Some(Verdict::Disagree) {
                continue;
            }
            if (own.numeric - exact.numeric)
                .norm()
                .hypot(own.stray - exact.stray)
                > own.tolerance
            {
                return Ok(None);
            }
            let is_off = exact.verdict == Some(Verdict::Disagree);
            if is_off
                && worst.is_none_or(|worst| exact.relative_difference > worst.relative_difference)
            {
                worst = Some(exact);
            }
        }
        Ok(worst.map(|worst| Doubt::Staircase {
            amplitude: worst.name.clone(),
            difference: worst.relative_difference,
        }))
    }

    fn comparison_of_exact_field(&self) -> Result<Comparison> {
        let light = self.options.illumination(self.source)?;
        let field = self.exact_field(light.wave.amplitude())?;
        let permittivity =
            Permittivity::of_sphere(self.reference.sphere(), light.wave.wavelength_nm())?;
        let exact = self
            .source
            .clone()
            .with_field(Values::components(&field), permittivity);
        let packing = Packing::from(self.options.expansion);
        let sampler = Sampler::new(&exact, self.options.origin_nm)?;
        let integrals = sampler.integrate(&Integrands::multipoles(light.wave, packing))?;
        self.reference
            .compare_under(&integrals.multipoles, &light.stated)
    }

    /// E at each point of the source, under the wave of the comparison; 0 well outside the sphere.
    fn exact_field(&self, amplitude: f64) -> Result<Vec<Vector>> {
        let sphere = self.reference.sphere();
        let light = self.reference.light();
        let solution = Solution::for_fields(sphere, self.source.wave().wavelength_nm(), light)?;
        let geometry = self.source.geometry();
        let offset_nm = |point: usize| {
            Vector3::from(geometry.site(point).position_nm) - Vector3::from(self.options.origin_nm)
        };
        let reach_nm = 1.001 * sphere.radius_nm();
        let inside: Vec<usize> = (0..geometry.count())
            .filter(|point| offset_nm(*point).norm() < reach_nm)
            .collect();

        // The standard series is for x̂ exp(ikz), and each linear polarisation is that wave in a turned frame.
        // Other light has its whole weight in the first frame, which is the user's.
        let along = self.comparison.direction.unit();
        let mut field = vec![Vector::default(); geometry.count()];
        let axes = self.comparison.direction.transverse_axes();
        for (axis, weight) in axes.into_iter().zip(self.comparison.polarisation) {
            let electric = axis.map(|component| component.re);
            let frame = Matrix3::from_columns(&[electric, along.cross(&electric), along]);
            let turned_nm: Vec<[f64; 3]> = inside
                .iter()
                .map(|point| frame.tr_mul(&offset_nm(*point)).into())
                .collect();
            let back = frame.map(Complex64::from) * (weight * amplitude);
            for (point, turned) in inside.iter().zip(solution.fields(&turned_nm)?) {
                field[*point] =
                    (Vector3::from(field[*point]) + back * Vector3::from(turned.e)).into();
            }
        }
        Ok(field)
    }

    /// The comparison `of_shell`, with the current's Cartesian terms listed but not judged.
    pub fn judged_by(&self, mut of_shell: Comparison) -> Comparison {
        let mut cartesian = self.comparison.checks[..DIPOLE_CHECKS.len()].to_vec();
        for check in &mut cartesian {
            check.verdict = None;
        }
        of_shell.checks.splice(0..0, cartesian);
        of_shell.judged_by = Route::Shell;
        of_shell
    }
}
