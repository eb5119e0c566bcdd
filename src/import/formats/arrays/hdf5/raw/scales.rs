//! The attribute `DIMENSION_LIST`, with which a dataset refers to the datasets of its axes.

use std::io;

use super::btree;
use super::bytes::{Address, RawFile, damage, little_endian};
use super::checksum::lookup3;
use super::header::{Header, MessageKind};
use super::heaps::{FractalHeap, global_object};

const NAME: &[u8] = b"DIMENSION_LIST";
/// A record of the index of attributes begins with this identifier, and ends in the hash of the name.
const IDENTIFIER_BYTES: usize = 8;
/// Of a reference to an object, whatever the size of an address.
const REFERENCE_BYTES: usize = 8;

/// For each of the `rank` axes of the dataset with this `header`, the scales that are attached to it.
pub(crate) fn dimension_scales(
    file: &RawFile,
    header: &Header,
    rank: usize,
) -> io::Result<Vec<Vec<Address>>> {
    let value = find_value(file, header)?.ok_or_else(|| damage("a list of dimensions"))?;
    let mut fields = file.fields(&value);
    let mut scales = Vec::new();
    for _ in 0..rank {
        let count = fields.number(4)? as usize;
        let heap = fields.address()?;
        let index = fields.number(4)?;
        let mut references = Vec::new();
        if count > 0 {
            references = global_object(file, heap, index)?;
        }
        if references.len() != count * REFERENCE_BYTES {
            return Err(damage("a list of dimensions"));
        }
        scales.push(
            references
                .chunks(REFERENCE_BYTES)
                .map(little_endian)
                .collect(),
        );
    }
    Ok(scales)
}

/// A few attributes stand in the header. More are kept in a heap, with an index (section IV.A.2.v).
fn find_value(file: &RawFile, header: &Header) -> io::Result<Option<Vec<u8>>> {
    for message in header.all(MessageKind::Attribute) {
        if let Some(value) = value_if_named(file, message)? {
            return Ok(Some(value));
        }
    }
    let Some(info) = header.first(MessageKind::AttributeInfo) else {
        return Ok(None);
    };
    let mut fields = file.fields(info);
    let _version = fields.byte()?;
    let tracks_order = fields.byte()? & 1 != 0;
    fields.skip(if tracks_order { 2 } else { 0 })?;
    let heap = FractalHeap::read(file, fields.address()?)?;
    let hash = lookup3(NAME).to_le_bytes();
    for record in btree::records(file, fields.address()?)? {
        if record.ends_with(&hash) {
            let identifier = file.fields(&record).bytes(IDENTIFIER_BYTES)?;
            return value_if_named(file, &heap.object(file, identifier)?);
        }
    }
    Ok(None)
}

/// The data of an attribute's message, if it is the list (section IV.A.2.m).
fn value_if_named(file: &RawFile, message: &[u8]) -> io::Result<Option<Vec<u8>>> {
    let mut fields = file.fields(message);
    let version = fields.byte()?;
    let _flags = fields.byte()?;
    let alignment = if version == 1 { 8 } else { 1 };
    let name_bytes = (fields.number(2)? as usize).next_multiple_of(alignment);
    let type_bytes = (fields.number(2)? as usize).next_multiple_of(alignment);
    let shape_bytes = (fields.number(2)? as usize).next_multiple_of(alignment);
    let character_set = if version == 3 { 1 } else { 0 };
    fields.skip(character_set)?;
    let name = fields.bytes(name_bytes)?.split(|byte| *byte == 0).next();
    fields.skip(type_bytes + shape_bytes)?;
    Ok((name == Some(NAME)).then(|| fields.rest.to_vec()))
}
