//! The structure of a VTU file: its pieces and their arrays, with nothing decoded yet.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::import::formats::encoding::{Encoding, NumberType};
use crate::model::case::limits;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// Arrays in one file.
const MOST_ARRAYS: usize = 100_000;
/// Components of one array.
const MOST_COMPONENTS: usize = 1 << 16;

/// The element that an array stands in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArrayHome {
    Points,
    Cells,
    PointData,
    CellData,
    FieldData,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

/// Where the numbers of an array stand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ArrayFormat {
    Ascii,
    Base64,
    /// With its offset in the appended data.
    Appended(usize),
}

pub(super) struct DataArray {
    pub name: String,
    pub home: ArrayHome,
    /// The number of its piece.
    pub piece: usize,
    pub components: usize,
    /// Only field data state it.
    pub tuples: Option<usize>,
    /// Nothing for strings and bits.
    pub encoding: Option<Encoding>,
    pub format: ArrayFormat,
    /// The stretches of the file that are its own text.
    pub text: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
pub(super) struct GridPiece {
    pub points: usize,
    pub cells: usize,
}

#[derive(Default)]
pub(super) struct VtuDocument {
    pub bytes: Vec<u8>,
    pub is_big_endian: bool,
    /// Whether the sizes before binary data have 8 bytes, and not 4.
    pub has_long_sizes: bool,
    pub compressor: Option<Compressor>,
    /// Where the appended data begin among the bytes.
    pub appended_start: usize,
    pub is_appended_raw: bool,
    pub pieces: Vec<GridPiece>,
    pub arrays: Vec<DataArray>,
}

pub(super) fn damaged(reason: impl std::fmt::Display) -> String {
    format!("the file is truncated or damaged ({reason}); export it again")
}

fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>, String> {
    let Some(found) = tag.try_get_attribute(key).map_err(damaged)? else {
        return Ok(None);
    };
    let raw = found.value.as_ref();
    let text = quick_xml::escape::unescape(raw).map_or(raw.into(), |text| text);
    Ok(Some(text.trim().to_owned()))
}

/// A whole number up to `most`, if the attribute is there.
fn count(tag: &BytesStart, key: &str, most: usize) -> Result<Option<usize>, String> {
    let Some(text) = attribute(tag, key)?.filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match text.parse() {
        Ok(count) if count <= most => Ok(Some(count)),
        _ => Err(format!(
            "{key} is `{text}`, which is no whole number up to the limit of {most}; \
             export the file again, or a coarser mesh"
        )),
    }
}

impl VtuDocument {
    pub fn parse(mut bytes: Vec<u8>) -> Result<Self, String> {
        if bytes.starts_with(BYTE_ORDER_MARK) {
            bytes.drain(..BYTE_ORDER_MARK.len());
        }
        let document = Self::structure_of(&bytes)?;
        Ok(Self { bytes, ..document })
    }

    fn structure_of(bytes: &[u8]) -> Result<Self, String> {
        let mut document = Self {
            appended_start: bytes.len(),
            ..Self::default()
        };
        let mut reader = Reader::from_reader(bytes);
        let mut open: Vec<String> = Vec::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(damaged)?;
            let end = reader.buffer_position() as usize;
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let name = tag.name().as_ref().to_owned();
                    if name == "AppendedData" {
                        // What follows need not be XML.
                        document.is_appended_raw =
                            attribute(tag, "encoding")?.as_deref() == Some("raw");
                        let underscore = memchr::memchr(b'_', &bytes[end..]);
                        document.appended_start =
                            underscore.map_or(bytes.len(), |offset| end + offset + 1);
                        return Ok(document);
                    }
                    document.add(&name, open.last().map(String::as_str), tag)?;
                    if matches!(event, Event::Start(_)) {
                        open.push(name);
                    }
                }
                Event::Text(_) if open.last().is_some_and(|name| name == "DataArray") => {
                    if let Some(array) = document.arrays.last_mut() {
                        array.text.push(start..end);
                    }
                }
                Event::End(_) if open.len() == 1 => return Ok(document),
                Event::End(_) => drop(open.pop()),
                Event::Eof => return Err(damaged("it ends inside its XML")),
                _ => (),
            }
        }
    }

    fn add(&mut self, name: &str, parent: Option<&str>, tag: &BytesStart) -> Result<(), String> {
        match (name, parent) {
            ("VTKFile", None) => self.add_root(tag),
            (_, None) => Err(format!(
                "this XML is `{name}`, and no VTK file; save the mesh as .vtu"
            )),
            ("Piece", _) => {
                self.pieces.push(GridPiece {
                    points: count(tag, "NumberOfPoints", limits::POINTS)?.unwrap_or(0),
                    cells: count(tag, "NumberOfCells", limits::POINTS)?.unwrap_or(0),
                });
                Ok(())
            }
            ("DataArray" | "Array", Some(parent)) => self.add_array(parent, tag),
            _ => Ok(()),
        }
    }

    fn add_root(&mut self, tag: &BytesStart) -> Result<(), String> {
        let kind = attribute(tag, "type")?.unwrap_or_default();
        if kind != "UnstructuredGrid" {
            return Err(format!(
                "this VTK file is of the type `{kind}`; save it as one UnstructuredGrid (.vtu), \
                 as ParaView's Merge Blocks does"
            ));
        }
        self.is_big_endian = attribute(tag, "byte_order")?.as_deref() == Some("BigEndian");
        self.has_long_sizes = attribute(tag, "header_type")?.as_deref() == Some("UInt64");
        self.compressor = match attribute(tag, "compressor")?.as_deref() {
            None | Some("") => None,
            Some("vtkZLibDataCompressor") => Some(Compressor::Zlib),
            Some("vtkLZ4DataCompressor") => Some(Compressor::Lz4),
            Some("vtkLZMADataCompressor") => Some(Compressor::Lzma),
            Some(other) => return Err(format!("the compressor `{other}` is not known; use zlib")),
        };
        Ok(())
    }

    fn add_array(&mut self, parent: &str, tag: &BytesStart) -> Result<(), String> {
        let name = attribute(tag, "Name")?.unwrap_or_default();
        let home = match parent {
            "Points" => ArrayHome::Points,
            "Cells" => ArrayHome::Cells,
            "PointData" => ArrayHome::PointData,
            "CellData" => ArrayHome::CellData,
            "FieldData" => ArrayHome::FieldData,
            _ => return Err(damaged(format!("`{name}` stands in `{parent}`"))),
        };
        if self.arrays.len() == MOST_ARRAYS {
            return Err(format!(
                "more than the limit of {MOST_ARRAYS} arrays; export fewer"
            ));
        }
        if self.pieces.is_empty() && home != ArrayHome::FieldData {
            return Err(damaged(format!("`{name}` stands in no piece")));
        }
        let format = match attribute(tag, "format")?.as_deref() {
            Some("ascii") | None => ArrayFormat::Ascii,
            Some("binary") => ArrayFormat::Base64,
            Some("appended") => {
                ArrayFormat::Appended(count(tag, "offset", usize::MAX)?.unwrap_or(0))
            }
            Some(other) => return Err(damaged(format!("`{name}` has the format `{other}`"))),
        };
        self.arrays.push(DataArray {
            name,
            home,
            piece: self.pieces.len().saturating_sub(1),
            components: count(tag, "NumberOfComponents", MOST_COMPONENTS)?
                .unwrap_or(1)
                .max(1),
            tuples: count(tag, "NumberOfTuples", limits::POINTS)?,
            encoding: self.encoding(&attribute(tag, "type")?.unwrap_or_default()),
            format,
            text: Vec::new(),
        });
        Ok(())
    }

    /// From a type such as `Float32`.
    fn encoding(&self, name: &str) -> Option<Encoding> {
        let (word, bits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
        let number_type = match word {
            "Float" => NumberType::Float,
            "Int" => NumberType::Signed,
            "UInt" => NumberType::Unsigned,
            _ => return None,
        };
        let bits: usize = bits.parse().ok().filter(|bits| bits % 8 == 0)?;
        Encoding::new(number_type, bits / 8, self.is_big_endian)
    }

    /// The array of a piece that has this name, or any for an empty one.
    pub fn find(&self, piece: usize, home: ArrayHome, name: &str) -> Result<&DataArray, String> {
        let is_it = |array: &&DataArray| {
            array.piece == piece && array.home == home && (name.is_empty() || array.name == name)
        };
        let shown = if name.is_empty() { "Points" } else { name };
        let lack = || damaged(format!("piece {} has no `{shown}`", piece + 1));
        self.arrays.iter().find(is_it).ok_or_else(lack)
    }
}
