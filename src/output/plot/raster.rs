//! Values as the colours of an embedded image, and the bar that explains them.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::axis::{Axis, Tick};
use super::frame::{Frame, TO_BASELINE};
use super::markup::{self, text, upright_text};

/// The levels below it are colours of the scale.
const NO_VALUE: u8 = u8::MAX;
const NO_VALUE_COLOUR: [u8; 3] = [221; 3];

#[derive(Clone, Copy)]
pub(super) struct ColourScale {
    pub axis: Axis,
    /// Whether the values have a sign, and the middle of the scale is 0.
    pub is_diverging: bool,
}

impl ColourScale {
    /// A value that is not finite is grey.
    pub fn level(&self, value: f64) -> u8 {
        if !value.is_finite() {
            return NO_VALUE;
        }
        (f64::from(NO_VALUE - 1) * self.axis.share(value).clamp(0.0, 1.0)).round() as u8
    }

    /// Red, green and blue of each level.
    fn palette(&self) -> Vec<u8> {
        let count = usize::from(NO_VALUE);
        let mut palette = Vec::new();
        for level in 0..count {
            let colour = if self.is_diverging {
                // Reversed, so that red is positive.
                colorous::RED_BLUE.eval_rational(count - 1 - level, count)
            } else {
                colorous::VIRIDIS.eval_rational(level, count)
            };
            palette.extend(colour.into_array());
        }
        palette.extend(NO_VALUE_COLOUR);
        palette
    }

    /// `levels` are row after row from the top.
    pub fn image(&self, levels: &[u8], columns: usize, area: Frame) -> String {
        let mut bytes = Vec::new();
        let rows = levels.len() / columns;
        let mut encoder = png::Encoder::new(&mut bytes, columns as u32, rows as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(self.palette());
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(levels))
            .expect("a full grid encodes into memory");
        let data = BASE64_STANDARD.encode(bytes);
        let Frame {
            left,
            top,
            width,
            height,
        } = area;
        format!(
            "<image x=\"{left:.2}\" y=\"{top:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" \
             preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{data}\"/>"
        )
    }

    pub fn bar(&self, area: Frame, ticks: &[Tick], label: &str) -> String {
        let from_the_top: Vec<u8> = (0..NO_VALUE).rev().collect();
        let mut svg = self.image(&from_the_top, 1, area) + &area.outline();
        let x = area.right();
        let mut widest_label: f64 = 0.0;
        for tick in ticks {
            let y = area.top + (1.0 - tick.share) * area.height;
            svg += &format!(r#"<path d="M{x} {y:.1}h4" stroke="black"/>"#);
            svg += &text(x + 7.0, y + TO_BASELINE, "start", &tick.label);
            widest_label = widest_label.max(markup::width(&tick.label));
        }
        let middle = area.top + area.height / 2.0;
        svg + &upright_text(x + 24.0 + widest_label, middle, label)
    }
}
