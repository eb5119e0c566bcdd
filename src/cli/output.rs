//! The output flags, the progress bar, and what is said at the end.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anapole::{Error, Outputs, Result, Summary, Verdict};
use clap::Args;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::destination::{Destination, Destinations};

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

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
    pub fn paths(self) -> [Option<PathBuf>; 3] {
        [self.json, self.csv, None]
    }
}

impl TablesAndPlot {
    pub fn paths(self) -> [Option<PathBuf>; 3] {
        [self.tables.json, self.tables.csv, self.plot]
    }
}

/// Opens each of `paths` that is given.
pub fn open_all<const N: usize>(
    destinations: &mut Destinations,
    paths: [Option<PathBuf>; N],
) -> Result<[Option<Destination>; N]> {
    let mut opened = [const { None }; N];
    for (slot, path) in opened.iter_mut().zip(paths) {
        *slot = path.map(|path| destinations.open(&path)).transpose()?;
    }
    opened.iter_mut().flatten().for_each(|destination| destination.outlives_reader = Destinations::has_files());
    Ok(opened)
}

/// Runs a report into the JSON, CSV and SVG `paths`, none of which may be among the `inputs`.
pub fn report(
    paths: [Option<PathBuf>; 3],
    inputs: Vec<PathBuf>,
    run: impl FnOnce(Outputs) -> Result<Summary>,
) -> Result<Option<Verdict>> {
    let is_other_picture = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|end| ["png", "pdf", "jpg", "jpeg", "eps"].iter().any(|other| end.eq_ignore_ascii_case(other)))
    };
    if let Some(path) = paths[2].as_ref().filter(is_other_picture) {
        return Err(Error::Invalid(format!(
            "the plot is SVG, so {} would be misnamed; end it in .svg",
            path.display()
        )));
    }
    let mut destinations = Destinations::new(inputs);
    let [json, csv, plot] = open_all(&mut destinations, paths)?;
    let summary = with_progress(destinations.has_stdout(), |progress| {
        let mut outputs = Outputs::default().progress(progress);
        for (writer, add) in [(json, Outputs::json as fn(_, _) -> _), (csv, Outputs::csv), (plot, Outputs::plot)] {
            if let Some(writer) = writer {
                outputs = add(outputs, writer);
            }
        }
        run(outputs)
    })?;
    conclude(destinations, &summary.text, &summary.warnings)?;
    Ok(summary.verdict)
}

/// Puts the files in place, then prints `text` unless standard output is taken, then the warnings.
pub fn conclude(destinations: Destinations, text: &str, warnings: &[String]) -> Result<()> {
    let has_stdout = destinations.has_stdout();
    destinations.commit()?;
    if !has_stdout {
        print(text.as_bytes())?;
    }
    warnings.iter().for_each(|warning| crate::tell("warning", warning));
    Ok(())
}

/// Writes to standard output. The work is done, so a reader that has left changes nothing.
pub fn print(bytes: &[u8]) -> Result<()> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Write(error)),
        _ => Ok(()),
    }
}

/// Runs `work` with a listener for its progress. A bar appears on a terminal, if the work is long.
pub fn with_progress<T>(has_stdout: bool, work: impl FnOnce(&(dyn Fn(usize, usize) + Sync)) -> T) -> T {
    if !io::stderr().is_terminal() || (has_stdout && io::stdout().is_terminal()) {
        return work(&|_, _| ());
    }
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = &ProgressBar::with_draw_target(Some(1), ProgressDrawTarget::hidden()).with_style(style);
    let (running, finished) = mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            }
        });
        let _running = running;
        work(&|done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        })
    });
    bar.finish_and_clear();
    result
}
