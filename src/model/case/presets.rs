//! The spheres of the paper.

use super::sphere::{Case, Sphere};
use crate::base::error::{Result, refuse};
use crate::base::wording::suggestion;

/// A sphere of T. J. Arruda, "Electric and magnetic toroidal dipole excitations in core-shell
/// spheres", with the wavelengths of its figure.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// The name that [`Case::preset`] takes.
    pub name: &'static str,
    /// One line for a list.
    pub description: &'static str,
    core: &'static str,
    shell: &'static str,
    wavelengths: &'static str,
}

impl Preset {
    /// Every preset.
    pub const ALL: &'static [Self] = &[
        Self {
            name: "fig3",
            description: "silver core in a dielectric shell, where the routes are compared",
            core: "70:silver-drude",
            shell: "200:3.5",
            wavelengths: "340:450:111",
        },
        Self {
            name: "fig4a",
            description: "small silver core in a dielectric shell: an electric anapole",
            core: "25:silver-drude",
            shell: "220:3.5",
            wavelengths: "790:890:201",
        },
        Self {
            name: "fig4b",
            description: "fig4a with gain 0.015 in the shell",
            core: "25:silver-drude",
            shell: "220:3.5-0.015i",
            wavelengths: "790:890:201",
        },
        Self {
            name: "fig4c",
            description: "fig4a with gain 0.025 in the shell",
            core: "25:silver-drude",
            shell: "220:3.5-0.025i",
            wavelengths: "790:890:201",
        },
        Self {
            name: "fig8a",
            description: "dielectric core in a silver shell: a magnetic toroidal dipole",
            core: "115:3.5",
            shell: "160:silver-drude",
            wavelengths: "650:680:301",
        },
        Self {
            name: "fig8b",
            description: "fig8a with gain 0.0031 in the core",
            core: "115:3.5-0.0031i",
            shell: "160:silver-drude",
            wavelengths: "650:680:301",
        },
        Self {
            name: "fig8c",
            description: "fig8a with gain 0.0041 in the core",
            core: "115:3.5-0.0041i",
            shell: "160:silver-drude",
            wavelengths: "650:680:301",
        },
    ];

    pub(super) fn named(name: &str) -> Option<&'static Self> {
        Self::ALL
            .iter()
            .find(|preset| preset.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn hint(name: &str) -> String {
        let names: Vec<&str> = Self::ALL.iter().map(|preset| preset.name).collect();
        format!(
            "{}the presets are {}",
            suggestion(name, names.iter().copied()),
            names.join(", ")
        )
    }
}

impl Case {
    /// One of [`Preset::ALL`], by name.
    ///
    /// # Errors
    /// Fails if no preset has this name.
    pub fn preset(name: &str) -> Result<Self> {
        let Some(preset) = Preset::named(name) else {
            refuse!("unknown preset `{name}`; {}", Preset::hint(name));
        };
        let layers = [preset.core.parse()?, preset.shell.parse()?];
        Ok(Self::new(
            Sphere::new(layers, 1.0)?,
            preset.wavelengths.parse()?,
        ))
    }
}
