//! Lists the records of a B-tree of version 2 (section III.A.2).

use std::collections::HashSet;
use std::io;

use super::bytes::{Address, RawFile, damage, width_for};
use super::checksum::{CHECKSUM_BYTES, lookup3};

/// A node begins with its signature, its version and the type of the tree.
const NODE_PREFIX: usize = 6;
const LONGEST_HEADER: u64 = 64;
/// A tree of this depth would not fit on any disk.
const MOST_LEVELS: u64 = 32;

struct Node {
    address: Address,
    records: usize,
    /// 0 for a leaf.
    level: usize,
}

/// The widths of the fields of a node, which follow from its size.
struct Widths {
    record: usize,
    /// Of the number of records in a child.
    count: usize,
    /// Of the number of records in and below a child, for each level of that child.
    totals: Vec<usize>,
}

impl Widths {
    fn new(file: &RawFile, node_size: u64, record: u64, depth: usize) -> Self {
        let room = node_size.saturating_sub((NODE_PREFIX + CHECKSUM_BYTES) as u64);
        let mut most_below = room / record;
        let mut widths = Self {
            record: record as usize,
            count: width_for(most_below),
            totals: vec![0],
        };
        for level in 1..=depth {
            let pointer = widths.pointer(file, level) as u64;
            let most_here = room.saturating_sub(pointer) / (record + pointer);
            most_below = (most_here + 1)
                .saturating_mul(most_below)
                .saturating_add(most_here);
            widths.totals.push(width_for(most_below));
        }
        widths
    }

    /// Of all that a node at this `level` says of one child.
    fn pointer(&self, file: &RawFile, level: usize) -> usize {
        file.address_bytes + self.count + self.totals[level - 1]
    }
}

/// All records of the tree whose header is at `address`, in no particular order.
pub(super) fn records(file: &RawFile, address: Address) -> io::Result<Vec<Vec<u8>>> {
    let header = file.read_some(address, LONGEST_HEADER)?;
    let mut fields = file.fields(&header);
    fields.signature("BTHD")?;
    // The version and the type.
    fields.skip(2)?;
    let node_size = fields.number(4)?;
    let record_size = fields.number(2)?;
    let depth = fields.number(2)?;
    // The shares at which nodes are split and merged.
    fields.skip(2)?;
    let Some(root) = fields.optional_address()? else {
        return Ok(Vec::new());
    };
    let mut nodes = vec![Node {
        address: root,
        records: fields.number(2)? as usize,
        level: depth as usize,
    }];
    if record_size == 0 || depth > MOST_LEVELS {
        return Err(damage("an index"));
    }

    let widths = Widths::new(file, node_size, record_size, depth as usize);
    let mut seen = HashSet::new();
    let mut records = Vec::new();
    while let Some(node) = nodes.pop() {
        if !seen.insert(node.address) {
            return Err(damage("an index"));
        }
        let bytes = read_node(file, &node, &widths)?;
        let mut fields = file.fields(&bytes[NODE_PREFIX..]);
        for _ in 0..node.records {
            records.push(fields.bytes(widths.record)?.to_vec());
        }
        if node.level == 0 {
            continue;
        }
        for _ in 0..=node.records {
            nodes.push(Node {
                address: fields.address()?,
                records: fields.number(widths.count)? as usize,
                level: node.level - 1,
            });
            fields.skip(widths.totals[node.level - 1])?;
        }
    }
    Ok(records)
}

/// The checksum is tested, since a false address of a chunk would give wrong numbers and no error.
fn read_node(file: &RawFile, node: &Node, widths: &Widths) -> io::Result<Vec<u8>> {
    let mut length = NODE_PREFIX + node.records * widths.record;
    if node.level > 0 {
        length += (node.records + 1) * widths.pointer(file, node.level);
    }
    let bytes = file.read(node.address, (length + CHECKSUM_BYTES) as u64)?;
    let (content, stored) = bytes.split_at(length);
    if lookup3(content).to_le_bytes() != stored {
        return Err(damage("an index"));
    }
    Ok(bytes)
}
