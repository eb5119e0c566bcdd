//! The groups and datasets of a file, and the links that lead to them.
//!
//! An object has one address and any number of names. A hard link holds that address. A soft link
//! holds a path, which may lead through other soft links, or nowhere.

use std::collections::{HashMap, VecDeque};
use std::io;

use super::raw::{Address, Header, Link, LinkTarget, MessageKind, RawFile};
use crate::import::formats::arrays::catalogue::{MOST_ENTRIES, is_bookkeeping};

/// Soft links that are followed for one name, as in the HDF5 library.
const MOST_SOFT_LINKS: usize = 16;

pub(super) enum ObjectKind {
    Group(Vec<Link>),
    Dataset(Header),
    /// A named type, or a group in which a writer keeps its own books.
    Other,
}

pub(super) struct Object {
    /// The shortest path of hard links, by which the crate can open it. Empty for the root.
    pub path: String,
    pub kind: ObjectKind,
}

/// Where a link leads.
pub(super) enum Destination {
    Object(Address),
    OtherFile,
    Nowhere,
}

pub(super) struct Objects {
    pub root: Address,
    by_address: HashMap<Address, Object>,
}

pub(super) fn joined(group: &str, leaf: &str) -> String {
    if group.is_empty() {
        leaf.to_owned()
    } else {
        format!("{group}/{leaf}")
    }
}

impl Objects {
    /// Nothing if the file has more than anyone would list.
    pub fn read(file: &RawFile) -> io::Result<Option<Self>> {
        let mut by_address = HashMap::new();
        let mut pending = VecDeque::from([(file.root, String::new())]);
        let mut links_seen = 0;
        while let Some((address, path)) = pending.pop_front() {
            if by_address.contains_key(&address) {
                continue;
            }
            let kind = Self::kind_of(file, address, &path)?;
            if let ObjectKind::Group(links) = &kind {
                // Groups are no entries, so a file may have somewhat more links than those.
                links_seen += links.len();
                if links_seen > 2 * MOST_ENTRIES {
                    return Ok(None);
                }
                for link in links {
                    if let LinkTarget::Hard(member) = link.target {
                        pending.push_back((member, joined(&path, &link.name)));
                    }
                }
            }
            by_address.insert(address, Object { path, kind });
        }
        let root = file.root;
        Ok(Some(Self { root, by_address }))
    }

    fn kind_of(file: &RawFile, address: Address, path: &str) -> io::Result<ObjectKind> {
        let header = Header::read(file, address)?;
        if header.has(MessageKind::Layout) {
            return Ok(ObjectKind::Dataset(header));
        }
        if is_bookkeeping(path) {
            return Ok(ObjectKind::Other);
        }
        Ok(Link::all_in(file, &header)?.map_or(ObjectKind::Other, ObjectKind::Group))
    }

    pub fn get(&self, address: Address) -> Option<&Object> {
        self.by_address.get(&address)
    }

    /// Follows a `link` of the group at `parent`.
    pub fn follow(&self, parent: Address, link: &Link) -> Destination {
        self.follow_within(parent, link, &mut { MOST_SOFT_LINKS })
    }

    fn follow_within(&self, parent: Address, link: &Link, allowed: &mut usize) -> Destination {
        let path = match &link.target {
            LinkTarget::Hard(address) => return Destination::Object(*address),
            LinkTarget::External => return Destination::OtherFile,
            LinkTarget::Soft(_) if *allowed == 0 => return Destination::Nowhere,
            LinkTarget::Soft(path) => path,
        };
        *allowed -= 1;
        let mut current = if path.starts_with('/') {
            self.root
        } else {
            parent
        };
        for name in path.split('/').filter(|name| !["", "."].contains(name)) {
            let Some(step) = self.member(current, name) else {
                return Destination::Nowhere;
            };
            match self.follow_within(current, step, allowed) {
                Destination::Object(address) => current = address,
                elsewhere => return elsewhere,
            }
        }
        Destination::Object(current)
    }

    fn member(&self, group: Address, name: &str) -> Option<&Link> {
        let ObjectKind::Group(links) = &self.get(group)?.kind else {
            return None;
        };
        links.iter().find(|link| link.name == name)
    }
}
