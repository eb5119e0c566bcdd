//! How far a shell can be trusted, and its multipoles beside those of the current.

use std::f64::consts::PI;

use serde::Serialize;

use super::options::DecomposeOptions;
use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::model::case::{CoefficientName, Kind, Wave};
use crate::numeric::multipole::{CrossSections, Multipoles};
use crate::numeric::source::{
    Integrands, NodeField, Sampler, Shell, ShellGrid, ShellNodes, Source, SurfaceSums,
};

/// The layers of host for five-point differences, and for three-point ones.
pub(super) const THICK: usize = 5;
pub(super) const THIN: usize = 3;
/// A shell lies in one medium if its fit leaves less than this residual.
const ONE_MEDIUM: f64 = 0.1;
/// The routes are compared on the multipoles with this share of the scattering,
const COMPARED_SHARE: f64 = 0.01;
/// and a cross section is notably off by this share of itself.
const NOTABLE: f64 = 0.05;

/// The multipoles from the shell of host around a particle, beside those from its current.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ShellComparison {
    /// From the shell.
    pub cross_section_nm2: CrossSections,
    /// |σ_current - σ_shell| / σ_shell, of the totals. The routes are independent, and the shell has
    /// no staircase, so this measures the error of the current route.
    pub relative_difference: f64,
    /// The layers of host that the shell is made from: 5, or 3 for a less exact one.
    pub layers: usize,
}

/// A shell, with the ε and µ that its field fits.
pub(super) struct TestedShell {
    pub shell: Shell,
    pub sums: SurfaceSums,
}

impl TestedShell {
    /// The `shell` is one of the `grid`.
    pub fn new(shell: Shell, grid: &Source) -> Result<Self> {
        let sums = Sampler::new(&shell.source(grid)?, [0.0; 3])?.surface_sums();
        Ok(Self {
            shell,
            sums: sums.expect("a shell is a surface"),
        })
    }

    /// The thickest for which the `grid` has room beyond the particle of its `field`, if any.
    pub fn around_particle(
        field: &NodeField,
        grid: &Source,
        nodes: ShellNodes,
    ) -> Result<Option<Self>> {
        let shell = ShellGrid::new(field).and_then(|unfolded| {
            let room = unfolded.host_layers();
            let layers = [THICK, THIN].into_iter().find(|layers| *layers <= room)?;
            unfolded.shell(layers, nodes)
        });
        shell.map(|shell| Self::new(shell, grid)).transpose()
    }

    pub fn is_in_one_medium(&self) -> bool {
        self.residual() < ONE_MEDIUM
    }

    /// Of the fit of ε. That of µ tests nothing, since H was made from E.
    pub fn residual(&self) -> f64 {
        self.sums.permittivity.residual
    }

    /// The share by which the field misses the curl equation of the `grid`'s host.
    pub fn misfit(&self, grid: &Source) -> f64 {
        self.misfit_in(&grid.wave())
    }

    fn misfit_in(&self, wave: &Wave) -> f64 {
        self.residual() + (self.sums.permittivity.fitted / wave.host().powi(2) - 1.0).norm()
    }

    /// An indication of the error in the root of any cross section; theory (36). A misfit acts as a
    /// faint contrast all over the box, which scatters too.
    pub fn uncertainty_nm(&self, wave: &Wave) -> f64 {
        let polarisability_nm3 = self.misfit_in(wave) * self.sums.volume_nm3;
        let field = self.sums.typical_field / wave.amplitude();
        wave.wavenumber_per_nm().powi(2) * polarisability_nm3 * field / (6.0 * PI).sqrt()
    }

    /// The exact ones, up to the listed order.
    pub fn multipoles(&self, grid: &Source, options: &DecomposeOptions) -> Result<Multipoles> {
        let surface = self.shell.source(grid)?;
        let sampler = Sampler::new(&surface, options.origin_nm)?;
        let wave = options.incident_wave(grid)?;
        let integrals = sampler.integrate(&Integrands::rough(wave, options.expansion.orders()))?;
        Ok(integrals.multipoles)
    }

    /// About the scattering under a `wave`, if that was found from this shell alone.
    pub fn doubt(&self, wave: &Wave, scattering_nm2: f64) -> Option<Doubt> {
        let amplitude_share = self.uncertainty_nm(wave) / scattering_nm2.sqrt();
        let share = (amplitude_share * (2.0 + amplitude_share)).min(f64::MAX);
        (share > NOTABLE).then_some(Doubt::UncertainShell { share })
    }
}

impl ShellComparison {
    pub(super) fn new(of_current: &Multipoles, of_shell: &Multipoles, shell: &TestedShell) -> Self {
        let sections = of_shell.cross_sections();
        let difference_nm2 = (of_current.cross_sections().total - sections.total).abs();
        Self {
            relative_difference: (difference_nm2 / sections.total).min(f64::MAX),
            cross_section_nm2: sections,
            layers: shell.shell.layers,
        }
    }

    /// Names the multipole on which the routes differ most, if the shell is sure enough to tell.
    pub(super) fn doubt(&self, of_current: &Multipoles, uncertainty_nm: f64) -> Option<Doubt> {
        let current = of_current.cross_sections();
        let shell = &self.cross_section_nm2;
        let mut doubt = None;
        let mut largest_nm2 = 0.0;
        for index in 0..shell.electric.len() {
            for (kind, current_nm2, shell_nm2) in [
                (
                    Kind::Electric,
                    current.electric[index],
                    shell.electric[index],
                ),
                (
                    Kind::Magnetic,
                    current.magnetic[index],
                    shell.magnetic[index],
                ),
            ] {
                let difference_nm2 = (current_nm2 - shell_nm2).abs();
                let matters = shell_nm2 > COMPARED_SHARE * shell.total
                    || current_nm2 > COMPARED_SHARE * current.total;
                let is_beyond_doubt =
                    (current_nm2.sqrt() - shell_nm2.sqrt()).abs() > uncertainty_nm;
                let is_notable = difference_nm2 > (NOTABLE * shell_nm2).max(largest_nm2);
                if matters && is_beyond_doubt && is_notable {
                    largest_nm2 = difference_nm2;
                    doubt = Some(Doubt::RoutesDiffer {
                        multipole: CoefficientName::exact(kind, index + 1).to_string(),
                        current_nm2,
                        shell_nm2,
                    });
                }
            }
        }
        doubt
    }
}
