//! Constants of nature, in SI units.

/// In m/s, which is also nm times GHz.
pub(crate) const SPEED_OF_LIGHT: f64 = 299_792_458.0;
/// In F/m, CODATA 2022.
pub(crate) const VACUUM_PERMITTIVITY: f64 = 8.854_187_818_8e-12;
