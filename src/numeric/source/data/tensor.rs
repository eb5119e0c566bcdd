//! A property of the material at each point, which may depend on the direction.

use nalgebra::Matrix3;
use num_complex::Complex64;

use super::time::TimeConvention;
use crate::model::case::Vector;
use crate::numeric::source::values::{Location, Values};

#[derive(Clone, Debug)]
pub(crate) enum MaterialTensor<'a> {
    Isotropic(Values<'a>),
    Diagonal([Values<'a>; 3]),
    /// Row after row. What is left out is zero.
    Full(Box<[[Option<Values<'a>>; 3]; 3]>),
}

impl<'a> MaterialTensor<'a> {
    pub(crate) fn is_full(&self) -> bool {
        matches!(self, Self::Full(_))
    }

    pub(crate) fn arrays(&self) -> Vec<Values<'a>> {
        match self {
            Self::Isotropic(values) => vec![*values],
            Self::Diagonal(diagonal) => diagonal.to_vec(),
            Self::Full(rows) => rows.iter().flatten().flatten().copied().collect(),
        }
    }

    /// In the library's time convention, from arrays that follow `convention`.
    #[inline]
    pub(crate) fn diagonal(&self, location: &Location, convention: TimeConvention) -> Vector {
        let at = |values: &Values| convention.to_physics(values.at(location));
        match self {
            Self::Isotropic(values) => [at(values); 3],
            Self::Diagonal([x, y, z]) => [at(x), at(y), at(z)],
            Self::Full(_) => self.matrix(location, convention).diagonal().into(),
        }
    }

    /// Likewise.
    pub(crate) fn matrix(
        &self,
        location: &Location,
        convention: TimeConvention,
    ) -> Matrix3<Complex64> {
        let Self::Full(rows) = self else {
            return Matrix3::from_diagonal(&self.diagonal(location, convention).into());
        };
        Matrix3::from_fn(|row, column| match rows[row][column] {
            Some(values) => convention.to_physics(values.at(location)),
            None => Complex64::ZERO,
        })
    }
}
