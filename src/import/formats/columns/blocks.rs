//! A text file in blocks of whole lines.

use std::io::Read;
use std::path::Path;

use crate::base::error::{Error, Result};
use crate::base::{cancel, text};

/// Bytes read at a time: work for every thread, and little beside the numbers themselves.
const BLOCK: usize = 8 << 20;
const LONGEST_LINE_MEGABYTES: usize = 64;

pub(super) struct Blocks<'a> {
    pub path: &'a Path,
    reader: Box<dyn Read + Send>,
    /// The start of a line that the last block cut.
    carried: Vec<u8>,
    bytes_read: usize,
    pub file_size: usize,
    pub ended_with_newline: bool,
}

impl<'a> Blocks<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        let file_size = path.metadata().map_err(Error::reading(path))?.len() as usize;
        Ok(Self {
            path,
            reader: Box::new(text::open(path)?),
            carried: Vec::new(),
            bytes_read: 0,
            file_size,
            ended_with_newline: true,
        })
    }

    /// How far the reading has come. Decoding may make more bytes than the file has.
    pub fn position(&self) -> usize {
        self.bytes_read.min(self.file_size)
    }

    /// Makes `block` the next block; empty at the end.
    pub fn read_into(&mut self, block: &mut Vec<u8>) -> Result<()> {
        cancel::check()?;
        block.clear();
        block.append(&mut self.carried);
        while block.len() < LONGEST_LINE_MEGABYTES << 20 {
            block.reserve(BLOCK.min(self.file_size));
            let mut stretch = self.reader.by_ref().take(BLOCK as u64);
            let length = stretch
                .read_to_end(block)
                .map_err(Error::reading(self.path))?;
            self.bytes_read += length;
            if length < BLOCK {
                // Old DOS programs end a file with Ctrl-Z.
                if block.last().is_some_and(|byte| !b"\r\n\x1a".contains(byte)) {
                    self.ended_with_newline = false;
                }
                return Ok(());
            }
            // A carriage return at the very end may still be followed by its line feed.
            let settled = block.strip_suffix(b"\r").unwrap_or(block);
            if let Some(end) = memchr::memrchr2(b'\n', b'\r', settled) {
                self.carried.extend(block.drain(end + 1..));
                return Ok(());
            }
        }
        let message = format!(
            "a line is longer than the limit of {LONGEST_LINE_MEGABYTES} MB; this is no column text"
        );
        Err(Error::content(self.path, message))
    }
}
