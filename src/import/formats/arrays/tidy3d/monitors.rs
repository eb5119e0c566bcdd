//! What the JSON in Tidy3D's file says of its host and its monitors, and which of them to take.

use serde_json::Value;

use crate::base::message::{Message, Setting, message};
use crate::base::wording::quoted_list;

/// How the six monitors of a box are named after their stem, in the order of `Monitor::normal`.
const FACE_ENDINGS: [&str; 6] = ["_x-", "_x+", "_y-", "_y+", "_z-", "_z+"];
/// One monitor covers another if it falls short by no more than this, in µm.
const SAME_PLACE: f64 = 1e-9;

pub(super) struct Monitor {
    pub name: String,
    /// Where its arrays are.
    pub group: String,
    /// Such as `FieldData`.
    kind: String,
    /// In µm. The ends may be infinite.
    pub lowest: [f64; 3],
    pub highest: [f64; 3],
    /// For each axis: -1 for an electric wall, 1 for a magnetic one, and 0 for none.
    pub symmetry: [f64; 3],
    pub symmetry_centre: [f64; 3],
}

pub(super) enum Choice<'a> {
    Volume {
        field: &'a Monitor,
        permittivity: Option<&'a Monitor>,
    },
    Box(Vec<&'a Monitor>),
}

/// Zeros where the JSON has none. It writes an endless size as the text `Infinity`.
fn triple(list: &Value) -> [f64; 3] {
    [0, 1, 2].map(|axis| {
        let spelt = || list[axis].as_str()?.parse().ok();
        list[axis].as_f64().or_else(spelt).unwrap_or(0.0)
    })
}

/// The index of the medium around everything.
pub(super) fn host(description: &Value) -> Result<f64, Message> {
    let medium = &description["simulation"]["medium"];
    let is_lossless = medium["conductivity"].as_f64().unwrap_or(0.0) == 0.0;
    match medium["permittivity"].as_f64() {
        Some(permittivity) if is_lossless && permittivity > 0.0 => Ok(permittivity.sqrt()),
        _ => Err(message![
            "the simulation's medium is lossy or dispersive, and multipoles need a lossless host; \
             give it a plain permittivity"
        ]),
    }
}

impl Monitor {
    pub fn all(description: &Value) -> Vec<Self> {
        let mut monitors = Vec::new();
        for (number, data) in description["data"]
            .as_array()
            .into_iter()
            .flatten()
            .enumerate()
        {
            let centre = triple(&data["monitor"]["center"]);
            let size = triple(&data["monitor"]["size"]);
            monitors.push(Self {
                name: data["monitor"]["name"]
                    .as_str()
                    .unwrap_or_default()
                    .to_owned(),
                group: format!("data/{number}"),
                kind: data["type"].as_str().unwrap_or_default().to_owned(),
                lowest: [0, 1, 2].map(|axis| centre[axis] - 0.5 * size[axis]),
                highest: [0, 1, 2].map(|axis| centre[axis] + 0.5 * size[axis]),
                symmetry: triple(&data["symmetry"]),
                symmetry_centre: triple(&data["symmetry_center"]),
            });
        }
        monitors
    }

    fn is_field(&self) -> bool {
        self.kind == "FieldData"
    }

    /// An axis along which it has no extent.
    pub fn normal(&self) -> Option<usize> {
        (0..3).find(|axis| self.lowest[*axis] == self.highest[*axis])
    }

    fn covers(&self, other: &Self) -> bool {
        (0..3).all(|axis| {
            self.lowest[axis] <= other.lowest[axis] + SAME_PLACE
                && self.highest[axis] >= other.highest[axis] - SAME_PLACE
        })
    }
}

impl<'a> Choice<'a> {
    /// The one that is `wanted`, or else the only volume, or else the only box.
    pub fn among(monitors: &'a [Monitor], wanted: Option<&str>) -> Result<Self, Message> {
        let mut volumes = Vec::new();
        let mut boxes = Vec::new();
        for field in monitors.iter().filter(|monitor| monitor.is_field()) {
            if field.normal().is_none() {
                let mut all = monitors.iter();
                let permittivity =
                    all.find(|other| other.kind == "PermittivityData" && other.covers(field));
                volumes.push((
                    field.name.as_str(),
                    Self::Volume {
                        field,
                        permittivity,
                    },
                ));
            } else if let Some(stem) = field.name.strip_suffix(FACE_ENDINGS[0]) {
                boxes.extend(Self::box_named(monitors, stem).map(|choice| (stem, choice)));
            }
        }
        let names: Vec<String> = volumes
            .iter()
            .chain(&boxes)
            .map(|(name, _)| (*name).to_owned())
            .collect();
        let all_names: Vec<String> = monitors
            .iter()
            .map(|monitor| monitor.name.clone())
            .collect();
        if wanted.is_some() || volumes.is_empty() {
            volumes.append(&mut boxes);
        }
        volumes.retain(|(name, _)| wanted.is_none_or(|wanted| wanted == *name));
        match volumes.pop() {
            Some((_, only)) if volumes.is_empty() => Ok(only),
            _ if names.is_empty() => Err(message![
                "no FieldMonitor fills a volume, and no six make a box; record one around the particle"
            ]),
            _ => Err(message![
                format!(
                    "the file has the monitors {}, and the volumes and boxes among them are {}; \
                     choose one of those with ",
                    quoted_list(&all_names),
                    quoted_list(&names)
                ),
                Setting::Monitor
            ]),
        }
    }

    fn box_named(monitors: &'a [Monitor], stem: &str) -> Option<Self> {
        let mut faces = Vec::new();
        for (number, ending) in FACE_ENDINGS.into_iter().enumerate() {
            let is_face = |monitor: &&Monitor| {
                monitor.is_field()
                    && monitor.name == format!("{stem}{ending}")
                    && monitor.normal() == Some(number / 2)
            };
            faces.push(monitors.iter().find(is_face)?);
        }
        Some(Self::Box(faces))
    }

    pub fn uses(&self, monitor: &Monitor) -> bool {
        let is_it = |other: &&Monitor| other.group == monitor.group;
        match self {
            Self::Volume {
                field,
                permittivity,
            } => is_it(field) || permittivity.iter().any(is_it),
            Self::Box(faces) => faces.iter().any(is_it),
        }
    }
}
