//! Both routes at each wavelength.

use std::f64::consts::PI;
use std::ops::Range;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::by_name::ByName;
use super::check::{Check, Verdict};
use super::compare::compare;
use crate::analytic::spectrum::LightResponse;
use crate::base::error::Result;
use crate::math::cubature::Tolerance;
use crate::math::lanes::chosen_level;
use crate::model::case::{Case, Expansion, Illumination, Sphere, Vector};
use crate::model::mie::{Depth, Solution, Solver};
use crate::model::tensors::{Convention, ConventionMoments, Dipoles, Tensors};
use crate::numeric::multipole::Packing;

/// With fewer layers than this, the dipoles of one wavelength take a fraction of a millisecond.
const FEW_LAYERS: usize = 10;
/// Quick wavelengths are grouped up to this many, as long as that leaves [`FEWEST_TASKS`].
const LARGEST_CHUNK: usize = 16;
const FEWEST_TASKS: usize = 256;

/// What to check, and how closely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// For the quadrature and for the comparison; the budget is for each wavelength.
    #[serde(flatten)]
    pub tolerance: Tolerance,
    /// The orders and terms to check. The Cartesian and toroidal terms always are.
    #[serde(flatten)]
    pub expansion: Expansion,
    /// Whether to add the Cartesian tensors.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub tensors: bool,
    /// A convention whose moments to add. The orders and terms that it needs are checked too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub convention: Option<Convention>,
}

impl VerifyOptions {
    /// Options from their two parts.
    pub fn new(expansion: Expansion, tolerance: Tolerance) -> Self {
        Self {
            tolerance,
            expansion,
            ..Self::default()
        }
    }

    /// The points at some `positions` among the case's wavelengths.
    pub(crate) fn run(self, case: &Case, positions: Range<usize>) -> Result<Vec<VerifyPoint>> {
        let mut solver = Solver::new();
        let mut points = Vec::with_capacity(positions.len());
        for position in positions {
            points.push(self.check_one(
                &mut solver,
                &case.sphere,
                case.wavelengths.at(position),
                &case.light,
            )?);
        }
        Ok(points)
    }

    pub(crate) fn check_one(
        self,
        solver: &mut Solver,
        sphere: &Sphere,
        wavelength_nm: f64,
        light: &Illumination,
    ) -> Result<VerifyPoint> {
        // The series of J goes two orders past the highest kernel.
        let depth = Depth::NearField(self.expansion.orders() + 2);
        VerifyPoint::of(
            solver.solve_under(sphere, wavelength_nm, light, depth)?,
            self,
        )
    }

    /// How many of `count` wavelengths make a task: several only if each is quick.
    pub(crate) fn chunk(self, sphere: &Sphere, count: usize) -> usize {
        let is_quick = self.expansion == Expansion::default() && sphere.layers().len() < FEW_LAYERS;
        if !is_quick {
            return 1;
        }
        (count / FEWEST_TASKS).clamp(1, LARGEST_CHUNK)
    }
}

/// The verification of one wavelength.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VerifyPoint {
    /// The vacuum wavelength.
    pub wavelength_nm: f64,
    /// x = k b.
    pub size_parameter: f64,
    /// The worst verdict of the checks.
    pub verdict: Verdict,
    /// Whether the integration met its tolerance within its budget.
    pub converged: bool,
    /// The number of points at which J was evaluated.
    pub evaluations: u64,
    /// a1c, a1t, b1c, b1t, a1, b1, then any further ones.
    pub checks: Vec<Check>,
    /// By quadrature, in SI, for E0 = 1 V/m.
    pub moments: Dipoles<Vector>,
    /// The power of each moment.
    pub power_w: Dipoles<f64>,
    /// Each power over I0 π b².
    pub efficiency: Dipoles<f64>,
    /// The power that all orders scatter, over I0 π b², from the boundary conditions.
    pub q_sca: f64,
    /// Under any other light than x̂ exp(ikz). Its moments and coefficients are those of the quadrature.
    pub response: Option<Box<LightResponse>>,
    /// By quadrature, if they were asked for.
    pub tensors: Option<Tensors>,
    /// By quadrature, if one was asked for.
    pub convention: Option<ConventionMoments>,
    /// σ_sca in nm², which a convention's total is held against.
    pub(super) scattering_nm2: f64,
}

impl VerifyPoint {
    fn of(solution: &Solution, options: VerifyOptions) -> Result<Self> {
        let mut expansion = options.expansion.with_toroidal();
        if let Some(convention) = options.convention {
            expansion = convention.widen(expansion);
        }
        let mut packing = Packing::from(expansion);
        if expansion == Expansion::default() && !options.tensors && solution.light.is_none() {
            // The first two dipole terms are checked through P, M, Te and Tm.
            packing.terms = 0;
        }
        let integration = solution.integrate_moments(packing, options.tolerance, chosen_level())?;
        let closed_forms = solution.closed_forms(expansion);
        let checks = compare(solution, &closed_forms, &integration, options.tolerance)?;

        let mut convention = None;
        if let Some(chosen) = options.convention {
            convention = Some(chosen.moments(&integration.multipoles.tensors()?)?);
        }
        let wave = solution.wave();
        let power_w = integration.multipoles.powers_w();
        let radius_m = solution.size_parameter() / wave.wavenumber();
        let area_nm2 = PI * (1e9 * radius_m).powi(2);
        let mut q_sca = solution.efficiencies().q_sca;
        let mut response = None;
        if solution.light.is_some() {
            let mut lit = solution.light_response(options.expansion)?;
            let mut listed = integration.multipoles.clone();
            listed.truncate(options.expansion);
            lit.moments = listed.moments;
            lit.electric = listed.electric;
            lit.magnetic = listed.magnetic;
            q_sca = lit.scattering_nm2 / area_nm2;
            response = Some(Box::new(lit));
        }
        let incident_w = wave.intensity() * PI * radius_m.powi(2);
        Ok(Self {
            wavelength_nm: wave.wavelength_nm(),
            size_parameter: solution.size_parameter(),
            verdict: checks
                .iter()
                .map(|check| check.verdict)
                .max()
                .unwrap_or(Verdict::Inconclusive),
            converged: integration.converged,
            evaluations: integration.evaluations,
            checks,
            moments: integration.multipoles.moments,
            power_w,
            efficiency: Dipoles::from_fn(|dipole| power_w.get(dipole) / incident_w),
            q_sca,
            response,
            scattering_nm2: q_sca * area_nm2,
            tensors: if options.tensors {
                Some(integration.multipoles.tensors()?)
            } else {
                None
            },
            convention,
        })
    }
}

impl Serialize for VerifyPoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("wavelength_nm", &self.wavelength_nm)?;
        map.serialize_entry("size_parameter", &self.size_parameter)?;
        map.serialize_entry("verdict", &self.verdict)?;
        map.serialize_entry("converged", &self.converged)?;
        map.serialize_entry("evaluations", &self.evaluations)?;
        map.serialize_entry("checks", &ByName(&self.checks))?;
        if let Some(response) = &self.response {
            response.serialize_into(&mut map)?;
            map.serialize_entry("power_w", &self.power_w)?;
        } else {
            map.serialize_entry("moments", &self.moments)?;
            map.serialize_entry("power_w", &self.power_w)?;
            map.serialize_entry("efficiency", &self.efficiency)?;
            map.serialize_entry("q_sca", &self.q_sca)?;
        }
        if let Some(tensors) = &self.tensors {
            map.serialize_entry("tensors", tensors)?;
        }
        if let Some(convention) = &self.convention {
            map.serialize_entry("convention", convention)?;
        }
        map.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::case::{Beam, BeamKind, Kind};

    fn fig3() -> Solution {
        Solution::new(&Case::preset("fig3").unwrap().sphere, 400.0).unwrap()
    }

    #[test]
    fn a_wrong_internal_coefficient_shared_by_both_routes_is_caught_by_the_exact_dipole_alone() {
        for kind in Kind::BOTH {
            let mut solution = fig3();
            // Both layers, so that the fields still meet at the inner interface.
            solution.corrupt(0, kind, 1, 1.0 + 1e-8);
            solution.corrupt(1, kind, 1, 1.0 + 1e-8);
            let point = VerifyPoint::of(&solution, VerifyOptions::default()).unwrap();
            let failed = point
                .checks
                .iter()
                .filter(|check| check.verdict != Verdict::Agree);
            let failed: Vec<&str> = failed.map(AsRef::as_ref).collect();
            assert_eq!(point.verdict, Verdict::Disagree);
            assert_eq!(failed, [kind.dipole_name()]);
        }
    }

    #[test]
    fn a_wrong_wave_is_caught_under_every_light() {
        let lights = [
            Illumination::Waves(vec!["1,2,2:2+2i,-1+1i,-2i".parse().unwrap()]),
            Illumination::Beam(Beam::new(BeamKind::Radial, 0.9).unwrap()),
            Illumination::Emitter("magnetic:150,-200,90:1,1i,0".parse().unwrap()),
        ];
        for light in lights {
            let mut solution =
                Solution::under(&Case::preset("fig3").unwrap().sphere, 400.0, &light).unwrap();
            let verdict = |solution: &Solution| {
                VerifyPoint::of(solution, VerifyOptions::default())
                    .unwrap()
                    .verdict
            };
            assert_eq!(verdict(&solution), Verdict::Agree, "{light}");
            solution.corrupt(1, Kind::Electric, 1, 1.0 + 1e-8);
            assert_eq!(verdict(&solution), Verdict::Disagree, "{light}");
        }
    }

    #[test]
    fn a_wrong_coefficient_of_the_core_alone_is_caught() {
        let mut solution = fig3();
        solution.corrupt(0, Kind::Electric, 1, 1.0 + 1e-6);
        let point = VerifyPoint::of(&solution, VerifyOptions::default()).unwrap();
        let a1 = point
            .checks
            .iter()
            .find(|check| check.name == "a1")
            .unwrap();
        assert_eq!(a1.verdict, Verdict::Disagree);
    }
}
