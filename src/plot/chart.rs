//! Curves on a pair of axes, under a legend that covers none of them.

use super::axis::{Axis, Frame, text};
use super::{Style, markup};

const WIDTH: f64 = 600.0;
const FRAME: Frame = Frame { left: 78.0, top: 0.0, width: 500.0, height: 240.0 };
const LEGEND_ROW: f64 = 20.0;
const LEGEND_SAMPLE: f64 = 32.0;

pub(crate) struct Curve {
    pub label: String,
    pub style: Style,
    pub points: Vec<(f64, f64)>,
}

pub(crate) struct Chart {
    pub heading: String,
    pub x_label: String,
    pub y_label: String,
    pub log_y: bool,
    pub curves: Vec<Curve>,
    /// Names for x = 1, 2, … in place of a numbered axis; usually none.
    pub categories: Vec<String>,
}

impl Chart {
    /// A chart against the vacuum wavelength.
    pub fn spectrum(heading: &str, y_label: &str, log_y: bool, curves: Vec<Curve>) -> Self {
        Self {
            heading: heading.into(),
            x_label: "wavelength λ (nm)".into(),
            y_label: y_label.into(),
            log_y,
            curves,
            categories: Vec::new(),
        }
    }

    /// The SVG, with its width and height.
    pub(super) fn draw(&self) -> (String, f64, f64) {
        let (legend, rows) = self.legend();
        let frame = Frame { top: 28.0 + rows * LEGEND_ROW, ..FRAME };
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let has_markers = self.curves.iter().any(|curve| !matches!(curve.style, Style::Line(_)));
        let (xs, ys) = (points().map(|point| point.0), points().map(|point| point.1));
        let across = match self.categories.len() {
            0 => Axis::linear(xs, if has_markers { 0.015 } else { 0.0 }),
            count => Axis::linear([0.5, count as f64 + 0.5].into_iter(), 0.0),
        };
        let named = (1..)
            .zip(&self.categories)
            .step_by(1 + self.categories.len() / 21)
            .map(|(x, name)| (across.share(f64::from(x)), name.clone()));
        let ticks = if self.categories.is_empty() { across.ticks() } else { named.collect() };
        let up = if self.log_y { Axis::logarithmic(ys) } else { Axis::linear(ys.chain([0.0]), 0.05) };

        let mut svg = text(frame.left, 14.0, "start", &self.heading) + &legend + &frame.open();
        if !self.log_y {
            svg += &format!(
                r##"<path d="M0 {:.1}h{}" stroke="#ccc"/>"##,
                (1.0 - up.share(0.0)) * frame.height,
                frame.width
            );
        }
        for curve in &self.curves {
            let pixel = |(x, y): &(f64, f64)| (across.share(*x) * frame.width, (1.0 - up.share(*y)) * frame.height);
            svg += &curve.style.draw(&curve.points.iter().map(pixel).collect::<Vec<_>>());
        }
        svg += "</svg>";
        (svg + &frame.axes((ticks, &self.x_label), (up.ticks(), &self.y_label)), WIDTH, frame.top + frame.height + 56.0)
    }

    /// The legend, and the number of its rows.
    fn legend(&self) -> (String, f64) {
        let (mut svg, mut x, mut rows) = (String::new(), f64::INFINITY, 0.0);
        for curve in &self.curves {
            let width = LEGEND_SAMPLE + 5.0 + markup::width(&curve.label);
            if x + width > WIDTH {
                (x, rows) = (FRAME.left, rows + 1.0);
            }
            let y = 11.0 + rows * LEGEND_ROW;
            let (Style::Line(number) | Style::Markers(number) | Style::Joined(number)) = curve.style;
            if !matches!(curve.style, Style::Markers(_)) {
                svg += &Style::Line(number).draw(&[(x, y), (x + LEGEND_SAMPLE, y)]);
            }
            if !matches!(curve.style, Style::Line(_)) {
                svg += &Style::Markers(number).draw(&[(x + LEGEND_SAMPLE / 2.0, y)]);
            }
            svg += &text(x + LEGEND_SAMPLE + 5.0, y + 4.5, "start", &curve.label);
            x += width + 18.0;
        }
        (svg, rows)
    }
}
