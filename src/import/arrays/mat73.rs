//! MAT files of version 7.3, which are HDF5 with the axes reversed.

use std::path::Path;

use hdf5_pure::{Datatype, DatatypeByteOrder, File};

use super::collector::Collector;
use super::encoding::{Encoding, Kind};
use crate::error::{Error, Result};
use crate::import::role::Part;

/// Elements to read at a time, unless one frequency or one chunk has more.
const WINDOW: usize = 1 << 20;
/// Deflate packs no better than about 1,030 to 1.
const BEST_COMPRESSION: u64 = 1100;

pub(super) fn read(path: &Path, collector: &mut Collector) -> Result<()> {
    let unreadable = |error: hdf5_pure::Error| {
        Error::content(
            path,
            format!(
                "the HDF5 data cannot be read ({error}); if the file is not truncated, save it with -v7 or as .npz"
            ),
        )
    };
    let size = path.metadata().map_err(Error::reading(path))?.len();
    let file = File::open_streaming(path).map_err(unreadable)?;
    collector.names.extend(file.root().groups().map_err(unreadable)?);
    collector.read_each(&file.root().datasets().map_err(unreadable)?, |name, collector| {
        let Some(role) = collector.role_of(name) else {
            return Ok(());
        };
        let dataset = file.dataset(name).map_err(unreadable)?;
        let (encoding, parts) =
            element(&dataset.datatype().map_err(unreadable)?).ok_or_else(|| collector.not_numeric(name))?;
        let stored = dataset.shape().map_err(unreadable)?;
        let array = collector.begin(name, role, &stored.iter().rev().copied().collect::<Vec<_>>(), false)?;
        let chunk = dataset.chunk_shape().map_err(unreadable)?.unwrap_or_default();
        let elements =
            chunk.iter().fold(1u64, |product, length| product.saturating_mul(*length)).max(array.len() as u64);
        if elements.saturating_mul((parts.len() * encoding.size) as u64) / BEST_COMPRESSION > size {
            return Err(collector.damaged(format!("`{name}` claims more data than the file can hold")));
        }
        let rows = stored.first().map_or(1, |rows| *rows as usize);
        let row = array.len() / rows;
        // Whole chunks where they fit, so that none is unpacked twice.
        let chunk_rows = chunk.first().map_or(1, |rows| *rows as usize).clamp(1, (16 * WINDOW / row).max(1));
        let step = (WINDOW / row).max(1).next_multiple_of(chunk_rows);
        for first in (0..rows).step_by(step) {
            let count = step.min(rows - first);
            let bytes = dataset.read_raw_rows(first as u64, count as u64).map_err(unreadable)?;
            collector.read(&array, &parts, encoding, &mut &bytes[..], first * row..(first + count) * row)?;
        }
        Ok(())
    })
}

fn number(datatype: &Datatype) -> Option<Encoding> {
    let (kind, size, order) = match datatype {
        Datatype::FloatingPoint { size, byte_order, .. } => (Kind::Float, size, byte_order),
        Datatype::FixedPoint { size, byte_order, layout, .. } if layout.signed => (Kind::Signed, size, byte_order),
        Datatype::FixedPoint { size, byte_order, .. } => (Kind::Unsigned, size, byte_order),
        _ => return None,
    };
    Encoding::new(kind, *size as usize, *order == DatatypeByteOrder::BigEndian)
}

/// A real number, or a packed pair named `real` and `imag` in either order.
fn element(datatype: &Datatype) -> Option<(Encoding, Vec<Part>)> {
    let Datatype::Compound { size, members, .. } = datatype else {
        return Some((number(datatype)?, vec![Part::Real]));
    };
    let encoding = number(&members.first()?.datatype)?;
    let part_at = |offset: usize| {
        let member = members
            .iter()
            .find(|member| member.byte_offset == offset as u64 && number(&member.datatype) == Some(encoding))?;
        [("real", Part::Real), ("r", Part::Real), ("imag", Part::Imaginary), ("i", Part::Imaginary)]
            .into_iter()
            .find(|(name, _)| *name == member.name)
            .map(|(_, part)| part)
    };
    let parts = vec![part_at(0)?, part_at(encoding.size)?];
    (*size as usize == 2 * encoding.size && parts[0] != parts[1]).then_some((encoding, parts))
}
