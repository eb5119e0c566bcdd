//! Makes an entry of every dataset, attribute and link of a file, under each of its names.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use hdf5_pure::{AttrValue, Dataset, File, Layout};

use super::attributes::{Attributes, Meaning, is_bookkeeping_attribute, numbers_of};
use super::entry_source::{BEST_COMPRESSION, DatasetSource, EntrySource, unreadable};
use super::objects::{Destination, Object, ObjectKind, Objects, joined};
use super::raw::{Address, Header, Link, MessageKind, RawFile, dimension_scales};
use super::types::members;
use crate::base::error::Result;
use crate::import::formats::arrays::catalogue::{MOST_DEPTH, MOST_ENTRIES, too_many_entries};
use crate::import::formats::arrays::entry::{
    ArrayEntry, Dimensions, EntryContent, Identity, MemoryOrder,
};
use crate::import::vocabulary::SkipReason;

/// MATLAB's classes that are stored as integers, and are no numbers.
const NOT_NUMBERS: [&str; 3] = ["char", "string", "function_handle"];

const EXTERNAL: SkipReason =
    SkipReason::doubtful("a link into another file, which is not followed");
const DANGLING: SkipReason = SkipReason::doubtful("a link that leads nowhere");
const CIRCULAR: SkipReason = SkipReason::harmless("a link back to a group that it is in");

pub(super) struct Listing {
    pub entries: Vec<ArrayEntry>,
    /// For each entry.
    pub sources: Vec<EntrySource>,
}

pub(super) fn list(path: &Path, file: &File, raw: &RawFile) -> Result<Listing> {
    let objects = Objects::read(raw).map_err(unreadable(path))?;
    let objects = objects.ok_or_else(|| too_many_entries(path))?;
    let mut lister = Lister {
        path,
        file,
        raw,
        objects: &objects,
        enclosing: Vec::new(),
        opened: HashMap::new(),
        listing: Listing {
            entries: Vec::new(),
            sources: Vec::new(),
        },
    };
    lister.list_object(objects.root, "")?;
    Ok(lister.listing)
}

struct Lister<'a> {
    path: &'a Path,
    file: &'a File,
    raw: &'a RawFile,
    objects: &'a Objects,
    /// The groups that are being listed, from the root inward.
    enclosing: Vec<Address>,
    /// Datasets that are open and not yet listed, by their paths.
    opened: HashMap<String, Dataset>,
    listing: Listing,
}

impl Lister<'_> {
    fn add(&mut self, entry: ArrayEntry, source: EntrySource) -> Result<()> {
        if self.listing.entries.len() >= MOST_ENTRIES {
            return Err(too_many_entries(self.path));
        }
        self.listing.entries.push(entry);
        self.listing.sources.push(source);
        Ok(())
    }

    fn add_other(&mut self, name: &str) -> Result<()> {
        self.add(ArrayEntry::other(name.to_owned()), EntrySource::Nowhere)
    }

    fn add_skipped(&mut self, name: &str, reason: SkipReason) -> Result<()> {
        let entry = ArrayEntry::skipped(name.to_owned(), reason);
        self.add(entry, EntrySource::Nowhere)
    }

    fn list_object(&mut self, address: Address, name: &str) -> Result<()> {
        if self.enclosing.contains(&address) {
            return self.add_skipped(name, CIRCULAR);
        }
        let Some(Object { path, kind }) = self.objects.get(address) else {
            return self.add_skipped(name, DANGLING);
        };
        match kind {
            ObjectKind::Group(links) => self.list_group(address, path, links, name),
            ObjectKind::Dataset(header) => self.list_dataset(address, path, header, name),
            ObjectKind::Other => self.add_other(name),
        }
    }

    fn list_group(
        &mut self,
        address: Address,
        path: &str,
        links: &[Link],
        name: &str,
    ) -> Result<()> {
        if self.enclosing.len() > MOST_DEPTH {
            return Err(too_many_entries(self.path));
        }
        let group = self.file.group(path).map_err(unreadable(self.path))?;
        // Opening all at once is much quicker, but fails in an old group that has a soft link.
        for (leaf, dataset) in group.iter_datasets().into_iter().flatten() {
            self.opened.insert(joined(path, &leaf), dataset);
        }

        let count_before = self.listing.entries.len();
        let mut members: Vec<(String, Destination)> = Vec::new();
        for link in links {
            members.push((joined(name, &link.name), self.objects.follow(address, link)));
        }
        members.sort_by_key(|(_, destination)| !self.is_dataset(destination));
        self.enclosing.push(address);
        for (member, destination) in members {
            match destination {
                Destination::Object(address) => self.list_object(address, &member)?,
                Destination::OtherFile => self.add_skipped(&member, EXTERNAL)?,
                Destination::Nowhere => self.add_skipped(&member, DANGLING)?,
            }
        }
        self.enclosing.pop();

        let attributes = group.attrs().map_err(unreadable(self.path))?;
        self.list_attributes(address, name, attributes)?;
        if self.listing.entries.len() == count_before && !name.is_empty() {
            self.add_other(name)?;
        }
        Ok(())
    }

    fn is_dataset(&self, destination: &Destination) -> bool {
        let Destination::Object(address) = destination else {
            return false;
        };
        let kind = self.objects.get(*address).map(|object| &object.kind);
        matches!(kind, Some(ObjectKind::Dataset(_)))
    }

    fn list_dataset(
        &mut self,
        address: Address,
        path: &str,
        header: &Header,
        name: &str,
    ) -> Result<()> {
        let dataset = match self.opened.remove(path) {
            Some(dataset) => dataset,
            None => self.file.dataset(path).map_err(unreadable(self.path))?,
        };
        let mut attributes = dataset.attrs().map_err(unreadable(self.path))?;
        let class = attributes.get("MATLAB_class").and_then(AttrValue::as_str);
        let has_no_numbers = class.is_some_and(|class| NOT_NUMBERS.contains(&class))
            || attributes.contains_key("MATLAB_empty");
        let (Ok(datatype), Ok(shape), false) =
            (dataset.datatype(), dataset.shape(), has_no_numbers)
        else {
            return self.add_other(name);
        };
        let types = dataset.attr_datatypes().map_err(unreadable(self.path))?;
        let mut scales = Dimensions::Unstated;
        if types.contains_key("DIMENSION_LIST") {
            scales = self.scales(header, shape.len());
        }
        let meaning = Meaning::take_from(&mut attributes, scales);
        let is_elsewhere = header.has(MessageKind::ExternalFiles)
            || matches!(dataset.layout(), Ok(Layout::Virtual));

        for member in members(&datatype) {
            let member_name = format!("{name}{}", member.suffix);
            let Some(element) = member.element else {
                self.add_other(&member_name)?;
                continue;
            };
            let content = EntryContent::numbers(element.is_complex());
            let mut entry = ArrayEntry::new(member_name, &shape, MemoryOrder::RowMajor, content);
            entry.unit = meaning.unit.clone();
            entry.scaling = meaning.scaling.clone();
            entry.dimensions = meaning.dimensions.clone();
            entry.identity = Some(Identity {
                address,
                member: member.suffix,
            });
            let bytes = entry.len().saturating_mul(element.size) as u64;
            if !is_elsewhere && bytes / BEST_COMPRESSION > self.raw.size {
                entry.damage = Some("it claims more data than the file can hold".to_owned());
            }
            let source = if is_elsewhere {
                EntrySource::OtherFiles
            } else {
                EntrySource::Dataset(DatasetSource {
                    path: path.to_owned(),
                    address,
                    element,
                })
            };
            self.add(entry, source)?;
        }
        self.list_attributes(address, name, attributes)
    }

    /// Each axis goes by the names of the datasets that are attached to it.
    fn scales(&self, header: &Header, rank: usize) -> Dimensions {
        let Ok(scales) = dimension_scales(self.raw, header, rank) else {
            return Dimensions::Unreadable;
        };
        let mut axes = Vec::new();
        for addresses in scales {
            let attached = addresses
                .iter()
                .filter_map(|address| self.objects.get(*address));
            axes.push(attached.map(|scale| scale.path.clone()).collect());
        }
        Dimensions::Named(axes)
    }

    fn list_attributes(
        &mut self,
        address: Address,
        owner: &str,
        attributes: Attributes,
    ) -> Result<()> {
        for (key, value) in BTreeMap::from_iter(attributes) {
            if is_bookkeeping_attribute(&key) {
                continue;
            }
            let name = format!("{owner}@{key}");
            let Some(numbers) = numbers_of(&value) else {
                self.add_other(&name)?;
                continue;
            };
            let shape = [numbers.len() as u64];
            let mut entry =
                ArrayEntry::new(name, &shape, MemoryOrder::RowMajor, EntryContent::Attribute);
            entry.identity = Some(Identity {
                address,
                member: format!("@{key}"),
            });
            self.add(entry, EntrySource::Attribute(numbers))?;
        }
        Ok(())
    }
}
