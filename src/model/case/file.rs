//! The two stored forms of a case: a TOML file, and the `input` of a JSON report.

use std::io::BufReader;
use std::path::Path;

use serde::Deserialize;
use toml::{Table, Value};

use super::material::Material;
use super::presets::Preset;
use super::sphere::{Case, Layer, Sphere};
use super::units::parse_length_nm;
use super::wavelengths::Wavelengths;
use crate::base::error::{Error, Result, refuse};
use crate::base::text;
use crate::base::wording::{exact, suggestion};

const FORMAT: &str = "anapole-case/1";
const MOST_MEGABYTES: u64 = 8;
/// Characters of a faulty line that its message shows.
const SHOWN_CHARACTERS: usize = 60;

/// The spellings of a key; messages use the first.
type Spellings = &'static [&'static str];

const CASE_KEYS: [Spellings; 4] = [
    &["format"],
    &["host"],
    &["wavelength", "wavelengths", "wavelength_nm"],
    &["layer", "layers"],
];
const LAYER_KEYS: [Spellings; 3] = [&["radius", "radius_nm"], &["material"], &["material_data"]];

impl Case {
    /// A preset by name, a TOML case file, or the input of a JSON report.
    ///
    /// # Errors
    /// Fails if there is no such preset or readable file, or it does not describe a valid sphere
    /// with its wavelengths.
    pub fn open(source: impl AsRef<Path>) -> Result<Self> {
        let source = source.as_ref();
        let (sphere, wavelengths) = Self::open_parts(source)?;
        match wavelengths {
            Some(wavelengths) => Ok(Self::new(sphere, wavelengths)),
            None => Err(Error::content(
                source,
                "no wavelength; add a line like wavelength = \"340:450:111\"",
            )),
        }
    }

    /// Like [`Case::open`], for a file that may leave the wavelengths to the caller.
    ///
    /// # Errors
    /// Fails if there is no such preset or readable file, or it does not describe a valid sphere.
    pub fn open_parts(source: impl AsRef<Path>) -> Result<(Sphere, Option<Wavelengths>)> {
        open_parts(source.as_ref())
    }

    /// The text of a case file for this case.
    pub fn to_toml(&self) -> String {
        let host = self.sphere.host();
        let wavelengths = Value::from(self.wavelengths.texts().collect::<Vec<_>>());
        let mut text =
            format!("format = \"{FORMAT}\"\nhost = {host:?}\nwavelength = {wavelengths}\n");
        for layer in self.sphere.layers() {
            let radius = exact(layer.radius_nm);
            let material = Value::from(layer.material.to_string());
            text += &format!("\n[[layer]]\nradius = {radius}\nmaterial = {material}\n");
        }
        text
    }
}

fn open_parts(path: &Path) -> Result<(Sphere, Option<Wavelengths>)> {
    let name = path.to_string_lossy();
    if Preset::named(&name).is_some() {
        let case = Case::preset(&name)?;
        return Ok((case.sphere, Some(case.wavelengths)));
    }
    if !path.exists() {
        refuse!(
            "`{name}` is neither a preset nor a file; {}",
            Preset::hint(&name)
        );
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let is_report = path
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let parts = if is_report {
        // A report holds material paths as they were typed, from the folder it was made in.
        from_table(report_input(path)?, &[folder, Path::new("")])
    } else {
        from_table(toml_table(path)?, &[folder])
    };
    parts.map_err(|error| error.in_file(path))
}

fn toml_table(path: &Path) -> Result<Table> {
    let source = text::read_small(path, MOST_MEGABYTES)?;
    source.parse().map_err(|error: toml::de::Error| {
        let offset = error.span().map_or(0, |span| span.start).min(source.len());
        let lines_before = memchr::memchr_iter(b'\n', &source.as_bytes()[..offset]).count();
        let line = source.lines().nth(lines_before).unwrap_or_default();
        let shown: String = line.trim().chars().take(SHOWN_CHARACTERS).collect();
        let message = format!(
            "`{}` is not valid TOML: {}; text values need quotes",
            shown.escape_debug(),
            error.message()
        );
        Error::at_line(path, lines_before as u64 + 1, message)
    })
}

fn report_input(path: &Path) -> Result<Table> {
    #[derive(Deserialize)]
    struct StoredReport {
        format: String,
        input: Table,
    }
    let reader = BufReader::new(text::open(path)?);
    let mut report: StoredReport = serde_json::from_reader(reader).map_err(|error| {
        Error::content(
            path,
            format!("not an anapole report ({error}); give a report or a TOML case file"),
        )
    })?;
    if !(report.format.starts_with("anapole-") && report.format.ends_with("/1")) {
        return Err(Error::content(
            path,
            format!("unknown format `{}`; upgrade anapole", report.format),
        ));
    }
    // The other keys are the options of the report's own command.
    report
        .input
        .retain(|key, _| ["layers", "host", "wavelengths"].contains(&key));
    Ok(report.input)
}

/// The value of each of `keys` in `table`, under any of its spellings. Other keys are refused.
fn take_keys<const N: usize>(table: Table, keys: [Spellings; N]) -> Result<[Option<Value>; N]> {
    let usual_names = keys.map(|spellings| spellings[0]);
    let mut values = [const { None }; N];
    for (key, value) in table {
        let lower = key.to_lowercase();
        let Some(slot) = keys
            .iter()
            .position(|spellings| spellings.contains(&lower.as_str()))
        else {
            refuse!(
                "unknown key `{key}`; {}the keys here are {}",
                suggestion(&key, usual_names),
                usual_names.join(", ")
            );
        };
        if values[slot].replace(value).is_some() {
            refuse!("`{}` is given twice; keep one", usual_names[slot]);
        }
    }
    Ok(values)
}

/// A number or a text, as text.
fn scalar(key: &str, value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(exact(*number)),
        other => refuse!("`{key}` is {other}; give a number or a quoted text"),
    }
}

fn as_list(value: Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items,
        single => vec![single],
    }
}

fn layer_from(value: Value, folders: &[&Path]) -> Result<Layer> {
    let Value::Table(table) = value else {
        refuse!(
            "the layer {value} is not a table; \
             write [[layer]] with a radius and a material under it"
        );
    };
    let [Some(radius), Some(material), _material_data] = take_keys(table, LAYER_KEYS)? else {
        refuse!("a layer lacks its `radius` or its `material`; give both");
    };
    let radius_nm = parse_length_nm(&scalar("radius", &radius)?)?;
    let material = Material::parse_in(&scalar("material", &material)?, folders)?;
    Ok(Layer::new(radius_nm, material))
}

fn host_from(value: &Value) -> Result<f64> {
    let host = scalar("host", value)?;
    match text::parse_real(host.as_bytes(), false) {
        Some(index) => Ok(index),
        None => refuse!("the host `{host}` is not a real index; the host is lossless, like 1.33"),
    }
}

fn wavelengths_from(value: Value) -> Result<Wavelengths> {
    let mut lists = Vec::new();
    for item in as_list(value) {
        lists.push(scalar("wavelength", &item)?.parse()?);
    }
    Wavelengths::concat(lists)
}

fn from_table(table: Table, folders: &[&Path]) -> Result<(Sphere, Option<Wavelengths>)> {
    let [format, host, wavelengths, layer_tables] = take_keys(table, CASE_KEYS)?;
    if let Some(format) = format
        && format.as_str() != Some(FORMAT)
    {
        refuse!(
            "unknown format {format}; this version reads \"{FORMAT}\", \
             so correct it or upgrade anapole"
        );
    }
    let host = match host {
        Some(value) => host_from(&value)?,
        None => 1.0,
    };
    let Some(layer_tables) = layer_tables else {
        refuse!("no layer; add [[layer]] tables, core first, each with a radius and a material");
    };
    let mut layers = Vec::new();
    for table in as_list(layer_tables) {
        layers.push(layer_from(table, folders)?);
    }
    let sphere = Sphere::new(layers, host)?;
    let wavelengths = wavelengths.map(wavelengths_from).transpose()?;
    Ok((sphere, wavelengths))
}
