//! A field in NumPy's arrays, as sources that borrow them.

use std::collections::BTreeMap;

use anapole::import::{ImportOptions, Quantities};
use anapole::source::{ArrayView, AxisOrder, CellKind, Eigenmode, Geometry, Mesh, Source, Values};
use anapole::{Complex64, DecomposeOptions, Error, Reference, Result, Wave};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::errors::raised;

/// One component at one frequency.
#[derive(FromPyObject)]
struct GivenArray<'py> {
    numbers: PyReadonlyArray1<'py, f64>,
    first: usize,
    shape: [usize; 3],
    strides: [isize; 3],
    is_complex: bool,
    is_on_cells: bool,
}

#[derive(FromPyObject)]
struct GivenSet<'py> {
    wavelength_nm: f64,
    host: f64,
    eigenfrequency: Option<Complex64>,
    /// The components of each quantity, by its name.
    quantities: BTreeMap<String, Vec<GivenArray<'py>>>,
}

#[derive(FromPyObject)]
pub struct GivenMemory<'py> {
    /// `grid`, `points`, `mesh`, `surface` or `box`.
    kind: String,
    /// The axes of a grid; or the positions, and then any volumes, or normals and areas.
    coordinates: Vec<PyReadonlyArray1<'py, f64>>,
    is_x_fastest: bool,
    /// Of each block of a mesh: the nodes of one cell, and the numbers of all.
    cells: Vec<(usize, PyReadonlyArray1<'py, usize>)>,
    sets: Vec<GivenSet<'py>>,
}

struct Component<'a> {
    view: ArrayView<'a>,
    is_on_cells: bool,
}

struct Set<'a> {
    wave: Wave,
    eigenfrequency: Option<Complex64>,
    quantities: BTreeMap<&'a str, Vec<Component<'a>>>,
}

/// The same without anything of Python's, so that other threads may have it.
pub struct Memory<'a> {
    kind: &'a str,
    coordinates: Vec<&'a [f64]>,
    order: AxisOrder,
    cells: Vec<(usize, &'a [usize])>,
    sets: Vec<Set<'a>>,
}

fn components<'a>(arrays: &'a [GivenArray]) -> PyResult<Vec<Component<'a>>> {
    let mut components = Vec::new();
    for array in arrays {
        let numbers = array.numbers.as_slice()?;
        let view = ArrayView::new(
            numbers,
            array.first,
            array.shape,
            array.strides,
            array.is_complex,
        );
        components.push(Component {
            view: view.map_err(raised)?,
            is_on_cells: array.is_on_cells,
        });
    }
    Ok(components)
}

impl GivenMemory<'_> {
    pub fn borrowed(&self) -> PyResult<Memory<'_>> {
        let mut memory = Memory {
            kind: &self.kind,
            coordinates: Vec::new(),
            order: if self.is_x_fastest {
                AxisOrder::XFastest
            } else {
                AxisOrder::ZFastest
            },
            cells: Vec::new(),
            sets: Vec::new(),
        };
        for list in &self.coordinates {
            memory.coordinates.push(list.as_slice()?);
        }
        for (nodes, numbers) in &self.cells {
            memory.cells.push((*nodes, numbers.as_slice()?));
        }
        for set in &self.sets {
            let mut quantities = BTreeMap::new();
            for (name, arrays) in &set.quantities {
                quantities.insert(name.as_str(), components(arrays)?);
            }
            memory.sets.push(Set {
                wave: Wave::new(set.wavelength_nm, set.host).map_err(raised)?,
                eigenfrequency: set.eigenfrequency,
                quantities,
            });
        }
        Ok(memory)
    }
}

impl Component<'_> {
    fn values(&self) -> Values<'_> {
        let values = Values::of_view(&self.view);
        if self.is_on_cells {
            values.on_cells()
        } else {
            values
        }
    }
}

impl Set<'_> {
    fn source<'a>(
        &'a self,
        geometry: Geometry<'a>,
        import: &ImportOptions,
        options: &DecomposeOptions,
    ) -> Result<Source<'a>> {
        let mut quantities = Quantities::default();
        for (name, components) in &self.quantities {
            let values: Vec<Values> = components.iter().map(Component::values).collect();
            quantities.insert(name, &values)?;
        }
        let sphere = options.against.as_ref().map(Reference::sphere);
        let source = quantities.source(geometry, self.wave, import, sphere, options.route)?;
        Ok(match self.eigenfrequency {
            Some(frequency) => source.with_eigenmode(Eigenmode::of_frequency(frequency)),
            None => source,
        })
    }
}

impl Memory<'_> {
    fn rows(&self, list: usize) -> &[[f64; 3]] {
        self.coordinates[list].as_chunks().0
    }

    fn mesh(&self) -> Result<Mesh> {
        let mut mesh = Mesh::new(self.rows(0).to_vec())?;
        for &(nodes, numbers) in &self.cells {
            let Some(kind) = CellKind::with_nodes(nodes) else {
                return Err(Error::Invalid(format!(
                    "no cell with a volume has {nodes} nodes; give tetrahedra (4 or 10), pyramids \
                     (5 or 13), wedges (6, 15, 18 or 40) or hexahedra (8, 20, 27 or 64), one in each row"
                )));
            };
            mesh.add_cells(kind, numbers)?;
        }
        Ok(mesh)
    }

    /// Gives `job` a source for each frequency, read as `import` says. The `options` are those of
    /// the job, which may need less than a current.
    pub fn with_sources<T>(
        &self,
        import: &ImportOptions,
        options: &DecomposeOptions,
        job: impl FnOnce(&[Source]) -> Result<T>,
    ) -> Result<T> {
        let lists = &self.coordinates;
        let mesh;
        let mut geometry = match self.kind {
            "grid" => Geometry::grid([lists[0], lists[1], lists[2]], self.order)?,
            "points" => Geometry::points(self.rows(0), lists[1])?,
            "surface" => Geometry::surface(self.rows(0), self.rows(1), lists[2])?,
            "box" => Geometry::box_faces(self.rows(0))?,
            _ => {
                mesh = self.mesh()?;
                Geometry::mesh(&mesh)?
            }
        };
        if let Some(axes) = import.axes {
            geometry = geometry.with_axes(axes)?;
        }
        if let Some(weights) = import.weights {
            geometry = geometry.with_weights(weights)?;
        }
        let sources = self
            .sets
            .iter()
            .map(|set| set.source(geometry.clone(), import, options));
        job(&sources.collect::<Result<Vec<Source>>>()?)
    }
}
