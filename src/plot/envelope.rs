//! Thins a stream of points to what a plot can show, keeping every peak and dip.

use super::{Curve, Style};

/// About two for each pixel of a chart.
const BINS: usize = 1000;
/// Markers that fit side by side.
const MARKER_BINS: usize = 56;

type Point = (f64, f64);

/// For each of several curves, the lowest and the highest point in each narrow range of x.
pub(crate) struct Envelopes {
    span: (f64, f64),
    curves: Vec<Vec<Option<(Point, Point)>>>,
}

impl Envelopes {
    pub fn new(span: (f64, f64)) -> Self {
        Self { span, curves: Vec::new() }
    }

    fn bin(&self, x: f64, bins: usize) -> usize {
        (((x - self.span.0) / (self.span.1 - self.span.0) * bins as f64) as usize).min(bins - 1)
    }

    /// Adds one value to each curve.
    pub fn add(&mut self, x: f64, values: impl IntoIterator<Item = f64>) {
        let bin = self.bin(x, BINS);
        for (index, y) in values.into_iter().enumerate() {
            if index == self.curves.len() {
                self.curves.push(vec![None; BINS]);
            }
            let (lowest, highest) = self.curves[index][bin].get_or_insert(((x, y), (x, y)));
            if y < lowest.1 {
                *lowest = (x, y);
            } else if y >= highest.1 {
                *highest = (x, y);
            }
        }
    }

    /// Curve number `index`. As markers, it keeps the highest point of each wider range.
    pub fn curve(&self, index: usize, label: impl Into<String>, style: Style) -> Curve {
        let mut points: Vec<Point> =
            self.curves[index].iter().flatten().flat_map(|(lowest, highest)| [*lowest, *highest]).collect();
        points.sort_by(|left, right| left.0.total_cmp(&right.0));
        points.dedup();
        if matches!(style, Style::Markers(_)) {
            let groups = points.chunk_by(|left, right| self.bin(left.0, MARKER_BINS) == self.bin(right.0, MARKER_BINS));
            points = groups
                .filter_map(|group| group.iter().copied().max_by(|left, right| left.1.total_cmp(&right.1)))
                .collect();
        }
        Curve { label: label.into(), style, points }
    }
}
