//! Axis ranges and their ticks.

/// A logarithmic axis shows no more than this; anything lower runs out of the frame.
const MOST_DECADES: f64 = 24.0;
/// It keeps at least this share of its values' span, or of one decade, between them and the frame.
const DECADE_MARGIN: f64 = 0.02;
/// It has minor ticks up to this many decades.
const MINOR_TICK_DECADES: f64 = 5.0;
/// Labels that fit along an axis, and those that fit if they need many digits.
const LABELS: f64 = 7.0;
const LONG_LABELS: f64 = 3.0;
/// Bounds the ticks where rounding has spoilt the range.
const MOST_TICKS: usize = 20;

pub(super) struct Tick {
    /// From 0 to 1 along the axis.
    pub share: f64,
    /// Empty for a minor tick.
    pub label: String,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    /// As log₁₀ on a logarithmic axis.
    low: f64,
    high: f64,
    is_logarithmic: bool,
}

/// The least and the greatest of the finite values; 0 and 1 if there are none.
fn bounds(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut low = f64::INFINITY;
    let mut high = f64::NEG_INFINITY;
    for value in values.filter(|value| value.is_finite()) {
        low = low.min(value);
        high = high.max(value);
    }
    if low <= high { [low, high] } else { [0.0, 1.0] }
}

fn with_minus_sign(label: String) -> String {
    label.replace('-', "−")
}

impl Axis {
    /// From the least to the greatest value, with `margin` of that span added at both ends.
    pub fn linear(values: impl Iterator<Item = f64>, margin: f64) -> Self {
        let [low, high] = bounds(values);
        let is_one_value = high - low <= 1e-12 * high.abs();
        let margin = if !is_one_value {
            margin * (high - low)
        } else if high == 0.0 {
            1.0
        } else {
            0.05 * high.abs()
        };
        Self {
            low: low - margin,
            high: high + margin,
            is_logarithmic: false,
        }
    }

    /// Whole decades round the positive values.
    pub fn logarithmic(values: impl Iterator<Item = f64>) -> Self {
        let [low, high] = bounds(values.map(f64::log10));
        let margin = DECADE_MARGIN * (high - low).clamp(1.0, MOST_DECADES);
        let high = (high + margin).ceil();
        let low = (low - margin).floor().max(high - MOST_DECADES);
        Self {
            low,
            high,
            is_logarithmic: true,
        }
    }

    /// Where `value` lies, from 0 to 1; not finite if the axis cannot show it.
    pub fn share(&self, value: f64) -> f64 {
        let position = if self.is_logarithmic {
            value.log10()
        } else {
            value
        };
        (position - self.low) / (self.high - self.low)
    }

    pub fn ticks(&self) -> Vec<Tick> {
        if self.is_logarithmic {
            self.decade_ticks()
        } else {
            self.linear_ticks(LABELS)
        }
    }

    /// Those of a short linear axis: few, but enough to show its scale.
    pub fn sparse_ticks(&self) -> Vec<Tick> {
        let ticks = self.linear_ticks(LONG_LABELS);
        if ticks.len() >= 2 {
            return ticks;
        }
        self.linear_ticks(2.0 * LONG_LABELS)
    }

    fn decade_ticks(&self) -> Vec<Tick> {
        let span = self.high - self.low;
        let stride = (span / LABELS).ceil() as i32;
        let decades = self.low as i32..=self.high as i32;
        let mut ticks = Vec::new();
        for power in decades.clone() {
            let label = if power % stride == 0 {
                format!("10^{{{power}}}")
            } else {
                String::new()
            };
            ticks.push(Tick {
                share: (f64::from(power) - self.low) / span,
                label: with_minus_sign(label),
            });
        }
        if span > MINOR_TICK_DECADES {
            return ticks;
        }
        for power in decades {
            for digit in 2..10 {
                let share = self.share(f64::from(digit) * 10f64.powi(power));
                if share < 1.0 {
                    ticks.push(Tick {
                        share,
                        label: String::new(),
                    });
                }
            }
        }
        ticks
    }

    fn linear_ticks(&self, most_labels: f64) -> Vec<Tick> {
        let span = self.high - self.low;
        let largest = self.low.abs().max(self.high.abs());
        let needs_many_digits = span < 1e-3 * largest;
        let labels = if needs_many_digits {
            LONG_LABELS
        } else {
            most_labels
        };
        let rough_step = span / labels;
        let decade = 10f64.powf(rough_step.log10().floor());
        let round_factor = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|factor| factor * decade >= rough_step);
        let step = decade * round_factor.unwrap_or(10.0);

        // The factor keeps a power of ten that was rounded down in its own decade.
        let leading_digit = |value: f64| (value.abs() * 1.001).log10().floor();
        let label = |value: f64| {
            if value == 0.0 {
                "0".to_owned()
            } else if (1e-3..1e6).contains(&largest) {
                let decimals = (-leading_digit(step)).max(0.0) as usize;
                format!("{value:.decimals$}")
            } else {
                let decimals = (leading_digit(value) - leading_digit(step)).max(0.0) as usize;
                format!("{value:.decimals$e}")
            }
        };
        // A tick on an end stays, whichever way that was rounded.
        let first = (self.low / step - 1e-9).ceil() as i64;
        let last = (self.high / step + 1e-9).floor() as i64;
        let mut ticks = Vec::new();
        for count in (first..=last).take(MOST_TICKS) {
            let value = count as f64 * step;
            ticks.push(Tick {
                share: self.share(value),
                label: with_minus_sign(label(value)),
            });
        }
        ticks
    }
}
