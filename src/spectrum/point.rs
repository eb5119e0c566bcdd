//! Everything that `spectrum` gives at one wavelength.

use std::ops::Range;

use num_complex::Complex64;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Efficiencies, MeanIntensities, partial_efficiency};
use crate::case::{Case, Expansion, Kind, Series, Sphere};
use crate::closed_form::ClosedForms;
use crate::error::Result;
use crate::mie::{Depth, Solver, check_case};
use crate::sweep;

/// What to compute at each wavelength besides the efficiencies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SpectrumOptions {
    /// The coefficients and terms to list. The efficiencies always sum every order.
    #[serde(flatten)]
    pub expansion: Expansion,
    /// Whether to add the mean intensities of each layer.
    pub intensities: bool,
}

impl SpectrumOptions {
    /// Options from their two parts.
    pub fn new(expansion: Expansion, intensities: bool) -> Self {
        Self { expansion, intensities }
    }

    /// The points at some `positions` among the case's wavelengths.
    pub(crate) fn run(self, case: &Case, positions: Range<usize>) -> Result<Vec<SpectrumPoint>> {
        let (mut spectrometer, mut points) =
            (Spectrometer::new(&case.sphere, self), Vec::with_capacity(positions.len()));
        for position in positions {
            points.push(spectrometer.measure(case.wavelengths.at(position))?);
        }
        Ok(points)
    }
}

/// The closed forms of a sphere at one wavelength.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpectrumPoint {
    /// The vacuum wavelength.
    pub wavelength_nm: f64,
    /// x = k b.
    pub size_parameter: f64,
    /// Summed over every order.
    pub efficiencies: Efficiencies,
    /// The listed coefficients and their terms.
    pub closed_forms: ClosedForms,
    /// If they were asked for.
    pub intensities: Option<MeanIntensities>,
    /// How far Cartesian plus toroidal is from the exact dipole, electric then magnetic:
    /// |a1c + a1t - a1| / |a1|, and 0 where both vanish.
    pub dipole_mismatch: [f64; 2],
}

/// The spectrum of a case, computed in parallel.
///
/// ```
/// use anapole::{Case, SpectrumOptions, spectrum};
///
/// let points = spectrum(&Case::preset("fig8a")?, SpectrumOptions::default())?;
/// let peak = points.iter().max_by(|a, b| a.efficiencies.q_sca.total_cmp(&b.efficiencies.q_sca)).unwrap();
/// assert!((peak.wavelength_nm - 660.7).abs() < 0.05);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn spectrum(case: &Case, options: SpectrumOptions) -> Result<Vec<SpectrumPoint>> {
    check_case(case, options.intensities)?;
    sweep::collect(case.wavelengths.count(), Spectrometer::chunk(case, options), |positions| {
        options.run(case, positions)
    })
}

/// Computes one point after another, reusing its tables.
pub(crate) struct Spectrometer<'a> {
    sphere: &'a Sphere,
    options: SpectrumOptions,
    solver: Solver,
}

impl<'a> Spectrometer<'a> {
    pub fn new(sphere: &'a Sphere, options: SpectrumOptions) -> Self {
        Self { sphere, options, solver: Solver::new() }
    }

    /// How many wavelengths make a task of about a millisecond.
    pub fn chunk(case: &Case, options: SpectrumOptions) -> usize {
        let size = std::f64::consts::TAU * case.sphere.host() * case.sphere.radius_nm() / case.wavelengths.span_nm().0;
        let listed = (options.expansion.orders() * options.expansion.terms()) as f64;
        let steps = case.sphere.layers().len() as f64
            * (size + 10.0 + listed)
            * if options.intensities { size + 10.0 } else { 1.0 };
        (16_000.0 / steps) as usize + 1
    }

    pub fn measure(&mut self, wavelength_nm: f64) -> Result<SpectrumPoint> {
        let SpectrumOptions { expansion, intensities } = self.options;
        let depth =
            if intensities { Depth::NearField(expansion.orders()) } else { Depth::FarField(expansion.orders()) };
        let solution = self.solver.solve(self.sphere, wavelength_nm, depth)?;
        let mut closed_forms = solution.closed_forms(expansion.with_toroidal());
        let dipole_mismatch = Kind::BOTH.map(|kind| {
            let dipole = &closed_forms.family(kind)[0];
            let gap = (dipole.terms[0] + dipole.terms[1] - dipole.exact).norm_sqr();
            if gap == 0.0 { 0.0 } else { (gap / dipole.exact.norm_sqr()).sqrt().min(f64::MAX) }
        });
        for series in closed_forms.electric.iter_mut().chain(&mut closed_forms.magnetic) {
            series.terms.truncate(expansion.terms());
        }
        Ok(SpectrumPoint {
            wavelength_nm,
            size_parameter: solution.size_parameter(),
            efficiencies: solution.efficiencies(),
            closed_forms,
            intensities: intensities.then(|| solution.mean_intensities()).transpose()?,
            dipole_mismatch,
        })
    }
}

impl SpectrumPoint {
    /// The exact dipole or one of its terms; 0 for a term that is not listed.
    pub(crate) fn dipole(&self, kind: Kind, term: Option<usize>) -> Complex64 {
        self.closed_forms.family(kind)[0].part(term).copied().unwrap_or_default()
    }

    /// The mean |E|² or |H|² of a layer, for a point computed with intensities.
    pub(crate) fn mean_intensity(&self, kind: Kind, layer: usize) -> f64 {
        let means = self.intensities.as_ref().expect("the options ask for intensities");
        [&means.mean_e2, &means.mean_h2][kind as usize][layer]
    }

    /// σ(α) / π b² = 2 (2l+1) |α|² / x² of a coefficient or a term of `order` l.
    pub fn partial_efficiency(&self, order: usize, amplitude: Complex64) -> f64 {
        partial_efficiency(order, amplitude, self.size_parameter)
    }
}

/// A JSON array with one entry for each order.
struct PerOrder<'a, F>(&'a [Series<Complex64>], F);

impl<'a, T: Serialize, F: Fn(usize, &'a Series<Complex64>) -> T> Serialize for PerOrder<'a, F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().enumerate().map(|(index, series)| self.1(index + 1, series)))
    }
}

#[derive(Serialize)]
struct Partial {
    exact: f64,
    cartesian: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    toroidal: Option<f64>,
}

impl Serialize for SpectrumPoint {
    fn serialize<'a, S: Serializer>(&'a self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let (wavelength, size) = (("wavelength_nm", self.wavelength_nm), ("size_parameter", self.size_parameter));
        for (key, value) in [wavelength, size].into_iter().chain(self.efficiencies.named()) {
            map.serialize_entry(key, &value)?;
        }
        let keys = [
            ["a", "a_terms", "a_remainder", "q_a", "a1_mismatch"],
            ["b", "b_terms", "b_remainder", "q_b", "b1_mismatch"],
        ];
        for (kind, keys) in Kind::BOTH.into_iter().zip(keys) {
            let family = self.closed_forms.family(kind);
            let partial = |order, series: &Series<Complex64>| Partial {
                exact: self.partial_efficiency(order, series.exact),
                cartesian: self.partial_efficiency(order, series.terms[0]),
                toroidal: series.terms.get(1).map(|term| self.partial_efficiency(order, *term)),
            };
            map.serialize_entry(keys[0], &PerOrder(family, |_, series: &Series<_>| series.exact))?;
            map.serialize_entry(keys[1], &PerOrder(family, |_, series: &'a Series<_>| &series.terms))?;
            map.serialize_entry(keys[2], &PerOrder(family, |_, series: &Series<_>| series.remainder()))?;
            map.serialize_entry(keys[3], &PerOrder(family, partial))?;
            map.serialize_entry(keys[4], &self.dipole_mismatch[kind as usize])?;
        }
        if let Some(means) = &self.intensities {
            map.serialize_entry("mean_e2", &means.mean_e2)?;
            map.serialize_entry("mean_h2", &means.mean_h2)?;
        }
        map.end()
    }
}
