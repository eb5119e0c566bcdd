//! One radial panel: its value, its rounding floor, and an error estimate for each axis.
//!
//! "The quadrature" in `docs/theory.md` gives the estimate and the floor as formulas.

use std::ops::Range;

use num_complex::Complex64;

use super::angular::SphereRule;
use super::integrand::{Integrand, ShellBatch, ShellSums};
use super::radial::{GAUSS, INTERLACED, LOBATTO, RADII};
use crate::base::error::{Result, refuse_non_finite};
use crate::base::wording::brief;
use crate::math::gauss::Node;

/// A difference between two rules bounds the finer one's error only if convergence is fast. This
/// factor covers integrands with kinks, where it is not.
const SAFETY: f64 = 4.0;

// These three factors are empirical. `tests/physics/error_bars.rs` holds them to the true errors.
/// Rounding of the integrand and of the sums, in units of ε ∫|f|.
const ROUNDING_OF_VALUES: f64 = 3.0;
/// Rounding that a whole shell shares, in units of ε ∫|∮f| dr.
const ROUNDING_OF_SHELLS: f64 = 16.0;
/// Rounding of the radii, in units of ε ∫ r |∂f/∂r|.
const ROUNDING_OF_RADII: f64 = 4.0;

/// An error below this share of the tolerance is not worth tracing to θ or to φ.
const NEGLIGIBLE: f64 = 0.25;

/// End nodes move inward by this share of the radius, onto their own side of an interface.
const INSET: f64 = 4.0 * f64::EPSILON;
/// A panel this thin, relative to the ball, has no room for distinct nodes: it spans 450 floats.
const NARROWEST: f64 = 1e-13;

/// A direction in which a panel can be refined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Coordinate {
    Radial,
    Polar,
    Azimuthal,
}

impl Coordinate {
    pub const ALL: [Self; 3] = [Self::Radial, Self::Polar, Self::Azimuthal];
}

/// The error of one quantity over one panel.
pub(super) struct PanelError {
    radial: f64,
    polar: f64,
    azimuthal: f64,
    /// What rounding explains. The other three lie beyond it.
    pub floor: f64,
}

impl PanelError {
    pub fn along(&self, coordinate: Coordinate) -> f64 {
        match coordinate {
            Coordinate::Radial => self.radial,
            Coordinate::Polar => self.polar,
            Coordinate::Azimuthal => self.azimuthal,
        }
    }

    pub fn total(&self) -> f64 {
        self.radial + self.polar + self.azimuthal + self.floor
    }
}

/// A panel that is yet to be summed.
pub(super) struct PanelJob {
    layer: usize,
    radii: Range<f64>,
    rule: SphereRule,
    /// Whether the integrand may have a step in it.
    may_jump: bool,
    /// After an angle is refined, the panel's former value is the sum with that angle coarser.
    former: Option<HalfCoarseSum>,
}

/// The sum over a panel with just one of the angles coarser.
#[derive(Clone)]
struct HalfCoarseSum {
    is_polar_coarser: bool,
    value: Vec<Complex64>,
}

/// A shell between two radii, summed.
pub(super) struct RadialPanel {
    layer: usize,
    radii: Range<f64>,
    rule: SphereRule,
    may_jump: bool,
    /// For each component.
    pub value: Vec<Complex64>,
    /// For each quantity.
    pub errors: Vec<PanelError>,
    pub evaluations: u64,
}

/// A radial rule laid over a panel.
struct PanelRule {
    radii: [f64; RADII],
    /// With the volume element r², and 0 past `count`.
    weights: [f64; RADII],
    count: usize,
}

impl PanelJob {
    pub fn new(layer: usize, radii: Range<f64>, rule: SphereRule, may_jump: bool) -> Self {
        Self {
            layer,
            radii,
            rule,
            may_jump,
            former: None,
        }
    }

    fn coarse_rule(&self) -> SphereRule {
        self.rule.with_coarser_polar().with_coarser_azimuth()
    }

    fn least_evaluations(&self) -> u64 {
        let coarse = self.coarse_rule().size();
        let mut evaluations =
            (self.rule.size() + coarse) * GAUSS.len() as u64 + coarse * LOBATTO.len() as u64;
        if self.may_jump {
            let interlaced_polar = self.coarse_rule().with_interlaced_polar().size();
            evaluations +=
                coarse * INTERLACED.len() as u64 + (interlaced_polar + coarse) * GAUSS.len() as u64;
        }
        evaluations
    }

    /// With those that tell the error of θ from that of φ.
    pub fn most_evaluations(&self) -> u64 {
        if self.former.is_some() {
            return self.least_evaluations();
        }
        self.least_evaluations() + self.rule.with_coarser_polar().size() * GAUSS.len() as u64
    }

    /// The axes are made coarser one after another, and each is blamed for the change it makes.
    pub fn run(&self, integrand: &dyn Integrand, rtol: f64) -> Result<RadialPanel> {
        let quantities = integrand.quantities();
        let coarse_rule = self.coarse_rule();

        // The fine radii, with the fine directions and with the coarse ones.
        let gauss = self.lay_over_panel(&GAUSS);
        let mut sums = [ShellSums::blank(integrand), ShellSums::blank(integrand)];
        sums[0].magnitudes = vec![[0.0; RADII]; quantities.len()];
        integrand.sum_over_shells(&self.batch(&gauss, &[self.rule, coarse_rule]), &mut sums)?;
        let [fine, coarse] = &sums;
        let value = self.radial_sum(fine, &gauss)?;
        let coarse_angles = self.radial_sum(coarse, &gauss)?;
        let all_coarse = self.sum_by(integrand, &self.lay_over_panel(&LOBATTO), coarse_rule)?;

        // At first, θ is blamed for the error of both angles.
        let mut errors = Vec::with_capacity(quantities.len());
        let mut angles_matter = false;
        for (components, magnitudes) in quantities.iter().zip(&fine.magnitudes) {
            let floor = self.rounding_floor(&fine.values[components.clone()], magnitudes, &gauss);
            let error = PanelError {
                radial: estimate(&coarse_angles, &all_coarse, components, floor),
                polar: estimate(&value, &coarse_angles, components, floor),
                azimuthal: 0.0,
                floor,
            };
            let size = norm(value[components.clone()].iter().copied());
            angles_matter |= error.polar > NEGLIGIBLE * rtol * size;
            errors.push(error);
        }

        // A sum with just one angle coarser tells the two apart.
        let mut evaluations = self.least_evaluations();
        let mut between = self.former.clone();
        if between.is_none() && angles_matter {
            evaluations = self.most_evaluations();
            between = Some(HalfCoarseSum {
                is_polar_coarser: true,
                value: self.sum_by(integrand, &gauss, self.rule.with_coarser_polar())?,
            });
        }
        if let Some(between) = between {
            for (error, components) in errors.iter_mut().zip(quantities) {
                error.polar = estimate(&value, &between.value, components, error.floor);
                error.azimuthal = estimate(&between.value, &coarse_angles, components, error.floor);
                if !between.is_polar_coarser {
                    std::mem::swap(&mut error.polar, &mut error.azimuthal);
                }
            }
        }
        if self.may_jump {
            self.look_for_steps(integrand, &coarse_angles, &mut errors)?;
        }
        Ok(RadialPanel {
            layer: self.layer,
            radii: self.radii.clone(),
            rule: self.rule,
            may_jump: self.may_jump,
            value,
            errors,
            evaluations,
        })
    }

    /// Two unrelated rules may put a step in the same wrong place, and then agree. Two whose nodes
    /// alternate always put it about half a node apart, which is the most that either errs by. So
    /// each axis in turn gets such a rule in place of the one in the sum `coarse_angles`.
    fn look_for_steps(
        &self,
        integrand: &dyn Integrand,
        coarse_angles: &[Complex64],
        errors: &mut [PanelError],
    ) -> Result<()> {
        let directions = self.coarse_rule();
        let gauss = self.lay_over_panel(&GAUSS);
        let polar = self.sum_by(integrand, &gauss, directions.with_interlaced_polar())?;
        let azimuthal = self.sum_by(integrand, &gauss, directions.with_interlaced_azimuth())?;
        let mut radial = vec![Complex64::ZERO; coarse_angles.len()];
        // It has one node more than a batch holds.
        for nodes in INTERLACED.chunks(RADII) {
            let part = self.sum_by(integrand, &self.lay_over_panel(nodes), directions)?;
            for (total, part) in radial.iter_mut().zip(part) {
                *total += part;
            }
        }
        for (error, components) in errors.iter_mut().zip(integrand.quantities()) {
            let floor = error.floor;
            let change = |other: &[Complex64]| estimate(coarse_angles, other, components, floor);
            error.radial = error.radial.max(change(&radial));
            error.polar = error.polar.max(change(&polar));
            error.azimuthal = error.azimuthal.max(change(&azimuthal));
        }
        Ok(())
    }

    /// The integral of each component by one rule for the radius and one for the directions.
    fn sum_by(
        &self,
        integrand: &dyn Integrand,
        radial: &PanelRule,
        directions: SphereRule,
    ) -> Result<Vec<Complex64>> {
        let mut sums = [ShellSums::blank(integrand)];
        integrand.sum_over_shells(&self.batch(radial, &[directions]), &mut sums)?;
        self.radial_sum(&sums[0], radial)
    }

    /// Lays a rule on [0, 1] over this panel.
    fn lay_over_panel(&self, nodes: &[Node]) -> PanelRule {
        let Range { start, end } = self.radii;
        let lowest = start + INSET * end;
        let highest = end - INSET * end;
        let count = nodes.len();
        let mut radii = [0.0; RADII];
        let mut weights = [0.0; RADII];
        for (index, node) in nodes.iter().enumerate() {
            let radius = (start + (end - start) * node.position)
                .max(lowest)
                .min(highest);
            radii[index] = radius;
            weights[index] = node.weight * (end - start) * radius * radius;
        }
        // The spare lanes need a valid radius, and have no weight.
        let outermost = radii[count - 1];
        radii[count..].fill(outermost);
        PanelRule {
            radii,
            weights,
            count,
        }
    }

    fn batch<'a>(&self, radial: &PanelRule, rules: &'a [SphereRule]) -> ShellBatch<'a> {
        ShellBatch {
            layer: self.layer,
            radii: radial.radii,
            count: radial.count,
            rules,
        }
    }

    /// The integral of each component, from its sums over the shells.
    fn radial_sum(&self, sums: &ShellSums, radial: &PanelRule) -> Result<Vec<Complex64>> {
        let mut totals = Vec::with_capacity(sums.values.len());
        for shells in &sums.values {
            let mut total = Complex64::ZERO;
            for (shell, weight) in shells.iter().zip(&radial.weights) {
                total += shell * weight;
            }
            if !total.is_finite() {
                refuse_non_finite!(
                    "the integrand is not finite between the radii {} and {}; \
                     it must be finite everywhere in the ball",
                    brief(self.radii.start),
                    brief(self.radii.end)
                );
            }
            totals.push(total);
        }
        Ok(totals)
    }

    /// What rounding can do to the quantity that has these `components`.
    fn rounding_floor(
        &self,
        components: &[[Complex64; RADII]],
        magnitudes: &[f64; RADII],
        radial: &PanelRule,
    ) -> f64 {
        let mut magnitude = 0.0;
        for (shell, weight) in magnitudes.iter().zip(&radial.weights) {
            magnitude += shell * weight;
        }
        // Rounding errors of the angular nodes add up at random, as the root of their number.
        let nodes = self.rule.polar.size().max(self.rule.azimuth.size());
        let random = (ROUNDING_OF_VALUES + (nodes as f64).sqrt()) * magnitude;
        let coherent: f64 = components
            .iter()
            .map(|shells| shell_rounding(shells, radial))
            .sum();
        f64::EPSILON * (random + coherent)
    }
}

impl RadialPanel {
    /// What replaces this panel when `coordinate` is refined; nothing if it cannot be.
    pub fn refinement(&self, coordinate: Coordinate, ball_radius: f64) -> Vec<PanelJob> {
        let Range { start, end } = self.radii;
        let mut job = PanelJob::new(self.layer, start..end, self.rule, self.may_jump);
        match coordinate {
            Coordinate::Radial => {
                if end - start <= NARROWEST * ball_radius {
                    return Vec::new();
                }
                let middle = 0.5 * (start + end);
                job.radii = start..middle;
                vec![
                    job,
                    PanelJob::new(self.layer, middle..end, self.rule, self.may_jump),
                ]
            }
            Coordinate::Polar => {
                let Some(finer) = self.rule.polar.finer() else {
                    return Vec::new();
                };
                job.rule.polar = finer;
                job.former = Some(HalfCoarseSum {
                    is_polar_coarser: true,
                    value: self.value.clone(),
                });
                vec![job]
            }
            Coordinate::Azimuthal => {
                let Some(finer) = self.rule.azimuth.finer() else {
                    return Vec::new();
                };
                job.rule.azimuth = finer;
                job.former = Some(HalfCoarseSum {
                    is_polar_coarser: false,
                    value: self.value.clone(),
                });
                vec![job]
            }
        }
    }
}

/// The error of the quantity that has these `components`, from its sums by two rules.
fn estimate(
    finer: &[Complex64],
    coarser: &[Complex64],
    components: &Range<usize>,
    floor: f64,
) -> f64 {
    // Two sums differ by their rounding even if both rules are exact.
    let difference = norm(components.clone().map(|c| finer[c] - coarser[c]));
    SAFETY * (difference - floor).max(0.0)
}

/// The rounding that does not average out over a shell, in units of ε.
fn shell_rounding(shells: &[Complex64; RADII], radial: &PanelRule) -> f64 {
    let mut size = 0.0;
    for (shell, weight) in shells.iter().zip(&radial.weights) {
        size += shell.l1_norm() * weight;
    }
    // ∫ r |dg/dr| r² dr, from the steps between neighbouring shells.
    let mut variation = 0.0;
    for outer in 1..RADII {
        variation += (shells[outer] - shells[outer - 1]).l1_norm() * radial.radii[outer].powi(3);
    }
    ROUNDING_OF_SHELLS * size + ROUNDING_OF_RADII * variation
}

/// The Euclidean norm, without overflow or underflow.
pub(crate) fn norm(components: impl Iterator<Item = Complex64> + Clone) -> f64 {
    let square: f64 = components.clone().map(|c| c.norm_sqr()).sum();
    // Well inside the range of `f64`, no square that matters was lost.
    if (1e-280..1e280).contains(&square) {
        return square.sqrt();
    }
    components.fold(0.0, |total, c| total.hypot(c.norm()))
}
