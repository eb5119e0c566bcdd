//! What a solver's log says of the field beside it.

use num_complex::Complex64;

use crate::numeric::source::Incidence;

/// What a solver's log adds. It knows no host: its wavelength and index are those in the
/// surrounding medium.
#[derive(Clone, Debug, Default)]
pub(crate) struct RunLog {
    /// In the unit of the coordinates.
    pub wavelength: Option<f64>,
    pub material: LoggedMaterial,
    pub points: Option<usize>,
    /// The sides of a voxel, to six digits and in the unit of the coordinates.
    pub voxel: Option<[f64; 3]>,
    pub substrate: LoggedSubstrate,
    /// The Euler angles, if the particle is turned.
    pub orientation: Option<String>,
    /// In the frame of the field, if it is a plane wave in surroundings that are known.
    pub incidence: Option<Incidence>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LoggedMaterial {
    #[default]
    Unknown,
    /// One isotropic index, relative to the medium.
    Index(Complex64),
    /// Several domains, or a tensor.
    Several,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LoggedSubstrate {
    #[default]
    None,
    /// A perfect mirror, or one whose index or place is not given.
    Unusable,
    /// It fills z < -`height`, in the unit of the coordinates. Its index is relative to the medium.
    Below { index: Complex64, height: f64 },
}
