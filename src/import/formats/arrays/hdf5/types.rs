//! The numbers in the elements of an HDF5 dataset.

use hdf5_pure::{CompoundMember, Datatype, DatatypeByteOrder, FloatingPointLayout};

use super::translation::COMPLEX_TAGS;
use crate::import::formats::encoding::{Element, Encoding, NumberType, StoredNumber};
use crate::import::vocabulary::{Part, part_named};

/// No record of numbers is larger, in bytes.
const LARGEST_ELEMENT: usize = 1 << 16;

/// Records within each other. Deeper ones count as no numbers.
const MOST_LEVELS: usize = 8;

/// A real or complex number in each element.
pub(super) struct Member {
    /// Such as `.x`; empty if the element is that number.
    pub suffix: String,
    /// Nothing if it is no number.
    pub element: Option<Element>,
}

pub(super) fn members(datatype: &Datatype) -> Vec<Member> {
    let size = match datatype {
        Datatype::Compound { size, .. } | Datatype::Opaque { size, .. } => *size as usize,
        _ => encoding(datatype).map_or(0, |encoding| encoding.size),
    };
    let mut members = Vec::new();
    add_members(datatype, String::new(), 0, size, &mut members);
    members
}

/// Those of a `datatype` at `offset` in elements of `size` bytes.
fn add_members(
    datatype: &Datatype,
    suffix: String,
    offset: usize,
    size: usize,
    members: &mut Vec<Member>,
) {
    let numbers = match datatype {
        Datatype::Compound { members: parts, .. } => complex_parts(parts, offset),
        Datatype::Opaque { size, tag } => native_complex_parts(tag, *size as usize, offset),
        _ => number(datatype, Part::Real, offset).map(|number| vec![number]),
    };
    if let (
        None,
        Datatype::Compound {
            members: fields, ..
        },
    ) = (&numbers, datatype)
        && suffix.matches('.').count() < MOST_LEVELS
    {
        for field in fields {
            let suffix = format!("{suffix}.{}", field.name);
            let offset = offset.saturating_add(field.byte_offset as usize);
            add_members(&field.datatype, suffix, offset, size, members);
        }
        return;
    }
    let fits = |number: &StoredNumber| number.offset.saturating_add(number.encoding.size) <= size;
    let numbers = numbers.filter(|numbers| size <= LARGEST_ELEMENT && numbers.iter().all(fits));
    let element = numbers.map(|numbers| Element { size, numbers });
    members.push(Member { suffix, element });
}

fn number(datatype: &Datatype, part: Part, offset: usize) -> Option<StoredNumber> {
    let encoding = encoding(datatype)?;
    Some(StoredNumber {
        part,
        offset,
        encoding,
    })
}

/// Of HDF5's own complex type, which the translated file shows as an opaque one with a `tag`.
fn native_complex_parts(tag: &[u8], size: usize, offset: usize) -> Option<Vec<StoredNumber>> {
    let byte_order = COMPLEX_TAGS.iter().position(|known| *known == tag)?;
    let encoding = Encoding::new(NumberType::Float, size / 2, byte_order == 1)?;
    let part = |part, offset| StoredNumber {
        part,
        offset,
        encoding,
    };
    Some(vec![
        part(Part::Real, offset),
        part(Part::Imaginary, offset.saturating_add(size / 2)),
    ])
}

/// A pair named like `real` and `imag`, in either order.
fn complex_parts(members: &[CompoundMember], offset: usize) -> Option<Vec<StoredNumber>> {
    let part = |member: &CompoundMember| {
        let offset = offset.saturating_add(member.byte_offset as usize);
        number(&member.datatype, part_named(&member.name)?, offset)
    };
    let [first, second] = members else {
        return None;
    };
    let parts = vec![part(first)?, part(second)?];
    (parts[0].part != parts[1].part).then_some(parts)
}

/// Nothing for a number whose bits are arranged in a way of their own, as HDF5 allows.
fn encoding(datatype: &Datatype) -> Option<Encoding> {
    const IEEE: [FloatingPointLayout; 2] = [
        FloatingPointLayout::IEEE754_BINARY32,
        FloatingPointLayout::IEEE754_BINARY64,
    ];
    let (number_type, size, byte_order, bits) = match datatype {
        Datatype::FloatingPoint {
            size,
            byte_order,
            layout,
            ..
        } if IEEE.contains(layout) => (NumberType::Float, size, byte_order, layout.bit_precision),
        Datatype::FixedPoint {
            size,
            byte_order,
            layout,
            ..
        } if layout.bit_offset == 0 => {
            let number_type = if layout.signed {
                NumberType::Signed
            } else {
                NumberType::Unsigned
            };
            (number_type, size, byte_order, layout.bit_precision)
        }
        _ => return None,
    };
    let size = *size as usize;
    if usize::from(bits) != 8 * size || *byte_order == DatatypeByteOrder::Vax {
        return None;
    }
    Encoding::new(
        number_type,
        size,
        *byte_order == DatatypeByteOrder::BigEndian,
    )
}
