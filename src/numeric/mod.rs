//! The numerical route: a current J at real points in space, and its multipoles by quadrature.
//!
//! J comes from the Mie series of a sphere (`field`) or from a user's data (`source`), and the same
//! kernels (`multipole`) integrate both. This route never imports [`analytic`](crate::analytic),
//! and never reads the Mie coefficients.

pub(crate) mod field;
pub(crate) mod multipole;
pub mod source;
