//! What the layout message says of the chunks of a dataset, beyond what the crate tells (section
//! IV.A.2.i), and the index of a dataset with two unlimited axes (appendix C).

use std::io;

use super::btree;
use super::bytes::{Address, RawFile, damage};
use super::header::{Header, MessageKind};

const CHUNKED: u8 = 2;
/// The type of index that is a B-tree of version 2.
const BTREE_INDEX: u8 = 5;
const MASK_BYTES: usize = 4;
const OFFSET_BYTES: usize = 8;

pub(crate) struct StoredChunk {
    /// The indices of its first element, slowest axis first.
    pub corner: Vec<usize>,
    /// Counted from the first byte of the file.
    pub position: u64,
    pub stored_bytes: u64,
    /// A set bit means that the filter in that place was skipped.
    pub skipped_filters: u32,
}

#[derive(Default)]
pub(crate) struct ChunkLayout {
    /// Whether the chunks that overhang the dataset were stored without any filter.
    pub has_plain_edges: bool,
    /// The B-tree of version 2 that lists the chunks, if that is their index and any were written.
    tree: Option<Address>,
}

impl ChunkLayout {
    pub fn of(file: &RawFile, header: &Header) -> io::Result<Self> {
        let Some([4 | 5, CHUNKED, rest @ ..]) = header.first(MessageKind::Layout) else {
            return Ok(Self::default());
        };
        let mut fields = file.fields(rest);
        let mut layout = Self {
            has_plain_edges: fields.byte()? & 1 != 0,
            tree: None,
        };
        let lengths = usize::from(fields.byte()?);
        let length_bytes = usize::from(fields.byte()?);
        fields.skip(lengths * length_bytes)?;
        if fields.byte()? == BTREE_INDEX {
            // The size of a node, and the shares at which nodes are split and merged.
            fields.skip(6)?;
            layout.tree = fields.optional_address()?;
        }
        Ok(layout)
    }

    /// The chunks in its B-tree. Each has this `shape`, and so many `bytes` before any filter.
    pub fn chunks_in_tree(
        &self,
        file: &RawFile,
        shape: &[usize],
        bytes: u64,
    ) -> io::Result<Vec<StoredChunk>> {
        let Some(tree) = self.tree else {
            return Ok(Vec::new());
        };
        let mut chunks = Vec::new();
        for record in btree::records(file, tree)? {
            let mut fields = file.fields(&record);
            let mut chunk = StoredChunk {
                corner: Vec::new(),
                position: file.position_of(fields.address()?),
                stored_bytes: bytes,
                skipped_filters: 0,
            };
            // With filters, the record also has a size, as wide as there is room for, and a mask.
            let extra = fields.rest.len().checked_sub(OFFSET_BYTES * shape.len());
            let extra = extra.ok_or_else(|| damage("the index of chunks"))?;
            if extra > MASK_BYTES {
                chunk.stored_bytes = fields.number(extra - MASK_BYTES)?;
                chunk.skipped_filters = fields.number(MASK_BYTES)? as u32;
            }
            for length in shape {
                let place = fields.number(OFFSET_BYTES)? as usize;
                chunk.corner.push(place.saturating_mul(*length));
            }
            chunks.push(chunk);
        }
        Ok(chunks)
    }
}
