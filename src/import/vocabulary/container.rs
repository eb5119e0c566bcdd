//! Tells from a file's first bytes which reader it needs.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::text;

/// In a MAT file, the HDF5 data begin after this many bytes of MATLAB's own.
const MAT_USER_BLOCK: usize = 512;
const HDF5_SIGNATURE: &[u8] = b"\x89HDF";

/// How a file stores its numbers, whichever solver wrote it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Container {
    Text,
    Arrays(ArrayContainer),
    Vtu,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ArrayContainer {
    Npz,
    Mat5,
    /// HDF5 behind MATLAB's header, with the axes reversed.
    Mat73,
    Hdf5,
}

/// A user's own block before the HDF5 data has 512 bytes, or that times a power of two.
fn has_hdf5_after_user_block(mut file: &File) -> bool {
    // Four letters may stand in any file by chance, so this takes the whole signature.
    let mut signature = [0; 8];
    let mut offset = MAT_USER_BLOCK as u64;
    while file
        .seek(SeekFrom::Start(offset))
        .and_then(|_| file.read_exact(&mut signature))
        .is_ok()
    {
        if &signature == b"\x89HDF\r\n\x1a\n" {
            return true;
        }
        offset *= 2;
    }
    false
}

impl Container {
    pub fn of(path: &Path) -> Result<Self> {
        text::check_rereadable(path)?;
        let mut start = Vec::new();
        let file = File::open(path).map_err(Error::reading(path))?;
        let enough = (MAT_USER_BLOCK + HDF5_SIGNATURE.len()) as u64;
        (&file)
            .take(enough)
            .read_to_end(&mut start)
            .map_err(Error::reading(path))?;
        let after_user_block = start.get(MAT_USER_BLOCK..).unwrap_or_default();

        if start.is_empty() {
            return Err(Error::content(path, "the file is empty; export it again"));
        }
        if start.starts_with(b"PK\x03\x04") {
            return Ok(Self::Arrays(ArrayContainer::Npz));
        }
        if start.starts_with(b"MATLAB 7")
            || (start.starts_with(b"MATLAB") && after_user_block == HDF5_SIGNATURE)
        {
            return Ok(Self::Arrays(ArrayContainer::Mat73));
        }
        if start.starts_with(b"MATLAB 5") {
            return Ok(Self::Arrays(ArrayContainer::Mat5));
        }
        if start.starts_with(HDF5_SIGNATURE) || has_hdf5_after_user_block(&file) {
            return Ok(Self::Arrays(ArrayContainer::Hdf5));
        }
        if start.starts_with(b"\x93NUM") {
            let message = "a single NumPy array has no axes; \
                           save x, y, z and the fields together with numpy.savez";
            return Err(Error::content(path, message));
        }
        if start.starts_with(b"\x1f\x8b") {
            return Err(Error::content(
                path,
                "the file is compressed with gzip; unpack it first",
            ));
        }
        // Without the zeros of UTF-16, or a byte-order mark.
        let letters: Vec<u8> = start.into_iter().filter(u8::is_ascii_graphic).collect();
        if letters.starts_with(b"<?xml") || letters.starts_with(b"<VTKFile") {
            return Ok(Self::Vtu);
        }
        if letters.starts_with(b"#CreatedbyOctave") {
            let message = "this is Octave's own text format; save the variables with `save -v7`";
            return Err(Error::content(path, message));
        }
        if letters.starts_with(b"#vtkDataFile") {
            let message = "this is VTK's legacy format; \
                           save it as .vtu, as `meshio convert old.vtk new.vtu` does";
            return Err(Error::content(path, message));
        }
        Ok(Self::Text)
    }
}
