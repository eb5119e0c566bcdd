//! Cartesian and toroidal multipoles of scattered light, with exact values to check them against.
//!
//! ```
//! use anapole::{Expansion, Layer, Material, Solution, Sphere, Tolerance};
//!
//! let layers = [Layer::new(70.0, Material::silver_drude()), Layer::new(200.0, Material::index(3.5)?)];
//! let solution = Solution::new(&Sphere::new(layers, 1.0)?, 400.0)?;
//!
//! // The toroidal dipole in closed form, and its moment by 3D quadrature of the current.
//! let a1t = solution.closed_forms(Expansion::default()).electric[0].terms[1];
//! let integration = solution.multipoles(Expansion::default(), Tolerance::default())?;
//! println!("a1t = {a1t}, Te = {:e} C m²", integration.multipoles.moments.te[0]);
//! # Ok::<(), anapole::Error>(())
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | describe a sphere | [`Sphere`], [`Layer`], [`Material`], [`Case`] |
//! | solve it; take coefficients, closed forms and fields | [`Solution`], [`spectrum()`] |
//! | find peaks, anapoles and thresholds | [`find_extrema`], [`find_anapoles`], [`find_thresholds`] |
//! | integrate your own current | [`integrate_current`], [`integrate_samples`], [`decompose()`] |
//! | check one route against the other | [`verify()`], [`compare`], [`Reference`] |
//! | write JSON, CSV and SVG as the program does | [`Outputs`] and the `report_` functions, [`paper()`] |
//!
//! # Conventions
//! The time factor is exp(-iωt), so an index n + iκ has loss for κ > 0. Lengths are in nm, and
//! wavelengths are those in vacuum; moments, currents and powers are in SI. A sphere is lit by
//! x̂ exp(ikz) V/m. Parallel work runs in the current rayon pool,
//! and no result depends on its size. The library never prints.

mod case;
mod closed_form;
mod cubature;
mod decompose;
mod error;
mod field;
mod import;
mod lanes;
mod mie;
mod multipole;
mod paper;
mod plot;
mod report;
mod special;
mod spectrum;
mod sweep;
mod text;
mod verify;

pub use case::{
    Case, Expansion, Layer, LengthUnit, Material, MaterialData, Preset, Series, Sphere, Vector, Wave, Wavelengths,
    parse_length_nm, parse_point_nm,
};
pub use closed_form::ClosedForms;
pub use cubature::{ErrorEstimate, Integral, Tolerance, integrate_ball};
pub use decompose::{Comparison, DecomposeOptions, DecomposedPoint, Decomposition, Reference, SampledCheck, decompose};
pub use error::{Error, Result};
pub use field::{Field, FieldMap, Plane, read_points_nm};
pub use import::{Assumption, ImportOptions, Reading, TimeConvention};
pub use mie::Solution;
pub use multipole::{CrossSections, Dipoles, Integration, Multipoles, Sample, integrate_current, integrate_samples};
pub use num_complex::Complex64;
pub use paper::{Claim, ClaimStatus, ClaimValue, Paper, paper, paper_claims};
pub use report::{
    Arrows, Component, ExportGrid, FieldRequest, FindRequest, MapStyle, Outputs, Summary, case_warnings, export_csv,
    export_npz, report_decompose, report_field, report_find, report_spectrum, report_verify,
};
pub use spectrum::{
    Anapole, Efficiencies, Extremum, MeanIntensities, Quantity, SpectrumOptions, SpectrumPoint, Threshold, Turn,
    find_anapoles, find_extrema, find_thresholds, spectrum,
};
pub use verify::{Check, Verdict, Verification, VerifyOptions, VerifyPoint, VerifySummary, WorstCase, compare, verify};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
