//! Users' files, as [`Source`](crate::source::Source)s.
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

// A container's reader (`columns`, `arrays`, `vtu`) makes an `item` of everything in a file, and
// `labelling` settles what each holds. The table in `profiles` says what each solver leaves unsaid,
// and `settings` joins that with the user's options. The reader then puts what is needed into a
// `store`, the `ledger` lists the rest, and `file` lends one parameter set at a time.

mod file;
mod formats;
mod options;
mod resolve;
mod variables;
mod vocabulary;

pub use file::FieldFile;
pub(crate) use formats::{NamedArray, read_named_arrays};
pub(crate) use options::Fallbacks;
pub use options::ImportOptions;
pub use resolve::{Assumption, Reading};
pub use variables::Assignment;
