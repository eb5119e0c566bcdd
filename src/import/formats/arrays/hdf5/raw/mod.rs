//! The structures of an HDF5 file that `hdf5-pure` does not hand out, read from their bytes.
//!
//! The crate shows no addresses and no links but hard ones. Without those, an array under two names
//! looks like two arrays, a link into another file is invisible, and a dimension scale cannot be
//! followed. The crate also cannot list the chunks of a dataset that grows along two axes.
//!
//! Section numbers are those of the HDF5 File Format Specification, version 3.0. Every read is
//! bounded by the size of the file, and every walk remembers where it has been.

mod btree;
mod bytes;
mod checksum;
mod chunk_index;
mod header;
mod heaps;
mod links;
mod scales;

pub(super) use bytes::{Address, RawFile, little_endian};
pub(super) use checksum::{CHECKSUM_BYTES, lookup3};
pub(super) use chunk_index::{ChunkLayout, StoredChunk};
pub(super) use header::{Framing, Header, MessageKind, new_header_prefix};
pub(super) use links::{Link, LinkTarget};
pub(super) use scales::dimension_scales;
