//! The members of a group, in each of the three ways in which a file may store them.

use std::collections::HashSet;
use std::io;

use super::btree;
use super::bytes::{Address, RawFile, damage};
use super::header::{Header, MessageKind};
use super::heaps::{FractalHeap, LocalHeap};

/// Of the hash of a name, with which a record of the index of links begins.
const HASH_BYTES: usize = 4;
/// The signature of an old node or table, and four bytes that end in the number of its entries.
const OLD_PREFIX: u64 = 8;
// The types of a link in its message.
const HARD_LINK: u8 = 0;
const SOFT_LINK: u8 = 1;
/// In a symbol table, the type of an entry that is a soft link.
const CACHED_SOFT_LINK: u64 = 2;

pub(crate) struct Link {
    pub name: String,
    pub target: LinkTarget,
}

pub(crate) enum LinkTarget {
    Hard(Address),
    /// A path in the same file.
    Soft(String),
    /// An object of another file, or a kind of link that its writer defined.
    External,
}

impl Link {
    /// Those in the group with this `header`. Nothing if it is no group.
    pub fn all_in(file: &RawFile, header: &Header) -> io::Result<Option<Vec<Self>>> {
        if let Some(table) = header.first(MessageKind::SymbolTable) {
            return old_links(file, table).map(Some);
        }
        let info = header.first(MessageKind::LinkInfo);
        if info.is_none() && !header.has(MessageKind::Link) {
            return Ok(None);
        }
        let mut links = Vec::new();
        for message in header.all(MessageKind::Link) {
            links.push(Self::from_message(file, message)?);
        }
        if let Some(info) = info {
            links.extend(indexed_links(file, info)?);
        }
        Ok(Some(links))
    }

    /// Section IV.A.2.g.
    fn from_message(file: &RawFile, message: &[u8]) -> io::Result<Self> {
        let mut fields = file.fields(message);
        let _version = fields.byte()?;
        let flags = fields.byte()?;
        let has = |bit: u8| flags & (1 << bit) != 0;
        let kind = if has(3) { fields.byte()? } else { HARD_LINK };
        let creation_order = if has(2) { 8 } else { 0 };
        let character_set = if has(4) { 1 } else { 0 };
        fields.skip(creation_order + character_set)?;
        let name_length = fields.number(1 << (flags & 3))? as usize;
        let name = String::from_utf8_lossy(fields.bytes(name_length)?).into_owned();
        let target = match kind {
            HARD_LINK => LinkTarget::Hard(fields.address()?),
            SOFT_LINK => {
                let length = fields.number(2)? as usize;
                LinkTarget::Soft(String::from_utf8_lossy(fields.bytes(length)?).into_owned())
            }
            _ => LinkTarget::External,
        };
        Ok(Self { name, target })
    }
}

/// A new group with more than a few members keeps them in a heap, with an index (section IV.A.2.c).
fn indexed_links(file: &RawFile, info: &[u8]) -> io::Result<Vec<Link>> {
    let mut fields = file.fields(info);
    let _version = fields.byte()?;
    let tracks_order = fields.byte()? & 1 != 0;
    fields.skip(if tracks_order { 8 } else { 0 })?;
    let Some(heap) = fields.optional_address()? else {
        return Ok(Vec::new());
    };
    let heap = FractalHeap::read(file, heap)?;
    let mut links = Vec::new();
    for record in btree::records(file, fields.address()?)? {
        let message = heap.object(file, record.get(HASH_BYTES..).unwrap_or_default())?;
        links.push(Link::from_message(file, &message)?);
    }
    Ok(links)
}

/// An old group has a B-tree of version 1, whose leaves are symbol tables (sections III.A.1 and III.B).
fn old_links(file: &RawFile, message: &[u8]) -> io::Result<Vec<Link>> {
    let mut fields = file.fields(message);
    let mut pending = vec![fields.address()?];
    let names = LocalHeap::read(file, fields.address()?)?;
    let mut seen = HashSet::new();
    let mut links = Vec::new();
    while let Some(address) = pending.pop() {
        if !seen.insert(address) {
            return Err(damage("the index of a group"));
        }
        let prefix = file.read(address, OLD_PREFIX)?;
        let count = usize::from(u16::from_le_bytes([prefix[6], prefix[7]]));
        let body = address + OLD_PREFIX;
        match &prefix[..4] {
            // In reverse, so that the first child is the next to be taken.
            b"TREE" => pending.extend(children(file, body, count)?.into_iter().rev()),
            b"SNOD" => links.extend(symbols(file, body, count, &names)?),
            _ => return Err(damage("the index of a group")),
        }
    }
    Ok(links)
}

fn children(file: &RawFile, body: Address, count: usize) -> io::Result<Vec<Address>> {
    let siblings = 2 * file.address_bytes;
    let length = siblings + count * (file.length_bytes + file.address_bytes);
    let bytes = file.read(body, length as u64)?;
    let mut fields = file.fields(&bytes[siblings..]);
    let mut children = Vec::new();
    for _ in 0..count {
        let _key = fields.length()?;
        children.push(fields.address()?);
    }
    Ok(children)
}

/// Section III.C.
fn symbols(
    file: &RawFile,
    body: Address,
    count: usize,
    names: &LocalHeap,
) -> io::Result<Vec<Link>> {
    let entry_bytes = file.length_bytes + file.address_bytes + 24;
    let bytes = file.read(body, (count * entry_bytes) as u64)?;
    let mut links = Vec::new();
    for entry in bytes.chunks(entry_bytes) {
        let mut fields = file.fields(entry);
        let name = names.text(fields.length()?)?;
        let mut target = LinkTarget::Hard(fields.address()?);
        if fields.number(4)? == CACHED_SOFT_LINK {
            let _reserved = fields.number(4)?;
            target = LinkTarget::Soft(names.text(fields.number(4)?)?);
        }
        links.push(Link { name, target });
    }
    Ok(links)
}
