//! Axis ranges, ticks, and the frame that shows them.

use super::markup::rich;

/// A logarithmic axis shows no more than this; anything lower runs out of the frame.
const MOST_DECADES: f64 = 24.0;

/// The share and the label of each tick. Minor ticks have no label.
type Ticks = Vec<(f64, String)>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    /// As log₁₀ on a logarithmic axis.
    low: f64,
    high: f64,
    logarithmic: bool,
}

fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values
        .filter(|value| value.is_finite())
        .map(|value| (value, value))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or((0.0, 1.0))
}

impl Axis {
    /// From the least to the greatest value, with `margin` of that span added at both ends.
    pub fn linear(values: impl Iterator<Item = f64>, margin: f64) -> Self {
        let (low, high) = bounds(values);
        let room = match high - low {
            span if span > 1e-12 * high.abs() => margin * span,
            _ if high == 0.0 => 1.0,
            _ => 0.05 * high.abs(),
        };
        Self { low: low - room, high: high + room, logarithmic: false }
    }

    /// Whole decades round the positive values.
    pub fn logarithmic(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = bounds(values.map(f64::log10));
        let high = (high + 0.02).ceil();
        Self { low: (low - 0.02).floor().max(high - MOST_DECADES), high, logarithmic: true }
    }

    /// Where `value` lies, from 0 to 1; not finite if the axis cannot show it.
    pub fn share(&self, value: f64) -> f64 {
        (if self.logarithmic { value.log10() } else { value } - self.low) / (self.high - self.low)
    }

    pub fn ticks(&self) -> Ticks {
        let span = self.high - self.low;
        if self.logarithmic {
            let stride = (span / 7.0).ceil() as i32;
            let decades = self.low as i32..=self.high as i32;
            let label = |power: i32| {
                if power % stride == 0 { format!("10^{{{power}}}").replace('-', "−") } else { String::new() }
            };
            let minor = decades
                .clone()
                .filter(|_| span <= 5.0)
                .flat_map(|power| (2..10).map(move |digit| f64::from(digit) * 10f64.powi(power)));
            let minor = minor.map(|value| (self.share(value), String::new())).filter(|(share, _)| *share < 1.0);
            return decades.map(|power| ((f64::from(power) - self.low) / span, label(power))).chain(minor).collect();
        }
        let largest = self.low.abs().max(self.high.abs());
        let rough = span / if span < 1e-3 * largest { 3.0 } else { 7.0 };
        let decade = 10f64.powf(rough.log10().floor());
        let step = decade * [1.0, 2.0, 5.0, 10.0].into_iter().find(|factor| factor * decade >= rough).unwrap_or(10.0);
        let last_digit = (step * 1.001).log10().floor();
        let label = |value: f64| match value {
            0.0 => "0".to_owned(),
            _ if (1e-3..1e6).contains(&largest) => format!("{value:.*}", (-last_digit).max(0.0) as usize),
            _ => format!("{value:.*e}", ((value.abs() * 1.001).log10().floor() - last_digit).max(0.0) as usize),
        };
        let counts = (self.low / step - 1e-9).ceil() as i64..=(self.high / step + 1e-9).floor() as i64;
        counts
            .take(20)
            .map(|count| count as f64 * step)
            .map(|value| (self.share(value), label(value).replace('-', "−")))
            .collect()
    }
}

/// The rectangle that holds a panel's data, in the panel's coordinates.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    /// Opens an element that clips to the frame and has its origin at the frame's corner.
    pub fn open(&self) -> String {
        let Self { left, top, width, height } = self;
        format!(r#"<svg x="{left}" y="{top}" width="{width}" height="{height}">"#)
    }

    pub fn outline(&self) -> String {
        let Self { left, top, width, height } = self;
        format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="none" stroke="black"/>"#)
    }

    /// The outline with inward ticks on all sides, tick labels and axis labels.
    pub fn axes(&self, (across, across_label): (Ticks, &str), (up, up_label): (Ticks, &str)) -> String {
        let (right, bottom) = (self.left + self.width, self.top + self.height);
        let (mut marks, mut svg) = (String::new(), self.outline());
        let length = |label: &str| if label.is_empty() { 2.5 } else { 5.0 };
        for (share, label) in across {
            let (x, length) = (self.left + share * self.width, length(&label));
            marks += &format!("M{x:.1} {bottom}v-{length}M{x:.1} {}v{length}", self.top);
            svg += &text(x, bottom + 18.0, "middle", &label);
        }
        let mut widest: f64 = 0.0;
        for (share, label) in up {
            let (y, length) = (bottom - share * self.height, length(&label));
            marks += &format!("M{} {y:.1}h{length}M{right} {y:.1}h-{length}", self.left);
            svg += &text(self.left - 6.0, y + 4.5, "end", &label);
            widest = widest.max(super::markup::width(&label));
        }
        svg += &format!(r#"<path d="{marks}" stroke="black" fill="none"/>"#);
        svg += &text(self.left + self.width / 2.0, bottom + 38.0, "middle", across_label);
        svg + &upright_text((self.left - widest.max(30.0) - 16.0).max(13.0), self.top + self.height / 2.0, up_label)
    }
}

pub(super) fn text(x: f64, y: f64, anchor: &str, label: &str) -> String {
    if label.is_empty() {
        String::new()
    } else {
        format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, rich(label))
    }
}

pub(super) fn upright_text(x: f64, y: f64, label: &str) -> String {
    format!(r#"<text transform="translate({x:.1} {y:.1}) rotate(-90)" text-anchor="middle">{}</text>"#, rich(label))
}
