//! The header of a `.npy` file, as `numpy.lib.format` describes it: a signature, a version, a
//! length, and a Python dictionary such as
//! `{'descr': '<c16', 'fortran_order': False, 'shape': (4, 5), }`.

use std::io::{self, Read};

use super::entry::MemoryOrder;
use crate::import::formats::encoding::{Element, Encoding, NumberType};
use crate::import::vocabulary::Part;

const SIGNATURE: &[u8] = b"\x93NUMPY";
/// NumPy itself reads no longer header.
const LONGEST_HEADER: usize = 10_000;
/// No file holds this many elements, and their bytes would overflow an integer.
const MOST_ELEMENTS: f64 = 1e18;

pub(super) struct NpyHeader {
    /// Nothing for text, objects, records and the like.
    pub element: Option<Element>,
    pub order: MemoryOrder,
    pub shape: Vec<u64>,
}

fn no_header() -> io::Error {
    io::Error::other("no array header")
}

impl NpyHeader {
    /// Leaves `reader` at the first element.
    pub fn read(reader: &mut dyn Read) -> io::Result<Self> {
        let mut start = [0; 8];
        reader.read_exact(&mut start)?;
        let [signature @ .., major_version, _minor_version] = start;
        // Version 1 has two bytes for the length, and later ones four.
        let length_bytes = match major_version {
            1 if signature == SIGNATURE => 2,
            2 | 3 if signature == SIGNATURE => 4,
            _ => return Err(no_header()),
        };
        let mut length = [0; 4];
        reader.read_exact(&mut length[..length_bytes])?;
        let length = u32::from_le_bytes(length) as usize;
        if length == 0 || length > LONGEST_HEADER {
            return Err(io::Error::other("a header of impossible length"));
        }
        let mut dictionary = vec![0; length];
        reader.read_exact(&mut dictionary)?;

        let header = Self::parse(&String::from_utf8_lossy(&dictionary)).ok_or_else(no_header)?;
        let elements: f64 = header
            .shape
            .iter()
            .map(|length| (*length as f64).max(1.0))
            .product();
        if elements > MOST_ELEMENTS {
            return Err(io::Error::other("a header of impossible shape"));
        }
        Ok(header)
    }

    fn parse(dictionary: &str) -> Option<Self> {
        // Neither the spaces nor the kind of quotes mean anything.
        let compact: String = dictionary.replace('"', "'").split_whitespace().collect();
        let entries = compact.strip_prefix('{')?.strip_suffix('}')?;
        let after = |key: &str| Some(entries.split_once(&format!("'{key}':"))?.1);

        // A record has a list here, in place of one quoted type.
        let element = match after("descr")?.strip_prefix('\'') {
            Some(quoted) => element(quoted.split_once('\'')?.0),
            None => None,
        };
        let order = match after("fortran_order")?.split(',').next()? {
            "False" => MemoryOrder::RowMajor,
            "True" => MemoryOrder::ColumnMajor,
            _ => return None,
        };
        let (lengths, _) = after("shape")?.strip_prefix('(')?.split_once(')')?;
        let mut shape = Vec::new();
        for length in lengths.split_terminator(',') {
            shape.push(length.parse().ok()?);
        }
        Some(Self {
            element,
            order,
            shape,
        })
    }
}

/// From a type such as `<c16`: the byte order, a letter, and the size in bytes.
fn element(descr: &str) -> Option<Element> {
    let mut characters = descr.chars();
    let byte_order = characters.next()?;
    let letter = characters.next()?;
    let size: usize = characters.as_str().parse().ok()?;
    let is_big_endian = match byte_order {
        '<' => false,
        '>' => true,
        // A single byte has no order.
        '|' if size == 1 => false,
        _ => return None,
    };
    let number_type = match letter {
        'f' | 'c' => NumberType::Float,
        'i' => NumberType::Signed,
        'u' => NumberType::Unsigned,
        _ => return None,
    };
    let parts: &[Part] = if letter == 'c' {
        &[Part::Real, Part::Imaginary]
    } else {
        &[Part::Real]
    };
    let encoding = Encoding::new(number_type, size / parts.len(), is_big_endian)?;
    let element = Element::packed(encoding, parts);
    (element.size == size).then_some(element)
}
