//! Where the points of a rectilinear grid (`.vtr`) or of an image (`.vti`) lie. Along x they run
//! fastest.

use nalgebra::{Matrix3, Vector3};
use quick_xml::events::BytesStart;

use super::xml::numbers;
use crate::base::wording::damaged;
use crate::model::case::limits;

/// The indices that a piece covers.
#[derive(Clone, Copy)]
pub(super) struct PieceExtent {
    /// They may start anywhere.
    first: [f64; 3],
    /// The number of points along each axis.
    pub shape: [usize; 3],
}

/// r = origin + direction · (index × spacing).
#[derive(Clone, Copy)]
pub(super) struct ImageFrame {
    origin: Vector3<f64>,
    spacing: [f64; 3],
    direction: Matrix3<f64>,
}

impl PieceExtent {
    pub fn of(piece: &BytesStart) -> Result<Self, String> {
        let ends: [f64; 6] =
            numbers(piece, "Extent")?.ok_or_else(|| damaged("a piece has no Extent"))?;
        // Both ends count. An empty piece has its last index below its first.
        let lengths = [0, 2, 4].map(|low| (ends[low + 1] - ends[low] + 1.0).max(0.0));
        let size: f64 = lengths.iter().map(|length| length.max(1.0)).product();
        if size > limits::POINTS as f64 {
            return Err(format!(
                "the Extent {ends:?} is past the limit of {} points; export a coarser grid",
                limits::POINTS
            ));
        }
        Ok(Self {
            first: [ends[0], ends[2], ends[4]],
            shape: lengths.map(|length| length as usize),
        })
    }

    pub fn points(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn cells(&self) -> usize {
        self.shape
            .iter()
            .map(|points| points.saturating_sub(1))
            .product()
    }

    /// The points at the corners of a cell, in the order of a hexahedron.
    pub fn corners(&self, cell: usize) -> [usize; 8] {
        let [nx, ny, _] = self.shape;
        let row = cell / (nx - 1);
        let first = cell % (nx - 1) + nx * (row % (ny - 1) + ny * (row / (ny - 1)));
        let bottom = [first, first + 1, first + nx + 1, first + nx];
        std::array::from_fn(|corner| bottom[corner % 4] + corner / 4 * nx * ny)
    }
}

impl ImageFrame {
    pub fn of(image: &BytesStart) -> Result<Self, String> {
        let rows: Option<[f64; 9]> = numbers(image, "Direction")?;
        Ok(Self {
            origin: numbers(image, "Origin")?.unwrap_or([0.0; 3]).into(),
            spacing: numbers(image, "Spacing")?.unwrap_or([1.0; 3]),
            direction: rows.map_or(Matrix3::identity(), |rows| Matrix3::from_row_slice(&rows)),
        })
    }

    pub fn is_turned(&self) -> bool {
        self.direction != Matrix3::identity()
    }

    /// The coordinates along each axis of a piece, before the image is turned about its origin.
    pub fn axes(&self, extent: &PieceExtent) -> [Vec<f64>; 3] {
        [0, 1, 2].map(|axis| {
            let coordinate =
                |node| self.origin[axis] + (extent.first[axis] + node as f64) * self.spacing[axis];
            (0..extent.shape[axis]).map(coordinate).collect()
        })
    }

    pub fn turned(&self, point: [f64; 3]) -> [f64; 3] {
        (self.origin + self.direction * (Vector3::from(point) - self.origin)).into()
    }
}
