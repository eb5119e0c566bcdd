//! Where a report goes, and what it leaves for the caller.

use std::io::Write;

use crate::analysis::verify::Verdict;
use crate::base::error::{Error, Result};
use crate::base::message::Message;
use crate::base::warning::{self, Warning};
use crate::output::plot::Figure;
use crate::output::writers::json::Document;

type Sink<'a> = Box<dyn Write + Send + 'a>;

/// The writers for the forms of a report; none by default. They need no buffering.
///
/// A report is written as it is computed, so a writer may hold part of it after an error.
///
/// ```
/// use anapole::{Case, Outputs, Verdict, VerifyOptions, report_verify};
///
/// let mut json = Vec::new();
/// let mut svg = Vec::new();
/// let outputs = Outputs::default().json(&mut json).plot(&mut svg);
/// let summary = report_verify(&Case::preset("fig3")?, VerifyOptions::default(), outputs)?;
/// assert_eq!(summary.verdict, Some(Verdict::Agree));
/// assert!(json.starts_with(b"{") && svg.starts_with(b"<svg"));
/// # Ok::<(), anapole::Error>(())
/// ```
#[derive(Default)]
pub struct Outputs<'a> {
    json: Option<Sink<'a>>,
    csv: Option<Sink<'a>>,
    plot: Option<Sink<'a>>,
    progress: Option<Box<dyn FnMut(usize, usize) + Send + 'a>>,
}

impl<'a> Outputs<'a> {
    /// Writes the JSON report to `writer`.
    pub fn json(self, writer: impl Write + Send + 'a) -> Self {
        Self {
            json: Some(Box::new(writer)),
            ..self
        }
    }

    /// Writes the table to `writer` as CSV.
    pub fn csv(self, writer: impl Write + Send + 'a) -> Self {
        Self {
            csv: Some(Box::new(writer)),
            ..self
        }
    }

    /// Writes the picture to `writer` as SVG.
    pub fn plot(self, writer: impl Write + Send + 'a) -> Self {
        Self {
            plot: Some(Box::new(writer)),
            ..self
        }
    }

    /// Calls `listener` now and then with the work done and the work in all, in any one unit.
    pub fn progress(self, listener: impl FnMut(usize, usize) + Send + 'a) -> Self {
        Self {
            progress: Some(Box::new(listener)),
            ..self
        }
    }

    pub(super) fn advance(&mut self, done: usize, total: usize) {
        if let Some(listener) = &mut self.progress {
            listener(done, total);
        }
    }

    pub(super) fn wants_json(&self) -> bool {
        self.json.is_some()
    }

    pub(super) fn wants_csv(&self) -> bool {
        self.csv.is_some()
    }

    pub(super) fn wants_plot(&self) -> bool {
        self.plot.is_some()
    }

    pub(super) fn write_json(&mut self, stretch: &Document) -> Result<()> {
        write(&mut self.json, &stretch.bytes)
    }

    pub(super) fn write_csv(&mut self, rows: &[u8]) -> Result<()> {
        write(&mut self.csv, rows)
    }

    /// Writes the figure if there is one, and flushes every writer.
    pub(super) fn finish(mut self, figure: Option<Figure>) -> Result<()> {
        if let Some(figure) = figure {
            write(&mut self.plot, figure.to_svg().as_bytes())?;
        }
        for mut sink in [self.json, self.csv, self.plot].into_iter().flatten() {
            sink.flush().map_err(Error::Write)?;
        }
        Ok(())
    }
}

fn write(sink: &mut Option<Sink>, bytes: &[u8]) -> Result<()> {
    match sink {
        Some(sink) => sink.write_all(bytes).map_err(Error::Write),
        None => Ok(()),
    }
}

/// What a report came to.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// A few lines for a person. Their wording may change; scripts should read the JSON.
    pub text: String,
    /// Reasons to doubt the result, which the JSON report holds too.
    pub warnings: Vec<String>,
    /// The outcome, if the report compares two things.
    pub verdict: Option<Verdict>,
    /// The text, for a front end that spells the settings its own way.
    pub message: Message,
    /// The warnings, as data.
    pub doubts: Vec<Warning>,
}

impl Summary {
    pub(super) fn new(message: Message, doubts: Vec<Warning>, verdict: Option<Verdict>) -> Self {
        Self {
            text: message.to_string(),
            warnings: warning::texts(&doubts),
            verdict,
            message,
            doubts,
        }
    }
}
