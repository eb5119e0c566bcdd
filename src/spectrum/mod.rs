//! What follows from the Mie coefficients: efficiencies, mean intensities, extrema and thresholds.

mod anapoles;
mod efficiencies;
mod extrema;
mod means;
mod point;
mod quantity;
mod resonances;
mod threshold;

pub use anapoles::{Anapole, find_anapoles};
pub use efficiencies::Efficiencies;
pub(crate) use efficiencies::partial_efficiency;
pub use extrema::{Extremum, Turn, find_extrema};
pub use means::MeanIntensities;
pub(crate) use point::Spectrometer;
pub use point::{SpectrumOptions, SpectrumPoint, spectrum};
pub use quantity::Quantity;
pub(crate) use resonances::resolving_grid;
pub use threshold::{Threshold, find_thresholds};
