//! The messages in the header of an object (section IV.A.1).

use std::collections::{HashSet, VecDeque};
use std::io;
use std::ops::Range;

use super::bytes::{Address, RawFile, damage, little_endian};
use super::checksum::CHECKSUM_BYTES;

/// No header has more before its first message.
const LONGEST_PREFIX: u64 = 34;
/// What a header of version 1 has before its first message.
const OLD_PREFIX: u64 = 16;
const SIGNATURE_BYTES: usize = 4;
/// Of all blocks of one header. Blocks of a damaged one may overlap.
const LARGEST_HEADER: u64 = 1 << 28;

/// The types of message that are read here, with their numbers.
#[derive(Clone, Copy)]
pub(crate) enum MessageKind {
    LinkInfo = 0x02,
    Type = 0x03,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Attribute = 0x0C,
    Continuation = 0x10,
    SymbolTable = 0x11,
    AttributeInfo = 0x15,
}

/// How the messages of a header are framed, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Framing {
    type_bytes: usize,
    /// Of all that stands before a message's data.
    prefix_bytes: usize,
}

/// Where the data of a message lie in their block.
pub(crate) struct FramedMessage {
    pub kind: u64,
    pub data: Range<usize>,
}

impl Framing {
    /// Of a header of version 1.
    pub const OLD: Self = Self {
        type_bytes: 2,
        prefix_bytes: 8,
    };
    /// Of a header of version 2.
    pub const NEW: Self = Self {
        type_bytes: 1,
        prefix_bytes: 4,
    };
    /// The same, where each message carries its order of creation.
    pub const ORDERED: Self = Self {
        type_bytes: 1,
        prefix_bytes: 6,
    };

    /// Nothing if a message would end beyond the `block`.
    pub fn messages(self, block: &[u8]) -> Option<Vec<FramedMessage>> {
        let mut messages = Vec::new();
        let mut start = 0;
        while let Some(prefix) = block.get(start..start + self.prefix_bytes) {
            let (kind, rest) = prefix.split_at(self.type_bytes);
            let first = start + self.prefix_bytes;
            start = first + little_endian(&rest[..2]) as usize;
            if start > block.len() {
                return None;
            }
            messages.push(FramedMessage {
                kind: little_endian(kind),
                data: first..start,
            });
        }
        Some(messages)
    }
}

/// What a header of version 2 has before its first message.
pub(crate) struct NewHeaderPrefix {
    pub bytes: usize,
    pub framing: Framing,
    /// The prefix ends in the length of the messages, which has this many bytes.
    length_bytes: usize,
}

pub(crate) fn new_header_prefix(block: &[u8]) -> Option<NewHeaderPrefix> {
    let &[b'O', b'H', b'D', b'R', _version, flags, ..] = block else {
        return None;
    };
    let has = |bit: u8| flags & (1 << bit) != 0;
    let times = if has(5) { 16 } else { 0 };
    let attribute_limits = if has(4) { 4 } else { 0 };
    let length_bytes = 1 << (flags & 3);
    Some(NewHeaderPrefix {
        bytes: SIGNATURE_BYTES + 2 + times + attribute_limits + length_bytes,
        framing: if has(2) {
            Framing::ORDERED
        } else {
            Framing::NEW
        },
        length_bytes,
    })
}

/// A stretch of the file that holds nothing but messages.
struct Block {
    address: Address,
    length: u64,
}

struct Message {
    kind: u64,
    data: Vec<u8>,
}

pub(crate) struct Header(Vec<Message>);

impl Header {
    /// Checksums are left to the crate, which reads the same header.
    pub fn read(file: &RawFile, address: Address) -> io::Result<Self> {
        let start = file.read_some(address, LONGEST_PREFIX)?;
        let prefix = new_header_prefix(&start);
        let framing = prefix.as_ref().map_or(Framing::OLD, |new| new.framing);
        let mut blocks = VecDeque::from([first_block(file, address, &start)?]);
        let mut seen = HashSet::new();
        let mut total_length: u64 = 0;
        let mut messages = Vec::new();
        while let Some(block) = blocks.pop_front() {
            total_length = total_length.saturating_add(block.length);
            if !seen.insert(block.address) || total_length > LARGEST_HEADER {
                return Err(damage("the header of an object"));
            }
            let bytes = file.read(block.address, block.length)?;
            let framed = framing.messages(&bytes);
            for FramedMessage { kind, data } in framed.ok_or_else(|| damage("a message"))? {
                let data = bytes[data].to_vec();
                if kind == MessageKind::Continuation as u64 {
                    let mut fields = file.fields(&data);
                    let mut next = Block {
                        address: fields.address()?,
                        length: fields.length()?,
                    };
                    if prefix.is_some() {
                        let margins = (SIGNATURE_BYTES + CHECKSUM_BYTES) as u64;
                        next.address = next.address.saturating_add(SIGNATURE_BYTES as u64);
                        next.length = next.length.saturating_sub(margins);
                    }
                    blocks.push_back(next);
                }
                messages.push(Message { kind, data });
            }
        }
        Ok(Self(messages))
    }

    pub(super) fn all(&self, kind: MessageKind) -> impl Iterator<Item = &[u8]> {
        let of_kind = self
            .0
            .iter()
            .filter(move |message| message.kind == kind as u64);
        of_kind.map(|message| message.data.as_slice())
    }

    pub(super) fn first(&self, kind: MessageKind) -> Option<&[u8]> {
        self.all(kind).next()
    }

    pub fn has(&self, kind: MessageKind) -> bool {
        self.first(kind).is_some()
    }
}

fn first_block(file: &RawFile, address: Address, start: &[u8]) -> io::Result<Block> {
    let mut fields = file.fields(start);
    if let Some(prefix) = new_header_prefix(start) {
        fields.skip(prefix.bytes - prefix.length_bytes)?;
        return Ok(Block {
            length: fields.number(prefix.length_bytes)?,
            address: address + prefix.bytes as u64,
        });
    }
    if fields.byte()? != 1 {
        return Err(damage("the header of an object"));
    }
    // A reserved byte, the number of messages, and the number of links to the object.
    fields.skip(1 + 2 + 4)?;
    Ok(Block {
        length: fields.number(4)?,
        address: address + OLD_PREFIX,
    })
}
