//! Opens a text file as UTF-8, whatever encoding it was saved in.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::base::error::{Error, Result};

/// A stream of the file's text, without its byte-order mark, and with UTF-16 turned into UTF-8.
pub(crate) fn open(path: &Path) -> Result<impl Read + Send + use<>> {
    let mut file = BufReader::new(File::open(path).map_err(Error::reading(path))?);
    // Without a mark, UTF-16 shows by the zero byte beside each ASCII character.
    let unmarked = match file.fill_buf().map_err(Error::reading(path))? {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Error::content(path, "the text is UTF-32; save it as UTF-8"));
        }
        [1..=0x7F, 0, _, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7F, 0, _, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(decoder
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(file))
}

/// Refuses a pipe or a device, for a reader that opens its file twice and would lose what it read
/// first.
pub(crate) fn check_rereadable(path: &Path) -> Result<()> {
    if path.metadata().map_err(Error::reading(path))?.is_file() {
        return Ok(());
    }
    Err(Error::content(
        path,
        "not a regular file; name a file, not a folder or a pipe",
    ))
}

/// Bytes that are not UTF-8 are a Windows code page, where only "µ" can matter to a result.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The whole of a file that may hold up to `megabytes`, with LF line ends.
pub(crate) fn read_small(path: &Path, megabytes: u64) -> Result<String> {
    let most = megabytes << 20;
    let too_large = || {
        Error::content(
            path,
            format!("larger than the limit of {megabytes} MB; check the path"),
        )
    };
    if path.metadata().is_ok_and(|metadata| metadata.len() > most) {
        return Err(too_large());
    }
    // A pipe states no length, so the reading is bounded too.
    let mut bytes = Vec::new();
    open(path)?
        .take(most + 1)
        .read_to_end(&mut bytes)
        .map_err(Error::reading(path))?;
    if bytes.len() as u64 > most {
        return Err(too_large());
    }
    // Old DOS programs end a file with Ctrl-Z.
    let text = decode(&bytes);
    Ok(text
        .trim_end_matches('\u{1a}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

/// Takes the first line off `rest`, and gives it without its end: LF, CRLF or CR.
#[inline]
pub(crate) fn take_line<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    if rest.is_empty() {
        return None;
    }
    let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    let (line, after) = rest.split_at(length);
    let end_length = if after.starts_with(b"\r\n") { 2 } else { 1 };
    *rest = after.get(end_length..).unwrap_or_default();
    Some(line)
}

/// The lines of a block, without their ends.
pub(crate) fn lines(mut block: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || take_line(&mut block))
}
