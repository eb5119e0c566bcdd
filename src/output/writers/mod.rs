//! File formats that know nothing of the results that they hold. Each writes as it is given values,
//! so a long sweep needs little memory.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod mat;
pub(crate) mod npz;
