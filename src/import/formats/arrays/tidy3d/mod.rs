//! The `SimulationData` that Tidy3D saves as HDF5: a volume monitor, or six monitors round a box.
//!
//! A string of JSON describes the `monitors`. Each component has its own nodes, so all are brought to
//! common ones. J is formed before that, where E and ε share their nodes: interpolating those two
//! across the particle's surface would make it far too large.

mod monitors;
mod staggered;

use std::path::Path;

use serde_json::Value;

use super::assembled::{Assembled, BoxValues, Face};
use super::catalogue::Catalogue;
use super::entry::ArrayEntry;
use super::sorter::damaged;
use crate::base::error::{Error, Result};
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::vocabulary::{PER_MICROMETRE, TIDY3D_MARK, is_same};
use crate::model::case::{SpectralUnit, Wave};
use crate::numeric::source::Host;
use monitors::{Choice, Monitor};
use staggered::Staggered;

const DESCRIPTION: &str = "JSON_STRING";
/// Two nodes are the same within this, in µm.
const SAME_NODE: f64 = 1e-7;

/// The JSON, if the file is Tidy3D's. A long one is stored in numbered parts.
pub(super) fn description(catalogue: &Catalogue) -> Option<Value> {
    let mut text = catalogue.file.text(DESCRIPTION)?;
    text.extend((1..).map_while(|part| catalogue.file.text(&format!("{DESCRIPTION}_{part}"))));
    let description: Value = serde_json::from_str(&text).ok()?;
    (description["type"] == "SimulationData").then_some(description)
}

struct SimulationData<'a> {
    path: &'a Path,
    catalogue: &'a Catalogue<'a>,
    host: f64,
    assembled: Assembled,
}

pub(super) fn assemble(
    path: &Path,
    catalogue: &Catalogue,
    description: &Value,
    wanted: Option<&str>,
) -> Result<Assembled> {
    let fault = |cause| Error::content(path, cause);
    let monitors = Monitor::all(description);
    let choice = Choice::among(&monitors, wanted).map_err(fault)?;
    let mut data = SimulationData {
        path,
        catalogue,
        host: monitors::host(description).map_err(fault)?,
        assembled: Assembled::default(),
    };
    match &choice {
        Choice::Volume {
            field,
            permittivity,
        } => data.add_volume(field, *permittivity)?,
        Choice::Box(faces) => data.add_box(faces)?,
    }
    let mut assembled = data.assembled;
    assembled.add_list("host", &[data.host]);
    assembled.add_unused(ArrayEntry::irrelevant(
        TIDY3D_MARK.to_owned(),
        "only its host and its monitors are needed",
    ));
    for monitor in monitors.iter().filter(|monitor| !choice.uses(monitor)) {
        assembled.add_unused(ArrayEntry::irrelevant(
            monitor.name.clone(),
            "another monitor is used",
        ));
    }
    Ok(assembled)
}

fn are_same_nodes(left: &[Vec<f64>; 3], right: &[Vec<f64>; 3]) -> bool {
    // One monitor may be larger than the other.
    left.iter().zip(right).all(|(left, right)| {
        let is_shared = |node: &f64| right.iter().any(|other| (node - other).abs() < SAME_NODE);
        2 * left.iter().filter(|node| is_shared(node)).count() > left.len()
    })
}

impl SimulationData<'_> {
    /// The array `name` of a monitor, completed by its images. `parity` is its sign in the wall across
    /// each axis.
    fn read(&self, monitor: &Monitor, name: &str, parity: [f64; 3]) -> Result<Staggered> {
        let group = format!("{}/{name}", monitor.group);
        let array = format!("{group}/__xarray_dataarray_variable__");
        if self.catalogue.find(&array).is_none() {
            let message = format!(
                "the monitor `{}` has no {name}; record all components",
                monitor.name
            );
            return Err(Error::content(self.path, message));
        }
        let [x, y, z, f] = ["x", "y", "z", "f"].map(|axis| {
            self.catalogue
                .read_reals(self.path, &format!("{group}/{axis}"))
        });
        let axes = [x?, y?, z?];
        let frequencies_hz = f?;
        let rises = |nodes: &Vec<f64>| {
            nodes.is_sorted_by(|before, after| before < after)
                && nodes.iter().all(|node| node.is_finite())
        };
        if !axes.iter().all(rises) {
            return Err(damaged(
                self.path,
                format!("an axis of `{group}` does not rise"),
            ));
        }
        let shape = [
            axes[0].len(),
            axes[1].len(),
            axes[2].len(),
            frequencies_hz.len(),
        ];
        let mut component = Staggered {
            values: self.catalogue.read_named(self.path, &array, Some(&shape))?,
            axes,
            frequencies_hz,
        };
        for axis in (0..3).filter(|axis| monitor.symmetry[*axis] != 0.0) {
            component = component
                .unfolded(axis, monitor.symmetry_centre[axis], parity[axis])
                .ok_or_else(|| damaged(self.path, format!("`{group}` lies below its wall")))?;
        }
        Ok(component)
    }

    /// The components of `E` or of `H`, at the same frequencies.
    fn read_vector(&self, monitor: &Monitor, letter: char) -> Result<[Staggered; 3]> {
        let [x, y, z] = [0, 1, 2].map(|component| {
            // A magnetic wall turns the normal part of E and the tangential part of H, and an
            // electric wall the other parts.
            let parity = [0, 1, 2].map(|axis| {
                let is_turned = (axis == component) == (letter == 'E');
                if is_turned {
                    -monitor.symmetry[axis]
                } else {
                    monitor.symmetry[axis]
                }
            });
            self.read(
                monitor,
                &format!("{letter}{}", AXIS_NAMES[component]),
                parity,
            )
        });
        let vector = [x?, y?, z?];
        self.check_frequencies(monitor, &vector, &vector[0].frequencies_hz)?;
        Ok(vector)
    }

    fn check_frequencies(
        &self,
        monitor: &Monitor,
        arrays: &[Staggered],
        expected_hz: &[f64],
    ) -> Result<()> {
        if arrays
            .iter()
            .any(|array| array.frequencies_hz != expected_hz)
        {
            let message = format!(
                "the monitor `{}` has other frequencies than the rest; record the same",
                monitor.name
            );
            return Err(Error::content(self.path, message));
        }
        Ok(())
    }

    fn add_volume(&mut self, monitor: &Monitor, permittivity: Option<&Monitor>) -> Result<()> {
        let field = self.read_vector(monitor, 'E')?;
        // The corners of the cells, which each component has along the other two axes.
        let axes = [0, 1, 2].map(|axis| {
            let is_covered = |node: &f64| {
                field.iter().all(|component| {
                    let own = &component.axes[axis];
                    (own[0] - SAME_NODE..=own[own.len() - 1] + SAME_NODE).contains(node)
                })
            };
            field[(axis + 1) % 3].axes[axis]
                .iter()
                .copied()
                .filter(is_covered)
                .collect::<Vec<f64>>()
        });
        if axes.iter().any(Vec::is_empty) {
            return Err(damaged(
                self.path,
                format!("the components of `{}` do not overlap", monitor.name),
            ));
        }
        self.assembled.add_list("f", &field[0].frequencies_hz);
        self.assembled.add_axes(&axes);
        let on_corners = |component: Staggered| component.on(&axes).into_box_values(PER_MICROMETRE);
        if let Some(permittivity) = permittivity {
            let [x, y, z] = [0, 1, 2].map(|axis| self.current(&field[axis], permittivity, axis));
            self.assembled
                .add_on_grid('J', &axes, [x?, y?, z?].map(on_corners));
        }
        self.assembled
            .add_on_grid('E', &axes, field.map(on_corners));
        Ok(())
    }

    /// J along `axis` on the nodes of that component of the `field`, and in its unit.
    fn current(&mut self, field: &Staggered, monitor: &Monitor, axis: usize) -> Result<Staggered> {
        let name = format!("eps_{0}{0}", AXIS_NAMES[axis]);
        let permittivity = self.read(monitor, &name, [1.0; 3])?;
        if !are_same_nodes(&field.axes, &permittivity.axes)
            && !self.assembled.doubts.contains(&Doubt::Colocated)
        {
            self.assembled.doubts.push(Doubt::Colocated);
        }
        let permittivity = permittivity.on(&field.axes);

        // For each frequency of the field: its place among those of ε, and the host there.
        let mut frequencies = Vec::new();
        for &frequency_hz in &field.frequencies_hz {
            let mut own_hz = permittivity.frequencies_hz.iter();
            let Some(place) = own_hz.position(|own_hz| is_same(*own_hz, frequency_hz)) else {
                let message = format!(
                    "the monitor `{}` has no permittivity at {frequency_hz:e} Hz; record it at the \
                     frequencies of the field",
                    monitor.name
                );
                return Err(Error::content(self.path, message));
            };
            let wave = Wave::new(SpectralUnit::HERTZ.wavelength_nm(frequency_hz), self.host);
            frequencies.push((
                place,
                Host::of(&wave.map_err(|error| error.in_file(self.path))?).as_rounded(),
            ));
        }
        let nodes = field.values.chunks(frequencies.len());
        let mut values = Vec::with_capacity(field.values.len());
        for (fields, permittivities) in nodes.zip(
            permittivity
                .values
                .chunks(permittivity.frequencies_hz.len()),
        ) {
            for (field, (place, host)) in fields.iter().zip(&frequencies) {
                values.push(field * host.admittance(permittivities[*place]));
            }
        }
        Ok(Staggered {
            axes: field.axes.clone(),
            frequencies_hz: field.frequencies_hz.clone(),
            values,
        })
    }

    fn add_box(&mut self, monitors: &[&Monitor]) -> Result<()> {
        let mut frequencies_hz = Vec::new();
        let mut faces = Vec::new();
        for (number, monitor) in monitors.iter().enumerate() {
            let normal = number / 2;
            let electric = self.read_vector(monitor, 'E')?;
            let magnetic = self.read_vector(monitor, 'H')?;
            if faces.is_empty() {
                frequencies_hz.clone_from(&electric[0].frequencies_hz);
            }
            let has_face =
                |component: &Staggered| component.is_near(normal, monitor.lowest[normal]);
            if !electric.iter().chain(&magnetic).all(has_face) {
                let cause = format!("`{}` has no data in its own plane", monitor.name);
                return Err(damaged(self.path, cause));
            }
            self.check_frequencies(monitor, &electric, &frequencies_hz)?;
            self.check_frequencies(monitor, &magnetic, &frequencies_hz)?;
            // The data overshoot the edges, so each face is cut at the planes of its neighbours.
            let axes = [0, 1, 2].map(|axis| {
                if axis == normal {
                    return vec![monitor.lowest[axis]];
                }
                let ends = [2 * axis, 2 * axis + 1].map(|face| monitors[face].lowest[axis]);
                nodes_between(&electric[normal].axes[axis], ends)
            });
            let on_face = |component: Staggered| -> BoxValues {
                component.on(&axes).into_box_values(PER_MICROMETRE)
            };
            faces.push(Face {
                electric: electric.map(on_face),
                magnetic: magnetic.map(on_face),
                axes,
            });
        }
        self.assembled.add_list("f", &frequencies_hz);
        self.assembled.add_faces(&faces, frequencies_hz.len());
        Ok(())
    }
}

/// The two `ends`, and the `nodes` between them. One that nearly touches an end would get a huge weight.
fn nodes_between(nodes: &[f64], [start, end]: [f64; 2]) -> Vec<f64> {
    let margin = 0.25 * (end - start) / nodes.len() as f64;
    let mut between = vec![start];
    between.extend(
        nodes
            .iter()
            .filter(|node| (start + margin..end - margin).contains(*node)),
    );
    between.push(end);
    between
}
