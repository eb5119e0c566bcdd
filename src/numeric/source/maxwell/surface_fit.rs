//! The ε and µ with which E and H on a closed surface solve Maxwell's equations; theory (34).
//!
//! Each curl equation ties the normal part of one field to the tangential part of the other. It is
//! tested against smooth functions, so that no derivative of the field is needed.

use nalgebra::{SVector, Vector3};
use num_complex::Complex64;

use crate::numeric::source::data::SourceContent;
use crate::numeric::source::geometry::Bounds;
use crate::numeric::source::integrate::{Presence, Sampler};

/// The powers of x, y and z in the monomials of degree 1 to 3.
#[rustfmt::skip]
const MONOMIALS: [[usize; 3]; 19] = [
    [1, 0, 0], [0, 1, 0], [0, 0, 1],
    [2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 0], [1, 0, 1], [0, 1, 1],
    [3, 0, 0], [0, 3, 0], [0, 0, 3], [2, 1, 0], [2, 0, 1], [1, 2, 0], [0, 2, 1], [1, 0, 2],
    [0, 1, 2], [1, 1, 1],
];

/// Both sides of one curl equation, for each monomial f.
#[derive(Default)]
struct EquationSums {
    /// ∮ ∇f · (ν × F) dA of one field F.
    tangential: [Complex64; MONOMIALS.len()],
    /// ∮ f ν·G dA of the other.
    normal: [Complex64; MONOMIALS.len()],
    /// ∮ |ν × F| dA, over the length to which f is scaled.
    size: f64,
}

/// What one curl equation says of its material constant.
#[derive(Clone, Copy)]
pub(crate) struct ConstantFit {
    pub fitted: Complex64,
    /// What the fit leaves, as a share of what it had to explain.
    pub residual: f64,
    /// The same as a share of the integrand, whose rule cannot be expected to do much better.
    pub significance: f64,
}

pub(crate) struct SurfaceSums {
    pub permittivity: ConstantFit,
    pub permeability: ConstantFit,
    pub points: usize,
    /// The side of a square with a point's mean area.
    pub spacing_nm: f64,
    pub volume_nm3: f64,
    /// The root mean square of |E| in V/m.
    pub typical_field: f64,
}

/// The monomials and their gradients at one point.
struct TestFunctions {
    values: [f64; MONOMIALS.len()],
    gradients: [[f64; 3]; MONOMIALS.len()],
    /// Over this length they change by about 1.
    length_nm: f64,
}

impl TestFunctions {
    fn at(position_nm: [f64; 3], bounds: &Bounds) -> Self {
        let length_nm = 0.5 * bounds.longest_side_nm();
        let scaled = (Vector3::from(position_nm) - Vector3::from(bounds.centre_nm())) / length_nm;
        let [x, y, z] = [scaled.x, scaled.y, scaled.z].map(|u| [1.0, u, u * u, u * u * u]);
        let slope = |powers: &[f64; 4], power: usize| {
            power as f64 * powers[power.saturating_sub(1)] / length_nm
        };
        Self {
            values: MONOMIALS.map(|[a, b, c]| x[a] * y[b] * z[c]),
            gradients: MONOMIALS.map(|[a, b, c]| {
                [
                    slope(&x, a) * y[b] * z[c],
                    x[a] * slope(&y, b) * z[c],
                    x[a] * y[b] * slope(&z, c),
                ]
            }),
            length_nm,
        }
    }
}

impl EquationSums {
    fn add(
        &mut self,
        functions: &TestFunctions,
        area_nm2: Vector3<f64>,
        curled: Vector3<Complex64>,
        other: Vector3<Complex64>,
    ) {
        let area_nm2 = area_nm2.map(Complex64::from);
        let tangential = area_nm2.cross(&curled);
        let normal = area_nm2.dot(&other);
        for (index, [x, y, z]) in functions.gradients.into_iter().enumerate() {
            self.tangential[index] += tangential.x * x + tangential.y * y + tangential.z * z;
            self.normal[index] += normal * functions.values[index];
        }
        self.size += tangential.norm() / functions.length_nm;
    }

    /// The constant c in: tangential = c `factor` normal, by least squares.
    fn fit(&self, factor: Complex64) -> ConstantFit {
        let left = SVector::from(self.tangential);
        let right = SVector::from(self.normal) * factor;
        let fitted = right.dotc(&left).unscale(right.norm_squared());
        let misfit = (left - right * fitted).norm();
        let residual = misfit / left.norm();
        // A field without a normal or a tangential part fits nothing.
        if !residual.is_finite() {
            return ConstantFit {
                fitted: Complex64::ZERO,
                residual: 1.0,
                significance: 0.0,
            };
        }
        ConstantFit {
            fitted,
            residual,
            significance: misfit / self.size,
        }
    }
}

impl Sampler<'_> {
    /// Over the surface and its mirror images; nothing if the source is no surface.
    pub fn surface_sums(&self) -> Option<SurfaceSums> {
        let SourceContent::Surface { electric, magnetic } = &self.source.content else {
            return None;
        };
        let geometry = &self.source.geometry;
        let areas = geometry.areas()?;
        let wave = self.source.wave;
        let vacuum_impedance = wave.impedance() * wave.host();
        let own = geometry.bounds();
        let corners = self
            .symmetry
            .images
            .iter()
            .flat_map(|image| [image.reflect(own.lowest_nm), image.reflect(own.highest_nm)]);
        let bounds = Bounds::around(corners);

        let mut ampere = EquationSums::default();
        let mut faraday = EquationSums::default();
        let mut points = 0;
        let mut area_nm2 = 0.0;
        let mut volume_nm3 = 0.0;
        let mut intensity = 0.0;
        for point in 0..geometry.count() {
            let location = geometry.site(point).location(point);
            let share = self.symmetry.share(location.position_nm);
            let counts = share > 0.0 && self.is_in_chosen_domain(&location);
            if !counts || self.presence(&location) != Presence::Whole {
                continue;
            }
            for image in &self.symmetry.images {
                let position_nm = image.reflect(location.position_nm);
                let outward_nm2 =
                    Vector3::from(image.reflect(areas.outward_nm2[point].into())) * share;
                // E is mirrored as an electric current is, and H as a magnetic one.
                let e = Vector3::from(image.electric_current(self.vector_at(electric, &location)));
                let h = Vector3::from(image.magnetic_current(self.vector_at(magnetic, &location)));
                let functions = TestFunctions::at(position_nm, &bounds);
                ampere.add(&functions, outward_nm2, h.scale(vacuum_impedance), e);
                faraday.add(&functions, outward_nm2, e, h.scale(vacuum_impedance));
                points += 1;
                area_nm2 += outward_nm2.norm();
                volume_nm3 += outward_nm2.dot(&Vector3::from(position_nm)) / 3.0;
                intensity += outward_nm2.norm() * e.norm_squared();
            }
        }
        let i_k0 = Complex64::new(0.0, wave.vacuum_wavenumber_per_nm());
        Some(SurfaceSums {
            permittivity: ampere.fit(-i_k0),
            permeability: faraday.fit(i_k0),
            points,
            spacing_nm: (area_nm2 / points as f64).sqrt(),
            volume_nm3,
            typical_field: (intensity / area_nm2).sqrt(),
        })
    }
}
