//! Searches a sphere's spectrum for extrema, anapoles and lasing thresholds.
//!
//! A narrow resonance can hide between two samples of a spectrum. The search therefore follows the
//! denominators of the Mie coefficients, which are smooth, and adds wavelengths wherever their
//! phase turns quickly. It then closes in on each turning point. A threshold is a zero of a
//! denominator, and is found by Newton's method in wavelength and gain.

mod anapoles;
mod denominators;
mod extrema;
mod orders;
mod poles;
mod quantity;
mod resonances;
mod scope;
mod starts;
mod threshold;
mod turns;

pub use anapoles::{Anapole, find_anapoles};
pub(crate) use extrema::ExtremumSearch;
pub use extrema::{Extremum, find_extrema};
pub use quantity::Quantity;
pub(crate) use resonances::resolving_wavelengths;
pub(crate) use scope::QUICK_WORK;
pub(crate) use threshold::thresholds_within;
pub use threshold::{Threshold, ThresholdSearch, find_thresholds, search_thresholds};
pub use turns::Turn;
