//! Refines panels until every quantity meets its tolerance, or the budget ends.

use num_complex::Complex64;
use rayon::prelude::*;
use serde::Serialize;

use super::integrand::Integrand;
use super::panel::{Axis, Job, Panel, norm, spans};
use super::rules::{AzimuthRule, PolarRule, SphereRule};
use crate::error::{Result, brief, refuse};

/// Below this many evaluations a round is not worth waking another thread.
const PARALLEL_ABOVE: u64 = 30_000;
/// Panel values in memory: 640 MB.
const MOST_STORED_COMPONENTS: usize = 40_000_000;
/// The share of the tolerance to use, so that it also holds relative to the true value.
const TARGET: f64 = 0.8;

/// When an adaptive integration stops. The default is 1e-10, within 200 million evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tolerance {
    rtol: f64,
    max_evaluations: u64,
}

impl Tolerance {
    /// A relative tolerance from 1e-15 to 0.1, which each quantity has to meet by itself.
    pub fn relative(rtol: f64) -> Result<Self> {
        if !(1e-15..=0.1).contains(&rtol) {
            refuse!("the relative tolerance is {}; give a value from 1e-15 to 0.1", brief(rtol));
        }
        Ok(Self { rtol, ..Self::default() })
    }

    /// The same tolerance with another budget, which counts points and is never exceeded.
    pub fn with_max_evaluations(self, max_evaluations: u64) -> Result<Self> {
        if max_evaluations == 0 {
            refuse!("the budget is 0 evaluations; give a positive number");
        }
        Ok(Self { max_evaluations, ..self })
    }

    /// The relative tolerance.
    pub fn rtol(self) -> f64 {
        self.rtol
    }

    /// The budget.
    pub fn max_evaluations(self) -> u64 {
        self.max_evaluations
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { rtol: 1e-10, max_evaluations: 200_000_000 }
    }
}

/// The absolute error of an integral, as the Euclidean norm over its components.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// The whole estimate; `f64::MAX` if the budget allowed no evaluation.
    pub total: f64,
    /// The part of it that is rounding, which no refinement removes.
    pub rounding: f64,
}

impl ErrorEstimate {
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let total = if self.total == f64::MAX { f64::MAX } else { (self.total * factor).min(f64::MAX) };
        Self { total, rounding: self.rounding * factor }
    }
}

pub(crate) struct Outcome {
    /// For each component.
    pub values: Vec<Complex64>,
    /// For each quantity.
    pub errors: Vec<ErrorEstimate>,
    pub evaluations: u64,
    pub converged: bool,
}

/// Refuses radii that do not describe a layered ball.
pub(crate) fn check_radii(radii: &[f64]) -> Result<()> {
    let in_range = radii.iter().all(|radius| (1e-60..=1e60).contains(radius));
    if radii.is_empty() || !in_range || !radii.is_sorted_by(|inner, outer| inner < outer) {
        refuse!(
            "the radii {radii:?} describe no ball; give the outer radius of each layer, positive, finite and increasing"
        );
    }
    Ok(())
}

/// Integrates over the ball whose layers end at `radii`. The result does not depend on the threads.
pub(crate) fn integrate(integrand: &impl Integrand, radii: &[f64], tolerance: Tolerance) -> Result<Outcome> {
    let quantities = integrand.quantities();
    let components: usize = quantities.iter().sum();
    let Some((jobs, mut evaluations)) = affordable_start(integrand, radii, tolerance) else {
        let errors = vec![ErrorEstimate { total: f64::MAX, rounding: 0.0 }; quantities.len()];
        return Ok(Outcome { values: vec![Complex64::ZERO; components], errors, evaluations: 0, converged: false });
    };
    let most_panels = MOST_STORED_COMPONENTS / components.max(1);
    if jobs.len() > most_panels {
        refuse!(Limit: "{components} components on {} panels are past the limit of {MOST_STORED_COMPONENTS} in all; ask for fewer orders or terms", jobs.len());
    }
    let mut panels = run(integrand, jobs, evaluations)?;
    loop {
        let (values, errors) = totals(&panels, quantities.len());
        // An infinite allowance marks a quantity that is done.
        let allowance = |(span, error): (std::ops::Range<usize>, &ErrorEstimate)| {
            let allowed = TARGET * tolerance.rtol * norm(values[span].iter().copied()) + error.rounding;
            if error.total - error.rounding <= allowed { f64::INFINITY } else { allowed.max(f64::MIN_POSITIVE) }
        };
        let allowances: Vec<f64> = spans(quantities).zip(&errors).map(allowance).collect();
        let converged = allowances.iter().all(|allowed| allowed.is_infinite());
        let (jobs, cost) = if converged || panels.len() > most_panels {
            (Vec::new(), 0)
        } else {
            take_worst(&mut panels, &allowances, radii[radii.len() - 1], tolerance.max_evaluations - evaluations)
        };
        if jobs.is_empty() {
            return Ok(Outcome { values, errors, evaluations, converged });
        }
        evaluations += cost;
        panels.extend(run(integrand, jobs, cost)?);
    }
}

/// The first panels and their cost: for the tolerance if the budget allows, else for fewer digits.
fn affordable_start(integrand: &impl Integrand, radii: &[f64], tolerance: Tolerance) -> Option<(Vec<Job>, u64)> {
    let wanted = -tolerance.rtol.log10();
    [wanted, wanted / 2.0, 1.0].into_iter().find_map(|digits| {
        let jobs = first_jobs(integrand, radii, digits);
        let cost = jobs.iter().map(Job::evaluations).sum();
        (cost <= tolerance.max_evaluations).then_some((jobs, cost))
    })
}

fn first_jobs(integrand: &impl Integrand, radii: &[f64], digits: f64) -> Vec<Job> {
    // The coarse radial rule has degree 25: on exp(iωt) over [-1, 1] it errs by about (ω/21)²⁶.
    let phase_per_panel = 2.0 * 21.0 * 10f64.powf(-(digits + 2.0) / 26.0);
    let (mut jobs, mut inner) = (Vec::new(), 0.0);
    for (layer, &outer) in radii.iter().enumerate() {
        let count = ((outer - inner) * integrand.radial_rate(layer) / phase_per_panel) as usize + 1;
        let edge =
            |index: usize| if index == count { outer } else { inner + (outer - inner) * index as f64 / count as f64 };
        for index in 0..count {
            let bandwidth = integrand.bandwidth(layer, edge(index + 1), digits);
            let rule = SphereRule {
                polar: PolarRule::beyond(bandwidth.polar),
                azimuth: AzimuthRule::beyond(bandwidth.azimuthal),
            };
            jobs.push(Job { layer, radii: edge(index)..edge(index + 1), rule, coarse: None });
        }
        inner = outer;
    }
    jobs
}

fn run(integrand: &impl Integrand, jobs: Vec<Job>, cost: u64) -> Result<Vec<Panel>> {
    if cost < PARALLEL_ABOVE {
        return jobs.into_iter().map(|job| job.run(integrand)).collect();
    }
    // Collected in two steps, so that the first error is the same with any number of threads.
    let panels: Vec<Result<Panel>> = jobs.into_par_iter().with_max_len(1).map(|job| job.run(integrand)).collect();
    panels.into_iter().collect()
}

/// Summed afresh each round, with Kahan's compensation, so that no rounding builds up.
fn totals(panels: &[Panel], quantities: usize) -> (Vec<Complex64>, Vec<ErrorEstimate>) {
    let mut sums = vec![(Complex64::ZERO, Complex64::ZERO); panels[0].value.len()];
    let mut errors = vec![ErrorEstimate { total: 0.0, rounding: 0.0 }; quantities];
    for panel in panels {
        for ((sum, lost), value) in sums.iter_mut().zip(&panel.value) {
            let addend = value - *lost;
            let next = *sum + addend;
            (*sum, *lost) = (next, (next - *sum) - addend);
        }
        for ((error, axes), floor) in errors.iter_mut().zip(&panel.errors).zip(&panel.floors) {
            error.total += axes.iter().sum::<f64>() + floor;
            error.rounding += floor;
        }
    }
    (sums.into_iter().map(|(sum, _)| sum).collect(), errors)
}

/// Removes the panels that use up most of the allowances, as far as `budget` pays for refining
/// them, and returns the jobs that replace them with their cost.
fn take_worst(panels: &mut Vec<Panel>, allowances: &[f64], ball_radius: f64, budget: u64) -> (Vec<Job>, u64) {
    let worst_axis = |panel: &Panel| {
        let share = |axis: Axis| {
            panel.errors.iter().zip(allowances).map(|(axes, allowed)| axes[axis as usize] / allowed).fold(0.0, f64::max)
        };
        Axis::ALL
            .map(|axis| (share(axis), axis))
            .into_iter()
            .fold((0.0, Axis::Radial), |worst, next| if next.0 > worst.0 { next } else { worst })
    };
    let mut ranked: Vec<((f64, Axis), Panel)> = panels.drain(..).map(|panel| (worst_axis(&panel), panel)).collect();
    ranked.sort_by(|left, right| right.0.0.total_cmp(&left.0.0));
    let threshold = ranked[0].0.0 / 16.0;
    let (mut jobs, mut cost) = (Vec::new(), 0);
    for ((share, axis), panel) in ranked {
        let refinement = if share >= threshold { panel.refinement(axis, ball_radius) } else { Vec::new() };
        let price: u64 = refinement.iter().map(Job::evaluations).sum();
        if refinement.is_empty() || cost + price > budget {
            panels.push(panel);
        } else {
            cost += price;
            jobs.extend(refinement);
        }
    }
    (jobs, cost)
}
