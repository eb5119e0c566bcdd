//! Arrays that were put together in memory, from a solver's own layout.
//!
//! They go by the usual names, so that they are read from here on as any other file of arrays is.

use num_complex::Complex64;

use super::catalogue::{ArrayFile, Catalogue};
use super::entry::{ArrayEntry, EntryContent, MemoryOrder};
use super::sorter::Sorter;
use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::Part;

/// Elements that go to the sorter at a time.
const STRETCH: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Assembled {
    entries: Vec<ArrayEntry>,
    /// For each entry.
    values: Vec<Vec<Complex64>>,
    pub doubts: Vec<Doubt>,
}

/// One component of a field on a box, at every frequency. x runs fastest, then y, z and the frequency.
pub(super) type BoxValues = Vec<Complex64>;

/// E and H on the nodes of one face of a box.
pub(super) struct Face {
    pub axes: [Vec<f64>; 3],
    pub electric: [BoxValues; 3],
    pub magnetic: [BoxValues; 3],
}

impl Assembled {
    fn add(&mut self, name: &str, shape: &[usize], content: EntryContent, values: Vec<Complex64>) {
        let shape: Vec<u64> = shape.iter().map(|length| *length as u64).collect();
        self.entries.push(ArrayEntry::new(
            name.to_owned(),
            &shape,
            MemoryOrder::ColumnMajor,
            content,
        ));
        self.values.push(values);
    }

    pub fn add_list(&mut self, name: &str, values: &[f64]) {
        self.add(
            name,
            &[values.len()],
            EntryContent::Real,
            values.iter().map(Complex64::from).collect(),
        );
    }

    /// An entry that is only listed.
    pub fn add_unused(&mut self, entry: ArrayEntry) {
        self.entries.push(entry);
        self.values.push(Vec::new());
    }

    pub fn add_axes(&mut self, axes: &[Vec<f64>; 3]) {
        for (name, nodes) in AXIS_NAMES.into_iter().zip(axes) {
            self.add_list(name, nodes);
        }
    }

    /// A vector such as `E` on the grid of these `axes`.
    pub fn add_on_grid(&mut self, letter: char, axes: &[Vec<f64>; 3], components: [BoxValues; 3]) {
        let [nx, ny, nz] = axes.each_ref().map(Vec::len);
        for (axis, values) in AXIS_NAMES.into_iter().zip(components) {
            let shape = [nx, ny, nz, values.len() / (nx * ny * nz)];
            self.add(
                &format!("{letter}{axis}"),
                &shape,
                EntryContent::Complex,
                values,
            );
        }
    }

    /// The points of all `faces` as one list, with E and H at each of so many `frequencies`.
    pub fn add_faces(&mut self, faces: &[Face], frequencies: usize) {
        let mut coordinates = [const { Vec::new() }; 3];
        for [x, y, z] in faces.iter().map(|face| &face.axes) {
            for node in 0..x.len() * y.len() * z.len() {
                coordinates[0].push(x[node % x.len()]);
                coordinates[1].push(y[node / x.len() % y.len()]);
                coordinates[2].push(z[node / x.len() / y.len()]);
            }
        }
        self.add_axes(&coordinates);
        let shape = [coordinates[0].len(), frequencies];
        for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
            let electric = joined(faces.iter().map(|face| &face.electric[axis]), frequencies);
            self.add(&format!("E{name}"), &shape, EntryContent::Complex, electric);
            let magnetic = joined(faces.iter().map(|face| &face.magnetic[axis]), frequencies);
            self.add(&format!("H{name}"), &shape, EntryContent::Complex, magnetic);
        }
    }

    pub fn into_catalogue(self) -> (Catalogue<'static>, Vec<Doubt>) {
        let catalogue = Catalogue {
            entries: self.entries,
            file: Box::new(InMemory(self.values)),
        };
        (catalogue, self.doubts)
    }
}

/// Face after face, for one frequency after another.
fn joined<'a>(
    faces: impl Iterator<Item = &'a BoxValues> + Clone,
    frequencies: usize,
) -> Vec<Complex64> {
    let mut values = Vec::new();
    for frequency in 0..frequencies {
        for face in faces.clone() {
            let points = face.len() / frequencies;
            values.extend(&face[frequency * points..][..points]);
        }
    }
    values
}

struct InMemory(Vec<Vec<Complex64>>);

impl ArrayFile for InMemory {
    fn read(&self, index: usize, sorter: &mut Sorter) -> Result<()> {
        for (number, values) in self.0[index].chunks(STRETCH).enumerate() {
            let first = number * STRETCH;
            sorter.take(
                Part::Real,
                first,
                values.iter().map(|value| value.re).collect(),
            )?;
            if sorter.entry.content == EntryContent::Complex {
                sorter.take(
                    Part::Imaginary,
                    first,
                    values.iter().map(|value| value.im).collect(),
                )?;
            }
        }
        Ok(())
    }
}
