//! Finds where a sampled curve turns, and where it might turn between its samples.

use serde::Serialize;

use super::resonances::NARROWEST;

/// A rise and fall smaller than this share of the value may be rounding, and is no extremum.
const LEAST_PROMINENCE: f64 = 1e-10;
/// Between samples that differ by less than this share, no extremum is looked for.
const LEAST_CHANGE: f64 = 10.0 * LEAST_PROMINENCE;

/// Which way a curve turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Turn {
    /// A local minimum.
    Minimum,
    /// A local maximum.
    Maximum,
}

#[derive(Clone, Copy)]
pub(super) struct CurveSample {
    pub wavelength_nm: f64,
    pub value: f64,
}

/// A sample at which a curve turns.
pub(super) struct TurningPoint {
    pub wavelength_nm: f64,
    pub kind: Turn,
}

/// The curve between two neighbouring samples.
struct CurveInterval {
    start: CurveSample,
    width_nm: f64,
    slope: f64,
}

impl CurveInterval {
    /// Whether the slope may change its sign unseen in here, going by a neighbour's.
    ///
    /// A shallow maximum and minimum side by side need no resonance: the slope just dips through
    /// zero. Where it does, an interval's mean slope is under a third of its difference from a
    /// neighbour's. So an interval is trusted only if its slope exceeds that whole difference.
    fn is_doubtful_beside(&self, neighbour: &Self) -> bool {
        let bend = (neighbour.slope - self.slope).abs();
        // Rounding alone can bend the slope of a narrow interval.
        if bend * self.width_nm.min(neighbour.width_nm) <= LEAST_CHANGE * self.start.value.abs() {
            return false;
        }
        // That argument is for intervals of about the same width.
        let is_lopsided = self.width_nm > 4.0 * neighbour.width_nm;
        let allowed_share = if is_lopsided { 0.1 } else { 1.0 };
        bend > allowed_share * self.slope.abs()
    }
}

/// The middles of the intervals that have to be halved before the turns can be told.
pub(super) fn doubtful_middles(samples: &[CurveSample]) -> Vec<f64> {
    let mut intervals = Vec::with_capacity(samples.len());
    for (&start, end) in samples.iter().zip(&samples[1..]) {
        let width_nm = end.wavelength_nm - start.wavelength_nm;
        intervals.push(CurveInterval {
            start,
            width_nm,
            slope: (end.value - start.value) / width_nm,
        });
    }
    let mut middles = Vec::new();
    for (index, interval) in intervals.iter().enumerate() {
        let start_nm = interval.start.wavelength_nm;
        let around = &intervals[index.saturating_sub(1)..intervals.len().min(index + 2)];
        let is_doubtful = around
            .iter()
            .any(|other| interval.is_doubtful_beside(other));
        if is_doubtful && interval.width_nm > NARROWEST * start_nm {
            middles.push(start_nm + 0.5 * interval.width_nm);
        }
    }
    middles
}

/// A turn counts once the curve has moved back from it by more than rounding could.
pub(super) fn turning_points(samples: &[CurveSample]) -> Vec<TurningPoint> {
    let mut turns = Vec::new();
    // The farthest sample in the present direction, and the sign of that direction.
    let mut extreme = samples[0];
    let mut heading = 0.0;
    for &sample in samples {
        let change = sample.value - extreme.value;
        if change * heading > 0.0 {
            extreme = sample;
        } else if change.abs() > LEAST_PROMINENCE * extreme.value.abs() {
            if heading != 0.0 {
                let kind = if heading > 0.0 {
                    Turn::Maximum
                } else {
                    Turn::Minimum
                };
                turns.push(TurningPoint {
                    wavelength_nm: extreme.wavelength_nm,
                    kind,
                });
            }
            extreme = sample;
            heading = change.signum();
        }
    }
    turns
}
