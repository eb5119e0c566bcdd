//! Presents an HDF5 file to `hdf5-pure` with its data layout messages in the versions that it
//! knows.
//!
//! The crate reads versions 3 and 4. Lumerical writes 2, and HDF5 2.0 writes 5. Each is rewritten
//! here as the crate fetches the object header that holds it; the file itself is never changed.
//! The complex type of HDF5 2.0, which the crate does not know, likewise becomes an opaque one.
//! The structures are those of the HDF5 File Format Specification, sections IV.A.1 and IV.A.2.i.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use hdf5_pure::{FormatError, Source};

use super::raw::{CHECKSUM_BYTES, Framing, MessageKind, little_endian, lookup3, new_header_prefix};

/// Of the opaque type that stands for a complex one, whose parts are little-endian or big-endian.
pub(super) const COMPLEX_TAGS: [&[u8]; 2] = [b"complex<", b"complex>"];
// The first byte of a type has its version and its class.
const COMPLEX_TYPE: u8 = 0x5B;
const OPAQUE_TYPE: u8 = 0x15;
const FLOAT_CLASS: u8 = 1;

/// No message has a higher type.
const LAST_MESSAGE: u64 = 0x18;
// The classes of a layout.
const COMPACT: u8 = 0;
const CONTIGUOUS: u8 = 1;
const CHUNKED: u8 = 2;
/// Every known writer of version 2 uses addresses and lengths of this many bytes.
const ADDRESS_BYTES: usize = 8;

pub(super) struct TranslatedFile {
    file: Mutex<File>,
    size: u64,
}

impl TranslatedFile {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        Ok(Self {
            size: file.metadata()?.len(),
            file: Mutex::new(file),
        })
    }
}

impl Source for TranslatedFile {
    fn len(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<(), FormatError> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let read = file
            .seek(SeekFrom::Start(offset))
            .and_then(|_| file.read_exact(buffer));
        read.map_err(|error| FormatError::Source(error.to_string()))
    }

    /// The crate fetches each block of an object header whole, and never any data, through this.
    fn read_metadata_at(&self, offset: u64, length: usize) -> Result<Vec<u8>, FormatError> {
        let mut block = self.read_exact_at(offset, length)?;
        if block.starts_with(b"OHDR") || block.starts_with(b"OCHK") {
            translate_new_header(&mut block);
        } else {
            translate_old_header(&mut block);
        }
        Ok(block)
    }
}

/// The data of the message of the `wanted` type, if the `block` is nothing but messages and one is that.
fn find_message(wanted: MessageKind, block: &[u8], framing: Framing) -> Option<Range<usize>> {
    let messages = framing.messages(block)?;
    if messages.iter().any(|message| message.kind > LAST_MESSAGE) {
        return None;
    }
    let found = messages
        .into_iter()
        .rfind(|message| message.kind == wanted as u64);
    found.map(|message| message.data)
}

/// A complex type has three bytes of flags, its size, and the type of its parts. The flags are 1 if
/// those are alike, and are the real and the imaginary part.
fn translate_complex_type(messages: &mut [u8], framing: Framing) {
    let Some(found) = find_message(MessageKind::Type, messages, framing) else {
        return;
    };
    let message = &mut messages[found];
    if let [COMPLEX_TYPE, 1, 0, 0, _, _, _, _, class, flags, ..] = *message
        && class & 0x0F == FLOAT_CLASS
        && let Some(rest) = message.get_mut(8..16)
    {
        rest.copy_from_slice(COMPLEX_TAGS[usize::from(flags & 1)]);
        message[0] = OPAQUE_TYPE;
        message[1] = COMPLEX_TAGS[0].len() as u8;
    }
}

fn translate_old_header(block: &mut [u8]) {
    let framing = Framing::OLD;
    translate_complex_type(block, framing);
    let Some(layout) = find_message(MessageKind::Layout, block, framing) else {
        return;
    };
    let message = &mut block[layout];
    if let Some(translated) = as_version_3(message).filter(|new| new.len() <= message.len()) {
        message[..translated.len()].copy_from_slice(&translated);
    } else if let Some(version @ 5) = message.first_mut() {
        *version = 4;
    }
}

/// From versions 1 and 2: the version, the number of sizes, the class, 5 reserved bytes, an address
/// unless it is compact, sizes of 4 bytes that end in the element's, and then any compact data.
fn as_version_3(message: &[u8]) -> Option<Vec<u8>> {
    let (&[1 | 2, count, class, 0, 0, 0, 0, 0], rest) = message.split_first_chunk()? else {
        return None;
    };
    let (address, rest) =
        rest.split_at_checked(if class == COMPACT { 0 } else { ADDRESS_BYTES })?;
    let (sizes, rest) = rest.split_at_checked(4 * usize::from(count))?;
    match class {
        COMPACT => {
            let (length, data) = rest.split_at_checked(4)?;
            let length = u16::try_from(little_endian(length)).ok()?;
            Some(
                [
                    &[3, class],
                    &length.to_le_bytes(),
                    data.get(..length.into())?,
                ]
                .concat(),
            )
        }
        CONTIGUOUS => {
            let lengths = sizes.chunks(4).map(little_endian);
            let bytes = lengths.fold(1, u64::saturating_mul);
            Some([&[3, class], address, &bytes.to_le_bytes()].concat())
        }
        CHUNKED => Some([&[3, class, count], address, sizes].concat()),
        _ => None,
    }
}

/// Version 5 differs from 4 only in the width of sizes in the chunk index, which states it itself.
fn translate_new_header(block: &mut [u8]) {
    let Some((content, stored)) = block.split_last_chunk_mut::<CHECKSUM_BYTES>() else {
        return;
    };
    // A damaged block is left for the crate to refuse.
    if content.len() < 6 || lookup3(content).to_le_bytes() != *stored {
        return;
    }
    // A continuation does not say whether its messages carry their order of creation.
    let mut start = 4;
    let mut framings = vec![Framing::NEW, Framing::ORDERED];
    if let Some(prefix) = new_header_prefix(content) {
        start = prefix.bytes;
        framings = vec![prefix.framing];
    }
    let Some(messages) = content.get_mut(start..) else {
        return;
    };
    for framing in framings {
        translate_complex_type(messages, framing);
        if let Some(layout) = find_message(MessageKind::Layout, messages, framing)
            && let [version @ 5, COMPACT..=CHUNKED, ..] = &mut messages[layout]
        {
            *version = 4;
            break;
        }
    }
    *stored = lookup3(content).to_le_bytes();
}
