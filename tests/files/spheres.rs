//! A sphere's exact field on each kind of geometry, as a solver without error would give it.

use anapole::source::{CellKind, Geometry, Mesh, Permittivity, Source, Values};
use anapole::{Complex64, Solution, Sphere, Vector, Wave};
use nalgebra::Vector3;

pub const RADIUS: f64 = 100.0;
pub const WAVELENGTH: f64 = 600.0;
pub const HOST: f64 = 1.33;
pub const LOSSY: Complex64 = Complex64::new(2.5, 0.1);

pub fn sphere() -> Sphere {
    Sphere::new([format!("{RADIUS}:{LOSSY}").parse().unwrap()], HOST).unwrap()
}

pub fn solution() -> Solution {
    Solution::new(&sphere(), WAVELENGTH).unwrap()
}

pub fn wave() -> Wave {
    Wave::new(WAVELENGTH, HOST).unwrap()
}

/// E inside the sphere, also for a point that rounding has put just outside.
pub fn inner_field(points: &[[f64; 3]]) -> Vec<Vector> {
    let inside: Vec<[f64; 3]> = points
        .iter()
        .map(|point| point.map(|x| x * (1.0 - 1e-12)))
        .collect();
    let fields = solution().fields(&inside).unwrap();
    fields.into_iter().map(|field| field.e).collect()
}

/// The nodes of VTK's hexahedron of 27, from 0 to 2 along each axis.
const HEXAHEDRON: &str = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 \
                          001 201 221 021 011 211 101 121 110 112 111";

/// The sphere as a cube of `side`³ curved hexahedra, or those of them that `keep` accepts by their
/// middles.
pub struct MeshedSphere {
    pub mesh: Mesh,
    pub points: Vec<[f64; 3]>,
    pub field: Vec<Vector>,
    permittivity: Vec<Complex64>,
}

impl MeshedSphere {
    pub fn new(side: usize, keep: fn([f64; 3]) -> bool) -> Self {
        let mut points = Vec::new();
        for cell in 0..side.pow(3) {
            let corner = [cell % side, cell / side % side, cell / side / side];
            let node = |digits: &str| {
                let steps = [0, 1, 2].map(|axis| usize::from(digits.as_bytes()[axis] - b'0'));
                let [x, y, z] = [0, 1, 2]
                    .map(|axis| (2 * corner[axis] + steps[axis]) as f64 / side as f64 - 1.0);
                // A smooth map of the cube onto the ball.
                let along = |own: f64, a: f64, b: f64| {
                    RADIUS * own * (1.0 - a * a / 2.0 - b * b / 2.0 + a * a * b * b / 3.0).sqrt()
                };
                [along(x, y, z), along(y, z, x), along(z, x, y)]
            };
            if keep(node("111")) {
                points.extend(HEXAHEDRON.split_whitespace().map(node));
            }
        }
        let field = inner_field(&points);
        Self::of(points, field)
    }

    pub fn of(points: Vec<[f64; 3]>, field: Vec<Vector>) -> Self {
        let mut mesh = Mesh::new(points.clone()).unwrap();
        mesh.add_cells(CellKind::Hexahedron27, &Vec::from_iter(0..points.len()))
            .unwrap();
        Self {
            permittivity: vec![LOSSY * LOSSY; mesh.cell_count()],
            mesh,
            points,
            field,
        }
    }

    /// The same, turned so that the wave runs along `direction` with E along `polarisation`, and
    /// then moved by `shift`. The wave's phase stays 0 at the origin.
    pub fn turned(
        &self,
        direction: Vector3<f64>,
        polarisation: Vector3<f64>,
        shift: Vector3<f64>,
    ) -> Self {
        let turn = nalgebra::Matrix3::from_columns(&[
            polarisation,
            direction.cross(&polarisation),
            direction,
        ]);
        let phase = Complex64::cis(1e-9 * wave().wavenumber() * direction.dot(&shift));
        let moved = |point: &[f64; 3]| (turn * Vector3::from(*point) + shift).into();
        let turned = |e: &Vector| (turn.map(Complex64::from) * Vector3::from(*e) * phase).into();
        Self::of(
            self.points.iter().map(moved).collect(),
            self.field.iter().map(turned).collect(),
        )
    }

    pub fn source(&self) -> Source<'_> {
        self.source_in(wave())
    }

    pub fn source_in(&self, wave: Wave) -> Source<'_> {
        let permittivity = Permittivity::isotropic(Values::complex(&self.permittivity).on_cells());
        let geometry = Geometry::mesh(&self.mesh).unwrap();
        Source::from_field(
            geometry,
            wave,
            Values::components(&self.field),
            permittivity,
        )
        .unwrap()
    }
}

/// E in V/m and H in A/m.
pub fn fields_at(points: &[[f64; 3]]) -> [Vec<Vector>; 2] {
    let fields = solution().fields(points).unwrap();
    [
        fields.iter().map(|field| field.e).collect(),
        fields
            .iter()
            .map(|field| field.h.map(|h| h / wave().impedance()))
            .collect(),
    ]
}

/// The largest difference between the spherical coefficients of two results, over the largest one.
pub fn difference(left: &anapole::Multipoles, right: &anapole::Multipoles) -> f64 {
    let all = |multipoles: &anapole::Multipoles| -> Vec<Complex64> {
        let families = multipoles.electric.iter().chain(&multipoles.magnetic);
        families.flat_map(|series| series.exact.clone()).collect()
    };
    let largest = all(right)
        .iter()
        .map(|value| value.norm())
        .fold(0.0, f64::max);
    let pairs = all(left).into_iter().zip(all(right));
    pairs
        .map(|(left, right)| (left - right).norm() / largest)
        .fold(0.0, f64::max)
}
