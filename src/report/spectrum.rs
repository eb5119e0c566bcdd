//! The report of `spectrum`.

use serde::Serialize;

use super::csv::{Record, Row};
use super::spectrum_plot::SpectrumPlot;
use super::table::Input;
use super::{Outputs, Summary, case_warnings};
use crate::case::{Case, CoefficientName, Kind};
use crate::error::{Result, brief};
use crate::mie::check_case;
use crate::spectrum::{Spectrometer, SpectrumOptions, SpectrumPoint};

/// Beyond this relative difference, Cartesian plus toroidal no longer describes the exact dipole.
pub(super) const MISMATCH_LIMIT: f64 = 0.1;
const SHOWN_ROWS: usize = 11;
const SHOWN_RANGES: usize = 3;
const LISTED_RANGES: usize = 1000;

/// Computes a [`spectrum`](crate::spectrum) and streams its report.
pub fn report_spectrum(case: &Case, options: SpectrumOptions, mut outputs: Outputs) -> Result<Summary> {
    check_case(case, options.intensities)?;
    let (count, mut position) = (case.wavelengths.count(), 0);
    let mut plot = outputs.plot.is_some().then(|| SpectrumPlot::new(case, options));
    let (mut breakdowns, mut rows) = ([Breakdown::default(), Breakdown::default()], Vec::new());
    outputs.begin("spectrum", &Input { case, options })?;
    outputs.stream(
        count,
        Spectrometer::chunk(case, options),
        |positions| options.run(case, positions),
        |point| {
            breakdowns
                .iter_mut()
                .zip(point.dipole_mismatch)
                .for_each(|(breakdown, mismatch)| breakdown.add(point.wavelength_nm, mismatch));
            if position * (SHOWN_ROWS - 1) >= rows.len() * (count - 1) {
                rows.push(point.clone());
            }
            position += 1;
            if let Some(plot) = &mut plot {
                plot.add(point);
            }
        },
    )?;
    let mut warnings = case_warnings(case);
    warnings.extend(Kind::BOTH.into_iter().zip(&breakdowns).filter_map(|(kind, breakdown)| breakdown.warning(kind)));
    let [a1, b1] = breakdowns;
    outputs.end(&warnings, |json| json.entry("summary", &Breakdowns { mismatch_limit: MISMATCH_LIMIT, a1, b1 }))?;
    outputs.finish(|| Ok(plot.expect("a plot is kept whenever one is wanted").figure(case)))?;
    Ok(Summary { text: text(case, &rows), warnings, verdict: None })
}

/// The CSV of points that are already known.
pub(crate) fn spectrum_table(points: &[SpectrumPoint]) -> Result<Vec<u8>> {
    let mut table = Vec::new();
    Outputs::default().csv(&mut table).put(points)?;
    Ok(table)
}

#[derive(Serialize)]
struct Breakdowns {
    mismatch_limit: f64,
    a1: Breakdown,
    b1: Breakdown,
}

/// Where the first two terms of a dipole miss it.
#[derive(Default, Serialize)]
struct Breakdown {
    worst_mismatch: f64,
    worst_at_nm: f64,
    /// The first and the last wavelength of each run beyond the limit.
    beyond_limit_nm: Vec<[f64; 2]>,
    #[serde(skip)]
    is_in_run: bool,
}

impl Breakdown {
    fn add(&mut self, wavelength_nm: f64, mismatch: f64) {
        if mismatch >= self.worst_mismatch {
            (self.worst_mismatch, self.worst_at_nm) = (mismatch, wavelength_nm);
        }
        let continues = self.is_in_run || self.beyond_limit_nm.len() == LISTED_RANGES;
        self.is_in_run = mismatch > MISMATCH_LIMIT;
        match self.beyond_limit_nm.last_mut() {
            _ if !self.is_in_run => (),
            Some(run) if continues => run[1] = wavelength_nm,
            _ => self.beyond_limit_nm.push([wavelength_nm; 2]),
        }
    }

    fn warning(&self, kind: Kind) -> Option<String> {
        let run = |[first, last]: &[f64; 2]| {
            if first == last { brief(*first) } else { format!("{}-{}", brief(*first), brief(*last)) }
        };
        let runs: Vec<String> = self.beyond_limit_nm.iter().take(SHOWN_RANGES).map(run).collect();
        let (letter, more) =
            (kind.letter(), if self.beyond_limit_nm.len() > SHOWN_RANGES { " and elsewhere" } else { "" });
        (!runs.is_empty()).then(|| {
            format!(
                "Cartesian + toroidal ({letter}1c + {letter}1t) misses the exact dipole {letter}1 by over {:.0}% at {} nm{more} (worst {}% at {} nm); use {letter}1 there, or more terms",
                100.0 * MISMATCH_LIMIT, runs.join(", "), brief((100.0 * self.worst_mismatch).round()), brief(self.worst_at_nm)
            )
        })
    }
}

impl Record for SpectrumPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        self.efficiencies.named().into_iter().try_for_each(|(name, value)| row.number(name, value))?;
        for kind in Kind::BOTH {
            for (order, series) in (1..).zip(self.closed_forms.family(kind)) {
                for (term, value) in series.parts() {
                    let name = CoefficientName { kind, order, term };
                    row.complex(name, *value)?;
                    if term < Some(2) {
                        row.number(format_args!("q_{name}"), self.partial_efficiency(order, *value))?;
                    }
                }
                row.complex(format_args!("{}{order}_remainder", kind.letter()), series.remainder())?;
            }
            row.number(format_args!("{}1_mismatch", kind.letter()), self.dipole_mismatch[kind as usize])?;
        }
        for (name, means) in
            self.intensities.iter().flat_map(|means| [("mean_e2", &means.mean_e2), ("mean_h2", &means.mean_h2)])
        {
            means.iter().enumerate().try_for_each(|(layer, mean)| row.number(format_args!("{name}_{layer}"), mean))?;
        }
        Ok(())
    }
}

/// A number in a column for a person.
pub(super) fn column(value: f64) -> String {
    if value == 0.0 || (1e-2..1e5).contains(&value.abs()) {
        format!("{value:>12.5}")
    } else {
        format!("{value:>12.4e}")
    }
}

fn text(case: &Case, rows: &[SpectrumPoint]) -> String {
    let mut text = format!("{}\n\n", case.sphere);
    if let [point] = rows {
        return text + &single_point(point);
    }
    let dipoles = |point: &'_ SpectrumPoint| -> Vec<(String, f64)> {
        let parts = Kind::BOTH.into_iter().flat_map(|kind| {
            point.closed_forms.family(kind)[0].parts().take(3).map(move |(term, value)| (kind, term, *value))
        });
        parts
            .map(|(kind, term, value)| {
                (format!("q({})", CoefficientName { kind, order: 1, term }), point.partial_efficiency(1, value))
            })
            .collect()
    };
    let names = dipoles(&rows[0]).into_iter().map(|(name, _)| name);
    text.extend(
        ["λ (nm)", "q_ext", "q_sca"].map(String::from).into_iter().chain(names).map(|name| format!("{name:>12}")),
    );
    for point in rows {
        text += &format!("\n{:>12}", brief(point.wavelength_nm));
        text.extend(
            [point.efficiencies.q_ext, point.efficiencies.q_sca]
                .into_iter()
                .chain(dipoles(point).into_iter().map(|(_, q)| q))
                .map(column),
        );
    }
    text + &format!(
        "\n\n{} of {} wavelengths; q(α) is σ(α)/πb². --json and --csv hold everything.\n",
        rows.len(),
        case.wavelengths.count()
    )
}

fn single_point(point: &SpectrumPoint) -> String {
    let mut text = format!("at {} nm, size parameter {}\n", brief(point.wavelength_nm), brief(point.size_parameter));
    text.extend(point.efficiencies.named().map(|(name, value)| format!("{name:<12}{}\n", column(value))));
    for (layer, (e, h)) in
        point.intensities.iter().flat_map(|means| means.mean_e2.iter().zip(&means.mean_h2)).enumerate()
    {
        text += &format!(
            "{:<12}{}\n{:<12}{}\n",
            format!("mean_e2[{layer}]"),
            column(*e),
            format!("mean_h2[{layer}]"),
            column(*h)
        );
    }
    text += &format!("\n{:<12}{:>12}{:>12}{:>12}\n", "", "re", "im", "σ/πb²");
    for kind in Kind::BOTH {
        for (order, series) in (1..).zip(point.closed_forms.family(kind)) {
            for (term, value) in series.parts() {
                let columns = [value.re, value.im, point.partial_efficiency(order, *value)].map(column).concat();
                text += &format!("{:<12}{columns}\n", CoefficientName { kind, order, term }.to_string());
            }
        }
    }
    text
}
