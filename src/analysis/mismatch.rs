//! Where Cartesian plus toroidal no longer describes the exact dipole.

use serde::Serialize;

use crate::analysis::convention_total::WorstTotal;
use crate::analytic::spectrum::SpectrumPoint;
use crate::base::warning::{Doubt, Warning};
use crate::model::case::Kind;

/// A relative difference beyond this is a mismatch: it shows in a plot.
pub(crate) const MISMATCH_LIMIT: f64 = 0.1;
/// Later runs are joined to the last, so that a long sweep takes constant memory.
const LISTED_RUNS: usize = 1000;

/// The `summary` of a spectrum's report.
#[derive(Serialize)]
pub(crate) struct Mismatches {
    mismatch_limit: f64,
    a1: DipoleMismatch,
    b1: DipoleMismatch,
    #[serde(skip)]
    worst_total: WorstTotal,
}

#[derive(Default, Serialize)]
struct DipoleMismatch {
    worst_mismatch: f64,
    worst_at_nm: f64,
    /// The first and the last wavelength of each run beyond the limit.
    beyond_limit_nm: Vec<[f64; 2]>,
    #[serde(skip)]
    is_in_run: bool,
}

impl Mismatches {
    pub fn new() -> Self {
        Self {
            mismatch_limit: MISMATCH_LIMIT,
            a1: DipoleMismatch::default(),
            b1: DipoleMismatch::default(),
            worst_total: WorstTotal::default(),
        }
    }

    pub fn add(&mut self, point: &SpectrumPoint) {
        self.a1
            .add(point.wavelength_nm, point.mismatch(Kind::Electric));
        self.b1
            .add(point.wavelength_nm, point.mismatch(Kind::Magnetic));
        if let Some(moments) = &point.convention {
            self.worst_total
                .add(moments, point.scattering_nm2, point.wavelength_nm);
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let doubts = [self.a1.doubt(Kind::Electric), self.b1.doubt(Kind::Magnetic)];
        let of_dipoles = doubts.into_iter().flatten().map(Warning::general);
        of_dipoles.chain(self.worst_total.warning()).collect()
    }
}

impl DipoleMismatch {
    fn add(&mut self, wavelength_nm: f64, mismatch: f64) {
        if mismatch >= self.worst_mismatch {
            self.worst_mismatch = mismatch;
            self.worst_at_nm = wavelength_nm;
        }
        let continues = self.is_in_run || self.beyond_limit_nm.len() == LISTED_RUNS;
        self.is_in_run = mismatch > MISMATCH_LIMIT;
        if !self.is_in_run {
            return;
        }
        match self.beyond_limit_nm.last_mut() {
            Some([_, last]) if continues => *last = wavelength_nm,
            _ => self.beyond_limit_nm.push([wavelength_nm; 2]),
        }
    }

    fn doubt(&self, kind: Kind) -> Option<Doubt> {
        if self.beyond_limit_nm.is_empty() {
            return None;
        }
        Some(Doubt::DipoleMismatch {
            dipole: kind.dipole_name(),
            limit: MISMATCH_LIMIT,
            ranges_nm: self.beyond_limit_nm.clone(),
            worst: self.worst_mismatch,
            worst_at_nm: self.worst_at_nm,
        })
    }
}
