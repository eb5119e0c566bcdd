//! Settles units, conventions, wavelengths and the material from the file and the options.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::description::{Description, Format, Set};
use super::role::Role;
use crate::case::{LengthUnit, Material, Sphere, Wave, Wavelengths};
use crate::error::{Error, Result, brief, refuse};

/// Two statements of a wavelength or an index are the same within this share: files round them.
const SAME: f64 = 1e-5;

/// The time factor of a file's complex fields. Parses from `physics` or `engineering`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TimeConvention {
    /// exp(-iωt), as everywhere in this library.
    Physics,
    /// exp(+jωt): E, J and ε are conjugated on reading.
    Engineering,
}

impl FromStr for TimeConvention {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "physics" => Ok(Self::Physics),
            "engineering" => Ok(Self::Engineering),
            _ => refuse!("`{text}` is not a time convention; use physics for exp(-iωt) or engineering for exp(+jωt)"),
        }
    }
}

/// What a file may not say. A value that contradicts the file is an error.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ImportOptions {
    /// One for each parameter set. Where the file has its own, these select among them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavelengths: Option<Wavelengths>,
    /// The host's index; 1 if nothing says otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub host: Option<f64>,
    /// The material at every point of a file that has E but no permittivity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<Material>,
    /// The unit of the coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_unit: Option<LengthUnit>,
    /// The time factor, in place of the format's usual one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_convention: Option<TimeConvention>,
}

/// The sphere that a file is compared with, which supplies what neither file nor options do.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub sphere: Option<&'a Sphere>,
    pub wavelength_nm: Option<f64>,
}

/// One thing that was taken, and where from.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// What was taken.
    pub value: String,
    /// Why.
    pub source: String,
}

impl Assumption {
    pub(super) fn new(value: impl ToString, source: impl ToString) -> Self {
        Self { value: value.to_string(), source: source.to_string() }
    }
}

/// How a file was understood. It displays as a few lines for a person.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The layout that was recognised.
    pub layout: &'static str,
    /// The points in the file.
    pub samples: usize,
    /// The points without a value, as outside a geometry; the most of any parameter set.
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
    pub material_data: Option<crate::case::MaterialData>,
}

impl fmt::Display for Reading {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{:<13}{}, {} points, {} skipped as NaN", "layout", self.layout, self.samples, self.skipped)?;
        let names = ["lengths", "time factor", "wavelength", "host", "current", "weights"];
        let assumptions =
            [&self.length_unit, &self.time_convention, &self.wavelength, &self.host, &self.current, &self.weights];
        names
            .into_iter()
            .zip(assumptions)
            .try_for_each(|(name, taken)| writeln!(out, "{name:<13}{} ({})", taken.value, taken.source))
    }
}

/// Where the current comes from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Dipoles,
    Current,
    /// E, with the permittivity or the index at each point.
    Columns {
        is_index: bool,
    },
    Uniform(Material),
    Layered(Sphere),
}

pub(super) struct Settings {
    pub length_unit: LengthUnit,
    pub conjugate: bool,
    pub source: Source,
    /// The sets to decompose, each with its wave.
    pub waves: Vec<(usize, Wave)>,
    pub reading: Reading,
    pub warnings: Vec<String>,
}

/// The value that file and option agree on, with its source.
fn stated<T: Copy + fmt::Display>(
    in_file: Option<T>,
    option: Option<T>,
    flag: &str,
    same: impl Fn(T, T) -> bool,
) -> Result<Option<(T, String)>> {
    match (in_file, option) {
        (Some(own), Some(given)) if !same(own, given) => {
            refuse!("the file says {own} where {flag} says {given}; drop {flag}, or correct the file")
        }
        (Some(own), _) => Ok(Some((own, "from the file".to_owned()))),
        (None, given) => Ok(given.map(|given| (given, format!("from {flag}")))),
    }
}

fn is_same(left: f64, right: f64) -> bool {
    (left / right - 1.0).abs() <= SAME
}

impl Settings {
    pub fn new(file: &Description, options: &ImportOptions, context: Context) -> Result<Self> {
        let layout = file.format.name();
        let usual = || format!("usual for {layout}");
        let of_sphere = context.sphere.map(Sphere::host);
        let (host, host_source) = stated(file.host, options.host, "--host", is_same)?
            .or(of_sphere.map(|host| (host, "from the sphere it is compared with".to_owned())))
            .unwrap_or((1.0, "the default; see --host".to_owned()));
        if let Some(other) = of_sphere.filter(|other| !is_same(*other, host)) {
            refuse!(
                "the host is {host} {host_source}, but {other} around the sphere it is compared with; give --host {host}"
            );
        }
        let (source, current) = Source::new(file, options, context, host)?;
        let unit = stated(file.length_unit, options.length_unit, "--length-unit", |own, given| own == given)?;
        let Some((length_unit, unit_source)) = unit.or(file.format.usual_length_unit().map(|unit| (unit, usual())))
        else {
            refuse!("the coordinates have no unit; give --length-unit, or name the columns like x_nm");
        };
        let (convention, convention_source) =
            (options.time_convention.map(|given| (given, "from --time-convention".to_owned())))
                .or(file.format.usual_convention().map(|convention| (convention, usual())))
                .unwrap_or((TimeConvention::Physics, "the default; see --time-convention".to_owned()));
        let conjugate = convention == TimeConvention::Engineering;

        let mut sets = file.sets.clone();
        if let Some(in_medium) = file.adda.wavelength {
            sets[0].wavelength_nm = Some(length_unit.convert(in_medium) * host);
        }
        let (chosen, wavelength_source) = wavelengths(&sets, options.wavelengths.as_ref(), context)?;
        let waves: Vec<(usize, Wave)> = chosen
            .iter()
            .map(|(set, wavelength_nm)| Ok((*set, Wave::new(*wavelength_nm, host)?)))
            .collect::<Result<_>>()?;
        let span = Wavelengths::list(chosen.iter().map(|(_, wavelength_nm)| *wavelength_nm))?.span_nm();
        let shown = if span.0 == span.1 {
            format!("{} nm", brief(span.0))
        } else {
            format!("{} sets, {} to {} nm", waves.len(), brief(span.0), brief(span.1))
        };

        let mut warnings = Vec::new();
        match (&source, &options.material) {
            (Source::Uniform(material), _) => {
                material.index_at(span.0).and(material.index_at(span.1))?;
                warnings.extend(material.validity_warning(span.0));
            }
            (_, Some(material)) => warnings.push(format!(
                "--material {material} is not used: the file gives the current or the permittivity itself"
            )),
            _ => (),
        }
        let reading = Reading {
            layout,
            length_unit: Assumption::new(length_unit, unit_source),
            time_convention: Assumption::new(
                if conjugate { "engineering, exp(+jωt)" } else { "physics, exp(-iωt)" },
                convention_source,
            ),
            wavelength: Assumption::new(
                shown,
                if file.adda.wavelength.is_some() {
                    "lambda in the log, times the host's index"
                } else {
                    wavelength_source
                },
            ),
            host: Assumption::new(host, host_source),
            current,
            material_data: options.material.as_ref().and_then(Material::data).cloned(),
            ..Reading::default()
        };
        Ok(Self { length_unit, conjugate, source, waves, reading, warnings })
    }
}

impl Source {
    fn new(file: &Description, options: &ImportOptions, context: Context, host: f64) -> Result<(Self, Assumption)> {
        let has_vector = |role, letter| file.has_vector(role, letter).map_err(Error::Invalid);
        if file.format == Format::Adda && has_vector(Role::Dipole, "P")? {
            return Ok((Self::Dipoles, Assumption::new("dipole moments in Gaussian units", "from the file")));
        }
        if has_vector(Role::Current, "J")? {
            return Ok((Self::Current, Assumption::new("J", "from the file")));
        }
        if !has_vector(Role::Electric, "E")? {
            refuse!("no E field and no current; export Ex, Ey and Ez, or Jx, Jy and Jz ({})", file.inventory());
        }
        let from = |source: &str| Assumption::new("-iω(ε - ε_host)E", source);
        for (role, name, is_index) in
            [(Role::Permittivity as fn(_) -> _, "permittivity", false), (Role::Index, "index", true)]
        {
            match [None, Some(0), Some(1), Some(2)].map(|axis| file.has(role(axis))) {
                [false, false, false, false] => (),
                [_, true, true, true] | [true, false, false, false] | [false, true, false, false] => {
                    return Ok((Self::Columns { is_index }, from(&format!("with the {name} in the file"))));
                }
                _ => refuse!(
                    "the {name} is given along some axes only; export one value or all three ({})",
                    file.inventory()
                ),
            }
        }
        if let Some(material) = &options.material {
            return Ok((Self::Uniform(material.clone()), from(&format!("with --material {material} at every point"))));
        }
        if let Some(index) = file.adda.relative_index {
            let material = Material::index(index * host)?;
            return Ok((Self::Uniform(material.clone()), from(&format!("with the index {material} from the log"))));
        }
        match context.sphere.filter(|_| file.format != Format::Adda) {
            Some(sphere) => {
                Ok((Self::Layered(sphere.clone()), from("with the layers of the sphere it is compared with")))
            }
            None if file.format == Format::Adda => refuse!(
                "no log beside the file gives one isotropic index; decompose DipPol, which needs none, or give --material"
            ),
            None => refuse!(
                "the file has E but no permittivity; export it as `eps` or `n`, or give --material if every point is in the particle"
            ),
        }
    }
}

/// The sets to use, each with its wavelength, and where those come from.
fn wavelengths(
    sets: &[Set],
    given: Option<&Wavelengths>,
    context: Context,
) -> Result<(Vec<(usize, f64)>, &'static str)> {
    let own: Option<Vec<f64>> = sets.iter().map(|set| set.wavelength_nm).collect();
    let given: Option<Vec<f64>> = given.map(|given| given.iter().take(sets.len() + 1).collect());
    let numbered = |list: Vec<f64>| list.into_iter().enumerate().collect();
    match (own, given) {
        (Some(own), None) => Ok((numbered(own), "from the file")),
        (Some(own), Some(given)) => {
            if let Some(missing) = given.iter().find(|wanted| !own.iter().any(|known| is_same(*known, **wanted))) {
                let known: Vec<String> = own.iter().take(8).map(|known| brief(*known)).collect();
                refuse!(
                    "the file has no data at {} nm, only at {} nm; choose among those, or drop --wavelength",
                    brief(*missing),
                    known.join(", ")
                );
            }
            Ok((
                own.into_iter()
                    .enumerate()
                    .filter(|(_, known)| given.iter().any(|wanted| is_same(*known, *wanted)))
                    .collect(),
                "from the file",
            ))
        }
        (None, Some(given)) => Ok((numbered(assign(sets, &given)?), "from --wavelength")),
        (None, None) => match context.wavelength_nm {
            Some(wavelength_nm) => {
                Ok((numbered(assign(sets, &[wavelength_nm])?), "from the sphere it is compared with"))
            }
            None if sets[0].parameters.is_empty() => refuse!("the file gives no wavelength; give --wavelength"),
            None => refuse!(
                "the file's parameters (`{}`) are rounded and have no unit; {}",
                sets[0].parameters,
                how_many(sets)
            ),
        },
    }
}

/// A set's frequency, or the reciprocal of its wavelength, in whatever unit the file has.
fn swept_frequency(set: &Set) -> Option<f64> {
    set.parameters.split([' ', ';']).find_map(|parameter| {
        let (name, value) = parameter.trim_end_matches(',').split_once('=')?;
        let value: f64 = value.replace(',', ".").parse().ok()?;
        let name = name.to_lowercase();
        let is_length = ["lambda", "lda", "wl", "wavelength"].iter().any(|start| name.starts_with(start));
        if is_length {
            Some(1.0 / value)
        } else {
            (name.starts_with("freq") || name == "f" || name == "f0").then_some(value)
        }
    })
}

/// The frequencies of the sets, each once, in the order in which they first occur.
fn distinct_frequencies(sets: &[Set]) -> Vec<Option<f64>> {
    let mut distinct = Vec::new();
    for frequency in sets.iter().map(swept_frequency) {
        distinct.extend((!distinct.contains(&frequency)).then_some(frequency));
    }
    distinct
}

fn how_many(sets: &[Set]) -> String {
    match distinct_frequencies(sets).len() {
        1 if sets.len() > 1 => {
            format!("give --wavelength with one value for all sets, or {} in the file's order", sets.len())
        }
        1 => "give --wavelength with one value".to_owned(),
        count => format!("give --wavelength with {count} values, one for each frequency in the file's order"),
    }
}

/// One wavelength for each set, from one for each set or one for each frequency.
fn assign(sets: &[Set], given: &[f64]) -> Result<Vec<f64>> {
    let distinct = distinct_frequencies(sets);
    let assigned: Vec<f64> = match given.len() {
        count if count == sets.len() => given.to_vec(),
        count if count == distinct.len() => sets
            .iter()
            .filter_map(|set| distinct.iter().position(|frequency| *frequency == swept_frequency(set)))
            .map(|index| given[index])
            .collect(),
        _ => refuse!(
            "the number of wavelengths does not fit the file's {} parameter sets; {}",
            sets.len(),
            how_many(sets)
        ),
    };
    // Whatever the unit, frequency times wavelength is the same for every set.
    let speeds: Vec<(&Set, f64, f64)> =
        sets.iter().zip(&assigned).filter_map(|(set, nm)| Some((set, *nm, swept_frequency(set)? * nm))).collect();
    if let Some((set, wavelength_nm, _)) = speeds.iter().find(|(.., speed)| (speed / speeds[0].2 - 1.0).abs() > 2e-3) {
        refuse!(
            "{} nm for `{}` does not fit {} nm for `{}`; {}",
            brief(*wavelength_nm),
            set.parameters,
            brief(speeds[0].1),
            speeds[0].0.parameters,
            how_many(sets)
        );
    }
    Ok(assigned)
}
