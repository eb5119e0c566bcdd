//! The vector areas of a surface's points, and whether they close.

use nalgebra::{Matrix3, Vector3};

use crate::base::error::{Result, refuse};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::{about_point, brief, coordinates};

/// A normal has length 1 within this, which covers the digits that files keep.
const UNIT_LENGTH: f64 = 0.01;
/// A surface is open if its vector areas leave more than this share of its area.
const OPENING: f64 = 3e-3;
/// Or if the volumes that it encloses, as seen along each axis, differ by more than this share.
const UNEVEN_VOLUME: f64 = 2e-2;

/// The normal of each point times its area, in nm².
#[derive(Clone, Debug)]
pub(crate) struct VectorAreas {
    pub(crate) outward_nm2: Vec<Vector3<f64>>,
    /// Whether the normals pointed inward, and were turned.
    pub(crate) were_turned: bool,
    /// Whether they are those of a box's faces, and so end exactly at its edges.
    pub(crate) are_of_box: bool,
}

impl VectorAreas {
    pub fn of_normals(
        positions_nm: &[[f64; 3]],
        normals: &[[f64; 3]],
        areas_nm2: &[f64],
    ) -> Result<Self> {
        let count = positions_nm.len();
        if normals.len() != count || areas_nm2.len() != count {
            refuse!(
                "there are {} normals and {} areas for {count} points; give one of each for every \
                 point",
                normals.len(),
                areas_nm2.len()
            );
        }
        let mut outward_nm2 = Vec::with_capacity(count);
        let mut volume_nm3 = 0.0;
        for ((position, normal), &area) in positions_nm.iter().zip(normals).zip(areas_nm2) {
            let length = Vector3::from(*normal).norm();
            let is_unit = (length - 1.0).abs() <= UNIT_LENGTH;
            let is_area = area >= 0.0 && area.is_finite();
            if !is_unit || !is_area {
                let predicate = format!(
                    "has the normal ({}) and the area {} nm²; give a normal of length 1, and an \
                     area that is finite and not negative",
                    coordinates(*normal),
                    brief(area)
                );
                refuse!("{}", about_point(*position, &predicate));
            }
            let vector = Vector3::from(*normal) * (area / length);
            // By Gauss's theorem, the enclosed volume is ∮ r·ν dA / 3. Inward normals make it
            // negative.
            volume_nm3 += vector.dot(&Vector3::from(*position)) / 3.0;
            outward_nm2.push(vector);
        }
        let were_turned = volume_nm3 < 0.0;
        if were_turned {
            outward_nm2.iter_mut().for_each(Vector3::neg_mut);
        }
        Ok(Self {
            outward_nm2,
            were_turned,
            are_of_box: false,
        })
    }
}

/// Sums that Gauss's theorem fixes for a closed surface.
#[derive(Clone, Default)]
pub(crate) struct SurfaceIntegrals {
    area_nm2: f64,
    /// ∮ ν dA, which vanishes.
    vector_nm2: Vector3<f64>,
    /// ∮ r ν dA, which is the volume times the unit tensor.
    volumes_nm3: Matrix3<f64>,
    /// ∮ r dA.
    moment_nm3: Vector3<f64>,
}

impl SurfaceIntegrals {
    pub fn add(&mut self, position_nm: Vector3<f64>, vector_nm2: Vector3<f64>) {
        let area_nm2 = vector_nm2.norm();
        self.area_nm2 += area_nm2;
        self.vector_nm2 += vector_nm2;
        self.volumes_nm3 += position_nm * vector_nm2.transpose();
        self.moment_nm3 += position_nm * area_nm2;
    }

    pub fn merge(&mut self, other: &Self) {
        self.area_nm2 += other.area_nm2;
        self.vector_nm2 += other.vector_nm2;
        self.volumes_nm3 += other.volumes_nm3;
        self.moment_nm3 += other.moment_nm3;
    }

    /// `size_nm` is the longest side of the box around the surface.
    pub fn check(&self, size_nm: f64) -> Result<(), Message> {
        let remedy = message![
            "; export all of it with outward normals, or give ",
            Setting::Mirror,
            " for a half model"
        ];
        let opening = self.vector_nm2.norm() / self.area_nm2;
        if opening > OPENING {
            let side = (-self.vector_nm2.normalize()).map(|x| (100.0 * x).round() / 100.0 + 0.0);
            return Err(message![
                format!(
                    "the surface is not closed: {:.1}% of its area is missing towards ({})",
                    100.0 * opening,
                    coordinates(side.into())
                ),
                remedy
            ]);
        }
        // About its own middle, so that what is left of the opening does not count twice.
        let middle_nm = self.moment_nm3 / self.area_nm2;
        let volumes_nm3 = self.volumes_nm3 - middle_nm * self.vector_nm2.transpose();
        let volume_nm3 = volumes_nm3.trace() / 3.0;
        let unevenness_nm3 = (volumes_nm3 - Matrix3::from_diagonal_element(volume_nm3)).amax();
        let is_even = unevenness_nm3 < UNEVEN_VOLUME * volume_nm3;
        if !is_even {
            return Err(message![
                "the surface is not closed: it encloses no one volume, \
                 as if opposite faces were missing",
                remedy
            ]);
        }
        // Areas in another unit close as well as the right ones, but fill another volume.
        let filling = volume_nm3 / size_nm.powi(3);
        if !(1e-5..=1.5).contains(&filling) {
            return Err(message![format!(
                "the areas cannot be those of these points: they enclose {volume_nm3:.2e} nm³ in a \
                 box of {} nm; give them in the unit of the coordinates squared",
                brief(size_nm)
            )]);
        }
        Ok(())
    }
}
