//! Files that only list other files: the pieces of a parallel dataset (`.pvtu`, `.pvtr`, `.pvti`),
//! and the steps and parts of a collection (`.pvd`).

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use quick_xml::Reader;
use quick_xml::events::Event;

use super::document::VtuDocument;
use super::xml::attribute;
use crate::base::error::{Error, Result};
use crate::base::wording::damaged;
use crate::base::{cancel, text};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const LISTS: [&str; 4] = [
    "Collection",
    "PUnstructuredGrid",
    "PRectilinearGrid",
    "PImageData",
];
/// A collection may list parallel datasets, which list files of their own.
const MOST_LEVELS: usize = 2;

/// A file that another one lists.
struct Member {
    /// Relative to the folder of the list.
    name: String,
    timestep: String,
}

/// Nothing if the file is no list.
fn members(bytes: &[u8]) -> Result<Option<Vec<Member>>, String> {
    let mut reader = Reader::from_reader(bytes);
    let mut kind = None;
    let mut members = Vec::new();
    loop {
        let tag = match reader.read_event().map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::End(tag) if tag.name().as_ref() == "VTKFile" => return Ok(Some(members)),
            Event::Eof => return Err(damaged("it ends inside its XML")),
            _ => continue,
        };
        let Some(kind) = &kind else {
            kind = attribute(&tag, "type")?.filter(|kind| LISTS.contains(&kind.as_str()));
            if kind.is_none() {
                return Ok(None);
            }
            continue;
        };
        let key = match tag.name().as_ref() {
            "Piece" => "Source",
            "DataSet" => "file",
            _ => continue,
        };
        let Some(name) = attribute(&tag, key)? else {
            return Err(damaged(format!("an entry of this {kind} has no `{key}`")));
        };
        members.push(Member {
            // As Windows writes a path.
            name: name.replace('\\', "/"),
            timestep: attribute(&tag, "timestep")?.unwrap_or_default(),
        });
    }
}

/// As they are, since raw data may follow the XML; but an editor may have saved text as UTF-16.
fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    text::check_rereadable(path)?;
    let mut bytes = std::fs::read(path).map_err(Error::reading(path))?;
    if bytes.iter().take(4).any(|byte| *byte == 0) {
        bytes.clear();
        text::open(path)?
            .read_to_end(&mut bytes)
            .map_err(Error::reading(path))?;
    }
    if bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }
    Ok(bytes)
}

/// Gathers a file, and all that it lists, into one document.
#[derive(Default)]
pub(super) struct Gatherer {
    document: VtuDocument,
    /// Those of the latest step. One that came twice would count twice.
    seen: HashSet<PathBuf>,
}

impl Gatherer {
    pub fn gather(path: &Path) -> Result<VtuDocument> {
        let mut gatherer = Self::default();
        gatherer.add(path, String::new(), 0)?;
        if gatherer.document.pieces.is_empty() {
            return Err(Error::content(path, damaged("it has no piece")));
        }
        Ok(gatherer.document)
    }

    fn add(&mut self, path: &Path, name: String, level: usize) -> Result<()> {
        cancel::check()?;
        let fault = |cause: String| Error::content(path, cause);
        let bytes = read_bytes(path)?;
        let Some(mut members) = members(&bytes).map_err(fault)? else {
            if self.document.steps.is_empty() {
                self.document.steps.push(String::new());
            }
            return self.document.add_file(name, bytes).map_err(fault);
        };
        if level == MOST_LEVELS {
            return Err(fault(
                "this list of files is nested too deep; give one of the files that it lists".into(),
            ));
        }
        // The parts of one step need not follow each other.
        let first_places = first_places(&members);
        members.sort_by_key(|member| first_places[&member.timestep]);
        for member in members {
            if level == 0 && self.document.steps.last() != Some(&member.timestep) {
                self.document.steps.push(member.timestep);
                self.seen.clear();
            }
            let listed = path.with_file_name(&member.name);
            let Ok(canonical) = listed.canonicalize() else {
                return Err(fault(format!(
                    "the piece `{}` is missing; keep all files of the export together",
                    member.name
                )));
            };
            if !self.seen.insert(canonical) {
                return Err(fault(format!(
                    "`{}` is listed twice; list it once",
                    member.name
                )));
            }
            self.add(&listed, member.name, level + 1)?;
        }
        Ok(())
    }
}

/// For each timestep, where it first occurs.
fn first_places(members: &[Member]) -> HashMap<String, usize> {
    let mut places = HashMap::new();
    for (place, member) in members.iter().enumerate() {
        places.entry(member.timestep.clone()).or_insert(place);
    }
    places
}

/// The files that a list leads to, as far as they can be found.
pub(crate) fn listed_files(path: &Path) -> Vec<PathBuf> {
    /// No list is larger, and a dataset need not be read.
    const LARGEST_LIST: u64 = 1 << 24;
    let listed_by = |path: &PathBuf| -> Vec<PathBuf> {
        let is_small = path.metadata().is_ok_and(|file| file.len() < LARGEST_LIST);
        let bytes = is_small
            .then(|| read_bytes(path).ok())
            .flatten()
            .unwrap_or_default();
        let members = members(&bytes).ok().flatten().unwrap_or_default();
        members
            .iter()
            .map(|member| path.with_file_name(&member.name))
            .collect()
    };
    let mut files = listed_by(&path.to_owned());
    files.extend(files.clone().iter().flat_map(listed_by));
    files
}
