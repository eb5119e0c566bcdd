//! The arguments that describe a sphere.

use std::path::{Path, PathBuf};

use anapole::{Case, Error, Layer, Material, Result, Sphere, Wavelengths};
use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Sphere")]
pub struct SphereArguments {
    /// A preset (see `anapole presets`), a TOML case file, or a JSON report; flags override it
    #[arg(value_name = "CASE")]
    case: Option<PathBuf>,
    #[command(flatten)]
    pub flags: SphereFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Sphere")]
pub struct SphereFlags {
    /// A layer, core first; repeatable. The radius is in nm unless it has a unit. MATERIAL is an
    /// index (3.5, 0.2+4i; a negative imaginary part is gain), eps=VALUE, silver-drude,
    /// drude:EPS_INF,PLASMA_EV,DAMPING_EV, a material file, or table:COLUMNS:PATH for one without a
    /// header (table:um,n,k:Si.txt)
    #[arg(long, value_name = "OUTER_RADIUS:MATERIAL", allow_hyphen_values = true)]
    pub layer: Vec<Layer>,
    #[command(flatten)]
    pub wave: WaveFlags,
}

#[derive(Args)]
pub struct WaveFlags {
    /// The real refractive index of the host [default: 1]
    #[arg(long, value_name = "INDEX", allow_hyphen_values = true, value_parser = parse_host)]
    pub host: Option<f64>,
    /// A vacuum wavelength, or START:STOP:COUNT; repeatable. In nm unless it has a unit: um, mm,
    /// eV, THz, GHz, …
    #[arg(long, value_name = "WAVELENGTHS", allow_hyphen_values = true)]
    wavelength: Vec<Wavelengths>,
}

pub fn parse_host(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .map_err(|_| "the host is lossless; give a real index, like 1.33")
}

impl WaveFlags {
    pub fn wavelengths(&self) -> Result<Option<Wavelengths>> {
        if self.wavelength.is_empty() {
            return Ok(None);
        }
        Wavelengths::concat(self.wavelength.iter().cloned()).map(Some)
    }
}

impl SphereFlags {
    /// The sphere of `case` with the flags applied, and the case's own wavelengths.
    pub fn over(&self, case: Option<&Path>) -> Result<(Sphere, Option<Wavelengths>)> {
        let Some(case) = case else {
            if self.layer.is_empty() {
                let message = "no sphere; name a preset or a case file, \
                               or give --layer OUTER_RADIUS:MATERIAL";
                return Err(Error::Invalid(message.into()));
            }
            return Ok((
                Sphere::new(self.layer.clone(), self.wave.host.unwrap_or(1.0))?,
                None,
            ));
        };
        let (base, wavelengths) = Case::open_parts(case)?;
        let layers = if self.layer.is_empty() {
            base.layers()
        } else {
            &self.layer
        };
        let sphere = Sphere::new(layers.to_vec(), self.wave.host.unwrap_or(base.host()))?;
        Ok((sphere, wavelengths))
    }
}

impl SphereArguments {
    pub fn case(&self) -> Result<Case> {
        let (sphere, case_wavelengths) = self.flags.over(self.case.as_deref())?;
        let Some(wavelengths) = self.flags.wave.wavelengths()?.or(case_wavelengths) else {
            let message = "no wavelength; give --wavelength, like 600 or 400:800:201";
            return Err(Error::Invalid(message.into()));
        };
        Ok(Case::new(sphere, wavelengths))
    }

    /// The files that `case` came from, which no output may replace.
    pub fn inputs(&self, case: &Case) -> Vec<PathBuf> {
        self.case
            .iter()
            .cloned()
            .chain(material_files(&case.sphere))
            .collect()
    }
}

pub fn material_files(sphere: &Sphere) -> impl Iterator<Item = PathBuf> {
    sphere
        .layers()
        .iter()
        .filter_map(|layer| material_file(&layer.material))
}

pub fn material_file(material: &Material) -> Option<PathBuf> {
    material.data().map(|data| PathBuf::from(&data.path))
}
