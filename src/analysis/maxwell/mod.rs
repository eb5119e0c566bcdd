//! Whether a field, as it was read, solves Maxwell's equations.
//!
//! A file leaves much unsaid: the order of its axes, its units, its time factor, its host. A wrong
//! guess gives a plausible result, but not a solution. So [`decompose`](crate::decompose) fits the
//! permittivity that the field itself implies, and compares it with the stated one. The pattern of a
//! mismatch names its cause. "Testing a field" in `docs/theory.md` has the equations.
//!
//! ```
//! use anapole::maxwell::MaxwellVerdict;
//! use anapole::source::{AxisOrder, Geometry, Permittivity, Source, Values};
//! use anapole::{Complex64, DecomposeOptions, Wave, decompose};
//!
//! // A plane wave along z in a block of glass, with a wavelength of 400 nm there.
//! let axis_nm: Vec<f64> = (0..9).map(|node| 10.0 * f64::from(node)).collect();
//! let grid = Geometry::grid([&axis_nm, &axis_nm, &axis_nm], AxisOrder::ZFastest)?;
//! let phase = |point: usize| std::f64::consts::TAU * axis_nm[point % 9] / 400.0;
//! let e: Vec<_> = (0..grid.count())
//!     .map(|point| [Complex64::cis(phase(point)), Complex64::ZERO, Complex64::ZERO])
//!     .collect();
//! let eps = vec![2.25; grid.count()];
//!
//! for (wavelength_nm, verdict) in [(600.0, MaxwellVerdict::Holds), (400.0, MaxwellVerdict::Contradicted)] {
//!     let permittivity = Permittivity::isotropic(Values::real(&eps));
//!     let wave = Wave::new(wavelength_nm, 1.0)?;
//!     let source = Source::from_field(grid.clone(), wave, Values::components(&e), permittivity)?;
//!     let result = decompose(&source, &DecomposeOptions::default())?;
//!     assert_eq!(result.points[0].maxwell.verdict, verdict);
//! }
//! # Ok::<(), anapole::Error>(())
//! ```

mod check;
mod grid;
mod surface;
mod tolerance;

pub use check::{MaterialFit, MaxwellCheck, MaxwellVerdict, SurfaceFit};
pub(crate) use grid::{Faces, check_grid};
pub(crate) use surface::check_surface;
