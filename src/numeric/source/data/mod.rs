//! What is known at the points of a source: its fields, its material, its time factor, and the part
//! of it that counts.

mod contrast;
mod permittivity;
mod selection;
mod source;
mod tensor;
mod time;

pub(crate) use contrast::{Host, MaterialForm};
pub use permittivity::Permittivity;
pub(crate) use permittivity::{Distribution, MaterialLayer};
pub use selection::{Mirror, Selection};
pub use source::{Eigenmode, Source};
pub(crate) use source::{Incidence, SourceContent};
pub(crate) use tensor::MaterialTensor;
pub use time::TimeConvention;
