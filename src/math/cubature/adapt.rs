//! Refines panels until every quantity meets its tolerance, or the budget ends.

use num_complex::Complex64;

use super::angular::{AzimuthRule, PolarRule, SphereRule};
use super::integrand::Integrand;
use super::panel::{Coordinate, PanelJob, RadialPanel, norm};
use super::tolerance::{ErrorEstimate, Tolerance};
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::{cancel, sweep};

/// Below this many evaluations, a fraction of a millisecond, a round is not worth another thread.
const PARALLEL_ABOVE: u64 = 30_000;
/// Panel values in memory: 640 MB.
const MOST_STORED_COMPONENTS: usize = 40_000_000;
/// The share of the tolerance to use, so that it also holds relative to the true value.
const TARGET: f64 = 0.8;
/// A round refines every panel whose error is within this factor of the worst, so that there are
/// few rounds and each has work for every thread.
const REFINED_TOGETHER: f64 = 16.0;

/// The integrals of every quantity.
pub(crate) struct Cubature {
    /// For each component.
    pub values: Vec<Complex64>,
    /// For each quantity.
    pub errors: Vec<ErrorEstimate>,
    pub evaluations: u64,
    pub converged: bool,
}

/// Panels to be summed together.
#[derive(Default)]
struct Round {
    jobs: Vec<PanelJob>,
    /// The most that they may take.
    evaluations: u64,
}

/// A panel, with the coordinate along which it errs most.
struct RankedPanel {
    panel: RadialPanel,
    coordinate: Coordinate,
    /// That error, over what its quantity may have in the whole ball.
    share: f64,
}

/// Refuses radii that do not describe a layered ball.
pub(crate) fn check_radii(radii: &[f64]) -> Result<()> {
    // Within this range, the cube of a radius is far from overflow and from underflow.
    let in_range = radii.iter().all(|radius| (1e-60..=1e60).contains(radius));
    if radii.is_empty() || !in_range || !radii.is_sorted_by(|inner, outer| inner < outer) {
        refuse!(
            "the radii {radii:?} describe no ball; \
             give the outer radius of each layer, positive, finite and increasing"
        );
    }
    Ok(())
}

/// Integrates over the ball whose layers end at `radii`. The result does not depend on the threads.
pub(crate) fn integrate(
    integrand: &dyn Integrand,
    radii: &[f64],
    tolerance: Tolerance,
) -> Result<Cubature> {
    let components = integrand.components();
    let ball_radius = radii[radii.len() - 1];
    let most_panels = MOST_STORED_COMPONENTS / components.max(1);

    let Some(mut round) = affordable_start(integrand, radii, tolerance) else {
        return Ok(Cubature {
            values: vec![Complex64::ZERO; components],
            errors: vec![ErrorEstimate::UNKNOWN; integrand.quantities().len()],
            evaluations: 0,
            converged: false,
        });
    };
    if round.jobs.len() > most_panels {
        refuse_past_limit!(
            "{components} components on {} panels are past the limit of \
             {MOST_STORED_COMPONENTS} in all; ask for fewer orders or terms",
            round.jobs.len()
        );
    }

    let mut panels = Vec::new();
    let mut evaluations = 0;
    loop {
        // Sum the new panels, and add up all of them.
        for panel in round.run(integrand, tolerance.rtol())? {
            evaluations += panel.evaluations;
            panels.push(panel);
        }
        let values = total_values(&panels);
        let errors = total_errors(&panels);

        // See which quantities still miss their tolerance.
        let mut allowances = Vec::with_capacity(errors.len());
        for (quantity, error) in integrand.quantities().iter().zip(&errors) {
            allowances.push(allowance(&values[quantity.clone()], *error, tolerance));
        }
        let converged = allowances.iter().all(Option::is_none);

        // Replace the panels that are most to blame.
        round = if converged || panels.len() > most_panels {
            Round::default()
        } else {
            let budget = tolerance.max_evaluations() - evaluations;
            take_worst(&mut panels, &allowances, ball_radius, budget)
        };
        if round.jobs.is_empty() {
            return Ok(Cubature {
                values,
                errors,
                evaluations,
                converged,
            });
        }
    }
}

impl Round {
    fn of(jobs: Vec<PanelJob>) -> Self {
        let evaluations = jobs.iter().map(PanelJob::most_evaluations).sum();
        Self { jobs, evaluations }
    }

    fn run(&self, integrand: &dyn Integrand, rtol: f64) -> Result<Vec<RadialPanel>> {
        let run_one = |job: &PanelJob| job.run(integrand, rtol);
        if self.evaluations < PARALLEL_ABOVE {
            cancel::check()?;
            return self.jobs.iter().map(run_one).collect();
        }
        sweep::map(&self.jobs, run_one)
    }
}

/// The first panels: for the tolerance if the budget allows, else for fewer digits.
fn affordable_start(
    integrand: &dyn Integrand,
    radii: &[f64],
    tolerance: Tolerance,
) -> Option<Round> {
    let wanted = -tolerance.rtol().log10();
    for digits in [wanted, wanted / 2.0, 1.0] {
        let round = Round::of(first_jobs(integrand, radii, digits));
        if round.evaluations <= tolerance.max_evaluations() {
            return Some(round);
        }
    }
    None
}

/// Equal panels in each layer, as many as `digits` are expected to take.
fn first_jobs(integrand: &dyn Integrand, radii: &[f64], digits: f64) -> Vec<PanelJob> {
    // The coarse radial rule has degree 25: on exp(iωt) over [-1, 1] it errs by about (ω/21)²⁶.
    // Two digits are spare, and a panel spans the phase 2ω.
    let phase_per_panel = 2.0 * 21.0 * 10f64.powf(-(digits + 2.0) / 26.0);
    let mut jobs = Vec::new();
    let mut inner = 0.0;
    for (layer, &outer) in radii.iter().enumerate() {
        let thickness = outer - inner;
        let count = (thickness * integrand.radial_rate(layer) / phase_per_panel) as usize + 1;
        let mut start = inner;
        for number in 1..=count {
            // The last panel ends on the interface exactly.
            let end = if number == count {
                outer
            } else {
                inner + thickness * number as f64 / count as f64
            };
            // The angular detail grows with the radius, so the outer end decides the rule.
            let bandwidth = integrand.bandwidth(layer, end, digits);
            let rule = SphereRule {
                polar: PolarRule::beyond(bandwidth.polar),
                azimuth: AzimuthRule::beyond(bandwidth.azimuthal),
            };
            jobs.push(PanelJob::new(layer, start..end, rule, integrand.may_jump()));
            start = end;
        }
        inner = outer;
    }
    jobs
}

/// Summed afresh each round, with Kahan's compensation, so that no rounding builds up.
fn total_values(panels: &[RadialPanel]) -> Vec<Complex64> {
    let mut sums = vec![Complex64::ZERO; panels[0].value.len()];
    let mut losses = sums.clone();
    for panel in panels {
        for ((sum, lost), value) in sums.iter_mut().zip(&mut losses).zip(&panel.value) {
            let addend = value - *lost;
            let next = *sum + addend;
            *lost = (next - *sum) - addend;
            *sum = next;
        }
    }
    sums
}

fn total_errors(panels: &[RadialPanel]) -> Vec<ErrorEstimate> {
    let mut totals = vec![ErrorEstimate::ZERO; panels[0].errors.len()];
    for panel in panels {
        for (sum, error) in totals.iter_mut().zip(&panel.errors) {
            sum.total += error.total();
            sum.rounding += error.floor;
        }
    }
    totals
}

/// The error that a quantity may have; nothing if it is already within that.
fn allowance(value: &[Complex64], error: ErrorEstimate, tolerance: Tolerance) -> Option<f64> {
    // No refinement removes rounding, so a quantity that vanishes can still converge.
    let allowed = TARGET * tolerance.rtol() * norm(value.iter().copied()) + error.rounding;
    if error.truncation() <= allowed {
        return None;
    }
    Some(allowed.max(f64::MIN_POSITIVE))
}

impl RankedPanel {
    fn new(panel: RadialPanel, allowances: &[Option<f64>]) -> Self {
        let mut worst = Coordinate::Radial;
        let mut largest_share = 0.0;
        for coordinate in Coordinate::ALL {
            for (error, allowance) in panel.errors.iter().zip(allowances) {
                let Some(allowed) = allowance else {
                    continue;
                };
                let share = error.along(coordinate) / allowed;
                if share > largest_share {
                    largest_share = share;
                    worst = coordinate;
                }
            }
        }
        Self {
            panel,
            coordinate: worst,
            share: largest_share,
        }
    }
}

/// Removes the panels that use up most of the allowances, as far as `budget` pays for refining
/// them, and returns the jobs that replace them.
fn take_worst(
    panels: &mut Vec<RadialPanel>,
    allowances: &[Option<f64>],
    ball_radius: f64,
    budget: u64,
) -> Round {
    let mut ranked: Vec<RankedPanel> = panels
        .drain(..)
        .map(|panel| RankedPanel::new(panel, allowances))
        .collect();
    ranked.sort_by(|left, right| right.share.total_cmp(&left.share));
    let least_refined_share = ranked[0].share / REFINED_TOGETHER;

    let mut round = Round::default();
    for RankedPanel {
        panel,
        coordinate,
        share,
    } in ranked
    {
        if share < least_refined_share {
            panels.push(panel);
            continue;
        }
        // A panel stays as it is if it cannot be refined, or if the budget cannot pay for it.
        let refinement = Round::of(panel.refinement(coordinate, ball_radius));
        if refinement.jobs.is_empty() || round.evaluations + refinement.evaluations > budget {
            panels.push(panel);
            continue;
        }
        round.evaluations += refinement.evaluations;
        round.jobs.extend(refinement.jobs);
    }
    round
}
