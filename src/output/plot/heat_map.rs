//! Values on any rectilinear grid, as colours.

use super::axis::Axis;
use super::chart::Scale;
use super::frame::{DrawnPanel, FOOT, Frame, Ruler};
use super::markup::text;
use super::raster::ColourScale;

const PIXELS: usize = 400;
const FRAME: Frame = Frame {
    left: 78.0,
    top: 26.0,
    width: PIXELS as f64,
    height: PIXELS as f64,
};
const BAR: Frame = Frame {
    left: 492.0,
    width: 16.0,
    ..FRAME
};
/// A logarithmic scale reaches this far below the largest value.
const DEPTH: f64 = 1e-4;

pub(crate) struct HeatMap {
    /// It may be empty.
    pub heading: String,
    pub x_label: String,
    pub y_label: String,
    pub colour_label: String,
    pub scale: Scale,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// With x running fastest.
    pub values: Vec<f64>,
}

/// For each pixel along an axis, the nearest of the `nodes`.
fn nearest_nodes(axis: &Axis, nodes: &[f64]) -> Vec<usize> {
    let mut nearest = Vec::new();
    for pixel in 0..PIXELS {
        let share = (pixel as f64 + 0.5) / PIXELS as f64;
        let distance = |node: &usize| (axis.share(nodes[*node]) - share).abs();
        let closest =
            (0..nodes.len()).min_by(|left, right| distance(left).total_cmp(&distance(right)));
        nearest.push(closest.unwrap_or(0));
    }
    nearest
}

impl HeatMap {
    fn colour_scale(&self) -> ColourScale {
        let values = self.values.iter().copied();
        let axis = match self.scale {
            Scale::Linear => Axis::linear(values.chain([0.0]), 0.0),
            Scale::Logarithmic => {
                let least = DEPTH * values.clone().fold(0.0, f64::max);
                Axis::logarithmic(values.map(|value| value.max(least)))
            }
        };
        ColourScale {
            axis,
            is_diverging: false,
        }
    }

    pub(super) fn draw(&self) -> DrawnPanel {
        let colours = self.colour_scale();
        let across = Axis::linear(self.x.iter().copied(), 0.0);
        let up = Axis::linear(self.y.iter().copied(), 0.0);
        let columns = nearest_nodes(&across, &self.x);
        let mut levels = Vec::with_capacity(PIXELS * PIXELS);
        // An image begins with its top row.
        for row in nearest_nodes(&up, &self.y).into_iter().rev() {
            for column in &columns {
                levels.push(colours.level(self.values[row * self.x.len() + column]));
            }
        }
        let mut svg = text(FRAME.left, 14.0, "start", &self.heading);
        svg += &colours.image(&levels, PIXELS, FRAME);
        svg += &FRAME.axes(
            Ruler {
                ticks: across.ticks(),
                label: &self.x_label,
            },
            Ruler {
                ticks: up.ticks(),
                label: &self.y_label,
            },
        );
        svg += &colours.bar(BAR, &colours.axis.ticks(), &self.colour_label);
        DrawnPanel {
            svg,
            height: FRAME.bottom() + FOOT,
        }
    }
}
