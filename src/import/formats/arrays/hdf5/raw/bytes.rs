//! Reads the fields of a structure, and fails where a damaged file would lead outside it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use hdf5_pure::Superblock;

/// Counted from the superblock, which a user block may precede. It identifies an object.
pub(crate) type Address = u64;

pub(super) fn damage(what: &str) -> io::Error {
    io::Error::other(format!("{what} is damaged"))
}

pub(crate) fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rev()
        .fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// The bytes that HDF5 takes to store numbers up to `largest`.
pub(super) fn width_for(largest: u64) -> usize {
    largest.max(1).ilog2() as usize / 8 + 1
}

pub(crate) struct RawFile {
    file: File,
    pub size: u64,
    base: u64,
    pub root: Address,
    pub(super) address_bytes: usize,
    pub(super) length_bytes: usize,
}

impl RawFile {
    pub fn open(path: &Path, superblock: &Superblock) -> io::Result<Self> {
        let file = File::open(path)?;
        let base = superblock.base_address.get();
        Ok(Self {
            size: file.metadata()?.len(),
            file,
            base,
            root: superblock.root_group_address.saturating_sub(base),
            address_bytes: superblock.offset_size.into(),
            length_bytes: superblock.length_size.into(),
        })
    }

    /// Counted from the first byte of the file.
    pub(super) fn position_of(&self, address: Address) -> u64 {
        self.base.saturating_add(address)
    }

    /// Up to `length` bytes, and fewer where the file ends before.
    pub(super) fn read_some(&self, address: Address, length: u64) -> io::Result<Vec<u8>> {
        let position = self.position_of(address).min(self.size);
        let mut bytes = vec![0; length.min(self.size - position) as usize];
        let mut file = &self.file;
        file.seek(SeekFrom::Start(position))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn read(&self, address: Address, length: u64) -> io::Result<Vec<u8>> {
        if self.position_of(address).saturating_add(length) > self.size {
            return Err(io::Error::other("a structure ends beyond the file"));
        }
        self.read_some(address, length)
    }

    pub(super) fn fields<'a>(&self, bytes: &'a [u8]) -> Fields<'a> {
        Fields {
            rest: bytes,
            address_bytes: self.address_bytes,
            length_bytes: self.length_bytes,
        }
    }
}

/// The fields of a structure, one after another.
pub(super) struct Fields<'a> {
    pub rest: &'a [u8],
    address_bytes: usize,
    length_bytes: usize,
}

impl<'a> Fields<'a> {
    pub fn bytes(&mut self, count: usize) -> io::Result<&'a [u8]> {
        let taken = self.rest.split_off(..count);
        taken.ok_or_else(|| damage("the length of a structure"))
    }

    pub fn skip(&mut self, count: usize) -> io::Result<()> {
        self.bytes(count).map(drop)
    }

    /// The four letters with which most structures begin.
    pub fn signature(&mut self, expected: &str) -> io::Result<()> {
        if self.bytes(expected.len())? != expected.as_bytes() {
            return Err(damage(&format!("a structure of the kind {expected}")));
        }
        Ok(())
    }

    pub fn byte(&mut self) -> io::Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    pub fn number(&mut self, width: usize) -> io::Result<u64> {
        self.bytes(width).map(little_endian)
    }

    pub fn length(&mut self) -> io::Result<u64> {
        self.number(self.length_bytes)
    }

    pub fn address(&mut self) -> io::Result<Address> {
        self.number(self.address_bytes)
    }

    /// An address with all bits set means that there is nothing.
    pub fn optional_address(&mut self) -> io::Result<Option<Address>> {
        let bytes = self.bytes(self.address_bytes)?;
        let is_defined = bytes.iter().any(|byte| *byte != u8::MAX);
        Ok(is_defined.then(|| little_endian(bytes)))
    }
}
