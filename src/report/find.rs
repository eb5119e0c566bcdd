//! The report of `find`.

use serde::Serialize;

use super::csv::{Record, Row};
use super::table::Input;
use super::warnings::{material_warnings, threshold_warning};
use super::{Outputs, Summary, case_warnings};
use crate::case::Case;
use crate::error::{Result, brief, refuse};
use crate::mie::check_case;
use crate::spectrum::{Anapole, Extremum, Quantity, Threshold, Turn, find_anapoles, find_extrema, find_thresholds};

const SHOWN_LINES: usize = 40;

/// What to search for. An empty request stands for the extrema of Q_sca, anapoles and thresholds.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FindRequest {
    /// The quantities whose minima are wanted.
    pub minima: Vec<Quantity>,
    /// The quantities whose maxima are wanted.
    pub maxima: Vec<Quantity>,
    /// Whether to look for anapoles.
    pub anapoles: bool,
    /// Whether to look for lasing thresholds.
    pub thresholds: bool,
}

/// One row of the table, whatever was found.
struct Finding<'a> {
    kind: &'a str,
    name: String,
    wavelength_nm: f64,
    value: f64,
    dominant: &'a str,
}

/// Searches between the ends of the case's wavelengths, and writes the report. It has no picture.
pub fn report_find(case: &Case, request: &FindRequest, mut outputs: Outputs) -> Result<Summary> {
    if outputs.plot.is_some() {
        refuse!("a search makes no picture; plot the spectrum instead");
    }
    check_case(case, false)?;
    let everything = FindRequest {
        minima: vec!["q_sca".parse()?],
        maxima: vec!["q_sca".parse()?],
        anapoles: true,
        thresholds: true,
    };
    let request = if *request == FindRequest::default() { &everything } else { request };
    let mut quantities: Vec<&Quantity> = Vec::new();
    for quantity in request.minima.iter().chain(&request.maxima) {
        quantity.options(&case.sphere)?;
        quantities.extend((!quantities.contains(&quantity)).then_some(quantity));
    }

    let (mut extrema, steps) = (Vec::new(), quantities.len() + 2);
    for (step, quantity) in quantities.into_iter().enumerate() {
        outputs.advance(step, steps);
        let is_wanted = |found: &Extremum| {
            if found.kind == Turn::Minimum { &request.minima } else { &request.maxima }.contains(quantity)
        };
        extrema.extend(find_extrema(case, quantity)?.into_iter().filter(is_wanted));
    }
    outputs.advance(steps - 2, steps);
    let anapoles = if request.anapoles { find_anapoles(case)? } else { Vec::new() };
    outputs.advance(steps - 1, steps);
    let thresholds = if request.thresholds { find_thresholds(case)? } else { Vec::new() };
    let warnings = match threshold_warning(&thresholds) {
        Some(warning) => [material_warnings(case), vec![warning]].concat(),
        None => case_warnings(case),
    };

    let findings = findings(&extrema, &anapoles, &thresholds);
    let mut table = Vec::new();
    let blank = Finding { kind: "", name: String::new(), wavelength_nm: 0.0, value: 0.0, dominant: "" };
    super::csv::append_header(&mut table, &blank)?;
    findings.iter().try_for_each(|finding| super::csv::append(&mut table, 1, finding))?;
    super::outputs::write(&mut outputs.csv, &table)?;
    let json =
        super::Document::open("find").entry("input", &Input { case, options: request })?.list("points", &extrema)?;
    let json = json.list("anapoles", &anapoles)?.list("thresholds", &thresholds)?.entry("warnings", &warnings)?;
    super::outputs::write(&mut outputs.json, &json.close())?;
    outputs.flush()?;
    Ok(Summary { text: text(case, &findings), warnings, verdict: None })
}

fn findings<'a>(extrema: &'a [Extremum], anapoles: &'a [Anapole], thresholds: &'a [Threshold]) -> Vec<Finding<'a>> {
    let extremum = |kind, found: &'a Extremum| Finding {
        kind,
        name: found.quantity.to_string(),
        wavelength_nm: found.wavelength_nm,
        value: found.value,
        dominant: &found.dominant,
    };
    let turns =
        extrema.iter().map(|found| extremum(if found.kind == Turn::Minimum { "minimum" } else { "maximum" }, found));
    let zeros = anapoles
        .iter()
        .flat_map(|anapole| anapole.cartesian.iter().chain(&anapole.exact))
        .map(|found| extremum("anapole", found));
    let poles = thresholds.iter().map(|found| Finding {
        kind: if found.exceeded { "threshold exceeded" } else { "threshold" },
        name: "kappa".to_owned(),
        wavelength_nm: found.wavelength_nm,
        value: found.kappa,
        dominant: &found.mode,
    });
    turns.chain(zeros).chain(poles).collect()
}

impl Record for Finding<'_> {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.text("kind", self.kind)?;
        row.text("quantity", &self.name)?;
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.number("value", self.value)?;
        row.text("dominant", self.dominant)
    }
}

fn text(case: &Case, findings: &[Finding]) -> String {
    let (shortest, longest) = case.wavelengths.span_nm();
    let mut text = format!("{}\nfrom {} to {} nm\n\n", case.sphere, brief(shortest), brief(longest));
    if findings.is_empty() {
        return text + "nothing found inside the range\n";
    }
    text += &format!("{:<20}{:<14}{:>12}{:>12}  dominant multipole\n", "", "quantity", "λ (nm)", "value");
    for Finding { kind, name, wavelength_nm, value, dominant } in findings.iter().take(SHOWN_LINES) {
        text += &format!("{kind:<20}{name:<14}{wavelength_nm:>12.4}{}  {dominant}\n", super::spectrum::column(*value));
    }
    if findings.len() > SHOWN_LINES {
        text += &format!("and {} more; --json and --csv hold them all\n", findings.len() - SHOWN_LINES);
    }
    text
}
