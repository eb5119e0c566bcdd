//! The spheres of the paper.

use super::{Case, Sphere};
use crate::error::{Result, refuse, suggestion};

/// A sphere of T. J. Arruda, "Electric and magnetic toroidal dipole excitations in core-shell
/// spheres", with the wavelengths of its figure.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// The name that [`Case::preset`] takes.
    pub name: &'static str,
    /// One line for a list.
    pub description: &'static str,
    layers: [&'static str; 2],
    wavelengths: &'static str,
}

const fn preset(
    name: &'static str,
    description: &'static str,
    layers: [&'static str; 2],
    wavelengths: &'static str,
) -> Preset {
    Preset { name, description, layers, wavelengths }
}

impl Preset {
    /// Every preset.
    pub const ALL: &'static [Self] = &[
        preset(
            "fig3",
            "silver core in a dielectric shell, where the routes are compared",
            ["70:silver-drude", "200:3.5"],
            "340:450:111",
        ),
        preset(
            "fig4a",
            "small silver core in a dielectric shell: an electric anapole",
            ["25:silver-drude", "220:3.5"],
            "790:890:201",
        ),
        preset("fig4b", "fig4a with gain 0.015 in the shell", ["25:silver-drude", "220:3.5-0.015i"], "790:890:201"),
        preset("fig4c", "fig4a with gain 0.025 in the shell", ["25:silver-drude", "220:3.5-0.025i"], "790:890:201"),
        preset(
            "fig8a",
            "dielectric core in a silver shell: a magnetic toroidal dipole",
            ["115:3.5", "160:silver-drude"],
            "650:680:301",
        ),
        preset("fig8b", "fig8a with gain 0.0031 in the core", ["115:3.5-0.0031i", "160:silver-drude"], "650:680:301"),
        preset("fig8c", "fig8a with gain 0.0041 in the core", ["115:3.5-0.0041i", "160:silver-drude"], "650:680:301"),
    ];

    pub(super) fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|preset| preset.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn hint(name: &str) -> String {
        let names: Vec<&str> = Self::ALL.iter().map(|preset| preset.name).collect();
        format!("{}the presets are {}", suggestion(name, names.iter().copied()), names.join(", "))
    }
}

impl Case {
    /// One of [`Preset::ALL`], by name.
    pub fn preset(name: &str) -> Result<Self> {
        let Some(preset) = Preset::named(name) else {
            refuse!("unknown preset `{name}`; {}", Preset::hint(name));
        };
        let layers = [preset.layers[0].parse()?, preset.layers[1].parse()?];
        Ok(Self::new(Sphere::new(layers, 1.0)?, preset.wavelengths.parse()?))
    }
}
