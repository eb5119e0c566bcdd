//! The questions that users ask. This is the first layer that sees both routes, so it is where they
//! are compared.

pub mod array;
pub mod audit;
pub mod balance;
mod convention_total;
pub(crate) mod decompose;
pub mod ensemble;
pub mod maxwell;
pub(crate) mod mismatch;
pub mod pattern;
pub(crate) mod sphere_doubts;
pub mod stack;
pub(crate) mod verify;
