//! Step 2 of reading a field: from the names of the arrays to their roles.

mod assignment;
pub(crate) mod labelling;
mod unused;
mod wanted;

pub use assignment::Assignment;
pub(crate) use labelling::Alias;
pub(crate) use unused::Ledger;
pub(crate) use wanted::{PointsMayBe, keep_wanted, set_aside_surface};
