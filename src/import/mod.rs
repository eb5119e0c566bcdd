//! Users' files, as [`Source`](crate::source::Source)s.
//!
//! A file becomes a source in three steps, each of which is a folder and has one result:
//!
//! 1. `formats` turns its bytes into named *arrays*.
//! 2. `variables` gives each name a role, such as Ex or ε, which makes it a *variable*.
//! 3. `resolve` settles the units, the wavelengths and the rule for the current, and makes a
//!    *source* of each frequency.
//!
//! [`decompose`](crate::decompose) reads a file by itself. A [`FieldFile`] serves to use one in
//! several ways without reading it again:
//!
//! ```
//! use anapole::import::FieldFile;
//! use anapole::{DecomposeOptions, ExportGrid, ImportOptions, Sphere, decompose, export_npz};
//!
//! let sphere = Sphere::new(["50:2".parse()?], 1.0)?;
//! let path = tempfile::NamedTempFile::new()?;
//! export_npz(&ExportGrid::new(&sphere, 600.0, 21, None)?, path.as_file())?;
//!
//! let mut file = FieldFile::open(&path, &ImportOptions::default())?;
//! while let Some(source) = file.next_source()? {
//!     let mut options = DecomposeOptions::default();
//!     let about_centre = decompose(&source, &options)?.points.remove(0).multipoles;
//!     options.origin_nm = [0.0, 0.0, 50.0];
//!     let about_pole = decompose(&source, &options)?.points.remove(0).multipoles;
//!     // The total does not depend on the origin, though each multipole does.
//!     let ratio = about_pole.cross_sections().total / about_centre.cross_sections().total;
//!     assert!((ratio - 1.0).abs() < 1e-5);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod file;
mod formats;
mod options;
mod resolve;
mod variables;
mod vocabulary;

pub use file::FieldFile;
#[doc(hidden)]
pub use formats::companion_files;
pub(crate) use formats::{NamedArray, read_named_arrays};
pub(crate) use options::Fallbacks;
pub use options::ImportOptions;
pub use resolve::{Assumption, Quantities, Reading};
pub use vocabulary::Assignment;
