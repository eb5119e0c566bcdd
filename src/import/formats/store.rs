//! Columns of numbers. Those of later parameter sets wait in a temporary file, so that memory
//! holds one set at a time.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::Arc;

use num_complex::Complex64;
use rayon::prelude::*;

use crate::base::error::{Error, Result};
use crate::import::vocabulary::{Part, Role};
use crate::numeric::source::Values;

/// Values of a waiting column that go to the file together: 32 kB, so that ten thousand sets can
/// wait without much memory.
const STRETCH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ColumnKey {
    pub role: Role,
    pub part: Part,
    /// `None` for a column that all sets share.
    pub set: Option<usize>,
}

impl ColumnKey {
    /// The first set and the shared columns are needed first, and stay in memory.
    fn waits(&self) -> bool {
        self.set.is_some_and(|set| set > 0)
    }
}

/// Shared, since one column may serve every set.
type Numbers = Arc<Vec<f64>>;

/// Some values of a column in the temporary file, in bytes.
struct Stretch {
    offset: u64,
    length: usize,
}

#[derive(Default)]
struct StoredColumn {
    spool: Option<Arc<File>>,
    /// In that file, in order.
    stretches: Vec<Stretch>,
    /// What follows them.
    tail: Numbers,
    /// Stands for the tail, as long as that would hold nothing but zeros.
    zeros: usize,
}

/// One quantity of one set, in memory.
#[derive(Clone)]
pub(crate) struct LoadedColumn {
    real: Numbers,
    imaginary: Option<Numbers>,
}

#[derive(Default)]
pub(crate) struct Store {
    columns: HashMap<ColumnKey, StoredColumn>,
    spool: Option<Arc<File>>,
    /// Of each part of a role whose points did not come with their first index running fastest.
    point_orders: HashMap<(Role, Part), PointOrder>,
}

/// How the points of a three-dimensional array follow each other.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct PointOrder {
    pub shape: [usize; 3],
    /// From one point to the next along each index.
    pub strides: [usize; 3],
}

impl PointOrder {
    /// Whether the indices run ever slower in this order. One of length 1 may stand anywhere.
    pub fn is(&self, fastest_first: [usize; 3]) -> bool {
        let long = fastest_first
            .into_iter()
            .filter(|index| self.shape[*index] > 1);
        long.map(|index| self.strides[index]).is_sorted()
    }

    fn with_first_index_fastest(&self, stored: &[f64]) -> Vec<f64> {
        let [first, second, _] = self.shape;
        let mut values = vec![0.0; stored.len()];
        values
            .par_chunks_mut(first)
            .enumerate()
            .for_each(|(number, line)| {
                let start = number % second * self.strides[1] + number / second * self.strides[2];
                for (index, slot) in line.iter_mut().enumerate() {
                    *slot = stored[start + index * self.strides[0]];
                }
            });
        values
    }
}

impl StoredColumn {
    /// Moves the tail to the end of `spool`.
    fn spill(&mut self, mut spool: Arc<File>) -> io::Result<()> {
        let tail = std::mem::take(&mut self.tail);
        let bytes: Vec<u8> = tail.iter().flat_map(|value| value.to_ne_bytes()).collect();
        let offset = spool.seek(SeekFrom::End(0))?;
        spool.write_all(&bytes)?;
        self.stretches.push(Stretch {
            offset,
            length: bytes.len(),
        });
        self.spool = Some(spool);
        Ok(())
    }

    /// All of a column that does not wait.
    fn in_memory(&self) -> Numbers {
        if self.zeros > 0 {
            // The system gives these no memory until they are written to.
            return Arc::new(vec![0.0; self.zeros]);
        }
        self.tail.clone()
    }

    fn load(self) -> io::Result<Numbers> {
        let Some(mut spool) = self.spool.clone() else {
            return Ok(self.in_memory());
        };
        let spilled_bytes: usize = self.stretches.iter().map(|stretch| stretch.length).sum();
        let mut values = Vec::with_capacity(spilled_bytes / size_of::<f64>() + self.tail.len());
        let mut bytes = Vec::new();
        for stretch in self.stretches {
            bytes.resize(stretch.length, 0);
            spool.seek(SeekFrom::Start(stretch.offset))?;
            spool.read_exact(&mut bytes)?;
            let (numbers, _) = bytes.as_chunks();
            values.extend(numbers.iter().map(|number| f64::from_ne_bytes(*number)));
        }
        values.extend_from_slice(&self.tail);
        Ok(Arc::new(values))
    }
}

impl LoadedColumn {
    pub fn real(&self) -> &[f64] {
        &self.real
    }

    /// Empty for a real column.
    pub fn imaginary(&self) -> &[f64] {
        self.imaginary.as_ref().map_or(&[], |imaginary| imaginary)
    }

    /// The column whose size and phase this one holds as its two parts.
    pub fn of_size_and_phase(&self) -> Self {
        let pairs = self.real().iter().zip(self.imaginary());
        let values = pairs.map(|(size, phase)| Complex64::from_polar(*size, *phase));
        let (real, imaginary) = values.map(|value| (value.re, value.im)).unzip();
        Self {
            real: Arc::new(real),
            imaginary: Some(Arc::new(imaginary)),
        }
    }

    /// An array of one value stands for every point.
    pub fn values(&self) -> Values<'_> {
        match (&self.real[..], &self.imaginary) {
            ([real], None) => Values::uniform((*real).into()),
            ([real], Some(imaginary)) => Values::uniform(Complex64::new(*real, imaginary[0])),
            (real, None) => Values::real(real),
            (real, Some(imaginary)) => {
                Values::parts(real, imaginary).expect("readers store both parts of every value")
            }
        }
    }
}

impl Store {
    /// Like [`Self::push`], for the next `values` of a column that will have `length`.
    pub fn push_part_of(&mut self, key: ColumnKey, length: usize, values: &[f64]) -> Result<()> {
        if key.waits() {
            return self.push(key, values.iter().copied());
        }
        let column = self.columns.entry(key).or_default();
        let tail = Arc::make_mut(&mut column.tail);
        if tail.is_empty() {
            // A column of zeros, like the loss of a lossless material, then needs no memory.
            if values.iter().all(|value| value.to_bits() == 0) {
                column.zeros += values.len();
                return Ok(());
            }
            // A damaged header may claim more than there is room for. Reading finds the damage.
            let _has_room = tail.try_reserve_exact(length);
            tail.resize(std::mem::take(&mut column.zeros), 0.0);
        }
        tail.extend_from_slice(values);
        Ok(())
    }

    pub fn push(&mut self, key: ColumnKey, values: impl IntoIterator<Item = f64>) -> Result<()> {
        let column = self.columns.entry(key).or_default();
        Arc::make_mut(&mut column.tail).extend(values);
        if !key.waits() || column.tail.len() < STRETCH {
            return Ok(());
        }
        let spool = match &mut self.spool {
            Some(spool) => spool,
            empty => empty.insert(Arc::new(tempfile::tempfile().map_err(Error::temporary)?)),
        };
        column.spill(spool.clone()).map_err(Error::temporary)
    }

    /// Notes the `order` in which the points of `role` come, to be handed out with their first index
    /// running fastest.
    pub fn mark_point_order(&mut self, role: Role, part: Part, order: PointOrder) {
        self.point_orders.insert((role, part), order);
    }

    /// The column of `set`, or else the shared one. Each can be taken once, the shared ones until
    /// the set that `is_last`.
    pub fn take(&mut self, role: Role, set: usize, is_last: bool) -> Result<Option<LoadedColumn>> {
        let real = self.take_part(role, Part::Real, set, is_last)?;
        let imaginary = self.take_part(role, Part::Imaginary, set, is_last)?;
        Ok(real.map(|real| LoadedColumn { real, imaginary }))
    }

    fn take_part(
        &mut self,
        role: Role,
        part: Part,
        set: usize,
        is_last: bool,
    ) -> Result<Option<Numbers>> {
        let of_set = ColumnKey {
            role,
            part,
            set: Some(set),
        };
        let shared = ColumnKey {
            role,
            part,
            set: None,
        };
        let numbers = match self.columns.remove(&of_set) {
            Some(column) => Some(column.load().map_err(Error::temporary)?),
            None if is_last => self
                .columns
                .remove(&shared)
                .map(|column| column.in_memory()),
            None => self.columns.get(&shared).map(StoredColumn::in_memory),
        };
        match (numbers, self.point_orders.get(&(role, part))) {
            (Some(numbers), Some(order)) => {
                Ok(Some(Arc::new(order.with_first_index_fastest(&numbers))))
            }
            (numbers, _) => Ok(numbers),
        }
    }

    /// Takes over the columns of a store that has other roles.
    pub fn merge(&mut self, other: Self) {
        self.columns.extend(other.columns);
        self.point_orders.extend(other.point_orders);
    }
}
