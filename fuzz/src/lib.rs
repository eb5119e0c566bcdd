//! What the targets of the fuzzer share. A reader may refuse any file, but it must not panic, hang,
//! allocate what a header merely claims, or return a number that is not finite.

use std::path::{Path, PathBuf};

use anapole::{DecomposeOptions, decompose};
use tempfile::TempDir;

/// A file that is removed again.
pub struct Sample {
    _folder: TempDir,
    pub path: PathBuf,
}

impl Sample {
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        let folder = TempDir::new().expect("a temporary folder");
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).expect("room for the sample");
        Self {
            _folder: folder,
            path,
        }
    }
}

/// Reads the file as a field, and once more with a wavelength and a unit if it is refused.
pub fn read_field(path: &Path) {
    let plain = DecomposeOptions::default();
    let mut helped = plain.clone();
    helped.import.wavelengths = "600".parse().ok();
    helped.import.length_unit = "nm".parse().ok();
    let Ok(result) = decompose(path, &plain).or_else(|_| decompose(path, &helped)) else {
        return;
    };
    for point in &result.points {
        assert!(point.multipoles.cross_sections().total.is_finite());
    }
}
