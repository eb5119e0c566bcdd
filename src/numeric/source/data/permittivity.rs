//! What turns a source's E into its current.

use nalgebra::Matrix3;
use num_complex::Complex64;

use super::contrast::MaterialForm;
use super::tensor::MaterialTensor;
use super::time::TimeConvention;
use crate::base::error::Result;
use crate::model::case::{Material, Sphere, Vector};
use crate::numeric::source::values::{Location, Values};

/// The permittivity at each point of a source, relative to the vacuum's.
#[derive(Clone, Debug)]
pub struct Permittivity<'a> {
    pub(crate) distribution: Distribution<'a>,
    /// In S/m, and in the source's own time convention. It adds iσ/ωε₀.
    pub(crate) conductivity: Option<MaterialTensor<'a>>,
    /// Only the real part of n, or of ε, is kept. An audit imitates a script's mistake with this.
    pub(crate) without_loss: Option<MaterialForm>,
}

#[derive(Clone, Debug)]
pub(crate) enum Distribution<'a> {
    /// In the source's own time convention.
    AtPoints(Box<PointwiseMaterial<'a>>),
    Uniform(Complex64),
    /// A sphere about the origin of the expansion, from its core outward, with the host beyond.
    Layered(Vec<MaterialLayer>),
}

#[derive(Clone, Debug)]
pub(crate) struct PointwiseMaterial<'a> {
    pub tensor: MaterialTensor<'a>,
    pub form: MaterialForm,
    /// The k of n + ik, positive for loss in either time convention.
    pub extinction: Option<MaterialTensor<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MaterialLayer {
    pub outer_radius_nm: f64,
    pub permittivity: Complex64,
}

impl<'a> Permittivity<'a> {
    /// ε at each point.
    pub fn isotropic(permittivity: Values<'a>) -> Self {
        Self::of_tensor(MaterialTensor::Isotropic(permittivity))
    }

    /// ε_xx, ε_yy and ε_zz at each point.
    pub fn diagonal(permittivity: [Values<'a>; 3]) -> Self {
        Self::of_tensor(MaterialTensor::Diagonal(permittivity))
    }

    /// The whole tensor at each point, row after row: ε_xx, ε_xy and ε_xz first.
    pub fn tensor(permittivity: [[Values<'a>; 3]; 3]) -> Self {
        let entries = permittivity.map(|row| row.map(Some));
        Self::of_tensor(MaterialTensor::Full(Box::new(entries)))
    }

    /// The same material at every point, at a vacuum wavelength.
    ///
    /// A [`Material`] follows exp(-iωt), whatever the time convention of the source.
    ///
    /// # Errors
    /// Fails if the wavelength is outside the material's data.
    pub fn of_material(material: &Material, wavelength_nm: f64) -> Result<Self> {
        let index = material.index_at(wavelength_nm)?;
        Ok(Self::new(Distribution::Uniform(index * index)))
    }

    fn new(distribution: Distribution<'a>) -> Self {
        Self {
            distribution,
            conductivity: None,
            without_loss: None,
        }
    }

    pub(crate) fn of_tensor(tensor: MaterialTensor<'a>) -> Self {
        Self::new(Distribution::AtPoints(Box::new(PointwiseMaterial {
            tensor,
            form: MaterialForm::Permittivity,
            extinction: None,
        })))
    }

    pub(crate) fn of_index(
        tensor: MaterialTensor<'a>,
        extinction: Option<MaterialTensor<'a>>,
    ) -> Self {
        Self::new(Distribution::AtPoints(Box::new(PointwiseMaterial {
            tensor,
            form: MaterialForm::Index,
            extinction,
        })))
    }

    pub(crate) fn with_conductivity(self, conductivity: Option<MaterialTensor<'a>>) -> Self {
        Self {
            conductivity,
            ..self
        }
    }

    /// The layers of a sphere about the origin of the expansion.
    pub(crate) fn of_sphere(sphere: &Sphere, wavelength_nm: f64) -> Result<Self> {
        let mut layers = Vec::new();
        for layer in sphere.layers() {
            let index = layer.material.index_at(wavelength_nm)?;
            layers.push(MaterialLayer {
                outer_radius_nm: layer.radius_nm,
                permittivity: index * index,
            });
        }
        Ok(Self::new(Distribution::Layered(layers)))
    }

    fn tensors(&self) -> Vec<&MaterialTensor<'a>> {
        let mut tensors = Vec::new();
        if let Distribution::AtPoints(material) = &self.distribution {
            tensors.push(&material.tensor);
            tensors.extend(&material.extinction);
        }
        tensors.extend(&self.conductivity);
        tensors
    }

    /// Every array that it is made of.
    pub(crate) fn arrays(&self) -> Vec<Values<'a>> {
        self.tensors()
            .into_iter()
            .flat_map(MaterialTensor::arrays)
            .collect()
    }

    /// Whether it turns the direction of E other than along the axes.
    pub(crate) fn has_off_diagonal(&self) -> bool {
        self.tensors().into_iter().any(MaterialTensor::is_full)
    }
}

impl PointwiseMaterial<'_> {
    /// ε_xx, ε_yy and ε_zz, if there are no others.
    #[inline]
    pub fn diagonal(&self, location: &Location, convention: TimeConvention) -> Vector {
        let mut diagonal = self.tensor.diagonal(location, convention);
        if let Some(extinction) = &self.extinction {
            let kappa = extinction.diagonal(location, TimeConvention::Physics);
            for axis in 0..3 {
                diagonal[axis].im += kappa[axis].re;
            }
        }
        diagonal.map(|value| self.form.permittivity(value.into()).into())
    }

    pub fn matrix(&self, location: &Location, convention: TimeConvention) -> Matrix3<Complex64> {
        let mut matrix = self.tensor.matrix(location, convention);
        if let Some(extinction) = &self.extinction {
            matrix += extinction.matrix(location, TimeConvention::Physics) * Complex64::I;
        }
        match self.form {
            MaterialForm::Permittivity => matrix,
            MaterialForm::Index => matrix * matrix,
        }
    }
}
