//! The report of `verify`.

use super::csv::{Record, Row};
use super::table::Input;
use super::{EFFICIENCY_LABEL, Outputs, Summary, case_warnings, part_label};
use crate::case::{Case, Kind};
use crate::error::Result;
use crate::mie::check_case;
use crate::multipole::Dipoles;
use crate::plot::{Chart, Curve, Envelopes, Figure, Style};
use crate::spectrum::partial_efficiency;
use crate::verify::{VerifyOptions, VerifyPoint, VerifySummary};

/// The six dipole checks, in their order.
const DIPOLE_CHECKS: [(Kind, Option<usize>); 6] = [
    (Kind::Electric, Some(0)),
    (Kind::Electric, Some(1)),
    (Kind::Magnetic, Some(0)),
    (Kind::Magnetic, Some(1)),
    (Kind::Electric, None),
    (Kind::Magnetic, None),
];
/// Where each group of curves starts in [`plotted`].
const ANALYTIC: usize = 0;
const NUMERIC: usize = 6;
const DIFFERENCES: usize = 10;
const FURTHER: usize = 16;
const TOTAL: usize = 17;

/// Runs [`verify`](crate::verify) and streams its report.
pub fn report_verify(case: &Case, options: VerifyOptions, mut outputs: Outputs) -> Result<Summary> {
    check_case(case, true)?;
    let (mut summary, wants_plot) = (VerifySummary::default(), outputs.plot.is_some());
    let mut curves = Envelopes::new(case.wavelengths.span_nm());
    outputs.begin("verify", &Input { case, options })?;
    outputs.stream(
        case.wavelengths.count(),
        options.chunk(case),
        |positions| options.run(case, positions),
        |point| {
            summary.add(point);
            if wants_plot {
                curves.add(point.wavelength_nm, plotted(point));
            }
        },
    )?;
    let warnings = case_warnings(case);
    outputs.end(&warnings, |json| json.entry("verdict", &summary.verdict)?.entry("summary", &summary))?;
    outputs.finish(|| Ok(figure(case, options, &summary, &curves)))?;
    let text =
        format!("{}\nquadrature against closed forms at rtol {:e}\n\n{summary}", case.sphere, options.tolerance.rtol());
    Ok(Summary { text, warnings, verdict: Some(summary.verdict) })
}

impl Record for VerifyPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.text("verdict", &self.verdict.to_string())?;
        row.number("evaluations", self.evaluations)?;
        row.number("q_sca", self.q_sca)?;
        for (name, efficiency) in Dipoles::<f64>::NAMES.into_iter().zip(self.efficiency.into_array()) {
            row.number(format_args!("efficiency_{name}"), efficiency)?;
        }
        self.checks.iter().try_for_each(|check| {
            let name = &check.name;
            row.complex(format_args!("{name}_analytic"), check.analytic)?;
            row.complex(format_args!("{name}_numeric"), check.numeric)?;
            row.number(format_args!("{name}_error_estimate"), check.error_estimate)?;
            row.number(format_args!("{name}_relative_difference"), check.relative_difference)
        })
    }
}

fn plotted(point: &VerifyPoint) -> impl Iterator<Item = f64> {
    let (dipoles, further) = point.checks.split_at(DIPOLE_CHECKS.len());
    let analytic = dipoles.iter().map(|check| partial_efficiency(1, check.analytic, point.size_parameter));
    let (q, differences) = (point.efficiency, dipoles.iter().map(|check| check.relative_difference));
    let worst_further =
        further.iter().filter(|check| !check.below_floor).map(|check| check.relative_difference).fold(0.0, f64::max);
    analytic.chain([q.p, q.te, q.m, q.tm]).chain(differences).chain([worst_further, point.q_sca])
}

fn figure(case: &Case, options: VerifyOptions, summary: &VerifySummary, curves: &Envelopes) -> Figure {
    let label = |check: usize| part_label(DIPOLE_CHECKS[check].0, 1, DIPOLE_CHECKS[check].1);
    let dipoles = |heading: &str, kind: usize, moments: [&str; 2]| {
        let mut shown = vec![
            curves.curve(TOTAL, "total", Style::Line(0)),
            curves.curve(ANALYTIC + 4 + kind, label(4 + kind), Style::Line(3)),
        ];
        for (term, moment) in moments.into_iter().enumerate() {
            shown.push(curves.curve(ANALYTIC + 2 * kind + term, label(2 * kind + term), Style::Line(1 + term)));
            shown.push(curves.curve(NUMERIC + 2 * kind + term, format!("W_{{{moment}}}"), Style::Markers(1 + term)));
        }
        Chart::spectrum(heading, EFFICIENCY_LABEL, false, shown)
    };
    let mut differences: Vec<_> =
        (0..6).map(|check| curves.curve(DIFFERENCES + check, label(check), Style::Markers(check + 1))).collect();
    if summary.worst_by_check.len() > DIPOLE_CHECKS.len() {
        differences.push(curves.curve(FURTHER, "worst of the others", Style::Line(3)));
    }
    let (ends, rtol) = (case.wavelengths.span_nm(), options.tolerance.rtol());
    let mut points = vec![(ends.0, rtol), (ends.1, rtol)];
    points.dedup();
    differences.push(Curve { label: "rtol".into(), style: Style::Line(0), points });
    let charts = [
        dipoles("(a) electric dipoles: closed forms (lines), quadrature (markers)", 0, ["P", "Te"]),
        dipoles("(b) magnetic dipoles: closed forms (lines), quadrature (markers)", 1, ["M", "Tm"]),
        Chart::spectrum(
            &format!("(c) complex amplitudes of the two routes: {}", summary.verdict),
            "relative difference",
            true,
            differences,
        ),
    ];
    Figure::of_charts(case.sphere.to_string(), 1, charts)
}
