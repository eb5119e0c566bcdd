//! The multipoles of one parameter set.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::against::Comparison;
use super::shell::ShellComparison;
use crate::analysis::array::ArrayResponse;
use crate::analysis::balance::Extinction;
use crate::analysis::maxwell::MaxwellCheck;
use crate::analysis::stack::StackResponse;
use crate::analysis::verify::ByName;
use crate::model::case::Series;
use crate::model::tensors::{ConventionMoments, Dipoles, Tensors};
use crate::numeric::multipole::{CrossSections, Multipoles};
use crate::numeric::source::{Eigenmode, Route, SUBGRID_STRIDE, Source};

/// The multipoles at one frequency or parameter set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecomposedPoint {
    /// The set's parameters as the file writes them; empty if it has none.
    pub parameters: String,
    /// The origin that a [rule](super::DecomposeOptions::origin) found, in the field's own frame.
    pub origin_nm: Option<[f64; 3]>,
    /// The result.
    pub multipoles: Multipoles,
    /// On a grid: the root-mean-square change of each cross section over the subgrids of every
    /// third node, divided by 3. It indicates the sampling error. It is no bound, and it knows
    /// nothing of the solver's own error.
    pub sampling_indication: Option<CrossSections>,
    /// The cross section of the orders above the listed ones, up to order 30, and to within 1e-5 of
    /// the total.
    pub omitted_nm2: f64,
    /// The comparison with a sphere, if one was given.
    pub comparison: Option<Comparison>,
    /// If the field is an eigenmode. Its amplitude is then arbitrary, and of the powers and cross
    /// sections only the [`shares`](Self::shares) mean anything.
    pub eigenmode: Option<Eigenmode>,
    /// The volume that carries a current; nothing for a surface.
    pub volume_nm3: Option<f64>,
    /// The absorption cross section, where E and J are both known, or the total field on a surface.
    pub absorption_nm2: Option<f64>,
    /// The extinction cross sections, where the incident polarisation is known.
    pub extinction_nm2: Option<Extinction>,
    /// (σ_ext - σ_sca - σ_abs) / |σ_ext|, where all three are known. It is 0 for a true solution.
    pub energy_imbalance: Option<f64>,
    /// 4π dσ/dΩ along the incident wave. For a sphere it is `q_forward` times π b².
    pub forward_nm2: f64,
    /// The same against the incident wave, like `q_back`.
    pub backward_nm2: f64,
    /// If the field is one cell of an array.
    pub array: Option<ArrayResponse>,
    /// If the field is that of one particle on a substrate. All other cross sections here are then
    /// those that its current would have in a uniform host.
    pub stack: Option<StackResponse>,
    /// If they were asked for.
    pub tensors: Option<Tensors>,
    /// If one was asked for.
    pub convention: Option<ConventionMoments>,
    /// Whether the field, as it was read, solves Maxwell's equations.
    pub maxwell: MaxwellCheck,
    /// On the current route, if the grid has room for a shell too.
    pub shell: Option<ShellComparison>,
}

/// What a report adds for an eigenmode.
#[derive(Serialize)]
struct ModeEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    quality_factor: Option<f64>,
    shares: CrossSections,
}

impl DecomposedPoint {
    /// Still without all that needs more than the multipoles of the source and of its `subgrids`.
    pub(super) fn new(source: &Source, multipoles: Multipoles, subgrids: &[Multipoles]) -> Self {
        let coarse: Vec<CrossSections> = subgrids.iter().map(Multipoles::cross_sections).collect();
        let sampling_indication =
            (!coarse.is_empty()).then(|| spread(&multipoles.cross_sections(), &coarse));
        Self {
            parameters: source.parameters().to_owned(),
            origin_nm: None,
            multipoles,
            sampling_indication,
            omitted_nm2: 0.0,
            comparison: None,
            eigenmode: source.eigenmode(),
            volume_nm3: None,
            absorption_nm2: None,
            extinction_nm2: None,
            energy_imbalance: None,
            forward_nm2: 0.0,
            backward_nm2: 0.0,
            array: None,
            stack: None,
            tensors: None,
            convention: None,
            maxwell: MaxwellCheck::unchecked("it was not tested"),
            shell: None,
        }
    }

    /// The scattering cross section of the listed and the omitted orders together.
    pub fn scattering_nm2(&self) -> f64 {
        self.multipoles.cross_sections().total + self.omitted_nm2
    }

    /// Each cross section as a fraction of all that is radiated, the omitted orders included.
    pub fn shares(&self) -> CrossSections {
        let radiated_nm2 = self.scattering_nm2().max(f64::MIN_POSITIVE);
        self.multipoles
            .cross_sections()
            .map(|nm2| nm2 / radiated_nm2)
    }
}

/// [`DecomposedPoint::sampling_indication`], from the cross sections of the grid and its subgrids.
fn spread(full: &CrossSections, subgrids: &[CrossSections]) -> CrossSections {
    let deviation = |pick: &dyn Fn(&CrossSections) -> f64| {
        let mut norm: f64 = 0.0;
        for subgrid in subgrids {
            norm = norm.hypot(pick(subgrid) - pick(full));
        }
        // The error of a staircase falls at least in proportion to the step.
        norm / ((subgrids.len() as f64).sqrt() * SUBGRID_STRIDE as f64)
    };
    let orders = 0..full.electric.len();
    CrossSections {
        electric: orders
            .clone()
            .map(|index| deviation(&|sections| sections.electric[index]))
            .collect(),
        magnetic: orders
            .map(|index| deviation(&|sections| sections.magnetic[index]))
            .collect(),
        dipoles: Dipoles::from_fn(|dipole| deviation(&|sections| *sections.dipoles.get(dipole))),
        total: deviation(&|sections| sections.total),
        has_dipoles: full.has_dipoles,
    }
}

impl Serialize for DecomposedPoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let multipoles = &self.multipoles;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("wavelength_nm", &multipoles.wave.wavelength_nm())?;
        map.serialize_entry("parameters", &self.parameters)?;
        if let Some(origin_nm) = &self.origin_nm {
            map.serialize_entry("origin_nm", origin_nm)?;
        }
        if let Some(stack) = &self.stack {
            map.serialize_entry("stack", stack)?;
        }
        if multipoles.has_moments() {
            map.serialize_entry("moments", &multipoles.moments)?;
            map.serialize_entry("power_w", &multipoles.powers_w())?;
        }
        map.serialize_entry("cross_section_nm2", &multipoles.cross_sections())?;
        if let Some(indication) = &self.sampling_indication {
            map.serialize_entry("sampling_indication_nm2", indication)?;
        }
        map.serialize_entry("omitted_nm2", &self.omitted_nm2)?;
        map.serialize_entry("forward_nm2", &self.forward_nm2)?;
        map.serialize_entry("backward_nm2", &self.backward_nm2)?;
        for (key, value) in [
            ("volume_nm3", self.volume_nm3),
            ("absorption_nm2", self.absorption_nm2),
            ("energy_imbalance", self.energy_imbalance),
        ] {
            if let Some(value) = value {
                map.serialize_entry(key, &value)?;
            }
        }
        if let Some(extinction) = &self.extinction_nm2 {
            map.serialize_entry("extinction_nm2", extinction)?;
        }
        if let Some(array) = &self.array {
            map.serialize_entry("array", array)?;
        }
        if let Some(eigenmode) = self.eigenmode {
            let entry = ModeEntry {
                quality_factor: eigenmode.quality_factor,
                shares: self.shares(),
            };
            map.serialize_entry("eigenmode", &entry)?;
        }
        for (key, family) in [("a_E", &multipoles.electric), ("a_M", &multipoles.magnetic)] {
            Series::serialize_family(&mut map, key, family, multipoles.has_moments())?;
        }
        if let Some(tensors) = &self.tensors {
            map.serialize_entry("tensors", tensors)?;
        }
        if let Some(convention) = &self.convention {
            map.serialize_entry("convention", convention)?;
        }
        if let Some(comparison) = &self.comparison {
            map.serialize_entry("verdict", &comparison.verdict)?;
            if comparison.judged_by == Route::Shell {
                map.serialize_entry("judged_by", &comparison.judged_by)?;
            }
            if let Some(staircase) = comparison.staircase() {
                map.serialize_entry("explanation", &staircase.message().to_string())?;
            }
            map.serialize_entry("polarisation", &comparison.polarisation)?;
            map.serialize_entry("checks", &ByName(&comparison.checks))?;
        }
        map.serialize_entry("maxwell", &self.maxwell)?;
        if let Some(shell) = &self.shell {
            map.serialize_entry("shell", shell)?;
        }
        map.end()
    }
}
