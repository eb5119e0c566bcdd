//! Step 3 of reading a field: from the roles to a source, with its units, its wavelengths and its
//! rule for the current.

mod current_rule;
mod loaded;
mod reading;
mod settings;
mod source;
pub(crate) mod volumes;
mod wavelengths;

pub(crate) use loaded::LoadedSet;
pub use reading::{Assumption, Reading};
pub(crate) use settings::Settings;
pub(crate) use source::lend;
pub(crate) use volumes::check_weights;
