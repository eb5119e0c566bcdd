//! One parameter set of a file, as a current at each point.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Dataset;
use super::geometry::Geometry;
use super::role::{Part, Role};
use super::settings::Source;
use super::store::Values;
use crate::case::{Vector, Wave};
use crate::error::Result;
use crate::multipole::Sample;

/// Subgrids take every third node along each axis. With every other node, those of a symmetric
/// grid would be mirror images that all agree, however coarse it is.
pub(crate) const STRIDE: usize = 3;

/// A complex value at each point.
#[derive(Clone)]
pub(super) struct Plane {
    pub real: Values,
    pub imaginary: Option<Values>,
}

impl Plane {
    /// An array of one value stands for every point.
    #[inline]
    pub fn at(&self, point: usize) -> Complex64 {
        let point = point.min(self.real.len() - 1);
        Complex64::new(self.real[point], self.imaginary.as_ref().map_or(0.0, |values| values[point]))
    }
}

/// The permittivity, relative to the vacuum's.
pub(super) enum Response {
    /// The file holds the current itself.
    None,
    Uniform(Complex64),
    /// For each layer its outer radius in nm and its permittivity.
    Layered(Vec<(f64, Complex64)>),
    /// One plane, or one for each axis.
    Columns {
        planes: Vec<Plane>,
        is_index: bool,
        extinction: Option<Plane>,
    },
}

pub(crate) struct Frame<'a> {
    pub wave: Wave,
    pub parameters: String,
    pub(super) geometry: &'a Geometry,
    /// E, J or the dipole moments.
    pub(super) field: Vec<Plane>,
    /// E, where the file has it beside J.
    pub(super) driving: Vec<Plane>,
    pub(super) response: Response,
    pub(super) weights: Option<Plane>,
    /// Turns the field, times any contrast, into A/m².
    factor: Complex64,
    is_weightless: bool,
    conjugate: bool,
    origin_nm: [f64; 3],
}

impl<'a> Frame<'a> {
    /// Parameter set `number` about `origin_nm`. The sets can be taken once, in order.
    pub fn new(dataset: &'a mut Dataset, number: usize, origin_nm: [f64; 3]) -> Result<Self> {
        let Dataset { description, settings, geometry, store, .. } = dataset;
        let ((set, wave), is_last) = (settings.waves[number], number + 1 == settings.waves.len());
        let parameters = description.sets[set].parameters.clone();
        let mut take = |roles: &[Role]| -> Result<Vec<Plane>> {
            let mut planes = Vec::new();
            for role in roles {
                let (real, imaginary) =
                    (store.take(*role, Part::Real, set, is_last)?, store.take(*role, Part::Imaginary, set, is_last)?);
                planes.extend(real.map(|real| Plane { real, imaginary }));
            }
            Ok(planes)
        };
        let vector = |role: fn(usize) -> Role| [0, 1, 2].map(role);
        let displacement = -Complex64::I * wave.angular_frequency() * wave.permittivity();
        let (role, factor): (fn(usize) -> Role, _) = match settings.source {
            // In Gaussian units p = V (m² - 1) E / 4π.
            Source::Dipoles => (Role::Dipole, displacement * 4.0 * PI * settings.length_unit.in_nm().powi(3)),
            Source::Current => (Role::Current, Complex64::ONE),
            _ => (Role::Electric, displacement / wave.host().powi(2)),
        };
        let permittivity =
            |material: &crate::case::Material| material.index_at(wave.wavelength_nm()).map(|index| index * index);
        let response = match &settings.source {
            Source::Dipoles | Source::Current => Response::None,
            Source::Uniform(material) => Response::Uniform(permittivity(material)?),
            Source::Layered(sphere) => Response::Layered(
                sphere
                    .layers()
                    .iter()
                    .map(|layer| Ok((layer.radius_nm, permittivity(&layer.material)?)))
                    .collect::<Result<_>>()?,
            ),
            &Source::Columns { is_index } => {
                let role = if is_index { Role::Index } else { Role::Permittivity };
                let mut planes = take(&[Some(0), Some(1), Some(2), None].map(role))?;
                planes.truncate(3);
                Response::Columns {
                    planes,
                    is_index,
                    extinction: take(&[Role::Extinction])?.pop().filter(|_| is_index),
                }
            }
        };
        let field = take(&vector(role))?;
        let driving =
            if matches!(settings.source, Source::Current) { take(&vector(Role::Electric))? } else { Vec::new() };
        let (is_weightless, conjugate) = (matches!(settings.source, Source::Dipoles), settings.conjugate);
        Ok(Self {
            wave,
            parameters,
            geometry,
            field,
            driving,
            response,
            weights: take(&[Role::Weight])?.pop(),
            factor,
            is_weightless,
            conjugate,
            origin_nm,
        })
    }

    pub fn count(&self) -> usize {
        self.geometry.count
    }

    /// Whether the points lie on a grid fine enough to have coarser subgrids.
    pub fn has_subgrids(&self) -> bool {
        self.geometry.grid.as_ref().is_some_and(|grid| grid.shape().iter().all(|nodes| *nodes >= 2 * STRIDE))
    }

    /// A value in this library's time convention.
    #[inline]
    pub(super) fn value(&self, plane: &Plane, point: usize) -> Complex64 {
        if self.conjugate { plane.at(point).conj() } else { plane.at(point) }
    }

    /// The permittivity along each axis; nothing if the file holds the current itself.
    #[inline]
    pub(super) fn permittivity(&self, point: usize) -> Option<Vector> {
        match &self.response {
            Response::None => None,
            Response::Uniform(permittivity) => Some([*permittivity; 3]),
            Response::Layered(layers) => {
                let radius = self.offset_nm(point).iter().map(|coordinate| coordinate * coordinate).sum::<f64>().sqrt();
                let layer = layers.get(layers.partition_point(|(outer, _)| *outer < radius * (1.0 - 1e-12)));
                Some([layer.map_or(self.wave.host().powi(2).into(), |(_, permittivity)| *permittivity); 3])
            }
            Response::Columns { planes, is_index, extinction } => Some([0, 1, 2].map(|axis: usize| {
                let value = self.value(&planes[axis.min(planes.len() - 1)], point);
                let loss = extinction.as_ref().map_or(0.0, |plane| plane.at(point).re);
                if *is_index { (value + Complex64::I * loss).powu(2) } else { value }
            })),
        }
    }

    #[inline]
    fn offset_nm(&self, point: usize) -> [f64; 3] {
        let position = self.geometry.position_nm(point);
        [0, 1, 2].map(|axis| position[axis] - self.origin_nm[axis])
    }

    /// A point with the number of its subgrid; nothing where no current flows or the
    /// file has no value.
    #[inline]
    pub fn sample(&self, point: usize) -> Option<(usize, Sample)> {
        let mut current = [0, 1, 2].map(|axis| self.value(&self.field[axis], point) * self.factor);
        if let Some(permittivity) = self.permittivity(point) {
            current = [0, 1, 2].map(|axis| current[axis] * (permittivity[axis] - self.wave.host().powi(2)));
        }
        if current == Vector::default() || self.field[0].real[point].is_nan() {
            return None;
        }
        let on_grid = self.geometry.grid.as_ref().map(|grid| (grid, grid.cell(point)));
        let volume_nm3 = match (&self.weights, on_grid) {
            (Some(weights), _) if !self.is_weightless => weights.at(point).re,
            (_, Some((grid, cell))) if !self.is_weightless => grid.volume_nm3(cell),
            _ => 1.0,
        };
        let subgrid = on_grid.map_or(0, |(_, [i, j, k])| i % STRIDE + STRIDE * (j % STRIDE + STRIDE * (k % STRIDE)));
        Some((subgrid, Sample { position_nm: self.offset_nm(point), current, volume_nm3 }))
    }
}
