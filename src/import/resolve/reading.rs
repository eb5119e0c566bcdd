//! What the library says back about how it understood a field.

use std::fmt;

use serde::Serialize;

use crate::base::message::{Message, Phrase};
use crate::base::warning::Unused;
use crate::base::wording::SpectralValue;
use crate::model::case::{LengthUnit, MaterialData};
use crate::numeric::source::{Grid, Mesh, Source};

/// How J follows from E.
pub(crate) const CURRENT_OF_FIELD: &str = "-iω(ε - ε_host)E";

pub(crate) const CURRENT_OF_SURFACE: &str = "ν × H and -ν × E on a closed surface";
pub(crate) const NO_MOMENTS: &str = "these give the exact multipoles alone; P, M, Te, Tm and the \
                                     terms belong to the true current, and are left out";

/// One thing that was taken, and where from.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// What was taken.
    pub value: String,
    /// Why.
    pub source: String,
    /// The same, with the settings that it names as data.
    #[serde(skip)]
    pub reason: Message,
}

impl Assumption {
    pub(crate) fn new(value: impl ToString, reason: impl Phrase) -> Self {
        let reason = reason.into_message();
        Self {
            value: value.to_string(),
            source: reason.to_string(),
            reason,
        }
    }

    pub(crate) fn of_mesh(mesh: &Mesh) -> Self {
        Self::new("the cells' own shape functions", mesh.census())
    }

    /// Volumes that follow from the coordinates of a grid.
    pub(crate) fn of_grid(grid: &Grid) -> Self {
        let [nx, ny, nz] = grid.shape();
        let extent = if grid.is_whole() {
            "a whole"
        } else {
            "part of a"
        };
        Self::new(
            grid.weights().description(),
            format!("from the coordinates, {extent} {nx} × {ny} × {nz} grid"),
        )
    }
}

/// How a file, or a source in memory, was understood. It displays as a few lines for a person.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The layout that was recognised.
    pub layout: &'static str,
    /// The points in the file.
    pub samples: usize,
    /// The points or cells without a value, as outside a geometry; the most of any parameter set.
    pub skipped: usize,
    /// The unit of the coordinates.
    pub length_unit: Assumption,
    /// The time factor.
    pub time_convention: Assumption,
    /// The vacuum wavelengths.
    pub wavelength: Assumption,
    /// The host's index.
    pub host: Assumption,
    /// How the current was formed.
    pub current: Assumption,
    /// The volume of each point.
    pub weights: Assumption,
    /// The data of a material from a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_data: Option<MaterialData>,
    /// Everything in the file that had no effect on the result.
    pub unused: Vec<Unused>,
    /// The part that counts, and its mirrors; empty for the field as it stands.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub part: String,
}

impl Reading {
    /// Sources state everything themselves. There is at least one.
    pub(crate) fn of_sources(sources: &[Source]) -> Self {
        let source = &sources[0];
        let [first, last] = [source, &sources[sources.len() - 1]].map(|end| {
            SpectralValue::among(end.wave().wavelength_nm(), source.wave().wavelength_nm())
        });
        let wavelengths = match sources.len() {
            1 => first.to_string(),
            count => format!("{count} sets, {} to {last}", first.number),
        };
        let stated = |value: &str| Assumption::new(value, "from the source");
        let geometry = source.geometry();
        let is_surface = geometry.areas().is_some();
        let weights = match (geometry.lattice(), geometry.cells()) {
            (Some(grid), _) if !geometry.has_given_volumes() => Assumption::of_grid(grid),
            (_, Some(mesh)) => Assumption::of_mesh(mesh),
            _ if is_surface => stated("an area for each point"),
            _ => stated("a volume for each point"),
        };
        let current = if is_surface {
            Assumption::new(CURRENT_OF_SURFACE, NO_MOMENTS)
        } else if source.is_field() {
            stated(CURRENT_OF_FIELD)
        } else {
            stated("J")
        };
        Self {
            layout: "memory",
            samples: geometry.count(),
            skipped: 0,
            length_unit: stated(&LengthUnit::NANOMETRE.to_string()),
            time_convention: stated(source.time_convention().description()),
            wavelength: stated(&wavelengths),
            host: stated(&source.wave().host().to_string()),
            current,
            weights,
            material_data: None,
            unused: Vec::new(),
            part: source.selection().description(),
        }
    }

    /// Says that the results come from a shell of so many `layers`, and not from the current.
    pub(crate) fn use_shell(&mut self, layers: usize) {
        self.current = Assumption::new(CURRENT_OF_SURFACE, NO_MOMENTS);
        self.weights = Assumption::new(
            "a box in the outer layers of the grid",
            format!("with H from the curl of E over {layers} layers"),
        );
    }

    /// The lines that it displays as, for a front end that spells the settings its own way.
    pub fn message(&self) -> Message {
        let mut message = Message::default();
        message.push(format!(
            "{:<13}{}, {} points, {} skipped as NaN\n",
            "layout", self.layout, self.samples, self.skipped
        ));
        for (name, taken) in [
            ("lengths", &self.length_unit),
            ("time factor", &self.time_convention),
            ("wavelength", &self.wavelength),
            ("host", &self.host),
            ("current", &self.current),
            ("weights", &self.weights),
        ] {
            message.push(format!("{name:<13}{} (", taken.value));
            message.push(taken.reason.clone());
            message.push(")\n");
        }
        if !self.part.is_empty() {
            message.push(format!("{:<13}{}\n", "part", self.part));
        }
        if !self.unused.is_empty() {
            message.push(format!("{:<13}{}\n", "unused", Unused::names(&self.unused)));
        }
        message
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(formatter)
    }
}
