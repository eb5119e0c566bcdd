//! The three kinds of heap, in which a file keeps names, links, attributes and lists.

use std::io;

use super::bytes::{Address, RawFile, damage, width_for};

/// No heap has a longer header.
const LONGEST_HEADER: u64 = 160;
/// Blocks of a fractal heap within each other.
const MOST_LEVELS: usize = 64;

/// The names of an old group's members (section III.D).
pub(super) struct LocalHeap(Vec<u8>);

impl LocalHeap {
    pub fn read(file: &RawFile, address: Address) -> io::Result<Self> {
        let header = file.read_some(address, LONGEST_HEADER)?;
        let mut fields = file.fields(&header);
        fields.signature("HEAP")?;
        // The version, and three reserved bytes.
        fields.skip(4)?;
        let size = fields.length()?;
        let _first_free_block = fields.length()?;
        Ok(Self(file.read(fields.address()?, size)?))
    }

    pub fn text(&self, offset: u64) -> io::Result<String> {
        let rest = self.0.get(offset as usize..).unwrap_or_default();
        let end = memchr::memchr(0, rest).ok_or_else(|| damage("a name"))?;
        Ok(String::from_utf8_lossy(&rest[..end]).into_owned())
    }
}

/// The object with this `index` in the global heap at `address` (section III.E).
pub(super) fn global_object(file: &RawFile, address: Address, index: u64) -> io::Result<Vec<u8>> {
    let header = file.read_some(address, LONGEST_HEADER)?;
    let mut fields = file.fields(&header);
    fields.signature("GCOL")?;
    // The version, and three reserved bytes.
    fields.skip(4)?;
    let collection = file.read(address, fields.length()?)?;

    // The header of the heap and that of each object are padded alike.
    let header_bytes = (8 + file.length_bytes).next_multiple_of(8);
    let mut objects = file.fields(&collection);
    objects.skip(header_bytes)?;
    loop {
        let mut fields = file.fields(objects.bytes(header_bytes)?);
        let number = fields.number(2)?;
        // The number of references to it, and four reserved bytes.
        fields.skip(6)?;
        let size = fields.length()? as usize;
        let object = objects.bytes(size)?;
        if number == index {
            return Ok(object.to_vec());
        }
        objects.skip(size.next_multiple_of(8) - size)?;
    }
}

/// The links or the attributes of an object that has many (section III.G).
///
/// The heap's space is a table of blocks. The first two rows have blocks of one size, which then
/// doubles with each row. A block above `largest_direct` is itself such a table.
pub(super) struct FractalHeap {
    root: Address,
    is_root_direct: bool,
    blocks_in_row: u64,
    first_block: u64,
    largest_direct: u64,
    /// Of a position in the heap's space, and of the length of an object.
    offset_bytes: usize,
    length_bytes: usize,
}

impl FractalHeap {
    pub fn read(file: &RawFile, address: Address) -> io::Result<Self> {
        let header = file.read_some(address, LONGEST_HEADER)?;
        let mut fields = file.fields(&header);
        fields.signature("FRHP")?;
        // The version, and the length of an identifier.
        fields.skip(3)?;
        if fields.number(2)? != 0 {
            return Err(io::Error::other("the names in a group are compressed"));
        }
        let _flags = fields.byte()?;
        let largest_object = fields.number(4)?;
        // The books on free space, and on objects that are too large or too small for a block.
        fields.skip(10 * file.length_bytes + 2 * file.address_bytes)?;
        let blocks_in_row = fields.number(2)?;
        let first_block = fields.length()?;
        let largest_direct = fields.length()?;
        let offset_bits = fields.number(2)?;
        let _rows_at_first = fields.number(2)?;
        let root = fields.address()?;
        let rows = fields.number(2)?;
        if blocks_in_row == 0 || first_block == 0 || largest_direct == 0 {
            return Err(damage("a heap"));
        }
        Ok(Self {
            root,
            is_root_direct: rows == 0,
            blocks_in_row,
            first_block,
            largest_direct,
            offset_bytes: offset_bits.div_ceil(8) as usize,
            length_bytes: width_for(largest_object.min(largest_direct - 1)),
        })
    }

    /// The object with this identifier. Links and lists of scales always lie in a block.
    pub fn object(&self, file: &RawFile, identifier: &[u8]) -> io::Result<Vec<u8>> {
        let mut fields = file.fields(identifier);
        if fields.byte()? != 0 {
            return Err(io::Error::other("a link or an attribute is too long"));
        }
        let offset = fields.number(self.offset_bytes)?;
        let length = fields.number(self.length_bytes)?;
        file.read(self.address_of(file, offset)?, length)
    }

    fn address_of(&self, file: &RawFile, mut offset: u64) -> io::Result<Address> {
        if self.is_root_direct {
            return Ok(self.root.saturating_add(offset));
        }
        let mut table = self.root;
        for _ in 0..MOST_LEVELS {
            let mut row = 0;
            let mut block_size = self.first_block;
            while offset / block_size >= self.blocks_in_row {
                offset -= block_size * self.blocks_in_row;
                if row > 0 {
                    block_size = block_size.saturating_mul(2);
                }
                row += 1;
            }
            let block = self.block(file, table, row * self.blocks_in_row + offset / block_size)?;
            offset %= block_size;
            if block_size <= self.largest_direct {
                return Ok(block.saturating_add(offset));
            }
            table = block;
        }
        Err(damage("a heap"))
    }

    /// The address of the block with this `number` in a `table`.
    fn block(&self, file: &RawFile, table: Address, number: u64) -> io::Result<Address> {
        // The signature, the version, the address of the heap, and the table's place in it.
        let prefix = (5 + file.address_bytes + self.offset_bytes) as u64;
        let width = file.address_bytes as u64;
        let entry = file.read(table.saturating_add(prefix + number * width), width)?;
        file.fields(&entry).address()
    }
}
