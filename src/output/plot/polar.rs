//! Curves against an angle, round a centre. The angle is in degrees, clockwise from the top.

use super::axis::Axis;
use super::chart::Scale;
use super::frame::{DrawnPanel, PANEL_WIDTH, TO_BASELINE};
use super::legend::Legend;
use super::markup::text;
use super::style::{Curve, Point};

// In pixels.
const RADIUS: f64 = 170.0;
const LEFT: f64 = 78.0;
/// Above and below the circle, for the labels of the angles.
const MARGIN: f64 = 30.0;
const HEADING: f64 = 24.0;
/// The scale stands beside the circle, so that it covers no curve.
const SCALE_LEFT: f64 = 72.0;

const SPOKE_DEGREES: usize = 30;
/// A logarithmic plot reaches this far below its largest value.
const DEPTH: f64 = 1e-5;

pub(crate) struct Polar {
    pub heading: String,
    /// Of the radius.
    pub label: String,
    pub scale: Scale,
    /// The value that the scale has to reach, so that several plots can share one.
    pub largest: f64,
    pub curves: Vec<Curve>,
    pub spokes: Vec<Spoke>,
}

/// An angle that is marked on both halves of a diagram.
#[derive(Clone)]
pub(crate) struct Spoke {
    pub label: String,
    pub degrees: f64,
}

impl Polar {
    fn axis(&self) -> Axis {
        let largest = self.largest.max(f64::MIN_POSITIVE / DEPTH);
        match self.scale {
            Scale::Linear => Axis::linear([0.0, 1.03 * largest].into_iter(), 0.0),
            Scale::Logarithmic => Axis::logarithmic([DEPTH * largest, largest].into_iter()),
        }
    }

    pub(super) fn draw(&self) -> DrawnPanel {
        let legend = Legend::of(&self.curves, LEFT);
        let centre = Point {
            x: PANEL_WIDTH / 2.0 + 25.0,
            y: HEADING + legend.height + MARGIN + RADIUS,
        };
        let pixel = |degrees: f64, radius: f64| Point {
            x: centre.x + radius * degrees.to_radians().sin(),
            y: centre.y - radius * degrees.to_radians().cos(),
        };
        let ring = |radius: f64, colour: &str| {
            format!(
                r#"<circle cx="{}" cy="{}" r="{radius:.1}" fill="none" stroke="{colour}"/>"#,
                centre.x, centre.y
            )
        };
        let axis = self.axis();

        let mut svg = text(LEFT, 14.0, "start", &self.heading) + &legend.svg;
        let mut grid = String::new();
        for degrees in (0..360).step_by(SPOKE_DEGREES) {
            let end = pixel(degrees as f64, RADIUS);
            grid += &format!("M{} {}L{:.1} {:.1}", centre.x, centre.y, end.x, end.y);
            let position = pixel(degrees as f64, RADIUS + 19.0);
            let label = format!("{}°", degrees.min(360 - degrees));
            svg += &text(position.x, position.y + TO_BASELINE, "middle", &label);
        }
        let mut marks = format!("M{SCALE_LEFT} {}v-{RADIUS}", centre.y);
        for tick in axis.ticks().iter().filter(|tick| !tick.label.is_empty()) {
            let y = centre.y - tick.share * RADIUS;
            svg += &ring(tick.share * RADIUS, "#ddd");
            marks += &format!("M{SCALE_LEFT} {y:.1}h5");
            svg += &text(SCALE_LEFT - 5.0, y + TO_BASELINE, "end", &tick.label);
        }
        svg += &text(14.0, centre.y + 26.0, "start", &self.label);
        svg += &format!(r##"<path d="{grid}" stroke="#ddd"/><path d="{marks}" stroke="black"/>"##);
        svg += &ring(RADIUS, "black");
        for (number, spoke) in self.spokes.iter().enumerate() {
            let [left, right] =
                [-spoke.degrees, spoke.degrees].map(|degrees| pixel(degrees, RADIUS));
            let dashes = if number == 0 { "none" } else { "5 4" };
            let stroke = format!(
                r##"fill="none" stroke="#777" stroke-width="1.5" stroke-dasharray="{dashes}""##
            );
            svg += &format!(
                r#"<path d="M{:.1} {:.1}L{} {}L{:.1} {:.1}" {stroke}/>"#,
                left.x, left.y, centre.x, centre.y, right.x, right.y
            );
            // Its legend stands in the free corner below the scale.
            let y = centre.y + RADIUS + 12.0 + 17.0 * number as f64;
            svg += &format!(r#"<path d="M14 {y}h24" {stroke}/>"#);
            svg += &text(44.0, y + TO_BASELINE, "start", &spoke.label);
        }
        for curve in &self.curves {
            // What lies below a logarithmic scale is drawn at the centre.
            let pixel_of = |point: &Point| pixel(point.x, RADIUS * axis.share(point.y).max(0.0));
            svg += &curve
                .style
                .draw(&curve.points.iter().map(pixel_of).collect::<Vec<Point>>());
        }
        DrawnPanel {
            svg,
            height: centre.y + RADIUS + MARGIN + 14.0,
        }
    }
}
