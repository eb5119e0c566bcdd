//! Thins a stream of points to what a plot can show, keeping every peak and dip.

use super::style::{Curve, Point, Style};

/// About two for each pixel of a chart.
const BINS: usize = 1000;
/// Markers that fit side by side.
const MARKER_BINS: usize = 56;

#[derive(Clone, Copy)]
struct Bin {
    lowest: Point,
    highest: Point,
}

/// The lowest and the highest point of a curve in each narrow range of x.
#[derive(Clone)]
pub(crate) struct Envelope {
    least_x: f64,
    most_x: f64,
    bins: Vec<Option<Bin>>,
}

impl Envelope {
    pub fn new(least_x: f64, most_x: f64) -> Self {
        Self {
            least_x,
            most_x,
            bins: vec![None; BINS],
        }
    }

    /// Which of `count` equal ranges holds `x`.
    fn range_of(&self, x: f64, count: usize) -> usize {
        let share = (x - self.least_x) / (self.most_x - self.least_x);
        ((share * count as f64) as usize).min(count - 1)
    }

    pub fn add(&mut self, x: f64, y: f64) {
        let point = Point { x, y };
        let index = self.range_of(x, BINS);
        let bin = self.bins[index].get_or_insert(Bin {
            lowest: point,
            highest: point,
        });
        if y < bin.lowest.y {
            bin.lowest = point;
        } else if y >= bin.highest.y {
            bin.highest = point;
        }
    }

    /// As markers, it keeps the highest point of each wider range.
    pub fn curve(&self, label: impl Into<String>, style: Style) -> Curve {
        let bins = self.bins.iter().flatten();
        let mut points: Vec<Point> = bins.flat_map(|bin| [bin.lowest, bin.highest]).collect();
        points.sort_by(|left, right| left.x.total_cmp(&right.x));
        points.dedup();
        if !style.has_line() {
            let are_close = |left: &Point, right: &Point| {
                self.range_of(left.x, MARKER_BINS) == self.range_of(right.x, MARKER_BINS)
            };
            let highest = |group: &[Point]| {
                group
                    .iter()
                    .copied()
                    .max_by(|left, right| left.y.total_cmp(&right.y))
            };
            points = points.chunk_by(are_close).filter_map(highest).collect();
        }
        Curve {
            label: label.into(),
            style,
            points,
        }
    }
}

impl Curve {
    /// In the order of x, and without the points that a plot cannot show.
    pub fn thinned(self) -> Self {
        let all_x = self.points.iter().map(|point| point.x);
        let least_x = all_x.clone().fold(f64::INFINITY, f64::min);
        let mut envelope = Envelope::new(least_x, all_x.fold(least_x, f64::max));
        for point in &self.points {
            envelope.add(point.x, point.y);
        }
        envelope.curve(self.label, self.style)
    }
}
