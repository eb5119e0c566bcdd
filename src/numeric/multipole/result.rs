//! The multipoles of a current, from the kernels' integrals.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use num_complex::Complex64;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::packing::{Harmonic, PackedQuantity, Packing};
use crate::base::error::{Result, refuse, refuse_non_finite};
use crate::model::case::{ByKind, CoefficientName, Expansion, Kind, Series, Vector, Wave};
use crate::model::tensors::{Dipole, Dipoles, Tensors};

/// In m³.
const CUBIC_NM: f64 = 1e-27;
/// In m².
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
    /// P, M, Te and Tm in SI, unless [they are not known](Self::has_moments).
    pub moments: Dipoles<Vector>,
    /// a_E(l, m) at `[l - 1]`, then `[l + m]`.
    pub electric: Vec<Series<Vec<Complex64>>>,
    /// a_M(l, m), likewise.
    pub magnetic: Vec<Series<Vec<Complex64>>>,
    has_moments: bool,
}

/// Scattering cross sections in nm².
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CrossSections {
    /// Of each exact electric multipole, from l = 1.
    pub electric: Vec<f64>,
    /// Of each exact magnetic multipole, from l = 1.
    pub magnetic: Vec<f64>,
    /// Of each Cartesian dipole, as if alone. They interfere, so they do not add up.
    pub dipoles: Dipoles<f64>,
    /// The sum of the exact multipoles.
    pub total: f64,
    /// Whether the `dipoles` are known.
    pub(crate) has_dipoles: bool,
}

impl Serialize for CrossSections {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("electric", &self.electric)?;
        map.serialize_entry("magnetic", &self.magnetic)?;
        if self.has_dipoles {
            for dipole in Dipole::ALL {
                map.serialize_entry(dipole.name(), self.dipoles.get(dipole))?;
            }
        }
        map.serialize_entry("total", &self.total)?;
        map.end()
    }
}

impl CrossSections {
    pub(crate) fn map(&self, change: impl Fn(f64) -> f64) -> Self {
        Self {
            electric: self.electric.iter().copied().map(&change).collect(),
            magnetic: self.magnetic.iter().copied().map(&change).collect(),
            dipoles: Dipoles::from_fn(|dipole| change(*self.dipoles.get(dipole))),
            total: change(self.total),
            has_dipoles: self.has_dipoles,
        }
    }
}

impl PackedQuantity {
    /// What turns its integral, of a current in A/m² over nm³, into a moment or a coefficient.
    pub(super) fn unit_factor(self, wave: &Wave) -> Complex64 {
        let (kind, l) = match self {
            Self::Dipole(dipole) => return dipole.si_factor(wave) * CUBIC_NM,
            Self::Spherical { kind, order } => (kind, order),
        };
        // N of theory (13).
        let size = wave.wavenumber().powi(2) * wave.impedance() / wave.amplitude() * CUBIC_NM;
        // (-i)^(l-1) by steps, which keeps it exact.
        let mut factor = Complex64::from(size);
        for _ in 1..l {
            factor *= -Complex64::I;
        }
        factor /= (PI * ((2 * l + 1) * l * (l + 1)) as f64).sqrt();
        match kind {
            Kind::Electric => factor,
            Kind::Magnetic => -factor,
        }
    }
}

impl Multipoles {
    /// From values of your own, as the fields of this type describe them.
    ///
    /// Both families need the same orders, at least one, and every m of each. The terms may be left
    /// out. See [`compare`](crate::compare) for an example.
    ///
    /// # Errors
    /// Fails if an order lacks a value of m, the families differ, or a value is not finite.
    pub fn new(
        wave: Wave,
        moments: Dipoles<Vector>,
        electric: Vec<Series<Vec<Complex64>>>,
        magnetic: Vec<Series<Vec<Complex64>>>,
    ) -> Result<Self> {
        Series::check_families(&electric, &magnetic)?;
        let multipoles = Self {
            wave,
            moments,
            electric,
            magnetic,
            has_moments: true,
        };
        let mut values = moments.into_array().concat();
        for kind in Kind::BOTH {
            for (order, series) in (1..).zip(multipoles.family(kind)) {
                for (term, coefficients) in series.parts() {
                    if coefficients.len() != Harmonic::count_of(order) {
                        refuse!(
                            "{} has {} values; give {}, from m = -{order} to {order}",
                            CoefficientName { kind, order, term },
                            coefficients.len(),
                            Harmonic::count_of(order)
                        );
                    }
                    values.extend(coefficients);
                }
            }
        }
        multipoles.check_finite(&values)?;
        Ok(multipoles)
    }

    /// From the integrals of a current in A/m² over nm³.
    pub(crate) fn from_integrals(
        packing: Packing,
        wave: Wave,
        integrals: &[Complex64],
    ) -> Result<Self> {
        let unpacked = packing.unpack(|quantity, components| {
            let factor = quantity.unit_factor(&wave);
            let values = &integrals[components];
            match quantity {
                PackedQuantity::Dipole(_) => values.iter().map(|value| value * factor).collect(),
                PackedQuantity::Spherical { order, .. } => {
                    by_azimuthal_order(order, values, factor)
                }
            }
        });
        let moments = Dipoles::from_fn(|dipole| {
            let vector: &[Complex64] = unpacked.dipoles.get(dipole);
            [vector[0], vector[1], vector[2]]
        });
        let multipoles = Self {
            wave,
            moments,
            electric: unpacked.families.electric,
            magnetic: unpacked.families.magnetic,
            has_moments: true,
        };
        multipoles.check_finite(integrals)?;
        Ok(multipoles)
    }

    /// Those of a closed surface, from those of J = ν × H and of K/η taken as electric; theory
    /// (23).
    pub(crate) fn of_surface(of_electric: &Self, of_magnetic: &Self) -> Self {
        let combine = |direct: &[Series<Vec<Complex64>>], dual: &[Series<Vec<Complex64>>]| {
            let mut family = Vec::new();
            for (direct, dual) in direct.iter().zip(dual) {
                let pairs = direct.exact.iter().zip(&dual.exact);
                let exact = pairs
                    .map(|(direct, dual)| direct + Complex64::I * dual)
                    .collect();
                family.push(Series::new(exact, Vec::new()));
            }
            family
        };
        Self {
            wave: of_electric.wave,
            moments: Dipoles::from_fn(|_| Vector::default()),
            electric: combine(&of_electric.electric, &of_magnetic.magnetic),
            magnetic: combine(&of_electric.magnetic, &of_magnetic.electric),
            has_moments: false,
        }
    }

    /// False for the multipoles of a surface, which has only the exact ones. There are then no
    /// terms, and the `moments`, their powers and their cross sections are 0 and mean nothing.
    pub fn has_moments(&self) -> bool {
        self.has_moments
    }

    /// Refuses `values` that are not finite, and cross sections that overflow.
    fn check_finite(&self, values: &[Complex64]) -> Result<()> {
        let sections = self.cross_sections();
        let all_sections = sections.total + sections.dipoles.into_array().iter().sum::<f64>();
        if !all_sections.is_finite() || !values.iter().all(|value| value.is_finite()) {
            refuse_non_finite!(
                "the multipoles are not finite; check the current, its units and the amplitude"
            );
        }
        Ok(())
    }

    pub(crate) fn family(&self, kind: Kind) -> &[Series<Vec<Complex64>>] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }

    /// The same multipoles and terms as Cartesian tensors.
    ///
    /// # Errors
    /// Fails if a tensor is past the range of `f64` in SI.
    pub fn tensors(&self) -> Result<Tensors> {
        Tensors::of_coefficients(self.wave, ByKind::from_fn(|kind| self.family(kind)))
    }

    /// Drops the orders and terms beyond `listed`.
    pub(crate) fn truncate(&mut self, listed: Expansion) {
        for family in [&mut self.electric, &mut self.magnetic] {
            family.truncate(listed.orders());
            for series in family {
                series.terms.truncate(listed.terms());
            }
        }
    }

    /// The power that each Cartesian dipole would radiate alone, in W.
    pub fn powers_w(&self) -> Dipoles<f64> {
        self.moments.powers_w(&self.wave)
    }

    /// The scattering cross section of each multipole.
    pub fn cross_sections(&self) -> CrossSections {
        // (π/k²) (2l+1) Σ_m |a(l,m)|²; below theory (13).
        let area_nm2 = PI / self.wave.wavenumber_per_nm().powi(2);
        let section = |series: &Series<Vec<Complex64>>| {
            let square: f64 = series.exact.iter().map(|c| c.norm_sqr()).sum();
            area_nm2 * series.exact.len() as f64 * square
        };
        let electric: Vec<f64> = self.electric.iter().map(section).collect();
        let magnetic: Vec<f64> = self.magnetic.iter().map(section).collect();
        let total = electric.iter().chain(&magnetic).sum();
        let powers_w = self.powers_w();
        let dipoles =
            Dipoles::from_fn(|dipole| powers_w.get(dipole) / self.wave.intensity() / SQUARE_NM);
        CrossSections {
            electric,
            magnetic,
            dipoles,
            total,
            has_dipoles: self.has_moments,
        }
    }

    /// The far field of P + ik Te and M + k Tm along `direction`, as r exp(-ikr) E, in V.
    ///
    /// # Errors
    /// Fails if these are the multipoles of a surface, or `direction` is zero or not finite.
    pub fn dipole_far_field(&self, direction: [f64; 3]) -> Result<Vector> {
        if !self.has_moments {
            refuse!("a surface gives no Cartesian moments; decompose the current itself");
        }
        self.moments.far_field(&self.wave, direction)
    }
}

/// From the real [`Harmonic`]s of order `l`, to exp(-imφ) for m = -l to l, each times `factor`.
fn by_azimuthal_order(l: usize, harmonics: &[Complex64], factor: Complex64) -> Vec<Complex64> {
    let mut coefficients = vec![Complex64::ZERO; harmonics.len()];
    coefficients[l] = harmonics[Harmonic::Constant.index()] * factor;
    for m in 1..=l {
        let cosine = harmonics[Harmonic::Cosine(m).index()];
        let i_sine = Complex64::I * harmonics[Harmonic::Sine(m).index()];
        // Y_{l,-m} is (-1)^m times the conjugate of Y_lm.
        let sign = if m % 2 == 0 { 1.0 } else { -1.0 };
        coefficients[l + m] = (cosine - i_sine) * factor * FRAC_1_SQRT_2;
        coefficients[l - m] = (cosine + i_sine) * factor * (sign * FRAC_1_SQRT_2);
    }
    coefficients
}
