//! The lattice of an array, and whether a current fits its cell.

use std::str::FromStr;

use nalgebra::Vector2;
use serde::Serialize;

use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::wording::{AXIS_NAMES, brief};
use crate::model::case::{limits, parse_length_nm};
use crate::model::surroundings::Substrate;
use crate::numeric::source::{Direction, Extent, SAME_LENGTH, Sampler};

/// A wave is normal to the array if it leans by less than this many radians.
const NORMAL: f64 = 1e-6;

/// Two vectors are parallel if the sine of the angle between them is below this.
const PARALLEL: f64 = 1e-6;

/// A lattice in the xy plane, of which a field is one cell. A rectangular one parses from `A,B`, the
/// periods along x and y, in nm unless they have units; one value makes it square.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PeriodicArray {
    #[serde(flatten)]
    lattice: Lattice,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) substrate: Option<Substrate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
enum Lattice {
    #[serde(rename = "period_nm")]
    Periods([f64; 2]),
    #[serde(rename = "lattice_nm")]
    Vectors([[f64; 2]; 2]),
}

impl PeriodicArray {
    /// With these periods along x and y, in a uniform host.
    ///
    /// # Errors
    /// Fails if a period is not a positive length within the limits.
    pub fn new(period_nm: [f64; 2]) -> Result<Self> {
        for length_nm in period_nm {
            limits::check_length("period", length_nm)?;
        }
        Ok(Self {
            lattice: Lattice::Periods(period_nm),
            substrate: None,
        })
    }

    /// With any two lattice vectors, each as its x and y, in a uniform host.
    ///
    /// # Errors
    /// Fails if the vectors are parallel, or the length of one is not within the limits.
    pub fn with_lattice(vectors_nm: [[f64; 2]; 2]) -> Result<Self> {
        let [a, b] = vectors_nm.map(Vector2::from);
        for vector in [a, b] {
            limits::check_length("length of a lattice vector", vector.norm())?;
        }
        if a.perp(&b).abs() < PARALLEL * a.norm() * b.norm() {
            refuse!(
                "the lattice vectors ({}, {}) and ({}, {}) are parallel; give two that span the plane",
                brief(a.x),
                brief(a.y),
                brief(b.x),
                brief(b.y)
            );
        }
        Ok(Self {
            lattice: Lattice::Vectors(vectors_nm),
            substrate: None,
        })
    }

    /// The same lattice on a substrate. That is the same as giving the decomposition those
    /// [`Surroundings`](crate::stack::Surroundings).
    pub fn on(self, substrate: Substrate) -> Self {
        Self {
            substrate: Some(substrate),
            ..self
        }
    }

    pub(super) fn vectors_nm(&self) -> [Vector2<f64>; 2] {
        match self.lattice {
            Lattice::Periods([along_x, along_y]) => {
                [Vector2::x() * along_x, Vector2::y() * along_y]
            }
            Lattice::Vectors(vectors_nm) => vectors_nm.map(Vector2::from),
        }
    }

    pub(super) fn area_nm2(&self) -> f64 {
        let [a, b] = self.vectors_nm();
        a.perp(&b).abs()
    }

    /// The sides of a rectangle along the axes that is a cell, if a lattice vector lies along one.
    pub(crate) fn rectangular_cell_nm(&self) -> Option<[f64; 2]> {
        let vectors = self.vectors_nm();
        if let Some(along_x) = vectors.iter().find(|vector| vector.y == 0.0) {
            return Some([along_x.norm(), self.area_nm2() / along_x.norm()]);
        }
        let along_y = vectors.iter().find(|vector| vector.x == 0.0)?;
        Some([self.area_nm2() / along_y.norm(), along_y.norm()])
    }

    pub(crate) fn is_oblique(direction: Direction) -> bool {
        direction.unit().xy().norm() > NORMAL
    }

    /// Refuses a current that overlaps its neighbours. The cell of a lattice that is given by its
    /// vectors may have any shape, so that is not tested.
    pub(crate) fn check_current(&self, sampler: &Sampler, extent: &Extent) -> Result<()> {
        let Lattice::Periods(periods_nm) = self.lattice else {
            return Ok(());
        };
        for (axis, period_nm) in periods_nm.into_iter().enumerate() {
            let most_nm = period_nm * (1.0 + SAME_LENGTH);
            let width_nm = sampler.current_width_nm(axis, extent);
            if width_nm <= most_nm {
                continue;
            }
            let mut cause = message![format!(
                "the current is {} nm wide along {}, which is wider than its cell of {} nm; ",
                brief(width_nm),
                AXIS_NAMES[axis],
                brief(period_nm)
            )];
            cause.push(if extent.bounds.side_nm(axis) <= most_nm {
                message![
                    "if the outer nodes lie on the faces of the cell, give ",
                    Setting::Weights,
                    " trapezoid"
                ]
            } else {
                message![
                    "check ",
                    Setting::Period,
                    ", or keep one cell with ",
                    Setting::Within
                ]
            });
            return Err(Error::of_source(cause));
        }
        Ok(())
    }
}

impl FromStr for PeriodicArray {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (along_x, along_y) = text.split_once(',').unwrap_or((text, text));
        if along_y.contains(',') {
            refuse!("`{text}` is no lattice; give the periods along x and y, like 400,400");
        }
        Self::new([parse_length_nm(along_x)?, parse_length_nm(along_y)?])
    }
}
