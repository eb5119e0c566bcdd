//! The verdict of a sweep, and its worst cases.

use std::fmt;

use serde::Serialize;

use super::{Check, Verdict, VerifyPoint, as_map};
use crate::error::brief;

/// The worst wavelength of one check: by verdict first, then by relative difference.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WorstCase {
    /// The name of the check.
    pub check: String,
    /// Where it was worst.
    pub wavelength_nm: f64,
    /// The difference there.
    pub relative_difference: f64,
    /// The tolerance there, over |analytic|: the smallest error that the check would have caught.
    pub relative_tolerance: f64,
    /// Whether the value there is zero within the floor; such a case ranks below any other.
    pub below_floor: bool,
    /// The verdict there.
    pub verdict: Verdict,
}

impl WorstCase {
    fn of(check: &Check, wavelength_nm: f64) -> Self {
        let Check { relative_difference, below_floor, verdict, .. } = *check;
        let relative_tolerance = if below_floor { 1.0 } else { check.tolerance / check.analytic.norm() };
        Self { check: check.name.clone(), wavelength_nm, relative_difference, relative_tolerance, below_floor, verdict }
    }

    fn rank(&self) -> (Verdict, bool, f64) {
        (self.verdict, !self.below_floor, self.relative_difference)
    }
}

impl AsRef<str> for WorstCase {
    fn as_ref(&self) -> &str {
        &self.check
    }
}

/// What a sweep of verifications came to. It displays as a table for a person.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct VerifySummary {
    /// The worst verdict of any wavelength.
    pub verdict: Verdict,
    /// How many wavelengths agree.
    pub agree: usize,
    /// How many are inconclusive.
    pub inconclusive: usize,
    /// How many disagree.
    pub disagree: usize,
    /// Points of J, over all wavelengths.
    pub evaluations: u64,
    /// How many checks had a value that is zero within the floor.
    pub checks_below_floor: usize,
    /// The worst of all checks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst: Option<WorstCase>,
    /// The worst of each check.
    #[serde(serialize_with = "as_map")]
    pub worst_by_check: Vec<WorstCase>,
}

impl VerifySummary {
    pub(crate) fn add(&mut self, point: &VerifyPoint) {
        self.verdict = self.verdict.max(point.verdict);
        *[&mut self.agree, &mut self.inconclusive, &mut self.disagree][point.verdict as usize] += 1;
        self.evaluations += point.evaluations;
        for (index, check) in point.checks.iter().enumerate() {
            self.checks_below_floor += usize::from(check.below_floor);
            let rank = (check.verdict, !check.below_floor, check.relative_difference);
            if self.worst_by_check.get(index).is_some_and(|worst| rank <= worst.rank()) {
                continue;
            }
            let case = WorstCase::of(check, point.wavelength_nm);
            if self.worst.as_ref().is_none_or(|worst| rank > worst.rank()) {
                self.worst = Some(case.clone());
            }
            match self.worst_by_check.get_mut(index) {
                Some(worst) => *worst = case,
                None => self.worst_by_check.push(case),
            }
        }
    }
}

impl fmt::Display for VerifySummary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "check   worst difference   tolerance   at (nm)    verdict")?;
        for worst in &self.worst_by_check {
            let (difference, tolerance) = match worst.below_floor && worst.verdict == Verdict::Agree {
                true => ("zero within floor".to_owned(), String::new()),
                false => (format!("{:.1e}", worst.relative_difference), format!("{:.1e}", worst.relative_tolerance)),
            };
            writeln!(
                out,
                "{:<8}{difference:<19}{tolerance:<12}{:<11}{}",
                worst.check,
                brief(worst.wavelength_nm),
                worst.verdict
            )?;
        }
        let total = self.agree + self.inconclusive + self.disagree;
        writeln!(
            out,
            "\n{}: {} of {total} wavelengths agree, {} disagree, {} are inconclusive ({} points of J)",
            self.verdict, self.agree, self.disagree, self.inconclusive, self.evaluations
        )?;
        if self.checks_below_floor > 0 {
            writeln!(
                out,
                "{} checks are of values below the rounding floor, and confirm only that they are that small.",
                self.checks_below_floor
            )?;
        }
        if self.inconclusive > 0 {
            writeln!(out, "The integration did not converge within its budget: raise --max-evaluations or --rtol.")?;
        }
        Ok(())
    }
}
