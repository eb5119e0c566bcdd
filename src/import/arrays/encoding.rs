//! Numbers as bytes.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Float,
    Signed,
    Unsigned,
}

/// How one real number is stored.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Encoding {
    kind: Kind,
    pub size: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// Nothing for a size that no such number has here.
    pub fn new(kind: Kind, size: usize, is_big_endian: bool) -> Option<Self> {
        let sizes: &[usize] = if kind == Kind::Float { &[4, 8] } else { &[1, 2, 4, 8] };
        sizes.contains(&size).then_some(Self { kind, size, is_big_endian })
    }

    pub fn decode(self, bytes: &[u8]) -> Vec<f64> {
        if (self.kind, self.size, self.is_big_endian) == (Kind::Float, 8, false) {
            return bytes.as_chunks().0.iter().map(|number| f64::from_le_bytes(*number)).collect();
        }
        let unused = 64 - 8 * self.size;
        let decode = |number: &[u8]| {
            let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
            let bits =
                if self.is_big_endian { number.iter().fold(0, append) } else { number.iter().rev().fold(0, append) };
            match (self.kind, self.size) {
                (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
                (Kind::Float, _) => f64::from_bits(bits),
                (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
                (Kind::Unsigned, _) => bits as f64,
            }
        };
        bytes.chunks_exact(self.size).map(decode).collect()
    }
}
