//! The reports of `pattern`.

mod plot;
mod stack_plot;

use std::path::Path;

use serde::Serialize;

use super::labels::{column, column_heading};
use super::maxwell::maxwell_line;
use super::outputs::{Outputs, Summary};
use super::table::CaseInput;
use crate::analysis::decompose::{DecomposeOptions, FieldInput};
use crate::analysis::pattern::{
    FieldPattern, FieldRadiator, PatternOptions, PatternPoint, SphereRadiator, SphereSweep,
    visit_radiators,
};
use crate::analysis::sphere_doubts::case_doubts;
use crate::base::error::Result;
use crate::base::message::{Message, Setting, message};
use crate::base::wording::{SpectralValue, brief};
use crate::model::case::Case;
use crate::output::writers::csv::{Record, Row};
use plot::PatternPlot;

/// A summary has every point up to this many, and else some of them.
const SHOWN_ROWS: usize = 14;

/// Computes the [pattern of a sphere](crate::pattern::of_sphere) and streams its report.
///
/// # Errors
/// Fails if [`of_sphere`](crate::pattern::of_sphere) fails, or an output cannot be written.
pub fn report_sphere_pattern(
    case: &Case,
    options: &PatternOptions,
    mut outputs: Outputs,
) -> Result<Summary> {
    let sweep = SphereSweep::new(case, options)?;
    let sets = case.wavelengths.count();
    let mut plot = outputs.wants_plot().then(|| PatternPlot::new(options));
    let mut text = PatternText::new(options, sets);
    outputs.begin("pattern", &CaseInput { case, options })?;
    let compute = |positions| sweep.run(positions);
    outputs.stream(sweep.count(), SphereSweep::CHUNK, compute, |point| {
        text.add(point);
        if let Some(plot) = &mut plot {
            plot.add(point);
        }
    })?;
    if let Some(plot) = &mut plot {
        for set in PatternPlot::sets_with_cuts(sets) {
            let radiator =
                SphereRadiator::new(&case.sphere, case.wavelengths.at(set), &case.light, options)?;
            let all_angles = plot.cut_angles(radiator.orders()).into_iter();
            let points = all_angles.map(|angles| radiator.point(angles));
            plot.add_cuts(&points.collect::<Result<Vec<PatternPoint>>>()?, &[]);
        }
    }
    let doubts = case_doubts(case);
    outputs.end(&doubts, Ok)?;
    outputs.finish(plot.map(|plot| plot.figure(case.title())))?;
    let title = format!("{}\n{}", case.title(), case.sphere.unused_lines());
    Ok(Summary::new(message![title, text.message()], doubts, None))
}

/// The resolved input of the report on a file.
#[derive(Serialize)]
struct FilePatternInput<'a> {
    file: &'a str,
    #[serde(flatten)]
    options: &'a PatternOptions,
    reading: &'a DecomposeOptions,
}

/// Computes the [pattern of a field](crate::pattern::of_field) in a file, and writes its report.
///
/// # Errors
/// Fails if [`of_field`](crate::pattern::of_field) fails, or an output cannot be written.
pub fn report_field_pattern(
    path: impl AsRef<Path>,
    reading: &DecomposeOptions,
    options: &PatternOptions,
    outputs: Outputs,
) -> Result<Summary> {
    let path = path.as_ref();
    let (_, summary) = report_field(&path.to_string_lossy(), &path, reading, options, outputs)?;
    Ok(summary)
}

/// The same for any input, with `name` for the file. It returns the pattern too.
///
/// # Errors
/// Fails if [`of_field`](crate::pattern::of_field) fails, or an output cannot be written.
pub fn report_field_pattern_of(
    name: &str,
    input: impl FieldInput,
    reading: &DecomposeOptions,
    options: &PatternOptions,
    outputs: Outputs,
) -> Result<(FieldPattern, Summary)> {
    report_field(name, &input, reading, options, outputs)
}

fn report_field(
    file: &str,
    field: &dyn FieldInput,
    reading: &DecomposeOptions,
    options: &PatternOptions,
    mut outputs: Outputs,
) -> Result<(FieldPattern, Summary)> {
    let mut plot = outputs.wants_plot().then(|| PatternPlot::new(options));
    let mut points = Vec::new();
    let mut is_on_stack = false;
    let take = &mut |radiator: &FieldRadiator, sets| {
        let set = points.len() / options.count();
        is_on_stack = radiator.stack.is_some();
        points.append(&mut radiator.asked_points()?);
        if let Some(plot) = &mut plot
            && PatternPlot::sets_with_cuts(sets).contains(&set)
        {
            plot.add_field(radiator)?;
        }
        Ok(())
    };
    let progress = &mut |done, total| outputs.advance(done, total);
    let result = visit_radiators(field, reading, options, progress, take)?;

    let result = FieldPattern::new(points, result, reading);

    let mut text = PatternText::new(options, result.maxwell.len());
    for point in &result.points {
        text.add(point);
        if let Some(plot) = &mut plot {
            plot.add(point);
        }
    }
    let input = FilePatternInput {
        file,
        options,
        reading,
    };
    outputs.begin("pattern", &input)?;
    outputs.put(&result.points)?;
    outputs.end(&result.doubts, |json| {
        let json = json.entry("reading", &result.reading)?;
        let json = json.entry("maxwell", &result.maxwell)?;
        match result.verdict {
            Some(verdict) => json.entry("verdict", &verdict),
            None => Ok(json),
        }
    })?;
    outputs.finish(plot.map(|plot| plot.figure(file.to_string())))?;
    let message = message![
        file,
        "\n",
        result.reading.message(),
        maxwell_line(&result.maxwell),
        if is_on_stack {
            "surroundings on the substrate, whose reflection and transmission are included\n"
        } else {
            ""
        },
        text.message()
    ];
    let summary = Summary::new(message, result.doubts.clone(), result.verdict);
    Ok((result, summary))
}

impl Record for PatternPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.number("theta_deg", self.theta_deg)?;
        row.number("phi_deg", self.phi_deg)?;
        row.number("differential_nm2", self.differential_nm2)?;
        row.vector("amplitude_nm_", &self.amplitude_nm)?;
        match (self.s1, self.s2) {
            (Some(s1), Some(s2)) => {
                row.complex("S1", s1)?;
                row.complex("S2", s2)?;
            }
            _ => row.text("parameters", &self.parameters)?,
        }
        if let (Some(amplitude_nm), Some(differential_nm2)) =
            (&self.total_amplitude_nm, self.total_differential_nm2)
        {
            row.number("total_differential_nm2", differential_nm2)?;
            row.vector("total_amplitude_nm_", amplitude_nm)?;
        }
        for sum in &self.multipoles {
            row.number(
                format_args!("{}_differential_nm2", sum.name),
                sum.differential_nm2,
            )?;
            row.vector(&format!("{}_amplitude_nm_", sum.name), &sum.amplitude_nm)?;
        }
        Ok(())
    }
}

/// Keeps a few points, evenly spread from the first to the last.
struct PatternText {
    count: usize,
    seen: usize,
    shown: usize,
    /// Of the first point. It decides whether wavelengths or frequencies are shown.
    first_nm: f64,
    /// All but that of the wavelength.
    headings: String,
    rows: String,
}

impl PatternText {
    fn new(options: &PatternOptions, sets: usize) -> Self {
        let mut headings = ["φ (°)", "θ (°)", "exact"].map(column_heading).concat();
        for sum in &options.multipoles {
            headings += &column_heading(&format!(" {sum}"));
        }
        Self {
            count: sets * options.count(),
            seen: 0,
            shown: 0,
            first_nm: 0.0,
            headings,
            rows: String::new(),
        }
    }

    fn add(&mut self, point: &PatternPoint) {
        if self.seen == 0 {
            self.first_nm = point.wavelength_nm;
            if point.total_differential_nm2.is_some() {
                self.headings += &column_heading(" + emitter");
            }
        }
        if self.seen * (SHOWN_ROWS - 1) >= self.shown * (self.count - 1) {
            self.rows.push('\n');
            self.rows +=
                &column_heading(&SpectralValue::among(point.wavelength_nm, self.first_nm).number);
            for value in [point.phi_deg, point.theta_deg] {
                self.rows += &column_heading(&brief(value));
            }
            self.rows += &column(point.differential_nm2);
            for sum in &point.multipoles {
                self.rows += &column(sum.differential_nm2);
            }
            self.rows.extend(point.total_differential_nm2.map(column));
            self.shown += 1;
        }
        self.seen += 1;
    }

    fn message(self) -> Message {
        message![
            "\ndσ/dΩ in nm²\n",
            column_heading(SpectralValue::of(self.first_nm).heading()),
            self.headings,
            self.rows,
            format!("\n\n{} of {} points. ", self.shown, self.count),
            Setting::Json,
            " and ",
            Setting::Csv,
            " hold everything, with the amplitudes.\n"
        ]
    }
}
