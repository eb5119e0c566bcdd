//! Three square pictures on planes through a source, and how points and tetrahedra are painted.

use std::ops::Range;

use nalgebra::{Matrix3, Vector3};

use crate::numeric::source::geometry::Bounds;

/// Along a side.
const PIXELS: usize = 160;
/// The axes across and up in each picture: xy, xz and yz.
const PLANES: [[usize; 2]; 3] = [[0, 1], [0, 2], [1, 2]];
/// The window is this many times what it has to show.
const MARGIN: f64 = 1.08;
/// A pixel this far outside a tetrahedron, in barycentric coordinates, still belongs to it.
const ON_FACE: f64 = 1e-6;

/// The three planes, each with a square window of the same size.
pub(crate) struct Cuts {
    pub planes: Vec<Cut>,
    pub half_width_nm: f64,
    /// Of the windows, in the source's own frame.
    pub centre_nm: [f64; 3],
    pub origin_nm: [f64; 3],
    /// Whether the current is that on a surface, in A/m.
    pub is_of_surface: bool,
}

/// The pixels are row after row from the lowest, and NaN where the source has no value.
pub(crate) struct Cut {
    pub across: usize,
    pub up: usize,
    /// The third axis, and the plane's place on it.
    pub normal: usize,
    pub plane_nm: f64,
    /// Re ε, as the mean along the axes.
    pub permittivity: Vec<f64>,
    /// |J| in A/m².
    pub current: Vec<f64>,
    /// The square of the distance to the point that each pixel shows.
    nearest_nm2: Vec<f64>,
}

/// What the pictures show of one point.
#[derive(Clone, Copy)]
pub(crate) struct PointValues {
    pub position_nm: [f64; 3],
    pub permittivity: f64,
    pub current: f64,
}

impl Cuts {
    /// Through the origin, or through the middle of the `current` where the origin misses its box.
    pub(crate) fn blank(window: &Bounds, current: &Bounds, origin_nm: [f64; 3]) -> Self {
        let mut planes = Vec::new();
        for [across, up] in PLANES {
            let normal = 3 - across - up;
            let mut plane_nm = origin_nm[normal];
            if !(current.lowest_nm[normal]..=current.highest_nm[normal]).contains(&plane_nm) {
                plane_nm = current.centre_nm()[normal];
            }
            planes.push(Cut {
                across,
                up,
                normal,
                plane_nm,
                permittivity: vec![f64::NAN; PIXELS * PIXELS],
                current: vec![f64::NAN; PIXELS * PIXELS],
                nearest_nm2: vec![f64::INFINITY; PIXELS * PIXELS],
            });
        }
        Self {
            planes,
            half_width_nm: MARGIN * 0.5 * window.longest_side_nm(),
            centre_nm: window.centre_nm(),
            origin_nm,
            is_of_surface: false,
        }
    }

    fn pixel_nm(&self) -> f64 {
        2.0 * self.half_width_nm / PIXELS as f64
    }

    /// The place of a pixel's middle along an axis.
    fn middle_nm(&self, axis: usize, pixel: usize) -> f64 {
        self.centre_nm[axis] - self.half_width_nm + (pixel as f64 + 0.5) * self.pixel_nm()
    }

    /// Those whose middles lie in a box along an axis, and at least the nearest.
    fn pixels_in(&self, bounds: &Bounds, axis: usize) -> Range<usize> {
        let middle = (bounds.centre_nm()[axis] - self.middle_nm(axis, 0)) / self.pixel_nm();
        let reach = (0.5 * bounds.side_nm(axis) / self.pixel_nm()).max(0.5);
        let end = ((middle + reach + 1.0) as usize).min(PIXELS);
        (middle - reach).ceil() as usize..end
    }

    /// Whether any plane runs through a box.
    pub(crate) fn meets(&self, bounds: &Bounds) -> bool {
        self.planes.iter().any(|cut| cut.meets(bounds))
    }

    /// Calls `paint` on each pixel in a box, with its plane and its position.
    fn for_pixels_in(&mut self, bounds: &Bounds, paint: &dyn Fn(&mut Cut, usize, Vector3<f64>)) {
        for (plane, [across, up]) in PLANES.into_iter().enumerate() {
            let cut = &self.planes[plane];
            if !cut.meets(bounds) {
                continue;
            }
            let mut position_nm = Vector3::repeat(cut.plane_nm);
            for row in self.pixels_in(bounds, up) {
                position_nm[up] = self.middle_nm(up, row);
                for column in self.pixels_in(bounds, across) {
                    position_nm[across] = self.middle_nm(across, column);
                    paint(&mut self.planes[plane], row * PIXELS + column, position_nm);
                }
            }
        }
    }

    /// Each pixel shows the nearest of the points that reach it.
    pub(crate) fn paint_point(&mut self, shown: PointValues, reach_nm: [f64; 3]) {
        let centre_nm = Vector3::from(shown.position_nm);
        let reach_nm = Vector3::from(reach_nm);
        let bounds = Bounds::around([(centre_nm - reach_nm).into(), (centre_nm + reach_nm).into()]);
        self.for_pixels_in(&bounds, &|cut, pixel, position_nm| {
            let distance_nm2 = (position_nm - centre_nm).norm_squared();
            if distance_nm2 < cut.nearest_nm2[pixel] {
                cut.nearest_nm2[pixel] = distance_nm2;
                cut.current[pixel] = shown.current;
                cut.permittivity[pixel] = shown.permittivity;
            }
        });
    }

    /// Linear between the corners, wherever `is_shown` allows.
    pub(crate) fn paint_tetrahedron(
        &mut self,
        corners: [PointValues; 4],
        is_shown: &dyn Fn([f64; 3]) -> bool,
    ) {
        let [first, others @ ..] = corners.map(|corner| Vector3::from(corner.position_nm));
        let edges = Matrix3::from_columns(&others.map(|other| other - first));
        let bounds = Bounds::around(corners.map(|corner| corner.position_nm));
        let is_flat = edges.determinant().abs() <= 1e-9 * bounds.longest_side_nm().powi(3);
        let Some(inverse) = edges.try_inverse().filter(|_| !is_flat) else {
            return;
        };
        self.for_pixels_in(&bounds, &|cut, pixel, position_nm| {
            let along = inverse * (position_nm - first);
            let shares = [1.0 - along.sum(), along.x, along.y, along.z];
            if shares.iter().any(|share| *share < -ON_FACE) || !is_shown(position_nm.into()) {
                return;
            }
            cut.current[pixel] = 0.0;
            cut.permittivity[pixel] = 0.0;
            for (corner, share) in corners.iter().zip(shares) {
                cut.current[pixel] += share * corner.current;
                cut.permittivity[pixel] += share * corner.permittivity;
            }
        });
    }
}

impl Cut {
    fn meets(&self, bounds: &Bounds) -> bool {
        (bounds.lowest_nm[self.normal]..=bounds.highest_nm[self.normal]).contains(&self.plane_nm)
    }
}
