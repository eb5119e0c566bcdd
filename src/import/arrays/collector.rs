//! Takes the arrays of a file as they stream past, and sorts their values by frequency.

use std::io::Read;
use std::path::Path;

use rayon::prelude::*;

use super::encoding::Encoding;
use crate::case::limits;
use crate::error::{Error, Result};
use crate::import::description::MOST_SETS;
use crate::import::role::{Part, Role};
use crate::import::store::{Key, Store};

/// Elements read at a time. Memory follows the data that is there, not the size that a header claims.
const CHUNK: usize = 1 << 18;

#[derive(Clone)]
pub(super) struct Array {
    name: String,
    pub role: Role,
    shape: Vec<usize>,
    /// Whether the last axis runs fastest, as in NumPy, and not the first, as in MATLAB.
    is_row_major: bool,
}

pub(super) struct Collector<'a> {
    path: &'a Path,
    pub store: Store,
    pub arrays: Vec<Array>,
    pub names: Vec<String>,
}

impl Array {
    pub fn len(&self) -> usize {
        self.shape.iter().product()
    }

    fn is_list(&self) -> bool {
        matches!(self.role, Role::Position(_) | Role::Spectral | Role::Host)
    }

    /// The length of the frequency axis.
    pub fn sets(&self) -> usize {
        self.shape.get(3).copied().filter(|_| !self.is_list()).unwrap_or(1)
    }

    pub fn check_shape(&self, grid: [usize; 3], sets: usize) -> Result<(), String> {
        let is_field = matches!(self.role, Role::Electric(_) | Role::Current(_));
        // MATLAB drops trailing axes of length 1.
        let on_grid = (0..3).all(|axis| self.shape.get(axis).copied().unwrap_or(1) == grid[axis]);
        let fits = match self.role {
            _ if self.is_list() => true,
            Role::Weight => self.len() == 1 || (on_grid && self.sets() == 1),
            _ if is_field => on_grid && self.sets() == sets,
            _ => self.len() == 1 || (on_grid && [1, sets].contains(&self.sets())),
        };
        let [nx, ny, nz] = grid;
        if fits {
            Ok(())
        } else {
            Err(format!(
                "`{}` has the shape {:?}, but the axes make it {nx} × {ny} × {nz} × {sets}; order it as x, y, z, f",
                self.name, self.shape
            ))
        }
    }
}

impl<'a> Collector<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, store: Store::default(), arrays: Vec::new(), names: Vec::new() }
    }

    /// Calls `read` on each of a file's `variables` in parallel, since unpacking is most of the work.
    pub fn read_each<T: Sync>(
        &mut self,
        variables: &[T],
        read: impl Fn(&T, &mut Collector) -> Result<()> + Sync,
    ) -> Result<()> {
        let path = self.path;
        let read_one = |variable| {
            let mut part = Collector::new(path);
            read(variable, &mut part).map(|()| part)
        };
        for part in variables.par_iter().with_max_len(1).map(read_one).collect::<Vec<_>>() {
            let part = part?;
            if let Some(array) =
                part.arrays.iter().find(|array| self.arrays.iter().any(|other| other.role == array.role))
            {
                return Err(Error::content(
                    path,
                    format!("`{}` gives a quantity that another array gave too; keep one of them", array.name),
                ));
            }
            self.arrays.extend(part.arrays);
            self.names.extend(part.names);
            self.store.merge(part.store);
        }
        Ok(())
    }

    /// The role of a variable, if it is needed. Only `f` names a frequency, since only its unit is known.
    pub fn role_of(&mut self, name: &str) -> Option<Role> {
        self.names.push(name.to_owned());
        let name = name.to_lowercase();
        Role::named(&name).filter(|role| {
            !matches!(role, Role::Dipole(_) | Role::Extinction)
                && (*role != Role::Spectral || name == "f")
                && (*role != Role::Weight || name == "w")
        })
    }

    /// Announces an array, after checking that its size is believable.
    pub fn begin(&mut self, name: &str, role: Role, shape: &[u64], is_row_major: bool) -> Result<Array> {
        let array = Array {
            name: name.to_owned(),
            role,
            shape: shape.iter().map(|length| *length as usize).collect(),
            is_row_major,
        };
        let points = array.shape.iter().map(|length| *length as f64).product::<f64>() / array.sets() as f64;
        let problem = if shape.contains(&0) {
            "is empty; export it again".to_owned()
        } else if points > limits::POINTS as f64
            || array.sets() > MOST_SETS
            || (role == Role::Spectral && points > MOST_SETS as f64)
        {
            format!("is past the limit of {} points and {MOST_SETS} frequencies; export less", limits::POINTS)
        } else if shape.len() > 4 || (array.is_list() && shape.iter().filter(|length| **length > 1).count() > 1) {
            "has too many axes; x, y, z and f are lists, and fields are Nx × Ny × Nz × Nf".to_owned()
        } else {
            self.arrays.push(array.clone());
            return Ok(array);
        };
        Err(Error::content(self.path, format!("`{name}`, of shape {shape:?}, {problem}")))
    }

    /// Reads elements from number `first` on. Each is one number for each of `parts`.
    pub fn read(
        &mut self,
        array: &Array,
        parts: &[Part],
        encoding: Encoding,
        reader: &mut impl Read,
        elements: std::ops::Range<usize>,
    ) -> Result<()> {
        let (sets, mut bytes) = (array.sets(), Vec::new());
        let (points, mut done) = (array.len() / sets, elements.start);
        while done < elements.end {
            let count = if array.is_row_major { CHUNK / sets * sets } else { CHUNK.min(points - done % points) }
                .min(elements.end - done);
            bytes.resize(count * parts.len() * encoding.size, 0);
            reader.read_exact(&mut bytes).map_err(|error| self.damaged(format!("`{}`: {error}", array.name)))?;
            let numbers = encoding.decode(&bytes);
            let (own_sets, stride) =
                if array.is_row_major { (0..sets, sets) } else { (done / points..done / points + 1, 1) };
            for (offset, set) in own_sets.enumerate() {
                for (index, part) in parts.iter().enumerate() {
                    let values = numbers[offset * parts.len() + index..].iter().step_by(stride * parts.len()).copied();
                    self.store.push(Key { role: array.role, part: *part, set: (sets > 1).then_some(set) }, values)?;
                }
            }
            done += count;
        }
        if let (true, &[nx, ny, nz, ..]) = (array.is_row_major, &array.shape[..]) {
            self.store.transpose(array.role, [nx, ny, nz]);
        }
        Ok(())
    }

    pub fn damaged(&self, reason: impl std::fmt::Display) -> Error {
        Error::content(self.path, format!("the file is truncated or damaged ({reason}); export it again"))
    }

    pub fn not_numeric(&self, name: &str) -> Error {
        Error::content(
            self.path,
            format!("`{name}` is not an array of real or complex numbers; save it in single or double precision"),
        )
    }
}
