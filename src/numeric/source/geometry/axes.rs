//! The order in which an array has the three axes of space.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{AXIS_NAMES, serialize_as_text};

/// The axis of space along which each index of an array runs, first index first. Parses from `xyz`,
/// `zyx` and so on.
///
/// The components of a vector keep their names, whatever this order is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpatialAxes(pub(crate) [usize; 3]);

impl SpatialAxes {
    /// The usual order.
    pub const XYZ: Self = Self([0, 1, 2]);

    pub(crate) const ALL: [Self; 6] = [
        Self::XYZ,
        Self([0, 2, 1]),
        Self([1, 0, 2]),
        Self([1, 2, 0]),
        Self([2, 0, 1]),
        Self([2, 1, 0]),
    ];

    pub(crate) fn reversed(self) -> Self {
        let [first, second, third] = self.0;
        Self([third, second, first])
    }

    /// Takes what belongs to x, y and z, and gives what belongs to each index.
    pub(crate) fn by_index<T: Copy>(self, by_axis: [T; 3]) -> [T; 3] {
        self.0.map(|axis| by_axis[axis])
    }
}

impl Default for SpatialAxes {
    fn default() -> Self {
        Self::XYZ
    }
}

impl FromStr for SpatialAxes {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters = text.to_lowercase().replace([',', ' '], "");
        match Self::ALL
            .into_iter()
            .find(|axes| axes.to_string() == letters)
        {
            Some(axes) => Ok(axes),
            None => refuse!("`{text}` is no order of axes; give x, y and z once each, like zyx"),
        }
    }
}

/// The text that parses back to it.
impl fmt::Display for SpatialAxes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.by_index(AXIS_NAMES).concat())
    }
}

serialize_as_text!(SpatialAxes);
