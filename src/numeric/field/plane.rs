//! The fields on a square of a plane through the centre.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse, refuse_past_limit};
use crate::base::wording::AXIS_NAMES;
use crate::model::case::limits;

/// Nodes along a side of the largest map.
const MOST_NODES: usize = 2001;

/// A plane through the sphere's centre. Parses from `xz`, `yz` or `xy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Plane {
    /// The plane of the incident E and the propagation.
    Xz,
    /// The plane of the incident H and the propagation.
    Yz,
    /// The plane across the propagation.
    Xy,
}

impl Plane {
    /// The Cartesian axes that run across and up.
    pub(crate) fn axes(self) -> [usize; 2] {
        match self {
            Self::Xz => [0, 2],
            Self::Yz => [1, 2],
            Self::Xy => [0, 1],
        }
    }
}

impl FromStr for Plane {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "xz" | "zx" => Ok(Self::Xz),
            "yz" | "zy" => Ok(Self::Yz),
            "xy" | "yx" => Ok(Self::Xy),
            _ => refuse!("`{text}` is not a plane; use xz, yz or xy"),
        }
    }
}

impl fmt::Display for Plane {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [across, up] = self.axes();
        write!(formatter, "{}{}", AXIS_NAMES[across], AXIS_NAMES[up])
    }
}

/// A square grid on a plane.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct FieldMap {
    pub(crate) plane: Plane,
    pub(crate) extent_nm: f64,
    pub(crate) resolution: usize,
}

impl FieldMap {
    /// `resolution` nodes along each axis (2 to 2,001), from -`extent_nm` to `extent_nm`.
    ///
    /// # Errors
    /// Fails if the extent is not a valid length, or the resolution is outside its limits.
    pub fn new(plane: Plane, extent_nm: f64, resolution: usize) -> Result<Self> {
        limits::check_length("extent", extent_nm)?;
        if !(2..=MOST_NODES).contains(&resolution) {
            refuse_past_limit!(
                "a resolution of {resolution} is outside the limit; \
                 use 2 to {MOST_NODES} nodes along each axis"
            );
        }
        Ok(Self {
            plane,
            extent_nm,
            resolution,
        })
    }

    /// The nodes, row after row from the lowest, with the plane's first axis running fastest.
    pub fn points_nm(&self) -> Vec<[f64; 3]> {
        (0..self.count())
            .map(|position| self.point_nm(position))
            .collect()
    }

    pub(crate) fn count(&self) -> usize {
        self.resolution * self.resolution
    }

    pub(crate) fn point_nm(&self, position: usize) -> [f64; 3] {
        let [across, up] = self.plane.axes();
        let column = position % self.resolution;
        let row = position / self.resolution;
        let mut point = [0.0; 3];
        point[across] = symmetric_node(self.extent_nm, self.resolution, column);
        point[up] = symmetric_node(self.extent_nm, self.resolution, row);
        point
    }
}

/// Node `index` of `count` from -`extent` to `extent`, exactly symmetric about 0.
pub(crate) fn symmetric_node(extent: f64, count: usize, index: usize) -> f64 {
    let intervals = (count - 1) as f64;
    extent * (2.0 * index as f64 - intervals) / intervals
}
