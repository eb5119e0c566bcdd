//! The report of `verify`.

mod plot;

use super::outputs::{Outputs, Summary};
use super::response::response_text;
use super::table::CaseInput;
use super::tensors::{convention_table, convention_text, tensors_text};
use crate::analysis::sphere_doubts::case_doubts;
use crate::analysis::verify::{VerifyOptions, VerifyPoint, VerifySummary};
use crate::base::error::Result;
use crate::base::message::message;
use crate::model::case::Case;
use crate::model::mie::{Purpose, check_case};
use crate::model::tensors::Dipole;
use crate::output::writers::csv::{Record, Row};
use plot::VerifyPlot;

const SHOWN_ROWS: usize = 11;

/// Runs [`verify`](crate::verify) and streams its report.
///
/// # Errors
/// Fails if [`verify`](crate::verify()) fails, or an output cannot be written.
pub fn report_verify(case: &Case, options: VerifyOptions, mut outputs: Outputs) -> Result<Summary> {
    check_case(case, Purpose::VolumeIntegrals)?;
    let mut summary = VerifySummary::default();
    let mut plot = outputs.wants_plot().then(|| VerifyPlot::new(case));
    let compute = |positions| options.run(case, positions);
    let mut shown = Vec::new();
    let mut seen = 0;
    let intervals = case.wavelengths.count() - 1;
    let digest = |point: &VerifyPoint| {
        // A few, evenly spread from the first to the last.
        if seen * (SHOWN_ROWS - 1) >= shown.len() * intervals {
            shown.push(point.clone());
        }
        seen += 1;
        summary.add(point);
        if let Some(plot) = &mut plot {
            plot.add(point);
        }
    };
    outputs.begin("verify", &CaseInput { case, options })?;
    outputs.stream(
        case.wavelengths.count(),
        options.chunk(&case.sphere, case.wavelengths.count()),
        compute,
        digest,
    )?;

    if let Some(plot) = &mut plot {
        plot.refine_lines()?;
    }
    let doubts = [case_doubts(case), summary.doubts()].concat();
    let rtol = options.tolerance.rtol();
    outputs.end(&doubts, |json| {
        json.entry("verdict", &summary.verdict)?
            .entry("summary", &summary)
    })?;
    outputs.finish(plot.map(|plot| plot.figure(rtol, &summary)))?;
    let title = format!(
        "{}\n{}quadrature against closed forms at rtol {rtol:e}\n\n",
        case.title(),
        case.sphere.unused_lines()
    );
    Ok(Summary::new(
        message![title, summary.message(), moments_text(&shown)],
        doubts,
        Some(summary.verdict),
    ))
}

fn moments_text(points: &[VerifyPoint]) -> String {
    if let [point] = points {
        let response = point
            .response
            .as_deref()
            .filter(|_| point.converged)
            .map(response_text);
        return response.unwrap_or_default()
            + &tensors_text(point.tensors.as_ref())
            + &convention_text(point.convention.as_ref());
    }
    let mut rows = Vec::new();
    for point in points {
        rows.extend(
            point
                .convention
                .as_ref()
                .map(|moments| (point.wavelength_nm, moments)),
        );
    }
    convention_table(&rows)
}

impl Record for VerifyPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.text("verdict", &self.verdict.to_string())?;
        row.number("evaluations", self.evaluations)?;
        if let Some(response) = &self.response {
            row.response(response)?;
        } else {
            row.number("q_sca", self.q_sca)?;
            for dipole in Dipole::ALL {
                row.number(
                    format_args!("efficiency_{}", dipole.name()),
                    self.efficiency.get(dipole),
                )?;
            }
        }
        for check in &self.checks {
            let name = &check.name;
            row.complex(format_args!("{name}_analytic"), check.analytic)?;
            row.complex(format_args!("{name}_numeric"), check.numeric)?;
            row.number(format_args!("{name}_error_estimate"), check.error_estimate)?;
            row.number(
                format_args!("{name}_relative_difference"),
                check.relative_difference,
            )?;
        }
        row.tensors(self.tensors.as_ref())?;
        row.convention(self.convention.as_ref())
    }
}
