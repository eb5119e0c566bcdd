//! A made-up field that hides no mistake; "The probe" in `docs/audit.md`.

mod comsol;
mod constants;
mod field;

pub use field::Probe;
