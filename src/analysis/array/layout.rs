//! The lattice and the substrate, and whether a current fits them.

use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse};
use crate::base::message::{Setting, message};
use crate::base::wording::{AXIS_NAMES, brief};
use crate::model::case::{Material, limits, parse_length_nm};
use crate::numeric::source::{Direction, Extent, SAME_LENGTH, Sampler};

/// A wave is normal to the array if it leans by less than this many radians.
const NORMAL: f64 = 1e-6;

/// A rectangular lattice in the xy plane, of which a field is one cell. Parses from `A,B`, the
/// periods along x and y, in nm unless they have units; one value makes it square.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PeriodicArray {
    pub(crate) period_nm: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) substrate: Option<Substrate>,
}

/// A half space behind the array. The light reaches it through the host and the array.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Substrate {
    pub(crate) material: Material,
    pub(crate) interface_nm: f64,
}

impl Substrate {
    /// It fills z > `interface_nm` under a wave along +z,
    /// and z < `interface_nm` under one along -z.
    ///
    /// # Errors
    /// Fails if `interface_nm` is not finite.
    pub fn new(material: Material, interface_nm: f64) -> Result<Self> {
        if !interface_nm.is_finite() {
            refuse!("the interface is at z = {interface_nm} nm; give a finite value");
        }
        Ok(Self {
            material,
            interface_nm,
        })
    }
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
            period_nm,
            substrate: None,
        })
    }

    /// The same lattice in front of a substrate.
    pub fn on(self, substrate: Substrate) -> Self {
        Self {
            substrate: Some(substrate),
            ..self
        }
    }

    pub(super) fn area_nm2(&self) -> f64 {
        self.period_nm[0] * self.period_nm[1]
    }

    /// Whether a first diffraction order travels in a medium of this index.
    pub(super) fn diffracts(&self, wavelength_nm: f64, index: f64) -> bool {
        wavelength_nm <= index * self.period_nm[0].max(self.period_nm[1])
    }

    pub(crate) fn check_direction(direction: Direction) -> Result<()> {
        let unit = direction.unit();
        if unit.x.hypot(unit.y) > NORMAL {
            refuse!(
                "the direction {direction} is oblique to the array; each cell then has another \
                 phase, and r and t are given only for normal incidence, along 0,0,1 or 0,0,-1"
            );
        }
        Ok(())
    }

    /// Refuses a current that overlaps its neighbours, or that reaches into the substrate.
    pub(crate) fn check_current(
        &self,
        sampler: &Sampler,
        extent: &Extent,
        direction: Direction,
    ) -> Result<()> {
        let fault = |cause| Err(Error::Source { point: None, cause });
        for (axis, period_nm) in self.period_nm.into_iter().enumerate() {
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
            return fault(cause);
        }

        let Some(Substrate { interface_nm, .. }) = self.substrate else {
            return Ok(());
        };
        let (side, last_nm) = if direction.unit().z > 0.0 {
            ('>', extent.bounds.highest_nm[2])
        } else {
            ('<', extent.bounds.lowest_nm[2])
        };
        let depth_nm = (last_nm - interface_nm) * direction.unit().z;
        if depth_nm > SAME_LENGTH * extent.bounds.longest_side_nm() {
            return fault(message![
                format!(
                    "the current reaches z = {} nm, inside the substrate, which lies behind the \
                     array at z {side} {} nm; r and t need the current of particles in the host \
                     alone. Check ",
                    brief(last_nm),
                    brief(interface_nm)
                ),
                Setting::Interface,
                " and ",
                Setting::Direction,
                ", or leave the substrate's own current out with ",
                Setting::Within
            ]);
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
