//! What follows from the Mie coefficients: efficiencies and mean intensities, over wavelengths.
//!
//! A [`Spectrometer`] solves one wavelength after another with the same solver, and makes a
//! [`SpectrumPoint`] of each.

mod efficiencies;
mod means;
mod point;
mod spectrometer;

pub use efficiencies::Efficiencies;
pub(crate) use efficiencies::{Efficiency, partial_efficiency};
pub use means::MeanIntensities;
pub use point::SpectrumPoint;
pub(crate) use spectrometer::Spectrometer;
pub use spectrometer::{SpectrumOptions, spectrum};
