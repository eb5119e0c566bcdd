//! The multipoles of a current, from the kernels' integrals.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use num_complex::Complex64;
use serde::Serialize;

use super::moments::si_factors;
use super::{Dipoles, Layout};
use crate::case::{Kind, Series, Vector, Wave};
use crate::error::{Result, refuse};

const CUBIC_NM: f64 = 1e-27;
const SQUARE_NM: f64 = 1e-18;

/// The multipoles of a current about the origin.
///
/// Spherical coefficients use Condon-Shortley harmonics and are listed from m = -l to l. A sphere
/// under x̂ exp(ikz) has a_E(l, ±1) = ∓a_l and a_M(l, ±1) = -b_l.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Multipoles {
    /// The wave to which coefficients and cross sections refer.
    pub wave: Wave,
    /// P, M, Te and Tm in SI.
    pub moments: Dipoles<Vector>,
    /// a_E(l, m) at `[l - 1]`, then `[l + m]`.
    pub electric: Vec<Series<Vec<Complex64>>>,
    /// a_M(l, m), likewise.
    pub magnetic: Vec<Series<Vec<Complex64>>>,
}

/// Scattering cross sections in nm².
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CrossSections {
    /// Of each exact electric multipole, from l = 1.
    pub electric: Vec<f64>,
    /// Of each exact magnetic multipole, from l = 1.
    pub magnetic: Vec<f64>,
    /// Of each Cartesian dipole, as if alone. They interfere, so they do not add up.
    #[serde(flatten)]
    pub dipoles: Dipoles<f64>,
    /// The sum of the exact multipoles.
    pub total: f64,
}

/// Electric and magnetic [`Series`] for each order.
type Families<T> = [Vec<Series<T>>; 2];

/// Sorts the quantities of a [`Layout`] into their places. `convert` gets each in turn: its
/// position, its order (0 for a Cartesian dipole) and the factor that gives it its unit.
pub(super) fn arrange<T>(
    layout: Layout,
    wave: &Wave,
    mut convert: impl FnMut(usize, usize, Complex64) -> T,
) -> (Dipoles<T>, Families<T>) {
    let factors = si_factors(wave);
    let dipoles = Dipoles::from_fn(|which| convert(which, 0, factors[which] * CUBIC_NM));
    let mut families = [Vec::with_capacity(layout.orders), Vec::with_capacity(layout.orders)];
    // Theory (13).
    let mut phase = Complex64::from(wave.wavenumber().powi(2) * wave.impedance() / wave.amplitude() * CUBIC_NM);
    for l in 1..=layout.orders {
        let factor = phase / (PI * ((2 * l + 1) * l * (l + 1)) as f64).sqrt();
        let first = Layout::DIPOLES + 2 * (l - 1) * (layout.terms + 1);
        for (kind, factor) in [factor, -factor].into_iter().enumerate() {
            let exact = convert(first + kind, l, factor);
            let terms = (1..=layout.terms).map(|slot| convert(first + kind + 2 * slot, l, factor)).collect();
            families[kind].push(Series { exact, terms });
        }
        phase *= -Complex64::I;
    }
    (dipoles, families)
}

impl Multipoles {
    /// From the integrals of a current in A/m² over nm³.
    pub(crate) fn from_integrals(layout: Layout, wave: Wave, integrals: &[Complex64]) -> Result<Self> {
        let quantities = layout.quantities();
        let spans: Vec<_> = crate::cubature::spans(&quantities).collect();
        let (dipoles, [electric, magnetic]) = arrange(layout, &wave, |quantity, order, factor| {
            let components = &integrals[spans[quantity].clone()];
            if order == 0 {
                components.iter().map(|c| c * factor).collect()
            } else {
                by_azimuthal_order(components, factor)
            }
        });
        let dipoles = dipoles.into_array();
        let moments = Dipoles::from_fn(|which| std::array::from_fn(|axis| dipoles[which][axis]));
        let multipoles = Self { wave, moments, electric, magnetic };
        let sections = multipoles.cross_sections();
        if !(sections.total + sections.dipoles.into_array().iter().sum::<f64>()).is_finite()
            || !integrals.iter().all(|c| c.is_finite())
        {
            refuse!(NonFinite: "the multipoles are not finite; check the current, its units and the amplitude");
        }
        Ok(multipoles)
    }

    pub(crate) fn family(&self, kind: Kind) -> &[Series<Vec<Complex64>>] {
        [&self.electric, &self.magnetic][kind as usize]
    }

    /// The power that each Cartesian dipole would radiate alone, in W.
    pub fn powers_w(&self) -> Dipoles<f64> {
        self.moments.powers_w(&self.wave)
    }

    /// The scattering cross section of each multipole.
    pub fn cross_sections(&self) -> CrossSections {
        let area = PI / self.wave.wavenumber_per_nm().powi(2);
        let section = |series: &Series<Vec<Complex64>>| {
            area * series.exact.len() as f64 * series.exact.iter().map(|c| c.norm_sqr()).sum::<f64>()
        };
        let [electric, magnetic]: [Vec<f64>; 2] =
            [&self.electric, &self.magnetic].map(|family| family.iter().map(section).collect());
        let powers = self.powers_w().into_array();
        let dipoles = Dipoles::from_fn(|which| powers[which] / self.wave.intensity() / SQUARE_NM);
        CrossSections { total: electric.iter().chain(&magnetic).sum(), electric, magnetic, dipoles }
    }

    /// The far field of P + ik Te and M + k Tm along `direction`, as r exp(-ikr) E, in V.
    pub fn dipole_far_field(&self, direction: [f64; 3]) -> Result<Vector> {
        self.moments.far_field(&self.wave, direction)
    }
}

/// From m = 0 and the cos mφ and sin mφ parts, to exp(-imφ) for m = -l to l.
fn by_azimuthal_order(harmonics: &[Complex64], factor: Complex64) -> Vec<Complex64> {
    let l = harmonics.len() / 2;
    let mut coefficients = vec![harmonics[0] * factor; harmonics.len()];
    for m in 1..=l {
        let (even, odd) = (harmonics[2 * m - 1], Complex64::I * harmonics[2 * m]);
        coefficients[l + m] = (even - odd) * factor * FRAC_1_SQRT_2;
        coefficients[l - m] = (even + odd) * factor * if m % 2 == 0 { FRAC_1_SQRT_2 } else { -FRAC_1_SQRT_2 };
    }
    coefficients
}
