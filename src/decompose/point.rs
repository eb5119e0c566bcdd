//! The multipoles of one parameter set.

use fearless_simd::Level;
use num_complex::Complex64;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Comparison, DecomposeOptions};
use crate::error::Result;
use crate::import::{Frame, STRIDE};
use crate::multipole::{CrossSections, Dipoles, Layout, Multipoles, sum_samples};

const SUBGRIDS: usize = STRIDE.pow(3);
/// The series has not died away if its last order has more than this share of the total.
const TAIL_SHARE: f64 = 1e-3;

/// The multipoles at one frequency or parameter set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecomposedPoint {
    /// The set's parameters as the file writes them; empty if it has none.
    pub parameters: String,
    /// The result.
    pub multipoles: Multipoles,
    /// On a grid: the root-mean-square change of each cross section over the subgrids of every
    /// third node, divided by 3. It indicates the sampling error. It is no bound, and it knows
    /// nothing of the solver's own error.
    pub sampling_indication: Option<CrossSections>,
    /// The comparison with a sphere, if one was given.
    pub comparison: Option<Comparison>,
}

impl DecomposedPoint {
    pub(super) fn new(frame: &Frame, options: &DecomposeOptions) -> Result<Self> {
        let (wave, layout) = (frame.wave.with_amplitude(options.amplitude)?, Layout::from(options.expansion));
        let sums = sum_samples(frame.count(), |point| frame.sample(point), SUBGRIDS, &wave, layout, Level::new())?;
        let total: Vec<Complex64> =
            (0..layout.components()).map(|component| sums.iter().map(|subgrid| subgrid[component]).sum()).collect();
        let multipoles = Multipoles::from_integrals(layout, wave, &total)?;
        let coarse = |subgrid: &Vec<Complex64>| {
            let scaled: Vec<Complex64> = subgrid.iter().map(|sum| sum * SUBGRIDS as f64).collect();
            Ok(Multipoles::from_integrals(layout, wave, &scaled)?.cross_sections())
        };
        let subgrids: Option<Vec<_>> =
            frame.has_subgrids().then(|| sums.iter().map(coarse).collect::<Result<_>>()).transpose()?;
        Ok(Self {
            parameters: frame.parameters.clone(),
            sampling_indication: subgrids.map(|subgrids| spread(&multipoles.cross_sections(), &subgrids)),
            comparison: options.against.as_ref().map(|reference| reference.compare(&multipoles)).transpose()?,
            multipoles,
        })
    }

    pub(super) fn warnings(&self) -> Vec<String> {
        let sections = self.multipoles.cross_sections();
        let orders = sections.electric.len();
        let tail = (sections.electric[orders - 1] + sections.magnetic[orders - 1]) / sections.total;
        let truncated = (tail > TAIL_SHARE).then(|| {
            format!("the highest order, {orders}, has not died away: it has {:.2}% of the total; raise --orders, or move --origin to the particle", 100.0 * tail)
        });
        let conjugated = self.comparison.as_ref().filter(|comparison| comparison.fits_conjugate).map(|_| {
            "the file fits the sphere far better when conjugated; its time convention is probably the other one: see --time-convention".to_owned()
        });
        truncated.into_iter().chain(conjugated).collect()
    }
}

fn spread(full: &CrossSections, subgrids: &[CrossSections]) -> CrossSections {
    let deviation = |pick: &dyn Fn(&CrossSections) -> f64| {
        subgrids.iter().fold(0.0, |sum: f64, subgrid| sum.hypot(pick(subgrid) - pick(full)))
            / ((subgrids.len() as f64).sqrt() * STRIDE as f64)
    };
    let orders = 0..full.electric.len();
    CrossSections {
        electric: orders.clone().map(|index| deviation(&|sections| sections.electric[index])).collect(),
        magnetic: orders.map(|index| deviation(&|sections| sections.magnetic[index])).collect(),
        dipoles: Dipoles::from_fn(|which| deviation(&|sections| sections.dipoles.into_array()[which])),
        total: deviation(&|sections| sections.total),
    }
}

impl Serialize for DecomposedPoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut map, multipoles) = (serializer.serialize_map(None)?, &self.multipoles);
        map.serialize_entry("wavelength_nm", &multipoles.wave.wavelength_nm())?;
        map.serialize_entry("parameters", &self.parameters)?;
        map.serialize_entry("moments", &multipoles.moments)?;
        map.serialize_entry("power_w", &multipoles.powers_w())?;
        map.serialize_entry("cross_section_nm2", &multipoles.cross_sections())?;
        if let Some(indication) = &self.sampling_indication {
            map.serialize_entry("sampling_indication_nm2", indication)?;
        }
        for (keys, family) in
            [(["a_E", "a_E_terms"], &multipoles.electric), (["a_M", "a_M_terms"], &multipoles.magnetic)]
        {
            map.serialize_entry(keys[0], &family.iter().map(|series| &series.exact).collect::<Vec<_>>())?;
            map.serialize_entry(keys[1], &family.iter().map(|series| &series.terms).collect::<Vec<_>>())?;
        }
        if let Some(comparison) = &self.comparison {
            map.serialize_entry("verdict", &comparison.verdict)?;
            map.serialize_entry("polarisation", &comparison.polarisation)?;
            map.serialize_entry("checks", &ChecksByName(&comparison.checks))?;
        }
        map.end()
    }
}

#[derive(Serialize)]
struct ChecksByName<'a>(#[serde(serialize_with = "crate::verify::as_map")] &'a [super::SampledCheck]);
