//! Streams the points of a report to its JSON and its CSV.

use std::ops::Range;

use serde::Serialize;

use super::csv::{self, Record};
use super::outputs::write;
use super::{Document, Outputs};
use crate::error::Result;
use crate::sweep;

impl Outputs<'_> {
    /// Writes the JSON up to the first point.
    pub(super) fn begin(&mut self, name: &str, input: &impl Serialize) -> Result<()> {
        write(&mut self.json, &Document::open(name).entry("input", input)?.open_list("points").0)
    }

    /// Computes and formats chunks of `count` points in parallel, and writes them in order.
    /// `digest` sees each point in that order too.
    pub(super) fn stream<P: Serialize + Record + Send + Sync>(
        &mut self,
        count: usize,
        chunk: usize,
        compute: impl Fn(Range<usize>) -> Result<Vec<P>> + Sync,
        mut digest: impl FnMut(&P) + Send,
    ) -> Result<()> {
        let (wants_json, wants_csv, mut done) = (self.json.is_some(), self.csv.is_some(), 0);
        self.advance(0, count);
        let format = |positions: Range<usize>| {
            let (points, mut json, mut table) = (compute(positions.clone())?, Document::default(), Vec::new());
            for (position, point) in positions.zip(&points) {
                if wants_json {
                    json.item(position, point)?;
                }
                if wants_csv {
                    csv::append(&mut table, position, point)?;
                }
            }
            Ok((points, json, table))
        };
        sweep::stream(count, chunk, format, |(points, json, table)| {
            points.iter().for_each(&mut digest);
            done += points.len();
            self.advance(done, count);
            write(&mut self.json, &json.0)?;
            write(&mut self.csv, &table)
        })
    }

    /// Writes points that are already known.
    pub(super) fn put<P: Serialize + Record + Sync>(&mut self, points: &[P]) -> Result<()> {
        self.stream(points.len(), 64, |positions| Ok(points[positions].iter().collect()), |_| ())
    }

    /// Ends the JSON with what `closing` adds, and then the warnings.
    pub(super) fn end(
        &mut self,
        warnings: &[String],
        closing: impl FnOnce(Document) -> Result<Document>,
    ) -> Result<()> {
        write(&mut self.json, &closing(Document::default().close_list())?.entry("warnings", warnings)?.close())
    }
}

impl<P: Record> Record for &P {
    fn cells(&self, row: &mut csv::Row) -> Result<()> {
        (**self).cells(row)
    }
}

/// The resolved input of a report: a case, and the options of its command.
#[derive(Serialize)]
pub(super) struct Input<'a, O> {
    #[serde(flatten)]
    pub case: &'a crate::case::Case,
    #[serde(flatten)]
    pub options: O,
}
