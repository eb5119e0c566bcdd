//! A square grid of values as colours, with arrows, circles and a colour bar.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::axis::{Axis, Frame, text, upright_text};
use super::markup;

const FRAME: Frame = Frame { left: 78.0, top: 28.0, width: 400.0, height: 400.0 };
const BAR: Frame = Frame { left: 492.0, width: 16.0, ..FRAME };
/// Pixels along a side of the embedded image. At one byte each, that bounds the size of the file.
const MOST_PIXELS: usize = 700;
const ARROWS: usize = 23;
/// Circles nearer to each other than this many pixels would hide the map.
const CIRCLE_GAP: f64 = 3.0;

pub(crate) struct ColourMap {
    pub heading: String,
    /// Across, up, and of the colour bar.
    pub labels: [String; 3],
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
    /// The SVG, with its width and height.
    pub(super) fn draw(&self) -> (String, f64, f64) {
        let largest = self.values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let largest = if largest > 0.0 { largest } else { 1.0 };
        let scale = Axis::linear([if self.signed { -largest } else { 0.0 }, largest].into_iter(), 0.0);
        let axis = Axis::linear([-self.extent, self.extent].into_iter(), 0.0);
        let ink = if self.signed { "black" } else { "white" };

        let mut svg = text(FRAME.left, 16.0, "start", &self.heading) + &FRAME.open() + &self.raster(&scale);
        let mut last = f64::NEG_INFINITY;
        for radius in self
            .circles
            .iter()
            .map(|radius| radius / self.extent * FRAME.width / 2.0)
            .filter(|radius| *radius < FRAME.width)
        {
            if radius - last >= CIRCLE_GAP {
                let centre = FRAME.width / 2.0;
                for (colour, width) in [("#333", 2.4), ("white", 1.2)] {
                    svg += &format!(
                        r#"<circle cx="{centre}" cy="{centre}" r="{radius:.2}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
                    );
                }
                last = radius;
            }
        }
        svg += &format!(
            r#"<path d="{}" fill="none" stroke="{ink}" stroke-width="0.8" stroke-linecap="round"/></svg>"#,
            self.arrow_path()
        );
        svg += &FRAME.axes((axis.ticks(), &self.labels[0]), (axis.ticks(), &self.labels[1]));

        svg += &self.image((0..=255).rev().collect(), 1, BAR);
        svg += &BAR.outline();
        let widest = scale.ticks().iter().map(|(_, label)| markup::width(label)).fold(0.0, f64::max);
        for (share, label) in scale.ticks() {
            let (x, y) = (BAR.left + BAR.width, BAR.top + (1.0 - share) * BAR.height);
            svg += &(format!(r#"<path d="M{x} {y:.1}h4" stroke="black"/>"#) + &text(x + 7.0, y + 4.5, "start", &label));
        }
        (
            svg + &upright_text(BAR.left + BAR.width + 28.0 + widest, BAR.top + BAR.height / 2.0, &self.labels[2]),
            600.0,
            FRAME.top + FRAME.height + 56.0,
        )
    }

    fn nodes(&self) -> usize {
        self.values.len().isqrt()
    }

    /// The node nearest to a `share` of the way across.
    fn node_at(&self, share: f64) -> usize {
        (share * (self.nodes() - 1) as f64).round() as usize
    }

    fn raster(&self, scale: &Axis) -> String {
        let pixels = self.nodes().min(MOST_PIXELS);
        let node = |pixel: usize| self.node_at(pixel as f64 / (pixels - 1) as f64);
        let level =
            |row, column| (255.0 * scale.share(self.values[node(row) * self.nodes() + node(column)])).round() as u8;
        let levels = (0..pixels).rev().flat_map(|row| (0..pixels).map(move |column| level(row, column))).collect();
        // The outermost nodes lie on the frame, so half of their pixels lie beyond it.
        let half = 0.5 * FRAME.width / (pixels - 1) as f64;
        self.image(
            levels,
            pixels,
            Frame { left: -half, top: -half, width: FRAME.width + 2.0 * half, height: FRAME.height + 2.0 * half },
        )
    }

    fn image(&self, levels: Vec<u8>, columns: usize, place: Frame) -> String {
        let colour = |level| {
            if self.signed {
                colorous::RED_BLUE.eval_rational(255 - level, 256)
            } else {
                colorous::VIRIDIS.eval_rational(level, 256)
            }
        };
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, columns as u32, (levels.len() / columns) as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette((0..256).flat_map(|level| colour(level).into_array()).collect::<Vec<u8>>());
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&levels))
            .expect("a full grid encodes into memory");
        let (Frame { left, top, width, height }, data) = (place, BASE64_STANDARD.encode(bytes));
        format!(
            r#"<image x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}" preserveAspectRatio="none" xlink:href="data:image/png;base64,{data}"/>"#
        )
    }

    fn arrow_path(&self) -> String {
        let longest = self.arrows.iter().fold(0.0, |most: f64, [u, v]| most.max(u.hypot(*v)));
        let mut nodes: Vec<usize> =
            (0..ARROWS).map(|index| self.node_at((index as f64 + 0.5) / ARROWS as f64)).collect();
        nodes.dedup();
        let (mut path, pitch) = (String::new(), FRAME.width / (self.nodes() - 1) as f64);
        for (row, column) in nodes.iter().flat_map(|row| nodes.iter().map(move |column| (*row, *column))) {
            // The direction of mere rounding is not worth an arrow.
            let Some([u, v]) =
                self.arrows.get(row * self.nodes() + column).filter(|[u, v]| u.hypot(*v) > 1e-9 * longest.max(1e-3))
            else {
                continue;
            };
            let (x, y, angle) = (column as f64 * pitch, FRAME.height - row as f64 * pitch, (-v).atan2(*u));
            let along = |from: (f64, f64), turn: f64, length: f64| {
                (from.0 + length * (angle + turn).cos(), from.1 + length * (angle + turn).sin())
            };
            let tip = along((x, y), 0.0, 6.0);
            for end in [along(tip, 0.0, -12.0), along(tip, 0.45, -4.5), along(tip, -0.45, -4.5)] {
                path += &format!("M{:.1} {:.1}L{:.1} {:.1}", tip.0, tip.1, end.0, end.1);
            }
        }
        path
    }
}
