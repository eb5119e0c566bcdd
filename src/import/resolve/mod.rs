//! Step 3 of reading a field: from the roles to a source.
//!
//! The file, the user's options and the habits of its solver together settle the units, the
//! wavelengths and the rule for the current. Only then is the bulk of the file read. The
//! [`ResolvedField`] that results gives one source for each frequency or parameter set.

mod amplitude;
mod current_rule;
mod field;
mod file_rule;
mod loaded;
mod memory;
mod quantities;
mod reading;
mod settings;
mod source;
mod volumes;
mod wavelengths;

pub(crate) use field::ResolvedField;
pub(crate) use loaded::LoadedSet;
pub use quantities::Quantities;
pub use reading::{Assumption, Reading};
