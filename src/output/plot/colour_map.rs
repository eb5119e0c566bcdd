//! A square grid of values as colours, with arrows, circles and a colour bar.

use super::axis::Axis;
use super::frame::{DrawnPanel, FOOT, Frame, Ruler};
use super::markup::text;
use super::raster::ColourScale;
use super::style::Point;

const FRAME: Frame = Frame {
    left: 78.0,
    top: 28.0,
    width: 400.0,
    height: 400.0,
};
const BAR: Frame = Frame {
    left: 492.0,
    width: 16.0,
    ..FRAME
};
/// Pixels along a side of the embedded image. At one byte each, that bounds the size of the file.
const MOST_PIXELS: usize = 700;
/// Circles nearer to each other than this many pixels would hide the map.
const CIRCLE_GAP: f64 = 3.0;

/// Along a side.
const ARROWS: usize = 23;
/// In pixels, and for the barbs' angle in radians.
const ARROW_LENGTH: f64 = 12.0;
const BARB_LENGTH: f64 = 4.5;
const BARB_ANGLE: f64 = 0.45;

pub(crate) struct ColourMap {
    pub heading: String,
    pub x_label: String,
    pub y_label: String,
    pub colour_label: String,
    /// The grid runs from -`extent` to `extent` on both axes.
    pub extent: f64,
    /// Row after row from the lowest.
    pub values: Vec<f64>,
    /// Whether the values have a sign, and need a diverging scale.
    pub signed: bool,
    /// A vector at each node, or none at all. Only the directions are drawn.
    pub arrows: Vec<[f64; 2]>,
    /// Increasing radii.
    pub circles: Vec<f64>,
}

impl ColourMap {
    pub(super) fn draw(&self) -> DrawnPanel {
        let colours = self.colour_scale();
        let axis = Axis::linear([-self.extent, self.extent].into_iter(), 0.0);
        let ink = if self.signed { "black" } else { "white" };

        let mut svg = text(FRAME.left, 16.0, "start", &self.heading);
        svg += &FRAME.open();
        svg += &self.raster(&colours);
        svg += &self.circle_elements();
        svg += &format!(
            "<path d=\"{}\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"0.8\" \
             stroke-linecap=\"round\"/></svg>",
            self.arrow_path()
        );
        svg += &FRAME.axes(
            Ruler {
                ticks: axis.ticks(),
                label: &self.x_label,
            },
            Ruler {
                ticks: axis.ticks(),
                label: &self.y_label,
            },
        );
        svg += &colours.bar(BAR, &colours.axis.ticks(), &self.colour_label);
        DrawnPanel {
            svg,
            height: FRAME.bottom() + FOOT,
        }
    }

    fn colour_scale(&self) -> ColourScale {
        let largest = self
            .values
            .iter()
            .map(|value| value.abs())
            .fold(0.0, f64::max);
        let highest = if largest > 0.0 { largest } else { 1.0 };
        let lowest = if self.signed { -highest } else { 0.0 };
        ColourScale {
            axis: Axis::linear([lowest, highest].into_iter(), 0.0),
            is_diverging: self.signed,
        }
    }

    /// Each is white on a dark rim, so that it shows on any colour.
    fn circle_elements(&self) -> String {
        let centre = FRAME.width / 2.0;
        let mut svg = String::new();
        let mut last_drawn = f64::NEG_INFINITY;
        for radius in &self.circles {
            let pixels = radius / self.extent * FRAME.width / 2.0;
            if pixels >= FRAME.width || pixels - last_drawn < CIRCLE_GAP {
                continue;
            }
            for (colour, width) in [("#333", 2.4), ("white", 1.2)] {
                svg += &format!(
                    "<circle cx=\"{centre}\" cy=\"{centre}\" r=\"{pixels:.2}\" fill=\"none\" \
                     stroke=\"{colour}\" stroke-width=\"{width}\"/>"
                );
            }
            last_drawn = pixels;
        }
        svg
    }

    /// Along a side.
    fn nodes(&self) -> usize {
        self.values.len().isqrt()
    }

    /// The node nearest to a `share` of the way across.
    fn node_at(&self, share: f64) -> usize {
        (share * (self.nodes() - 1) as f64).round() as usize
    }

    fn raster(&self, colours: &ColourScale) -> String {
        let nodes = self.nodes();
        let pixels = nodes.min(MOST_PIXELS);
        let node_of_pixel: Vec<usize> = (0..pixels)
            .map(|pixel| self.node_at(pixel as f64 / (pixels - 1) as f64))
            .collect();
        let mut levels = Vec::with_capacity(pixels * pixels);
        // An image begins with its top row.
        for row in node_of_pixel.iter().rev() {
            for column in &node_of_pixel {
                levels.push(colours.level(self.values[row * nodes + column]));
            }
        }
        // The outermost nodes lie on the frame, so half of their pixels lie beyond it.
        let half = 0.5 * FRAME.width / (pixels - 1) as f64;
        let area = Frame {
            left: -half,
            top: -half,
            width: FRAME.width + 2.0 * half,
            height: FRAME.height + 2.0 * half,
        };
        colours.image(&levels, pixels, area)
    }

    fn arrow_path(&self) -> String {
        let longest = self
            .arrows
            .iter()
            .map(|[u, v]| u.hypot(*v))
            .fold(0.0, f64::max);
        // The direction of mere rounding is not worth an arrow.
        let shortest = 1e-9 * longest.max(1e-3);
        let pitch = FRAME.width / (self.nodes() - 1) as f64;
        let mut nodes: Vec<usize> = (0..ARROWS)
            .map(|index| self.node_at((index as f64 + 0.5) / ARROWS as f64))
            .collect();
        nodes.dedup();
        let mut path = String::new();
        for &row in &nodes {
            for &column in &nodes {
                if let Some(&[u, v]) = self.arrows.get(row * self.nodes() + column)
                    && u.hypot(v) > shortest
                {
                    // In SVG, y runs downward.
                    let centre = Point {
                        x: column as f64 * pitch,
                        y: FRAME.height - row as f64 * pitch,
                    };
                    path += &arrow(centre, (-v).atan2(u));
                }
            }
        }
        path
    }
}

/// Three strokes from the tip: the shaft, and a barb on either side.
fn arrow(centre: Point, angle: f64) -> String {
    let step = |from: Point, angle: f64, length: f64| Point {
        x: from.x + length * angle.cos(),
        y: from.y + length * angle.sin(),
    };
    let tip = step(centre, angle, ARROW_LENGTH / 2.0);
    let ends = [
        step(tip, angle, -ARROW_LENGTH),
        step(tip, angle + BARB_ANGLE, -BARB_LENGTH),
        step(tip, angle - BARB_ANGLE, -BARB_LENGTH),
    ];
    ends.map(|end| format!("M{:.1} {:.1}L{:.1} {:.1}", tip.x, tip.y, end.x, end.y))
        .concat()
}
