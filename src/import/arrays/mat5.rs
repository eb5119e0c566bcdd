//! MAT files of version 5, which MATLAB's `-v6` and `-v7` and SciPy write.
//!
//! The `matfile` crate holds a whole file in memory and fails on an unrelated integer variable, so
//! the few element types that are needed are read here.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::path::Path;

use flate2::read::ZlibDecoder;

use super::collector::Collector;
use super::encoding::{Encoding, Kind};
use crate::error::{Error, Result};
use crate::import::role::Part;

const HEADER: u64 = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const NUMERIC_CLASSES: RangeInclusive<u32> = 6..=15;
/// An object of this class has no dimensions before its name.
const OPAQUE_CLASS: u32 = 17;
const COMPLEX_FLAG: u32 = 0x800;
/// Flags, dimensions and a name are never longer.
const LONGEST_FIELD: usize = 4096;

/// A stream of tagged elements.
struct Elements<R> {
    reader: R,
    is_big_endian: bool,
}

/// The type and the length of an element, and the padding after it.
struct Tag {
    kind: u32,
    length: usize,
    padding: usize,
}

impl<R: Read> Elements<R> {
    fn word(&self, bytes: [u8; 4]) -> u32 {
        if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
    }

    fn next_word(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        self.reader.read_exact(&mut bytes)?;
        Ok(self.word(bytes))
    }

    fn tag(&mut self) -> io::Result<Tag> {
        let first = self.next_word()?;
        // Up to four bytes of data share their tag's eight.
        let (length, unit) =
            if first >> 16 == 0 { (self.next_word()? as usize, 8) } else { ((first >> 16) as usize, 4) };
        Ok(Tag { kind: first & 0xFFFF, length, padding: length.next_multiple_of(unit) - length })
    }

    fn field(&mut self) -> io::Result<Vec<u8>> {
        let tag = self.tag()?;
        if tag.length > LONGEST_FIELD {
            return Err(io::Error::other("a field of impossible length"));
        }
        let mut bytes = vec![0; tag.length + tag.padding];
        self.reader.read_exact(&mut bytes)?;
        bytes.truncate(tag.length);
        Ok(bytes)
    }

    fn words(&mut self) -> io::Result<Vec<u32>> {
        let bytes = self.field()?;
        Ok(bytes.as_chunks().0.iter().map(|word| self.word(*word)).collect())
    }

    /// Reads a matrix whose tag has been read, and says whether it was needed.
    fn matrix(&mut self, collector: &mut Collector) -> Result<bool> {
        let flags = self.words().map_err(|error| collector.damaged(error))?.first().copied().unwrap_or(0);
        if flags & 0xFF == OPAQUE_CLASS {
            return Ok(false);
        }
        let (shape, name) =
            self.words().and_then(|shape| Ok((shape, self.field()?))).map_err(|error| collector.damaged(error))?;
        let name = String::from_utf8_lossy(&name);
        let Some(role) = collector.role_of(&name) else {
            return Ok(false);
        };
        if !NUMERIC_CLASSES.contains(&(flags & 0xFF)) {
            return Err(collector.not_numeric(&name));
        }
        let array = collector.begin(&name, role, &shape.into_iter().map(u64::from).collect::<Vec<_>>(), false)?;
        for part in [Part::Real, Part::Imaginary].into_iter().take(1 + usize::from(flags & COMPLEX_FLAG != 0)) {
            let tag = self.tag().map_err(|error| collector.damaged(error))?;
            // MATLAB stores whole numbers in the smallest type that holds them.
            let (kind, size) = match tag.kind {
                1 | 3 | 5 => (Kind::Signed, 1 << (tag.kind / 2)),
                2 | 4 | 6 => (Kind::Unsigned, 1 << (tag.kind / 2 - 1)),
                7 => (Kind::Float, 4),
                9 => (Kind::Float, 8),
                12 => (Kind::Signed, 8),
                13 => (Kind::Unsigned, 8),
                _ => (Kind::Float, 0),
            };
            let encoding = Encoding::new(kind, size, self.is_big_endian).filter(|_| tag.length == size * array.len());
            let encoding = encoding.ok_or_else(|| {
                collector.damaged(format!("`{name}` does not hold as many numbers as its shape says"))
            })?;
            collector.read(&array, &[part], encoding, &mut self.reader, 0..array.len())?;
            io::copy(&mut self.reader.by_ref().take(tag.padding as u64), &mut io::sink())
                .map_err(|error| collector.damaged(error))?;
        }
        Ok(true)
    }
}

pub(super) fn read(path: &Path, collector: &mut Collector) -> Result<()> {
    let open = || File::open(path).map(BufReader::new).map_err(Error::reading(path));
    let (mut reader, mut header) = (open()?, [0; HEADER as usize]);
    reader.read_exact(&mut header).map_err(|error| collector.damaged(error))?;
    let (size, is_big_endian) = (path.metadata().map_err(Error::reading(path))?.len(), header.ends_with(b"MI"));
    let (mut file, mut offset, mut variables) = (Elements { reader, is_big_endian }, HEADER, Vec::new());
    while offset < size {
        let tag = file
            .reader
            .seek(SeekFrom::Start(offset))
            .and_then(|_| file.tag())
            .map_err(|error| collector.damaged(error))?;
        let start = offset + 8;
        offset = start + tag.length as u64;
        if offset > size || tag.length == 0 || ![MATRIX, COMPRESSED].contains(&tag.kind) {
            return Err(collector.damaged("a variable is of no known kind, or runs past the end"));
        }
        variables.push((start, tag));
    }
    collector.read_each(&variables, |(start, tag), collector| {
        let mut reader = open()?;
        reader.seek(SeekFrom::Start(*start)).map_err(Error::reading(path))?;
        let content = reader.take(tag.length as u64);
        if tag.kind == MATRIX {
            return Elements { reader: content, is_big_endian }.matrix(collector).map(drop);
        }
        let mut inner = Elements { reader: ZlibDecoder::new(content), is_big_endian };
        if inner.tag().map_err(|error| collector.damaged(error))?.kind == MATRIX && inner.matrix(collector)? {
            // Only at its end is the checksum compared.
            inner.reader.read(&mut [0]).map_err(|error| collector.damaged(error))?;
        }
        Ok(())
    })
}
