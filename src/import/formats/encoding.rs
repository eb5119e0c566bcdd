//! Numbers as bytes.

use crate::import::vocabulary::Part;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NumberType {
    Float,
    Signed,
    Unsigned,
}

/// How one real number is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Encoding {
    number_type: NumberType,
    /// In bytes.
    pub size: usize,
    is_big_endian: bool,
}

/// How one element of an array is stored.
#[derive(Clone)]
pub(crate) struct Element {
    /// In bytes.
    pub size: usize,
    pub numbers: Vec<StoredNumber>,
}

/// One real number of each element.
#[derive(Clone, Copy)]
pub(crate) struct StoredNumber {
    pub part: Part,
    /// In bytes, within the element.
    pub offset: usize,
    pub encoding: Encoding,
}

impl Element {
    /// A number for each of `parts`, in that order and without gaps.
    pub fn packed(encoding: Encoding, parts: &[Part]) -> Self {
        let mut numbers = Vec::new();
        for (index, &part) in parts.iter().enumerate() {
            let offset = index * encoding.size;
            numbers.push(StoredNumber {
                part,
                offset,
                encoding,
            });
        }
        Self {
            size: parts.len() * encoding.size,
            numbers,
        }
    }

    pub fn is_complex(&self) -> bool {
        self.numbers.len() > 1
    }
}

impl StoredNumber {
    /// From whole elements of `element_size` bytes.
    pub fn decode(&self, elements: &[u8], element_size: usize) -> Vec<f64> {
        // Nearly every file has doubles, real or complex, and those are a plain copy.
        if self.encoding == Encoding::DOUBLE {
            let (doubles, _) = elements.as_chunks::<8>();
            let (pairs, _) = doubles.as_chunks::<2>();
            let value = |bytes: &[u8; 8]| f64::from_le_bytes(*bytes);
            match (element_size, self.offset) {
                (8, 0) => return doubles.iter().map(value).collect(),
                (16, 0) => return pairs.iter().map(|[first, _]| value(first)).collect(),
                (16, 8) => return pairs.iter().map(|[_, second]| value(second)).collect(),
                _ => (),
            }
        }
        elements
            .chunks_exact(element_size)
            .map(|element| &element[self.offset..][..self.encoding.size])
            .map(|bytes| self.encoding.decode_one(bytes))
            .collect()
    }
}

impl Encoding {
    pub const DOUBLE: Self = Self {
        number_type: NumberType::Float,
        size: 8,
        is_big_endian: false,
    };

    /// Nothing for a size that no such number has here.
    pub fn new(number_type: NumberType, size: usize, is_big_endian: bool) -> Option<Self> {
        let exists = match number_type {
            NumberType::Float => matches!(size, 4 | 8),
            NumberType::Signed | NumberType::Unsigned => matches!(size, 1 | 2 | 4 | 8),
        };
        exists.then_some(Self {
            number_type,
            size,
            is_big_endian,
        })
    }

    #[inline]
    fn decode_one(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        match self.number_type {
            NumberType::Float if self.size == 4 => f32::from_bits(bits as u32).into(),
            NumberType::Float => f64::from_bits(bits),
            NumberType::Unsigned => bits as f64,
            NumberType::Signed => {
                // Shifting up and back down spreads the sign bit.
                let unused = 64 - 8 * self.size;
                ((bits << unused) as i64 >> unused) as f64
            }
        }
    }
}
