//! The output flags, and a report's way from the library to its files.

use std::path::{Path, PathBuf};

use anapole::warning::Warning;
use anapole::{Error, Outputs, Result, Summary, Verdict};
use clap::Args;

use super::destination::Destinations;
use super::terminal::{print, tell, with_progress};

/// Endings that promise another kind of picture than SVG.
const OTHER_PICTURES: [&str; 5] = ["png", "pdf", "jpg", "jpeg", "eps"];

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Tables {
    /// Write the report as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the table as CSV; - is standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct TablesAndPlot {
    #[command(flatten)]
    tables: Tables,
    /// Write the picture as SVG; - is standard output
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Tables {
    pub fn without_plot(self) -> TablesAndPlot {
        TablesAndPlot {
            tables: self,
            plot: None,
        }
    }
}

impl TablesAndPlot {
    pub fn has_plot(&self) -> bool {
        self.plot.is_some()
    }

    /// Runs a report into these outputs, none of which may be among the `inputs`.
    pub fn report(
        self,
        inputs: Vec<PathBuf>,
        run: impl FnOnce(Outputs) -> Result<Summary>,
    ) -> Result<Option<Verdict>> {
        if let Some(path) = &self.plot {
            check_plot_name(path)?;
        }
        let mut destinations = Destinations::new(inputs);
        let [json, csv, plot] =
            destinations.open_all([self.tables.json, self.tables.csv, self.plot])?;
        let summary = with_progress(destinations.has_stdout(), |progress| {
            let mut outputs = Outputs::default().progress(progress);
            if let Some(writer) = json {
                outputs = outputs.json(writer);
            }
            if let Some(writer) = csv {
                outputs = outputs.csv(writer);
            }
            if let Some(writer) = plot {
                outputs = outputs.plot(writer);
            }
            run(outputs)
        })?;
        conclude(destinations, &summary.message.to_string(), &summary.doubts)?;
        Ok(summary.verdict)
    }
}

fn check_plot_name(path: &Path) -> Result<()> {
    let ending = path.extension().unwrap_or_default();
    if OTHER_PICTURES
        .iter()
        .any(|other| ending.eq_ignore_ascii_case(other))
    {
        return Err(Error::Invalid(format!(
            "the plot is SVG, so {} would be misnamed; end it in .svg",
            path.display()
        )));
    }
    Ok(())
}

/// Puts the files in place, then prints `text` unless standard output is taken, then the warnings.
pub fn conclude(destinations: Destinations, text: &str, warnings: &[Warning]) -> Result<()> {
    let has_stdout = destinations.has_stdout();
    destinations.commit()?;
    if !has_stdout {
        print(text.as_bytes())?;
    }
    for warning in warnings {
        tell("warning", &warning.message());
    }
    Ok(())
}
