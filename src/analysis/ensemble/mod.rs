//! Many spheres at once, each at its own wavelength: a map over radius and wavelength, for example.
//!
//! Each list of radii, indices, hosts or wavelengths has either one value for all members or one
//! for each. The members are solved in parallel, and their results arrive in order.
//!
//! ```
//! use anapole::ensemble::{Ensemble, EnsembleLayer, EnsembleMaterial};
//! use anapole::{Material, SpectrumOptions};
//!
//! let silicon = Material::index(3.5)?;
//! let layers = [EnsembleLayer::new(&[50.0, 100.0, 100.0], EnsembleMaterial::Same(&silicon))];
//! let ensemble = Ensemble::new(&layers, &[1.0], &[400.0, 400.0, 800.0])?;
//!
//! let mut q_sca = Vec::new();
//! ensemble.spectrum(SpectrumOptions::default(), &mut |points| {
//!     q_sca.extend(points.iter().map(|point| point.efficiencies.q_sca));
//!     Ok(())
//! })?;
//! // Only the ratio of radius and wavelength counts.
//! assert!((q_sca[0] / q_sca[2] - 1.0).abs() < 1e-12);
//! # Ok::<(), anapole::Error>(())
//! ```

mod doubts;
mod jobs;
mod members;

pub use members::{Ensemble, EnsembleLayer, EnsembleMaterial};
