//! A sphere's exact field, laid out as a solver would give it.

use std::f64::consts::{PI, TAU};

use anapole::source::{AxisOrder, Geometry, Permittivity, Source, Values};
use anapole::{
    Complex64, DecomposeOptions, DecomposedPoint, Decomposition, Route, Solution, Sphere, Vector,
    Wave, decompose,
};

use crate::support::*;

/// Z₀ in Ω.
pub const VACUUM_IMPEDANCE: f64 = 376.730_313_412;

/// `count` nodes that are `step_nm` apart, around 0.
pub fn even_axis(count: usize, step_nm: f64) -> Vec<f64> {
    (0..count)
        .map(|node| step_nm * (node as f64 - 0.5 * (count - 1) as f64))
        .collect()
}

pub fn by_shell() -> DecomposeOptions {
    let mut options = DecomposeOptions::default();
    options.route = Route::Shell;
    options
}

pub fn decomposed(source: &Source) -> Decomposition {
    decompose(source, &DecomposeOptions::default()).unwrap()
}

/// With z running fastest.
#[derive(Clone)]
pub struct GridField {
    pub sphere: Sphere,
    pub wave: Wave,
    pub axes_nm: [Vec<f64>; 3],
    pub e: Vec<Vector>,
    pub eps: Vec<Complex64>,
}

impl GridField {
    pub fn new(sphere: &Sphere, wavelength_nm: f64, axes_nm: [Vec<f64>; 3]) -> Self {
        let mut points_nm = Vec::new();
        for &x in &axes_nm[0] {
            for &y in &axes_nm[1] {
                points_nm.extend(axes_nm[2].iter().map(|&z| [x, y, z]));
            }
        }
        let permittivity = |&[x, y, z]: &[f64; 3]| {
            let radius_nm = (x * x + y * y + z * z).sqrt();
            match sphere
                .layers()
                .iter()
                .find(|layer| radius_nm <= layer.radius_nm)
            {
                Some(layer) => layer.material.index_at(wavelength_nm).unwrap().powi(2),
                None => sphere.host().powi(2).into(),
            }
        };
        let fields = solve(sphere, wavelength_nm).fields(&points_nm).unwrap();
        Self {
            sphere: sphere.clone(),
            wave: Wave::new(wavelength_nm, sphere.host()).unwrap(),
            axes_nm,
            e: fields.iter().map(|field| field.e).collect(),
            eps: points_nm.iter().map(permittivity).collect(),
        }
    }

    /// A lossy sphere in water, with 15 nodes across it and 6 layers of host.
    pub fn usual() -> Self {
        let axis_nm = even_axis(27, 13.7);
        Self::new(
            &sphere(&["100:3.4+0.25i"], 1.33),
            820.0,
            [axis_nm.clone(), axis_nm.clone(), axis_nm],
        )
    }

    pub fn geometry(&self) -> Geometry<'static> {
        let [x, y, z] = &self.axes_nm;
        Geometry::grid([x, y, z], AxisOrder::ZFastest).unwrap()
    }

    pub fn source(&self) -> Source<'_> {
        self.source_on(self.geometry(), self.wave)
    }

    pub fn source_on<'a>(&'a self, geometry: Geometry<'a>, wave: Wave) -> Source<'a> {
        let permittivity = Permittivity::isotropic(Values::complex(&self.eps));
        Source::from_field(geometry, wave, Values::components(&self.e), permittivity).unwrap()
    }

    pub fn field_alone(&self) -> Source<'_> {
        Source::from_field_alone(self.geometry(), self.wave, Values::components(&self.e)).unwrap()
    }

    pub fn point(&self) -> DecomposedPoint {
        decomposed(&self.source()).points.remove(0)
    }

    /// The same with another permittivity in the particle.
    pub fn with_particle(&self, change: impl Fn(Complex64) -> Complex64) -> Self {
        let host = Complex64::from(self.wave.host().powi(2));
        let mut changed = self.clone();
        for eps in changed.eps.iter_mut().filter(|eps| **eps != host) {
            *eps = change(*eps);
        }
        changed
    }

    pub fn with_lengths_times(&self, factor: f64) -> Self {
        let mut changed = self.clone();
        changed
            .axes_nm
            .iter_mut()
            .flatten()
            .for_each(|nm| *nm *= factor);
        changed
    }

    pub fn exact(&self) -> ExactSections {
        ExactSections::of(
            &solve(&self.sphere, self.wave.wavelength_nm()),
            &self.sphere,
        )
    }
}

/// In nm², from the Mie coefficients.
pub struct ExactSections {
    pub total: f64,
    pub absorption: f64,
    pub electric: Vec<f64>,
    pub magnetic: Vec<f64>,
}

impl ExactSections {
    pub fn of(solution: &Solution, sphere: &Sphere) -> Self {
        let area_nm2 = PI * sphere.radius_nm().powi(2);
        let forms = solution.closed_forms(anapole::Expansion::new(4, 2).unwrap());
        let sections = |family: &[anapole::Series<Complex64>]| {
            let weight =
                |order: u32| 2.0 * f64::from(2 * order + 1) / solution.size_parameter().powi(2);
            (1..)
                .zip(family)
                .map(|(order, series)| area_nm2 * weight(order) * series.exact.norm_sqr())
                .collect()
        };
        Self {
            total: area_nm2 * solution.efficiencies().q_sca,
            absorption: area_nm2 * solution.efficiencies().q_abs,
            electric: sections(&forms.electric),
            magnetic: sections(&forms.magnetic),
        }
    }
}

/// On a sphere of points with equal areas, which is a rule of low order, as users' often are.
#[derive(Clone)]
pub struct SurfaceField {
    pub wave: Wave,
    pub positions_nm: Vec<[f64; 3]>,
    pub normals: Vec<[f64; 3]>,
    pub areas_nm2: Vec<f64>,
    pub e: Vec<Vector>,
    pub h: Vec<Vector>,
}

impl SurfaceField {
    /// The surface has its centre at `height_nm` on the z axis.
    pub fn new(
        sphere: &Sphere,
        wavelength_nm: f64,
        radius_nm: f64,
        height_nm: f64,
        count: usize,
    ) -> Self {
        let normal = |number: usize| {
            let z = 1.0 - (2 * number + 1) as f64 / count as f64;
            let (sine, cosine) = (TAU * 0.618_033_988_749_895 * number as f64).sin_cos();
            let across = (1.0 - z * z).sqrt();
            [across * cosine, across * sine, z]
        };
        let normals: Vec<[f64; 3]> = (0..count).map(normal).collect();
        let position =
            |[x, y, z]: &[f64; 3]| [radius_nm * x, radius_nm * y, radius_nm * z + height_nm];
        let positions_nm: Vec<[f64; 3]> = normals.iter().map(position).collect();
        let fields = solve(sphere, wavelength_nm).fields(&positions_nm).unwrap();
        let admittance = sphere.host() / VACUUM_IMPEDANCE;
        Self {
            wave: Wave::new(wavelength_nm, sphere.host()).unwrap(),
            positions_nm,
            normals,
            areas_nm2: vec![4.0 * PI * radius_nm.powi(2) / count as f64; count],
            e: fields.iter().map(|field| field.e).collect(),
            h: fields
                .iter()
                .map(|field| field.h.map(|h| h * admittance))
                .collect(),
        }
    }

    pub fn source(&self) -> Source<'_> {
        let geometry =
            Geometry::surface(&self.positions_nm, &self.normals, &self.areas_nm2).unwrap();
        let [e, h] = [&self.e, &self.h].map(|field| Values::components(field));
        Source::from_surface(geometry, self.wave, e, h).unwrap()
    }

    pub fn with_h_times(&self, factor: f64) -> Self {
        let mut changed = self.clone();
        changed.h.iter_mut().flatten().for_each(|h| *h *= factor);
        changed
    }
}
