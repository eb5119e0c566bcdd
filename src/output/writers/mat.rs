//! Writes a MAT file of version 5, as MathWorks' "MAT-File Format" describes it.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::base::error::{Error, Result};

// Data types.
const INT8: u32 = 1;
const INT32: u32 = 5;
const UINT32: u32 = 6;
const DOUBLE: u32 = 9;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

// The flags of a matrix.
const DOUBLE_CLASS: u32 = 6;
const COMPLEX_FLAG: u32 = 0x800;

pub(crate) struct MatWriter<'a>(&'a mut dyn Write);

fn tag(data_type: u32, length: usize) -> Vec<u8> {
    [data_type.to_le_bytes(), (length as u32).to_le_bytes()].concat()
}

fn element(data_type: u32, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&tag(data_type, data.len()), data].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

impl<'a> MatWriter<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Result<Self> {
        // Text, no subsystem, the version, and the mark of little-endian numbers.
        let text = format!("{:<116}", "MATLAB 5.0 MAT-file, written by anapole");
        let header = [text.as_bytes(), &[0; 8], &[0, 1], b"IM"].concat();
        writer.write_all(&header).map_err(Error::Write)?;
        Ok(Self(writer))
    }

    /// `parts` are the real values and any imaginary ones, with the first axis running fastest.
    pub fn add(&mut self, name: &str, shape: &[usize], parts: &[Vec<f64>]) -> Result<()> {
        let flags = DOUBLE_CLASS | if parts.len() > 1 { COMPLEX_FLAG } else { 0 };
        let lengths: Vec<u8> = shape
            .iter()
            .flat_map(|length| (*length as u32).to_le_bytes())
            .collect();
        let mut matrix = element(UINT32, &u64::from(flags).to_le_bytes());
        matrix.extend(element(INT32, &lengths));
        matrix.extend(element(INT8, name.as_bytes()));
        for part in parts {
            let numbers: Vec<u8> = part.iter().flat_map(|value| value.to_le_bytes()).collect();
            matrix.extend(element(DOUBLE, &numbers));
        }
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder
            .write_all(&element(MATRIX, &matrix))
            .map_err(Error::Write)?;
        let packed = encoder.finish().map_err(Error::Write)?;
        // A compressed element has no padding.
        self.0
            .write_all(&[tag(COMPRESSED, packed.len()), packed].concat())
            .map_err(Error::Write)
    }

    pub fn finish(self) -> Result<()> {
        self.0.flush().map_err(Error::Write)
    }
}
