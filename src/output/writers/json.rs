//! JSON that can be streamed, and that refuses a number which is not finite.

use std::io;

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::base::error::{Result, refuse_non_finite};

/// serde_json writes NaN and infinity as null, and no report has a null of its own.
struct NoNull;

impl Formatter for NoNull {
    fn write_null<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Err(io::ErrorKind::InvalidData.into())
    }
}

#[inline]
pub(crate) fn append(bytes: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) -> Result<()> {
    if value
        .serialize(&mut Serializer::with_formatter(bytes, NoNull))
        .is_err()
    {
        refuse_non_finite!(
            "a result is too large for a 64-bit float; \
             ask for fewer orders or terms, or check the units"
        );
    }
    Ok(())
}

/// A stretch of a report's top-level object, one key on each line.
#[derive(Default)]
pub(crate) struct Document {
    pub bytes: Vec<u8>,
}

impl Document {
    /// The opening of a report, whose format is `anapole-{name}/1`.
    pub fn open(name: &str) -> Self {
        let version = env!("CARGO_PKG_VERSION");
        let opening = format!("{{\n\"format\": \"anapole-{name}/1\",\n\"version\": \"{version}\"");
        Self {
            bytes: opening.into_bytes(),
        }
    }

    pub fn entry(mut self, key: &str, value: &(impl Serialize + ?Sized)) -> Result<Self> {
        self.bytes.extend(format!(",\n\"{key}\": ").bytes());
        append(&mut self.bytes, value)?;
        Ok(self)
    }

    /// An array with one item on each line.
    pub fn list(mut self, key: &str, items: &[impl Serialize]) -> Result<Self> {
        self = self.open_list(key);
        for (position, item) in items.iter().enumerate() {
            self.item(position, item)?;
        }
        Ok(self.close_list())
    }

    pub(crate) fn open_list(mut self, key: &str) -> Self {
        self.bytes.extend(format!(",\n\"{key}\": [").bytes());
        self
    }

    #[inline]
    pub(crate) fn item(&mut self, position: usize, item: &impl Serialize) -> Result<()> {
        self.bytes
            .extend_from_slice(if position == 0 { b"\n" } else { b",\n" });
        append(&mut self.bytes, item)
    }

    pub(crate) fn close_list(mut self) -> Self {
        self.bytes.extend_from_slice(b"\n]");
        self
    }

    pub fn close(mut self) -> Self {
        self.bytes.extend_from_slice(b"\n}\n");
        self
    }
}
