//! The structure of a VTK dataset: its pieces and their arrays, with nothing decoded yet.
//!
//! The pieces may come from several files, and belong to several steps of a collection.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::structured::{ImageFrame, PieceExtent};
use super::xml::{attribute, count};
use crate::base::wording::damaged;
use crate::import::formats::encoding::{Encoding, NumberType};
use crate::model::case::limits;

/// Arrays in all files together.
const MOST_ARRAYS: usize = 100_000;
/// Components of one array.
const MOST_COMPONENTS: usize = 1 << 16;

/// Those of a full tensor.
const MOST_NAMED_COMPONENTS: usize = 9;

/// The element that an array stands in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ArrayHome {
    Points,
    /// The three axes of a rectilinear grid.
    Coordinates,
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
    /// The numbers of its file, its step and its piece. Field data belong to no piece.
    pub file: usize,
    pub step: usize,
    pub piece: usize,
    pub components: usize,
    /// Of each of the first components, if the file names it.
    pub component_names: Vec<Option<String>>,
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
    pub file: usize,
    pub step: usize,
    pub points: usize,
    pub cells: usize,
    /// If it is a block of a rectilinear grid or of an image.
    pub extent: Option<PieceExtent>,
}

/// One file, and how it stores its numbers.
#[derive(Default)]
pub(super) struct StoredFile {
    /// As the collection names it; empty for the file that the user named.
    pub name: String,
    pub bytes: Vec<u8>,
    pub is_big_endian: bool,
    /// Whether the sizes before binary data have 8 bytes, and not 4.
    pub has_long_sizes: bool,
    pub compressor: Option<Compressor>,
    /// Where the appended data begin among the bytes.
    pub appended_start: usize,
    pub is_appended_raw: bool,
    /// Whether two edges of a Lagrange hexahedron are exchanged, as before VTK 9.
    pub has_old_hexahedra: bool,
    pub image: Option<ImageFrame>,
}

#[derive(Default)]
pub(super) struct VtuDocument {
    pub files: Vec<StoredFile>,
    /// The `timestep` of each step. A file that is no collection has one.
    pub steps: Vec<String>,
    pub pieces: Vec<GridPiece>,
    pub arrays: Vec<DataArray>,
}

impl StoredFile {
    /// Says which file of a collection has the fault.
    pub fn about(&self, cause: String) -> String {
        if self.name.is_empty() {
            return cause;
        }
        format!("in `{}`, {cause}", self.name)
    }

    fn use_root(&mut self, tag: &BytesStart) -> Result<(), String> {
        let kind = attribute(tag, "type")?.unwrap_or_default();
        if !["UnstructuredGrid", "RectilinearGrid", "ImageData"].contains(&kind.as_str()) {
            return Err(format!(
                "this VTK file is of the type `{kind}`; save it as one UnstructuredGrid (.vtu), \
                 as ParaView's Merge Blocks does"
            ));
        }
        let version = attribute(tag, "version")?.and_then(|text| text.parse::<f64>().ok());
        self.has_old_hexahedra = version.is_none_or(|version| version < 2.1);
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
}

impl VtuDocument {
    /// Adds the pieces of one more file to the latest of the `steps`. `name` is for messages.
    pub fn add_file(&mut self, name: String, bytes: Vec<u8>) -> Result<(), String> {
        self.files.push(StoredFile {
            name,
            appended_start: bytes.len(),
            ..StoredFile::default()
        });
        self.add_structure(&bytes)?;
        self.latest_file().bytes = bytes;
        Ok(())
    }

    fn latest_file(&mut self) -> &mut StoredFile {
        self.files
            .last_mut()
            .expect("a file is added before its elements")
    }

    fn add_structure(&mut self, bytes: &[u8]) -> Result<(), String> {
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
                        let file = self.latest_file();
                        file.is_appended_raw =
                            attribute(tag, "encoding")?.as_deref() == Some("raw");
                        let underscore = memchr::memchr(b'_', &bytes[end..]);
                        file.appended_start =
                            underscore.map_or(bytes.len(), |offset| end + offset + 1);
                        return Ok(());
                    }
                    self.add(&name, open.last().map(String::as_str), tag)?;
                    if matches!(event, Event::Start(_)) {
                        open.push(name);
                    }
                }
                Event::Text(_) if open.last().is_some_and(|name| name == "DataArray") => {
                    if let Some(array) = self.arrays.last_mut() {
                        array.text.push(start..end);
                    }
                }
                Event::End(_) if open.len() == 1 => return Ok(()),
                Event::End(_) => drop(open.pop()),
                Event::Eof => return Err(damaged("it ends inside its XML")),
                _ => (),
            }
        }
    }

    fn add(&mut self, name: &str, parent: Option<&str>, tag: &BytesStart) -> Result<(), String> {
        match (name, parent) {
            ("VTKFile", None) => self.latest_file().use_root(tag),
            (_, None) => Err(format!(
                "this XML is `{name}`, and no VTK file; save the mesh as .vtu"
            )),
            ("ImageData", _) => {
                self.latest_file().image = Some(ImageFrame::of(tag)?);
                Ok(())
            }
            ("Piece", Some(parent)) => self.add_piece(parent, tag),
            ("DataArray" | "Array", Some(parent)) => self.add_array(parent, tag),
            _ => Ok(()),
        }
    }

    fn add_piece(&mut self, parent: &str, tag: &BytesStart) -> Result<(), String> {
        let mut piece = GridPiece {
            file: self.files.len() - 1,
            step: self.steps.len() - 1,
            points: count(tag, "NumberOfPoints", limits::POINTS)?.unwrap_or(0),
            cells: count(tag, "NumberOfCells", limits::POINTS)?.unwrap_or(0),
            extent: None,
        };
        if ["ImageData", "RectilinearGrid"].contains(&parent) {
            let extent = PieceExtent::of(tag)?;
            piece.points = extent.points();
            piece.cells = extent.cells();
            piece.extent = Some(extent);
        }
        self.pieces.push(piece);
        Ok(())
    }

    fn add_array(&mut self, parent: &str, tag: &BytesStart) -> Result<(), String> {
        let name = attribute(tag, "Name")?.unwrap_or_default();
        let home = match parent {
            "Points" => ArrayHome::Points,
            "Coordinates" => ArrayHome::Coordinates,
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
        let file = self.files.len() - 1;
        let is_in_piece = self.pieces.last().is_some_and(|piece| piece.file == file);
        if !is_in_piece && home != ArrayHome::FieldData {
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
        if attribute(tag, "TimeStep")?.is_some() {
            return Err(format!(
                "`{name}` belongs to one of several time steps in this file; \
                 save each step as a file of its own"
            ));
        }
        let components = count(tag, "NumberOfComponents", MOST_COMPONENTS)?
            .unwrap_or(1)
            .max(1);
        let mut component_names = Vec::new();
        for number in 0..components.min(MOST_NAMED_COMPONENTS) {
            component_names.push(attribute(tag, &format!("ComponentName{number}"))?);
        }
        self.arrays.push(DataArray {
            name,
            home,
            file,
            step: self.steps.len() - 1,
            piece: self.pieces.len().saturating_sub(1),
            components,
            component_names,
            tuples: count(tag, "NumberOfTuples", limits::POINTS)?,
            encoding: self.files[file].encoding(&attribute(tag, "type")?.unwrap_or_default()),
            format,
            text: Vec::new(),
        });
        Ok(())
    }

    /// The pieces of a step, with their numbers.
    pub fn pieces_of(&self, step: usize) -> impl Iterator<Item = (usize, &GridPiece)> {
        self.pieces
            .iter()
            .enumerate()
            .filter(move |(_, piece)| piece.step == step)
    }

    /// Those of a piece that stand in one element.
    pub fn arrays_in(&self, piece: usize, home: ArrayHome) -> impl Iterator<Item = &DataArray> {
        // The arrays are in the order of their pieces.
        let first = self.arrays.partition_point(|array| array.piece < piece);
        let of_piece = self.arrays[first..]
            .iter()
            .take_while(move |array| array.piece == piece);
        of_piece.filter(move |array| array.home == home)
    }

    /// The array of a piece that has this name, or any for an empty one.
    pub fn find(&self, piece: usize, home: ArrayHome, name: &str) -> Result<&DataArray, String> {
        let shown = if name.is_empty() { "Points" } else { name };
        let lack = || {
            let cause = damaged(format!("piece {} has no `{shown}`", piece + 1));
            self.files[self.pieces[piece].file].about(cause)
        };
        let mut arrays = self.arrays_in(piece, home);
        arrays
            .find(|array| name.is_empty() || array.name == name)
            .ok_or_else(lack)
    }
}
