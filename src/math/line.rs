//! Adaptive integration along a line, for a cheap integrand that may have narrow peaks.

use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

use super::gauss::{self, Node};

const NODES: usize = 8;
/// So many panels from the start, so that the wings of a narrow peak are noticed.
const FIRST_PANELS: usize = 8;
const MOST_PANELS: usize = 100_000;

static RULE: LazyLock<Vec<Node>> = LazyLock::new(|| gauss::legendre_on_unit_interval(NODES));

pub(crate) struct LineIntegral {
    pub value: f64,
    /// An estimate of its error.
    pub error: f64,
}

struct Panel {
    start: f64,
    end: f64,
    value: f64,
}

/// The integral of a function of one sign from `start` to `end`, to `rtol` of itself.
///
/// It may have a square-root kink at either end: the substitution x = start + (end - start) sin² u
/// makes that smooth.
pub(crate) fn integrate_line(
    function: impl Fn(f64) -> f64,
    [start, end]: [f64; 2],
    rtol: f64,
) -> LineIntegral {
    let panel = |from: f64, to: f64| {
        let mut sum = 0.0;
        for node in RULE.iter() {
            let (sine, cosine) = (from + node.position * (to - from)).sin_cos();
            sum +=
                node.weight * 2.0 * sine * cosine * function(start + (end - start) * sine * sine);
        }
        Panel {
            start: from,
            end: to,
            value: sum * (to - from) * (end - start),
        }
    };
    let border = |number: usize| FRAC_PI_2 * number as f64 / FIRST_PANELS as f64;
    let mut pending: Vec<Panel> = (0..FIRST_PANELS)
        .map(|number| panel(border(number), border(number + 1)))
        .collect();
    let mut best_value: f64 = pending.iter().map(|panel| panel.value).sum();
    let mut integral = LineIntegral {
        value: 0.0,
        error: 0.0,
    };
    let mut panels = 0;
    while let Some(whole) = pending.pop() {
        let middle = 0.5 * (whole.start + whole.end);
        let halves = [panel(whole.start, middle), panel(middle, whole.end)];
        let finer = halves[0].value + halves[1].value;
        let error = (finer - whole.value).abs();
        best_value += finer - whole.value;
        panels += 1;
        if error > rtol * best_value.abs() && panels < MOST_PANELS && middle > whole.start {
            pending.extend(halves);
        } else {
            integral.value += finer;
            integral.error += error;
        }
    }
    integral
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kink_at_an_end_and_a_peak_a_millionth_wide_are_integrated() {
        let root = integrate_line(|x| (1.0 - x).sqrt(), [0.0, 1.0], 1e-12);
        assert!((root.value - 2.0 / 3.0).abs() < 1e-13);

        let width: f64 = 1e-6;
        let peak = integrate_line(
            |x| 1.0 + width / ((x - 0.3).powi(2) + width * width),
            [0.0, 1.0],
            1e-11,
        );
        let exact = 1.0 + (0.7 / width).atan() + (0.3 / width).atan();
        assert!((peak.value / exact - 1.0).abs() < 1e-9 && peak.error < 1e-8);
    }
}
