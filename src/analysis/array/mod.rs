//! Reflection and transmission of a periodic array, from the current of one cell.
//!
//! The spherical waves of all cells add up to one plane wave for each diffraction order, on each
//! side. Its amplitude is the far field of a single cell on the same [stack](crate::stack), times a
//! constant; theory (31).
//!
//! ```
//! use anapole::array::PeriodicArray;
//! use anapole::source::{Geometry, Polarisation, Source, Values};
//! use anapole::{Complex64, DecomposeOptions, Wave, decompose};
//!
//! // A sheet with the surface current 2/η A/m along x cancels the wave behind it.
//! let wave = Wave::new(600.0, 1.0)?;
//! let current = [[Complex64::from(2e9 / wave.impedance()), Complex64::ZERO, Complex64::ZERO]];
//! let cell = Geometry::points(&[[0.0; 3]], &[300.0 * 300.0])?;
//! let source = Source::from_current(cell, wave, Values::components(&current))?;
//!
//! let mut options = DecomposeOptions::default();
//! options.array = Some(PeriodicArray::new([300.0, 300.0])?);
//! options.polarisation = Some(Polarisation::X);
//! let response = decompose(&source, &options)?.points[0].array.clone().unwrap();
//! assert!((response.exact.reflectance - 1.0).abs() < 1e-12);
//! # Ok::<(), anapole::Error>(())
//! ```

mod layout;
mod orders;
mod response;
mod sheet;

pub use crate::model::surroundings::Substrate;
pub use layout::PeriodicArray;
pub use response::{
    ArrayResponse, ArrayWaves, CrossPolarised, DiffractionOrder, MultipoleShare, Share,
};
pub(crate) use sheet::Sheet;
