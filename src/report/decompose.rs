//! The report of `decompose`.

use std::path::Path;

use serde::Serialize;

use super::csv::{Record, Row};
use super::decompose_plot::figure;
use super::spectrum::column;
use super::{Outputs, Summary};
use crate::decompose::{DecomposeOptions, DecomposedPoint, Decomposition, Reference, decompose_with_progress};
use crate::error::{Result, brief};
use crate::multipole::{CrossSections, Dipoles};

const SHOWN_POINTS: usize = 3;

#[derive(Serialize)]
struct Input<'a> {
    file: &'a str,
    #[serde(flatten)]
    options: &'a DecomposeOptions,
}

/// Runs [`decompose`](crate::decompose) and writes its report.
pub fn report_decompose(path: impl AsRef<Path>, options: &DecomposeOptions, mut outputs: Outputs) -> Result<Summary> {
    let file = path.as_ref().to_string_lossy();
    let result = decompose_with_progress(path.as_ref(), options, &mut |done, total| outputs.advance(done, total))?;
    outputs.begin("decompose", &Input { file: &file, options })?;
    outputs.put(&result.points)?;
    outputs.end(&result.warnings, |json| {
        let json = json.entry("reading", &result.reading)?;
        if let Some(verdict) = result.verdict { json.entry("verdict", &verdict) } else { Ok(json) }
    })?;
    outputs.finish(|| Ok(figure(&file, &result.points)))?;
    Ok(Summary {
        text: text(&file, options.against.as_ref(), &result),
        warnings: result.warnings,
        verdict: result.verdict,
    })
}

/// Each cross section with its name: the dipoles, the exact multipoles, the total.
fn named(sections: &CrossSections) -> Vec<(String, f64)> {
    let dipoles = Dipoles::<f64>::NAMES.map(String::from).into_iter().zip(sections.dipoles.into_array());
    let exact = (1..).zip(sections.electric.iter().zip(&sections.magnetic));
    let exact = exact.flat_map(|(order, (electric, magnetic))| {
        [(format!("electric_{order}"), *electric), (format!("magnetic_{order}"), *magnetic)]
    });
    dipoles.chain(exact).chain([("total".to_owned(), sections.total)]).collect()
}

impl Record for DecomposedPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.multipoles.wave.wavelength_nm())?;
        row.text("parameters", &self.parameters)?;
        named(&self.multipoles.cross_sections())
            .into_iter()
            .try_for_each(|(name, value)| row.number(format_args!("{name}_nm2"), value))?;
        for (name, value) in self.sampling_indication.iter().flat_map(named) {
            row.number(format_args!("{name}_sampling_indication_nm2"), value)?;
        }
        for ((name, moment), power) in Dipoles::<f64>::NAMES
            .into_iter()
            .zip(self.multipoles.moments.into_array())
            .zip(self.multipoles.powers_w().into_array())
        {
            row.vector(name, &moment)?;
            row.number(format_args!("{name}_power_w"), power)?;
        }
        if let Some(comparison) = &self.comparison {
            row.text("verdict", &comparison.verdict.to_string())?;
            for check in &comparison.checks {
                row.complex(format_args!("{}_analytic", check.name), check.analytic)?;
                row.complex(format_args!("{}_numeric", check.name), check.numeric)?;
                row.number(format_args!("{}_relative_difference", check.name), check.relative_difference)?;
            }
        }
        Ok(())
    }
}

fn text(file: &str, reference: Option<&Reference>, result: &Decomposition) -> String {
    let mut text = format!("{file}\n{}", result.reading);
    if result.points.len() <= SHOWN_POINTS {
        text.extend(result.points.iter().map(point_text));
    } else {
        let names = ["λ (nm)", "total", "P", "M", "Te", "Tm"].map(|name| format!("{name:>12}")).concat();
        text += &format!("\ncross sections in nm²\n{names}\n");
        for point in &result.points {
            let sections = point.multipoles.cross_sections();
            let values: String =
                [sections.total].into_iter().chain(sections.dipoles.into_array()).map(column).collect();
            let verdict =
                point.comparison.as_ref().map(|comparison| comparison.verdict.to_string()).unwrap_or_default();
            text +=
                format!("{:>12}{values}  {} {verdict}", brief(point.multipoles.wave.wavelength_nm()), point.parameters)
                    .trim_end();
            text.push('\n');
        }
    }
    if let (Some(reference), Some(verdict)) = (reference, result.verdict) {
        text += &format!("\n{verdict} at rtol {} with {}\n", reference.rtol(), reference.sphere());
    }
    text
}

fn point_text(point: &DecomposedPoint) -> String {
    let mut text =
        format!("\nat {} nm {}", brief(point.multipoles.wave.wavelength_nm()), point.parameters).trim_end().to_owned();
    let spread = point.sampling_indication.as_ref().map(named);
    text += &format!(
        "\n{:<12}{:>12}{}\n",
        "",
        "σ (nm²)",
        if spread.is_some() { "  spread of coarser subgrids: an indication, no bound" } else { "" }
    );
    for (index, (name, value)) in named(&point.multipoles.cross_sections()).into_iter().enumerate() {
        let spread = spread.as_ref().map(|spread| format!("  ± {:.1e}", spread[index].1)).unwrap_or_default();
        text += &format!("{name:<12}{value:>12.5e}{spread}\n");
    }
    if let Some(comparison) = &point.comparison {
        let [x, y] = comparison.polarisation.map(|part| format!("{:.4}", part));
        text += &format!(
            "\nfitted incident field: x̂ ({x}) + ŷ ({y})\n{:<6}{:>24}{:>24}{:>12}\n",
            "", "closed form (re, im)", "file (re, im)", "difference"
        );
        for check in &comparison.checks {
            let values =
                [check.analytic.re, check.analytic.im, check.numeric.re, check.numeric.im].map(column).concat();
            let verdict = check.verdict.map_or("too weak to judge".to_owned(), |verdict| verdict.to_string());
            text += &format!("{:<6}{values}{:>12.2e}  {verdict}\n", check.name, check.relative_difference);
        }
    }
    text
}
