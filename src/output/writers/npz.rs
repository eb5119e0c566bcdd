//! Writes a NumPy archive, one array after another as its values are computed.

use std::fs::File;
use std::io::{BufWriter, Read, Seek, Write};
use std::ops::Range;

use num_complex::Complex64;
use zip::ZipWriter;
use zip::write::{SimpleFileOptions, StreamWriter};

use crate::base::error::{Error, Result};
use crate::base::{cancel, sweep};
use crate::model::case::Vector;

/// The signature of a `.npy` file, and its version 1.0.
const START: &[u8] = b"\x93NUMPY\x01\x00";
/// The header is padded so that the data begin at a multiple of this.
const ALIGNMENT: usize = 64;
/// Values computed by one task.
const CHUNK: usize = 512;
/// Higher levels gain little on the digits of a field.
const COMPRESSION_LEVEL: i64 = 1;

pub(crate) trait NumpyScalar: Send {
    /// As NumPy names the type.
    const DESCR: &str;

    fn append_to(&self, bytes: &mut Vec<u8>);
}

impl NumpyScalar for f64 {
    const DESCR: &str = "<f8";

    fn append_to(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.to_le_bytes());
    }
}

impl NumpyScalar for Complex64 {
    const DESCR: &str = "<c16";

    fn append_to(&self, bytes: &mut Vec<u8>) {
        self.re.append_to(bytes);
        self.im.append_to(bytes);
    }
}

pub(crate) struct NpzWriter<'a> {
    archive: ZipWriter<StreamWriter<BufWriter<&'a mut (dyn Write + Send)>>>,
}

impl<'a> NpzWriter<'a> {
    pub fn new(writer: &'a mut (dyn Write + Send)) -> Self {
        Self {
            archive: ZipWriter::new_stream(BufWriter::new(writer)),
        }
    }

    pub fn add_list(&mut self, name: &str, values: &[f64]) -> Result<()> {
        self.add_array(name, &[values.len()], |positions| {
            Ok(values[positions].to_vec())
        })
    }

    /// `values` gives the elements at some positions, with the last axis running fastest.
    pub fn add_array<T: NumpyScalar>(
        &mut self,
        name: &str,
        shape: &[usize],
        values: impl Fn(Range<usize>) -> Result<Vec<T>> + Sync,
    ) -> Result<()> {
        self.start_array(name, T::DESCR, shape)?;
        let encode = |positions| {
            let mut bytes = Vec::new();
            for value in values(positions)? {
                value.append_to(&mut bytes);
            }
            Ok(bytes)
        };
        sweep::stream(shape.iter().product(), CHUNK, encode, |bytes| {
            self.write(&bytes)
        })
    }

    /// Like [`Self::add_array`], for the components of `vectors`: Ex, Ey and Ez for the `name` E.
    /// Each vector is computed once, so two of the three arrays wait in temporary files.
    pub fn add_components(
        &mut self,
        name: &str,
        shape: &[usize],
        vectors: impl Fn(Range<usize>) -> Result<Vec<Vector>> + Sync,
    ) -> Result<()> {
        let encode = |positions| {
            let mut components = [const { Vec::new() }; 3];
            for vector in vectors(positions)? {
                for (bytes, value) in components.iter_mut().zip(vector) {
                    value.append_to(bytes);
                }
            }
            Ok(components)
        };
        let mut waiting_y = tempfile::tempfile().map_err(Error::temporary)?;
        let mut waiting_z = tempfile::tempfile().map_err(Error::temporary)?;
        self.start_array(&format!("{name}x"), Complex64::DESCR, shape)?;
        sweep::stream(shape.iter().product(), CHUNK, encode, |[x, y, z]| {
            waiting_y.write_all(&y).map_err(Error::temporary)?;
            waiting_z.write_all(&z).map_err(Error::temporary)?;
            self.write(&x)
        })?;
        self.start_array(&format!("{name}y"), Complex64::DESCR, shape)?;
        self.write_all_of(waiting_y)?;
        self.start_array(&format!("{name}z"), Complex64::DESCR, shape)?;
        self.write_all_of(waiting_z)
    }

    fn write_all_of(&mut self, mut file: File) -> Result<()> {
        file.rewind().map_err(Error::temporary)?;
        let mut bytes = vec![0; CHUNK * size_of::<Complex64>()];
        loop {
            cancel::check()?;
            let length = file.read(&mut bytes).map_err(Error::temporary)?;
            if length == 0 {
                return Ok(());
            }
            self.write(&bytes[..length])?;
        }
    }

    fn start_array(&mut self, name: &str, descr: &str, shape: &[usize]) -> Result<()> {
        let options = SimpleFileOptions::default().compression_level(Some(COMPRESSION_LEVEL));
        self.archive
            .start_file(format!("{name}.npy"), options)
            .map_err(|error| Error::Write(error.into()))?;
        self.write(&header(descr, shape))
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.archive.write_all(bytes).map_err(Error::Write)
    }

    pub fn finish(self) -> Result<()> {
        let mut writer = self
            .archive
            .finish()
            .map_err(|error| Error::Write(error.into()))?;
        writer.flush().map_err(Error::Write)
    }
}

/// As `numpy.lib.format` describes it.
fn header(descr: &str, shape: &[usize]) -> Vec<u8> {
    let lengths: String = shape.iter().map(|length| format!("{length}, ")).collect();
    let dictionary =
        format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({lengths}), }}");
    let before = START.len() + size_of::<u16>();
    let length = (before + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let padded = format!("{dictionary:<width$}\n", width = length - 1);
    [START, &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
