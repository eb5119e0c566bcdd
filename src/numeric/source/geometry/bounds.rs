//! A box along the axes.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{AXIS_NAMES, brief, exact, serialize_as_text};
use crate::model::case::parse_length_nm;

/// A box along the axes. Parses from `X0:X1,Y0:Y1,Z0:Z1`, in nm unless the values have units. An
/// end that is left out is open: `:,:,0:` is everything above z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) lowest_nm: [f64; 3],
    pub(crate) highest_nm: [f64; 3],
}

impl Bounds {
    /// The box around no point at all.
    pub(crate) const EMPTY: Self = Self {
        lowest_nm: [f64::INFINITY; 3],
        highest_nm: [f64::NEG_INFINITY; 3],
    };

    pub(crate) const EVERYWHERE: Self = Self {
        lowest_nm: [f64::NEG_INFINITY; 3],
        highest_nm: [f64::INFINITY; 3],
    };

    /// From two corners, which may be infinite.
    ///
    /// # Errors
    /// Fails if the lowest corner is not below the highest along every axis.
    pub fn new(lowest_nm: [f64; 3], highest_nm: [f64; 3]) -> Result<Self> {
        for axis in 0..3 {
            let rises = lowest_nm[axis] < highest_nm[axis];
            if !rises {
                refuse!(
                    "{} runs from {} to {} nm; give the lower end first",
                    AXIS_NAMES[axis],
                    brief(lowest_nm[axis]),
                    brief(highest_nm[axis])
                );
            }
        }
        Ok(Self {
            lowest_nm,
            highest_nm,
        })
    }

    pub(crate) fn around(points_nm: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let mut bounds = Self::EMPTY;
        for point_nm in points_nm {
            bounds.include(point_nm);
        }
        bounds
    }

    /// `point_nm` is finite.
    #[inline]
    pub(crate) fn include(&mut self, point_nm: [f64; 3]) {
        for (axis, coordinate) in point_nm.into_iter().enumerate() {
            if coordinate < self.lowest_nm[axis] {
                self.lowest_nm[axis] = coordinate;
            }
            if coordinate > self.highest_nm[axis] {
                self.highest_nm[axis] = coordinate;
            }
        }
    }

    pub(crate) fn contains(&self, point_nm: [f64; 3]) -> bool {
        (0..3).all(|axis| (self.lowest_nm[axis]..=self.highest_nm[axis]).contains(&point_nm[axis]))
    }

    /// From a point to the nearest place in the box; 0 inside it.
    pub(crate) fn distance_nm(&self, point_nm: [f64; 3]) -> f64 {
        let mut distance_nm: f64 = 0.0;
        for (axis, coordinate) in point_nm.into_iter().enumerate() {
            let beyond_nm =
                (self.lowest_nm[axis] - coordinate).max(coordinate - self.highest_nm[axis]);
            distance_nm = distance_nm.hypot(beyond_nm.max(0.0));
        }
        distance_nm
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        if *other != Self::EMPTY {
            self.include(other.lowest_nm);
            self.include(other.highest_nm);
        }
    }

    pub(crate) fn centre_nm(&self) -> [f64; 3] {
        [0, 1, 2].map(|axis| 0.5 * (self.lowest_nm[axis] + self.highest_nm[axis]))
    }

    pub(crate) fn side_nm(&self, axis: usize) -> f64 {
        self.highest_nm[axis] - self.lowest_nm[axis]
    }

    pub(crate) fn longest_side_nm(&self) -> f64 {
        (0..3).map(|axis| self.side_nm(axis)).fold(0.0, f64::max)
    }
}

impl FromStr for Bounds {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let ranges: Option<Vec<(&str, &str)>> =
            text.split(',').map(|range| range.split_once(':')).collect();
        let Some(ranges) = ranges.filter(|ranges| ranges.len() == 3) else {
            refuse!("`{text}` is no box; write X0:X1,Y0:Y1,Z0:Z1, and leave out an open end");
        };
        let end = |text: &str, open: f64| {
            let text = text.trim();
            if text.is_empty() || text.parse() == Ok(open) {
                return Ok(open);
            }
            parse_length_nm(text)
        };
        let mut lowest_nm = [0.0; 3];
        let mut highest_nm = [0.0; 3];
        for (axis, (low, high)) in ranges.into_iter().enumerate() {
            lowest_nm[axis] = end(low, f64::NEG_INFINITY)?;
            highest_nm[axis] = end(high, f64::INFINITY)?;
        }
        Self::new(lowest_nm, highest_nm)
    }
}

/// The text that parses back to it.
impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |nm: f64| {
            if nm.is_finite() {
                exact(nm)
            } else {
                String::new()
            }
        };
        let range = |axis: usize| {
            format!(
                "{}:{}",
                end(self.lowest_nm[axis]),
                end(self.highest_nm[axis])
            )
        };
        formatter.write_str(&[0, 1, 2].map(range).join(","))
    }
}

serialize_as_text!(Bounds);
