//! A case, and its two stored forms: a TOML file, and the `input` of a JSON report.

use std::io::BufReader;
use std::path::Path;

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::{Layer, Material, Preset, Sphere, Wavelengths, parse_length_nm};
use crate::error::{Error, Result, exact, refuse, suggestion};
use crate::text;

const FORMAT: &str = "anapole-case/1";

/// A sphere and the wavelengths at which to study it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The sphere.
    #[serde(flatten)]
    pub sphere: Sphere,
    /// The vacuum wavelengths.
    pub wavelengths: Wavelengths,
}

impl Case {
    /// A case from its two parts.
    pub fn new(sphere: Sphere, wavelengths: Wavelengths) -> Self {
        Self { sphere, wavelengths }
    }

    /// A preset by name, a TOML case file, or the input of a JSON report.
    pub fn open(source: impl AsRef<Path>) -> Result<Self> {
        let source = source.as_ref();
        match Self::open_parts(source)? {
            (sphere, Some(wavelengths)) => Ok(Self::new(sphere, wavelengths)),
            (_, None) => Err(Error::content(source, "no wavelength; add a line like wavelength = \"340:450:111\"")),
        }
    }

    /// Like [`Case::open`], for a file that may leave the wavelengths to the caller.
    pub fn open_parts(source: impl AsRef<Path>) -> Result<(Sphere, Option<Wavelengths>)> {
        let path = source.as_ref();
        let name = path.to_string_lossy();
        if Preset::named(&name).is_some() {
            return Self::preset(&name).map(|case| (case.sphere, Some(case.wavelengths)));
        }
        if !path.exists() {
            refuse!("`{name}` is neither a preset nor a file; {}", Preset::hint(&name));
        }
        let folder = path.parent().unwrap_or(Path::new(""));
        let parts = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            // A report holds material paths as they were typed, from the folder it was made in.
            from_table(report_input(path)?, &[folder, Path::new("")])
        } else {
            from_table(toml_table(path)?, &[folder])
        };
        parts.map_err(|error| error.in_file(path))
    }

    /// The text of a case file for this case.
    pub fn to_toml(&self) -> String {
        let wavelengths = Value::from(self.wavelengths.texts().collect::<Vec<_>>());
        let mut text = format!("format = \"{FORMAT}\"\nhost = {:?}\nwavelength = {wavelengths}\n", self.sphere.host());
        for layer in self.sphere.layers() {
            let material = Value::from(layer.material.to_string());
            text += &format!("\n[[layer]]\nradius = {}\nmaterial = {material}\n", exact(layer.radius_nm));
        }
        text
    }
}

fn toml_table(path: &Path) -> Result<Table> {
    let source = text::read_small(path, 8)?;
    source.parse().map_err(|error: toml::de::Error| {
        let before = &source.as_bytes()[..error.span().map_or(0, |span| span.start).min(source.len())];
        let line = memchr::memchr_iter(b'\n', before).count();
        let shown: String = source.lines().nth(line).unwrap_or_default().trim().chars().take(60).collect();
        let message =
            format!("`{}` is not valid TOML: {}; text values need quotes", shown.escape_debug(), error.message());
        Error::at_line(path, line as u64 + 1, message)
    })
}

fn report_input(path: &Path) -> Result<Table> {
    #[derive(Deserialize)]
    struct Report {
        format: String,
        input: Table,
    }
    let mut report: Report = serde_json::from_reader(BufReader::new(text::open(path)?)).map_err(|error| {
        Error::content(path, format!("not an anapole report ({error}); give a report or a TOML case file"))
    })?;
    if !(report.format.starts_with("anapole-") && report.format.ends_with("/1")) {
        return Err(Error::content(path, format!("unknown format `{}`; upgrade anapole", report.format)));
    }
    report.input.retain(|key, _| ["layers", "host", "wavelengths"].contains(&key));
    Ok(report.input)
}

/// Takes each key out of `table`, under any of its spellings, and refuses what is left.
fn take_keys<const N: usize>(table: Table, keys: [&[&str]; N]) -> Result<[Option<Value>; N]> {
    let mut values = [const { None }; N];
    for (key, value) in table {
        let Some(slot) = keys.iter().position(|spellings| spellings.contains(&key.to_lowercase().as_str())) else {
            let known = keys.map(|spellings| spellings[0]);
            refuse!("unknown key `{key}`; {}the keys here are {}", suggestion(&key, known), known.join(", "));
        };
        if values[slot].replace(value).is_some() {
            refuse!("`{}` is given twice; keep one", keys[slot][0]);
        }
    }
    Ok(values)
}

fn scalar(key: &str, value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(exact(*number)),
        other => refuse!("`{key}` is {other}; give a number or a quoted text"),
    }
}

fn as_list(value: Value) -> Vec<Value> {
    if let Value::Array(items) = value { items } else { vec![value] }
}

fn layer_from(value: Value, folders: &[&Path]) -> Result<Layer> {
    let Value::Table(table) = value else {
        refuse!("the layer {value} is not a table; write [[layer]] with a radius and a material under it");
    };
    let [Some(radius), Some(material), _] =
        take_keys(table, [&["radius", "radius_nm"], &["material"], &["material_data"]])?
    else {
        refuse!("a layer lacks its `radius` or its `material`; give both");
    };
    Ok(Layer::new(
        parse_length_nm(&scalar("radius", &radius)?)?,
        Material::parse_in(&scalar("material", &material)?, folders)?,
    ))
}

fn from_table(table: Table, folders: &[&Path]) -> Result<(Sphere, Option<Wavelengths>)> {
    let keys: [&[&str]; 4] =
        [&["format"], &["host"], &["wavelength", "wavelengths", "wavelength_nm"], &["layer", "layers"]];
    let [format, host, wavelengths, layers] = take_keys(table, keys)?;
    if let Some(format) = format.filter(|format| format.as_str() != Some(FORMAT)) {
        refuse!("unknown format {format}; this version reads \"{FORMAT}\", so correct it or upgrade anapole");
    }
    let host = host.map_or(Ok("1".to_owned()), |host| scalar("host", &host))?;
    let Some(host) = text::parse_real(host.as_bytes(), false) else {
        refuse!("the host `{host}` is not a real index; the host is lossless, like 1.33");
    };
    let Some(layers) = layers else {
        refuse!("no layer; add [[layer]] tables, core first, each with a radius and a material");
    };
    let layers: Result<Vec<Layer>> = as_list(layers).into_iter().map(|layer| layer_from(layer, folders)).collect();
    let wavelengths = wavelengths.map(|value| {
        let lists: Result<Vec<Wavelengths>> =
            as_list(value).iter().map(|item| scalar("wavelength", item)?.parse()).collect();
        Wavelengths::concat(lists?)
    });
    Ok((Sphere::new(layers?, host)?, wavelengths.transpose()?))
}
