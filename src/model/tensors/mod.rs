//! The Cartesian multipoles Q_l and M_l of any order, and the conventions that papers print them
//! in.
//!
//! ```
//! use anapole::tensors::Convention;
//! use anapole::{Case, Solution, Tolerance};
//!
//! let solution = Solution::new(&Case::preset("fig3")?.sphere, 400.0)?;
//! let expansion = Convention::Gurvitz.expansion();
//! let by_quadrature = solution.multipoles(expansion, Tolerance::default())?.multipoles.tensors()?;
//! let in_closed_form = solution.closed_forms(expansion).tensors(solution.wave())?;
//!
//! // The toroidal electric quadrupole.
//! let [numeric, analytic] = [by_quadrature, in_closed_form].map(|tensors| {
//!     let moments = Convention::Gurvitz.moments(&tensors).unwrap();
//!     moments.get("TQe").unwrap().get("xz").unwrap()
//! });
//! assert!((numeric / analytic - 1.0).norm() < 1e-9);
//! # Ok::<(), anapole::Error>(())
//! ```

mod conventions;
mod definitions;
mod dipoles;
mod family;
mod moments;
mod spherical;
mod tensor;

pub use conventions::Convention;
pub(crate) use definitions::MomentDefinition;
pub(crate) use dipoles::Dipole;
pub use dipoles::Dipoles;
pub use family::Tensors;
pub use moments::ConventionMoments;
pub use tensor::Tensor;
pub(crate) use tensor::{index_names, multiplicity};
