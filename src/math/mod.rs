//! Mathematics that knows no optics: special functions, Gauss rules, arithmetic for several numbers
//! at once, and adaptive quadrature over a ball.

pub(crate) mod chebyshev;
pub(crate) mod cubature;
pub(crate) mod gauss;
pub(crate) mod interpolation;
pub(crate) mod lanes;
pub(crate) mod line;
pub(crate) mod special;
pub(crate) mod spherical;
