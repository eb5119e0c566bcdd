//! Takes the elements of one array as they stream past, and sorts them into columns.

use std::fmt::Display;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::entry::ArrayEntry;
use super::spread::{Interleaving, Spread, Stride};
use crate::base::cancel;
use crate::base::error::{Error, Result};
use crate::base::wording;
use crate::import::formats::encoding::Element;
use crate::import::formats::store::{ColumnKey, Store};
use crate::import::vocabulary::{Label, Part};

/// Elements read at a time. The memory that is touched follows the data that is there, not the size
/// that a header claims.
const CHUNK: usize = 1 << 13;

pub(super) struct Sorter<'a> {
    pub path: &'a Path,
    pub entry: &'a ArrayEntry,
    pub label: Label,
    pub spread: Spread,
    /// For the array's unit.
    pub factor: f64,
    pub store: Store,
}

pub(super) fn damaged(path: &Path, reason: impl Display) -> Error {
    Error::content(path, wording::damaged(reason))
}

impl Sorter<'_> {
    pub fn damaged(&self, reason: impl Display) -> Error {
        damaged(self.path, format!("`{}`: {reason}", self.entry.name))
    }

    /// Reads some `elements` of the array, numbered as the file stores them.
    pub fn read(
        &mut self,
        element: &Element,
        reader: &mut dyn Read,
        elements: Range<usize>,
    ) -> Result<()> {
        let mut bytes = Vec::new();
        // A record may be much larger than the numbers that are wanted of it.
        let chunk = (CHUNK * 16 / element.size.max(16)).max(1);
        for first in elements.clone().step_by(chunk) {
            cancel::check()?;
            bytes.resize(chunk.min(elements.end - first) * element.size, 0);
            reader
                .read_exact(&mut bytes)
                .map_err(|error| self.damaged(error))?;
            for number in &element.numbers {
                self.take(number.part, first, number.decode(&bytes, element.size))?;
            }
        }
        Ok(())
    }

    /// Takes one `part` of the elements from `first` on.
    pub fn take(&mut self, part: Part, first: usize, mut values: Vec<f64>) -> Result<()> {
        let quantity = self.label.quantity();
        let may_be_complex =
            self.label.part.is_none() && (quantity.is_complex() || quantity.is_of_set());
        if part == Part::Imaginary && !may_be_complex {
            if values.iter().any(|value| value.abs() > 0.0) {
                let message = format!(
                    "`{}` is complex where real values belong; check what it holds",
                    self.entry.name
                );
                return Err(Error::content(self.path, message));
            }
            return Ok(());
        }
        self.entry
            .scaling
            .unpack(&mut values, part == Part::Imaginary);
        if self.factor != 1.0 {
            for value in &mut values {
                *value *= self.factor;
            }
        }
        let part = self.label.part.unwrap_or(part);
        let Spread { set, component, .. } = self.spread;
        if set.is_none() && component.is_none() {
            return self.push(part, 0, 0, &values);
        }

        let Interleaving { period, run } = self.spread.interleaving();
        let index_of = |stride: Option<Stride>, element: usize| {
            stride.map_or(0, |stride| element / stride.step % stride.count)
        };
        let sets = set.map_or(1, |stride| stride.count);
        let mut columns = vec![[const { Vec::new() }; 3]; sets];
        let mut element = first;
        let mut rest = &values[..];
        while !rest.is_empty() {
            let (in_run, later) = rest.split_at((run - element % run).min(rest.len()));
            for offset in 0..period.min(in_run.len()) {
                let of_set = &mut columns[index_of(set, element + offset)];
                let column = &mut of_set[index_of(component, element + offset)];
                column.extend(in_run[offset..].iter().step_by(period));
            }
            element += in_run.len();
            rest = later;
        }
        for (set, components) in columns.into_iter().enumerate() {
            for (axis, column) in components.into_iter().enumerate() {
                if !column.is_empty() {
                    self.push(part, set, axis, &column)?;
                }
            }
        }
        Ok(())
    }

    fn push(&mut self, part: Part, set: usize, axis: usize, values: &[f64]) -> Result<()> {
        let role = match self.spread.component {
            Some(_) => self.label.quantity().along(axis),
            None => self.label.role,
        };
        if let Some(order) = self.spread.point_order {
            self.store.mark_point_order(role, part, order);
        }
        let set = self.spread.set.map(|_| set);
        let key = ColumnKey { role, part, set };
        let length = self.entry.len() / self.spread.columns();
        self.store.push_part_of(key, length, values)
    }
}
