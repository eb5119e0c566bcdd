//! The tagged elements that a MAT 5 file is made of.

use std::io::{self, Read};

use crate::import::formats::encoding::{Encoding, NumberType};

/// Flags, dimensions and names are never longer.
const LONGEST_FIELD: usize = 1 << 20;

/// What stands before each element.
pub(super) struct Tag {
    pub data_type: u32,
    pub length: usize,
    /// The bytes between its data and the next element.
    pub padding: usize,
}

/// A stream of tagged elements.
pub(super) struct ElementReader<'a> {
    reader: Box<dyn Read + 'a>,
    is_big_endian: bool,
    /// The bytes read so far.
    pub position: u64,
}

impl<'a> ElementReader<'a> {
    pub fn new(reader: impl Read + 'a, is_big_endian: bool) -> Self {
        Self {
            reader: Box::new(reader),
            is_big_endian,
            position: 0,
        }
    }

    fn word(&self, bytes: [u8; 4]) -> u32 {
        if self.is_big_endian {
            u32::from_be_bytes(bytes)
        } else {
            u32::from_le_bytes(bytes)
        }
    }

    fn next_word(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        self.read_exact(&mut bytes)?;
        Ok(self.word(bytes))
    }

    pub fn tag(&mut self) -> io::Result<Tag> {
        let first = self.next_word()?;
        let data_type = first & 0xFFFF;
        // Up to four bytes of data share their tag's eight, with their length in the first word.
        let small_length = (first >> 16) as usize;
        let length = if small_length > 0 {
            small_length
        } else {
            self.next_word()? as usize
        };
        let alignment = if small_length > 0 { 4 } else { 8 };
        Ok(Tag {
            data_type,
            length,
            padding: length.next_multiple_of(alignment) - length,
        })
    }

    /// The data of a short element.
    pub fn data(&mut self) -> io::Result<Vec<u8>> {
        let tag = self.tag()?;
        if tag.length > LONGEST_FIELD {
            return Err(io::Error::other("a field of impossible length"));
        }
        let mut bytes = vec![0; tag.length + tag.padding];
        self.read_exact(&mut bytes)?;
        bytes.truncate(tag.length);
        Ok(bytes)
    }

    pub fn words(&mut self) -> io::Result<Vec<u32>> {
        let bytes = self.data()?;
        let (words, _) = bytes.as_chunks();
        Ok(words.iter().map(|word| self.word(*word)).collect())
    }

    pub fn skip(&mut self, bytes: u64) -> io::Result<()> {
        if io::copy(&mut self.take(bytes), &mut io::sink())? < bytes {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(())
    }

    /// MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
    pub fn encoding(&self, data_type: u32) -> Option<Encoding> {
        let number = |number_type, size| Encoding::new(number_type, size, self.is_big_endian);
        match data_type {
            1 => number(NumberType::Signed, 1),
            2 => number(NumberType::Unsigned, 1),
            3 => number(NumberType::Signed, 2),
            4 => number(NumberType::Unsigned, 2),
            5 => number(NumberType::Signed, 4),
            6 => number(NumberType::Unsigned, 4),
            7 => number(NumberType::Float, 4),
            9 => number(NumberType::Float, 8),
            12 => number(NumberType::Signed, 8),
            13 => number(NumberType::Unsigned, 8),
            _ => None,
        }
    }
}

impl Read for ElementReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}
