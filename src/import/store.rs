//! Columns of numbers. Those of later parameter sets wait in a temporary file, so that memory
//! holds one set at a time.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use rayon::prelude::*;

use super::role::{Part, Role};
use crate::error::{Error, Result};

/// Values of a waiting column that go to the file together.
const SEGMENT: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub role: Role,
    pub part: Part,
    /// `None` for a column that all sets share.
    pub set: Option<usize>,
}

pub(super) type Values = Arc<Vec<f64>>;

#[derive(Default)]
struct Column {
    spool: Option<Arc<File>>,
    /// The offset and the length of each stretch in that file.
    segments: Vec<(u64, usize)>,
    /// What follows them.
    tail: Values,
}

#[derive(Default)]
pub(super) struct Store {
    columns: HashMap<Key, Column>,
    spool: Option<Arc<File>>,
    /// The shape of each role whose points came with z running fastest.
    row_major: HashMap<Role, [usize; 3]>,
}

fn spool_error(source: io::Error) -> Error {
    let message =
        format!("{source}, in the temporary folder {}; free some space or set TMPDIR", std::env::temp_dir().display());
    Error::Write(io::Error::new(source.kind(), message))
}

impl Column {
    fn load(self) -> Result<Values> {
        let Some(mut spool) = self.spool else {
            return Ok(self.tail);
        };
        let (mut values, mut bytes) = (Vec::new(), Vec::new());
        for (offset, length) in self.segments {
            bytes.resize(length, 0);
            spool.seek(SeekFrom::Start(offset)).and_then(|_| spool.read_exact(&mut bytes)).map_err(spool_error)?;
            values.extend(bytes.as_chunks().0.iter().map(|chunk| f64::from_ne_bytes(*chunk)));
        }
        values.extend_from_slice(&self.tail);
        Ok(Arc::new(values))
    }
}

impl Store {
    pub fn push(&mut self, key: Key, values: impl IntoIterator<Item = f64>) -> Result<()> {
        let column = self.columns.entry(key).or_default();
        let tail = Arc::make_mut(&mut column.tail);
        tail.extend(values);
        if key.set > Some(0) && tail.len() >= SEGMENT {
            let spool = match &mut self.spool {
                Some(spool) => spool,
                empty => empty.insert(Arc::new(tempfile::tempfile().map_err(spool_error)?)),
            };
            column.spool = Some(spool.clone());
            let bytes: Vec<u8> = std::mem::take(tail).into_iter().flat_map(f64::to_ne_bytes).collect();
            column.segments.push((spool.seek(SeekFrom::End(0)).map_err(spool_error)?, bytes.len()));
            spool.write_all(&bytes).map_err(spool_error)?;
        }
        Ok(())
    }

    /// Notes that the points of `role` come with z running fastest, to be handed out with x fastest.
    pub fn transpose(&mut self, role: Role, shape: [usize; 3]) {
        self.row_major.insert(role, shape);
    }

    /// Multiplies a shared real column by `factor`.
    pub fn scale(&mut self, role: Role, factor: f64) {
        if let Some(column) = self.columns.get_mut(&Key { role, part: Part::Real, set: None }) {
            Arc::make_mut(&mut column.tail).iter_mut().for_each(|value| *value *= factor);
        }
    }

    /// The column of `set`, or else the shared one. Each can be taken once, the shared ones until
    /// the set that `is_last`.
    pub fn take(&mut self, role: Role, part: Part, set: usize, is_last: bool) -> Result<Option<Values>> {
        let shared = Key { role, part, set: None };
        let values = match self.columns.remove(&Key { set: Some(set), ..shared }) {
            Some(column) => Some(column.load()?),
            None if is_last => self.columns.remove(&shared).map(|column| column.tail),
            None => self.columns.get(&shared).map(|column| column.tail.clone()),
        };
        let Some(&[nx, ny, nz]) = self.row_major.get(&role) else {
            return Ok(values);
        };
        Ok(values.map(|values| {
            let mut transposed = vec![0.0; values.len()];
            transposed.par_chunks_mut(nx).enumerate().for_each(|(row, line)| {
                let first = row % ny * nz + row / ny;
                line.iter_mut().zip(values[first..].iter().step_by(ny * nz)).for_each(|(slot, value)| *slot = *value);
            });
            Arc::new(transposed)
        }))
    }

    /// Takes over the columns of a store that has other roles.
    pub fn merge(&mut self, other: Self) {
        self.columns.extend(other.columns);
        self.row_major.extend(other.row_major);
    }

    /// Removes a shared real column for good.
    pub fn remove(&mut self, role: Role) -> Option<Vec<f64>> {
        self.columns.remove(&Key { role, part: Part::Real, set: None }).map(|column| Arc::unwrap_or_clone(column.tail))
    }
}
