//! The one table of solvers: how to recognise each, and what its files leave unsaid.
//!
//! To add a solver, add a row. The readers ask the row, and never which solver it is.

use super::container::{ArrayContainer, Container};
use crate::model::case::LengthUnit;
use crate::numeric::source::TimeConvention;

/// The name of an entry that only an assembled file of Tidy3D has.
pub(crate) const TIDY3D_MARK: &str = "JSON_STRING of Tidy3D";
/// V/µm in V/m.
pub(crate) const PER_MICROMETRE: f64 = 1e6;

/// What the files of one solver have in common.
pub(crate) struct Profile {
    /// As reports name the layout.
    pub name: &'static str,
    container: Container,
    /// Whether a file in that container is this solver's.
    recognises: fn(&Signature) -> bool,
    /// The unit that the solver's users work in, for a file that names none.
    pub length_unit: Option<LengthUnit>,
    pub time_convention: Option<TimeConvention>,
    /// The volumes of points on a grid, for a file that has no weights.
    pub volume_rule: VolumeRule,
    pub name_syntax: NameSyntax,
    /// The comments whose product is the number of points.
    pub count_keys: &'static [&'static str],
    /// Whether a box that lacks only the end of its last plane was cut short, and is no body.
    pub writes_whole_boxes: bool,
    /// Whether `Px`, `Py` and `Pz` are a polarisation even without a unit. Others call a flow of
    /// power so.
    pub has_polarisation: bool,
    /// Whether they are the dipole moments of voxels, in Gaussian units.
    pub has_dipole_moments: bool,
    /// Comments that the solver always writes, and that do not bear on the result.
    pub routine_comments: &'static [&'static str],
    /// The comment that gives the frequency in Hz, above a block of rows for each.
    pub block_key: Option<&'static str>,
    /// Whether comments may give the rows an origin and axes of their own.
    pub may_have_local_frame: bool,
    /// If its fields never belong to a wave of 1 V/m: the unit of an amplitude for them, in V/m.
    pub amplitude_unit: Option<f64>,
    /// Whether one of several monitors can be chosen.
    pub has_monitors: bool,
    pub array_axes: ArrayAxes,
    /// What to do about points that are the nodes of a mesh.
    pub mesh_remedy: Option<&'static str>,
    /// Whether the wavelength and the material stand in a `log` beside the file.
    pub has_log: bool,
    /// Whether it lists a mesh: coordinates, elements and data, one section after another.
    pub has_sections: bool,
    /// A layout of the same solver that cannot be read.
    pub unreadable: Option<UnreadableLayout>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum VolumeRule {
    /// Each point is the middle of its cell.
    Cells,
    /// The same, with cells that are all alike.
    Voxels,
    /// The box ends at the outermost points.
    Trapezoid,
}

/// How a line of column names is written.
#[derive(Clone, Copy)]
pub(crate) enum NameSyntax {
    /// Like a row of the table.
    Delimited,
    /// Unquoted, with spaces and commas inside, and with parameters after an `@`.
    Tagged,
    /// `X, Y, Z, Complex Vector data "<Ex,Ey,Ez>"`.
    Calculator,
}

/// How the axes of an array belong to x, y and z.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ArrayAxes {
    InOrder,
    /// z comes first.
    Reversed,
    /// Either, as the program that wrote the file has it.
    ByShape,
    /// In order, or all points along one axis with x running fastest.
    Flattened,
}

pub(crate) struct UnreadableLayout {
    /// Any of these comments marks it.
    pub sections: &'static [&'static str],
    pub remedy: &'static str,
}

/// What the start of a file shows of its origin, all in lower case.
#[derive(Default)]
pub(crate) struct Signature {
    /// The comments above the data, without their signs and quotes.
    pub comments: Vec<String>,
    /// The line of column names, empty if there is none; or the names of all arrays.
    pub names: String,
    /// Whether a line of dashes follows it.
    pub is_underlined: bool,
}

/// What follows `key` in a comment that begins with it, as in `key: value`.
pub(crate) fn value_after<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    let rest = comment.strip_prefix(key)?.trim_start_matches(' ');
    let is_key = rest.is_empty() || rest.starts_with([':', '=', ',', ';', '\t', '(']);
    is_key.then(|| rest.trim_matches([':', '=', ',', ';', '\t', ' ']))
}

impl Signature {
    /// What follows `key` in the first comment that begins with it.
    pub fn value(&self, key: &str) -> Option<&str> {
        self.comments
            .iter()
            .find_map(|comment| value_after(comment, key))
    }

    /// Whether a variable belongs to one of COMSOL's interfaces, which may have a number.
    fn names_interface(&self, interface: &str) -> bool {
        let mut rests = self.names.split(interface).skip(1);
        rests.any(|rest| {
            rest.trim_start_matches(|letter: char| letter.is_ascii_digit())
                .starts_with('.')
        })
    }

    fn names_all(&self, words: &[&str]) -> bool {
        words.iter().all(|word| self.names.contains(word))
    }
}

const PLAIN: Profile = Profile {
    name: "column text",
    container: Container::Text,
    recognises: |_| true,
    length_unit: None,
    time_convention: None,
    volume_rule: VolumeRule::Cells,
    name_syntax: NameSyntax::Delimited,
    count_keys: &["points"],
    writes_whole_boxes: true,
    has_polarisation: false,
    has_dipole_moments: false,
    routine_comments: &["anapole-export/1"],
    block_key: None,
    may_have_local_frame: false,
    amplitude_unit: None,
    has_monitors: false,
    array_axes: ArrayAxes::InOrder,
    mesh_remedy: None,
    has_log: false,
    has_sections: false,
    unreadable: None,
};

/// COMSOL's columns, even if its comments were lost.
const COMSOL_COLUMNS: Profile = Profile {
    name: "COMSOL spreadsheet",
    recognises: |signature| signature.names_interface("ewfd") || signature.names_interface("emw"),
    time_convention: Some(TimeConvention::Engineering),
    name_syntax: NameSyntax::Tagged,
    has_polarisation: true,
    routine_comments: &[
        "model",
        "version",
        "date",
        "dimension",
        "expressions",
        "description",
    ],
    mesh_remedy: Some(
        "these look like the nodes of a mesh, which have no weights; in Export > Data set \
         Data format to Sectionwise, or the points to a regular grid",
    ),
    writes_whole_boxes: false,
    ..PLAIN
};

/// Arrays in the layout of MENP.
const fn arrays(name: &'static str, container: ArrayContainer) -> Profile {
    Profile {
        name,
        container: Container::Arrays(container),
        length_unit: Some(LengthUnit::METRE),
        time_convention: Some(TimeConvention::Physics),
        volume_rule: VolumeRule::Trapezoid,
        writes_whole_boxes: false,
        ..PLAIN
    }
}

/// The structs that `matlabsave` makes of a monitor's results.
const fn lumerical(container: ArrayContainer) -> Profile {
    Profile {
        recognises: |signature| signature.names.contains("lumerical_dataset"),
        array_axes: ArrayAxes::Flattened,
        ..arrays("Lumerical dataset", container)
    }
}

/// The first row that fits counts, and the last of each container fits every file.
static PROFILES: [Profile; 21] = [
    Profile {
        name: "COMSOL sectionwise",
        recognises: |signature| {
            signature.value("coordinates") == Some("") && signature.value("elements").is_some()
        },
        count_keys: &["nodes"],
        has_sections: true,
        ..COMSOL_COLUMNS
    },
    Profile {
        recognises: |signature| {
            let version = signature.value("version").unwrap_or_default();
            version.contains("comsol") || signature.value("length unit").is_some()
        },
        count_keys: &["nodes"],
        unreadable: Some(UnreadableLayout {
            sections: &["grid", "coordinates", "data"],
            remedy: "this is COMSOL's Grid layout, or a Sectionwise one without its elements; in \
                     Export > Data set Data format to Sectionwise, or to Spreadsheet with points \
                     on a regular grid",
        }),
        ..COMSOL_COLUMNS
    },
    COMSOL_COLUMNS,
    Profile {
        name: "ADDA",
        recognises: |signature| {
            signature.names_all(&["|p|^2", "px.r"]) || signature.names_all(&["|e|^2", "ex.r"])
        },
        length_unit: Some(LengthUnit::MICROMETRE),
        time_convention: Some(TimeConvention::Physics),
        volume_rule: VolumeRule::Voxels,
        writes_whole_boxes: false,
        has_polarisation: true,
        has_dipole_moments: true,
        has_log: true,
        ..PLAIN
    },
    Profile {
        name: "CST ASCII",
        recognises: |signature| {
            // A script may name its columns so too, but not with these brackets.
            let has_units =
                signature.names_all(&["x [", "exre ["]) && !signature.names.contains("#x [");
            has_units || (signature.is_underlined && signature.names.contains("exre"))
        },
        time_convention: Some(TimeConvention::Engineering),
        ..PLAIN
    },
    Profile {
        name: "CST CSV",
        recognises: |signature| {
            signature.names.trim_start_matches('"').starts_with("#x [")
                && signature.names.contains("exre")
        },
        time_convention: Some(TimeConvention::Engineering),
        ..PLAIN
    },
    Profile {
        name: "HFSS field",
        recognises: |signature| {
            signature.names_all(&["vector", "data"]) && signature.names.contains('<')
        },
        // The unit of its first line counts only if the rows do not fit its box in metres.
        length_unit: Some(LengthUnit::METRE),
        time_convention: Some(TimeConvention::Engineering),
        name_syntax: NameSyntax::Calculator,
        routine_comments: &["grid output min"],
        ..PLAIN
    },
    Profile {
        name: "Feko near field",
        recognises: |signature| {
            signature
                .value("file type")
                .is_some_and(|kind| kind.contains("near field"))
        },
        length_unit: Some(LengthUnit::METRE),
        time_convention: Some(TimeConvention::Engineering),
        count_keys: &["no. of x samples", "no. of y samples", "no. of z samples"],
        routine_comments: &[
            "file type",
            "file format",
            "source",
            "date",
            "configuration name",
            "request name",
            "coordinate system",
            "result type",
            "no. of header lines",
        ],
        may_have_local_frame: true,
        block_key: Some("frequency"),
        ..PLAIN
    },
    Profile {
        name: "anapole probe",
        recognises: |signature| signature.value("anapole-probe/1").is_some(),
        time_convention: Some(TimeConvention::Physics),
        routine_comments: &["anapole-probe/1"],
        block_key: Some("frequency"),
        ..PLAIN
    },
    PLAIN,
    arrays("NumPy archive", ArrayContainer::Npz),
    lumerical(ArrayContainer::Mat5),
    arrays("MAT 5", ArrayContainer::Mat5),
    lumerical(ArrayContainer::Mat73),
    arrays("MAT 7.3", ArrayContainer::Mat73),
    Profile {
        recognises: |signature| {
            signature.names.contains("mesh line x") || signature.names.contains("e-field.x")
        },
        length_unit: None,
        time_convention: Some(TimeConvention::Engineering),
        volume_rule: VolumeRule::Cells,
        array_axes: ArrayAxes::Reversed,
        ..arrays("CST HDF5", ArrayContainer::Hdf5)
    },
    Profile {
        recognises: |signature| signature.names.contains("@openems_hdf5_version"),
        time_convention: Some(TimeConvention::Engineering),
        amplitude_unit: Some(1.0),
        ..arrays("openEMS", ArrayContainer::Hdf5)
    },
    Profile {
        recognises: |signature| signature.names.contains(&TIDY3D_MARK.to_lowercase()),
        length_unit: Some(LengthUnit::MICROMETRE),
        amplitude_unit: Some(PER_MICROMETRE),
        has_monitors: true,
        ..arrays("Tidy3D", ArrayContainer::Hdf5)
    },
    Profile {
        array_axes: ArrayAxes::ByShape,
        ..arrays("HDF5", ArrayContainer::Hdf5)
    },
    Profile {
        name: "VTU from COMSOL",
        container: Container::Vtu,
        recognises: |signature| {
            (COMSOL_COLUMNS.recognises)(signature) || signature.names.contains("electric_field,_")
        },
        volume_rule: VolumeRule::Trapezoid,
        ..COMSOL_COLUMNS
    },
    Profile {
        name: "VTU",
        container: Container::Vtu,
        volume_rule: VolumeRule::Trapezoid,
        ..PLAIN
    },
];

impl Profile {
    /// Whether its points are the nodes of cells.
    pub fn is_mesh(&self) -> bool {
        self.has_sections || self.container == Container::Vtu
    }

    /// From the names of all arrays in a file.
    pub fn by_names<'a>(
        container: Container,
        names: impl Iterator<Item = &'a str>,
    ) -> &'static Self {
        let signature = Signature {
            names: names.map(|name| name.to_lowercase() + "\n").collect(),
            ..Signature::default()
        };
        Self::recognise(container, &signature)
    }

    pub fn recognise(container: Container, signature: &Signature) -> &'static Self {
        PROFILES
            .iter()
            .find(|profile| profile.container == container && (profile.recognises)(signature))
            .expect("every container has a row that fits all its files")
    }
}
