//! Settles units, conventions, wavelengths and the material from the file and the options.

use std::fmt;

use super::description::{Description, Format};
use super::role::Role;
use super::{Assumption, Context, ImportOptions, Reading, TimeConvention};
use crate::case::{LengthUnit, Material, Sphere, Wave, Wavelengths};
use crate::error::{Error, Result, brief, refuse};

/// Two statements of a wavelength or an index are the same within this share: files round them.
const SAME: f64 = 1e-5;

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

pub(super) fn is_same(left: f64, right: f64) -> bool {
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
        let (chosen, wavelength_source) = super::wavelengths::choose(&sets, options.wavelengths.as_ref(), context)?;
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
