//! NumPy archives.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::collector::Collector;
use super::encoding::{Encoding, Kind};
use crate::error::{Error, Result};
use crate::import::role::Part;

/// NumPy itself reads no longer header.
const LONGEST_HEADER: usize = 10_000;

pub(super) fn read(path: &Path, collector: &mut Collector) -> Result<()> {
    let open = |collector: &Collector| {
        let file = BufReader::new(File::open(path).map_err(Error::reading(path))?);
        zip::ZipArchive::new(file).map_err(|error| collector.damaged(error))
    };
    let mut needed = Vec::new();
    for (index, name) in open(collector)?.file_names().enumerate() {
        let name = name.map_err(|error| collector.damaged(error))?.trim_end_matches(".npy").to_owned();
        needed.extend(collector.role_of(&name).map(|role| (index, name, role)));
    }
    collector.read_each(&needed, |(index, name, role), collector| {
        let mut archive = open(collector)?;
        let mut entry = archive.by_index(*index).map_err(|error| collector.damaged(error))?;
        let header = read_header(&mut entry).map_err(|error| collector.damaged(format!("`{name}`: {error}")))?;
        let (encoding, parts) = element(&header.dtype()).ok_or_else(|| collector.not_numeric(name))?;
        let array = collector.begin(name, *role, header.shape(), header.order() == Order::C)?;
        collector.read(&array, parts, encoding, &mut entry, 0..array.len())?;
        // Only at its end is an entry's checksum compared.
        entry.read(&mut [0]).map(drop).map_err(|error| collector.damaged(format!("`{name}`: {error}")))
    })
}

/// The parser trusts the header's length and shape, so both are bounded first.
fn read_header(entry: &mut impl Read) -> std::io::Result<NpyHeader> {
    let mut bytes = vec![0; 12];
    entry.read_exact(&mut bytes)?;
    let length = match bytes[6] {
        1 => 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])),
        _ => 12 + u32::from_le_bytes([bytes[8], bytes[9], bytes[10], bytes[11]]) as usize,
    };
    if !(12..=LONGEST_HEADER).contains(&length) {
        return Err(std::io::Error::other("a header of impossible length"));
    }
    bytes.resize(length, 0);
    entry.read_exact(&mut bytes[12..])?;
    let numbers = bytes[10..]
        .split(|byte| !byte.is_ascii_digit())
        .filter_map(|digits| std::str::from_utf8(digits).ok()?.parse::<f64>().ok());
    if numbers.map(|number| number.max(1.0)).product::<f64>() > 1e18
        || bytes[10..].iter().filter(|byte| b"([{".contains(byte)).count() > 8
    {
        return Err(std::io::Error::other("a header of impossible shape"));
    }
    NpyHeader::from_reader(&bytes[..]).map_err(|_| std::io::Error::other("no array header"))
}

fn element(dtype: &DType) -> Option<(Encoding, &'static [Part])> {
    let DType::Plain(plain) = dtype else {
        return None;
    };
    let (kind, parts): (_, &[Part]) = match plain.type_char() {
        TypeChar::Complex => (Kind::Float, &[Part::Real, Part::Imaginary]),
        TypeChar::Float => (Kind::Float, &[Part::Real]),
        TypeChar::Int => (Kind::Signed, &[Part::Real]),
        TypeChar::Uint => (Kind::Unsigned, &[Part::Real]),
        _ => return None,
    };
    Some((
        Encoding::new(kind, plain.size_field() as usize / parts.len(), plain.endianness() == Endianness::Big)?,
        parts,
    ))
}
