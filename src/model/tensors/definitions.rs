//! The moments of each convention, as multiples of this library's tensors and their terms.

use num_complex::Complex64;

use super::family::Tensors;
use super::tensor::Tensor;
use crate::model::case::Kind::{self, Electric, Magnetic};
use crate::model::case::{CoefficientName, Wave};

/// What one name of a convention stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MomentDefinition {
    pub name: &'static str,
    /// The tensor or the term that it is a multiple of.
    pub part: CoefficientName,
    /// So many of the following terms are added to that.
    pub further_terms: usize,
    /// Its factor is this number, times powers of the host's c and k.
    number: Complex64,
    pub velocity_power: i32,
    wavenumber_power: i32,
    pub is_conjugated: bool,
    /// A convention's total leaves out some of its highest moments.
    pub is_in_total: bool,
}

/// Term s of a toroidal moment comes with c / (i k^(2s-1)), as in p + (ik/c) T.
const fn moment(
    name: &'static str,
    kind: Kind,
    order: usize,
    term: Option<usize>,
) -> MomentDefinition {
    let mut definition = MomentDefinition {
        name,
        part: CoefficientName { kind, order, term },
        further_terms: 0,
        number: Complex64::ONE,
        velocity_power: 0,
        wavenumber_power: 0,
        is_conjugated: false,
        is_in_total: true,
    };
    if let Some(term @ 1..) = term {
        definition.number = Complex64::new(0.0, -1.0);
        definition.velocity_power = 1;
        definition.wavenumber_power = 1 - 2 * term as i32;
    }
    definition
}

const P: MomentDefinition = moment("p", Electric, 1, Some(0));
const T: MomentDefinition = moment("T", Electric, 1, Some(1));
const T2: MomentDefinition = moment("T2", Electric, 1, Some(2));
const M: MomentDefinition = moment("m", Magnetic, 1, Some(0));
const TM: MomentDefinition = moment("Tm", Magnetic, 1, Some(1));
const QE: MomentDefinition = moment("Qe", Electric, 2, Some(0));
const TQE: MomentDefinition = moment("TQe", Electric, 2, Some(1));
const QM: MomentDefinition = moment("Qm", Magnetic, 2, Some(0));
const OE: MomentDefinition = moment("Oe", Electric, 3, Some(0));
const OM: MomentDefinition = moment("Om", Magnetic, 3, Some(0));

pub(super) const ALAEE: [MomentDefinition; 6] = [
    moment("p", Electric, 1, None),
    moment("m", Magnetic, 1, None),
    moment("Qe", Electric, 2, None).times(3.0),
    moment("Qm", Magnetic, 2, None).times(3.0),
    moment("Oe", Electric, 3, None).outside_total(),
    moment("Om", Magnetic, 3, None).outside_total(),
];
pub(super) const GURVITZ: [MomentDefinition; 12] = [
    P,
    T,
    T2,
    M,
    TM,
    QE,
    TQE,
    QM,
    moment("TQm", Magnetic, 2, Some(1)),
    OE,
    OM,
    moment("TOe", Electric, 3, Some(1)).outside_total(),
];
pub(super) const EVLYUKHIN: [MomentDefinition; 6] = [P, T, M, QE.times(3.0), QM, OE];
pub(super) const SAVINOV: [MomentDefinition; 10] = [
    P.conjugated(),
    T.over_velocity().conjugated(),
    M.over_velocity().conjugated(),
    QE.times(0.5).conjugated(),
    QM.over_velocity().conjugated(),
    T2.times(10.0).over_velocity().conjugated().outside_total(),
    // The mean square radius of the magnetic dipole, -10 M_1^1 / (c k²).
    MomentDefinition {
        number: Complex64::new(-10.0, 0.0),
        velocity_power: -1,
        wavenumber_power: -2,
        ..TM.conjugated().outside_total()
    },
    TQE.times(1.5).over_velocity().conjugated().outside_total(),
    OE.times(1.0 / 6.0).conjugated().outside_total(),
    OM.times(30.0).over_velocity().conjugated().outside_total(),
];
pub(super) const ALAEE_APPROXIMATE: [MomentDefinition; 4] = [
    P.with_toroidal_term(),
    M,
    QE.with_toroidal_term().times(3.0),
    QM.times(3.0),
];

impl MomentDefinition {
    const fn times(mut self, number: f64) -> Self {
        self.number = Complex64::new(self.number.re * number, self.number.im * number);
        self
    }

    const fn over_velocity(mut self) -> Self {
        self.velocity_power -= 1;
        self
    }

    const fn conjugated(mut self) -> Self {
        self.is_conjugated = true;
        self
    }

    const fn with_toroidal_term(mut self) -> Self {
        self.further_terms = 1;
        self
    }

    const fn outside_total(mut self) -> Self {
        self.is_in_total = false;
        self
    }

    /// The moment over its part, before any conjugation.
    pub fn factor(&self, wave: &Wave) -> Complex64 {
        self.number
            * wave.phase_velocity().powi(self.velocity_power)
            * wave.wavenumber().powi(self.wavenumber_power)
    }

    /// The tensor that it is a multiple of; nothing if `tensors` lack it.
    pub(super) fn part_of(&self, tensors: &Tensors) -> Option<Tensor> {
        let mut sum = tensors.named(self.part)?.clone();
        for further in 1..=self.further_terms {
            let term = Some(self.part.term? + further);
            sum = sum.plus(1.0, tensors.named(CoefficientName { term, ..self.part })?);
        }
        Some(sum)
    }

    /// That `part`, with the factor and the time convention of this moment.
    pub(super) fn scale(&self, part: &Tensor, wave: &Wave) -> Tensor {
        let factor = self.factor(wave);
        let scaled = part.map(|value| value * factor);
        if self.is_conjugated {
            return scaled.map(|value| value.conj());
        }
        scaled
    }

    /// Whether it is of the multipole that `part` is a term of.
    pub fn belongs_to(&self, part: CoefficientName) -> bool {
        self.part.kind == part.kind && self.part.order == part.order
    }
}
