//! The analytic route: the closed forms of a sphere's multipoles, and the spectra and searches that
//! follow from them.
//!
//! It never imports [`numeric`](crate::numeric), so that the two routes can check each other.

pub(crate) mod closed_form;
pub(crate) mod search;
pub(crate) mod spectrum;
