//! The overlap of a current with the waves of a bare stack; theory (38).
//!
//! The overlap with one plane wave is the current's far field in a uniform host, against the direction
//! of that wave. So each job first lists the `WaveHeadings` that it needs, one pass over the source gives
//! the far field in all of them, and the job then combines those.

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::model::case::{Kind, Vector, Wave};
use crate::model::incident::{VectorHarmonics, WaveHeading};
use crate::model::surroundings::{HostWave, Lighting, LinearPolarisation, Stack};

/// The directions in which the far field of a uniform host is needed.
pub(crate) struct WaveHeadings {
    pub list: Vec<WaveHeading>,
    wave: Wave,
    /// That of the expansion, to which the phase of those fields refers.
    origin_nm: Vector3<f64>,
}

/// One plane wave's part of an overlap: `weight` · F, with F in one of the headings.
struct Term {
    /// In the list.
    place: usize,
    weight: Vector3<Complex64>,
}

/// Σ q·B times k²/4π, where B is some plane waves in the host.
pub(crate) struct Overlap(Vec<Term>);

/// The far field that a whole current, or one of its multipoles, has in a uniform host.
#[derive(Clone, Copy)]
pub(crate) enum UniformField<'a> {
    /// F/E0 in each of the headings.
    Whole(&'a [Vector]),
    Multipole {
        headings: &'a WaveHeadings,
        kind: Kind,
        coefficients: &'a [Complex64],
    },
}

impl WaveHeadings {
    pub fn new(wave: Wave, origin_nm: [f64; 3]) -> Self {
        Self {
            list: Vec::new(),
            wave,
            origin_nm: origin_nm.into(),
        }
    }

    /// Its place in the list. The s and the p waves of one direction follow each other, and share theirs.
    pub fn add(&mut self, heading: WaveHeading) -> usize {
        let mut recent = self.list.len().saturating_sub(2)..self.list.len();
        if let Some(place) = recent.find(|place| self.list[*place] == heading) {
            return place;
        }
        self.list.push(heading);
        self.list.len() - 1
    }

    /// With the `waves` that a `lighting` makes in the host.
    pub(super) fn overlap(
        &mut self,
        stack: &Stack,
        lighting: &Lighting,
        waves: &[HostWave],
    ) -> Overlap {
        let k = self.wave.wavenumber_per_nm();
        let in_plane_phase = lighting.along * lighting.azimuth.dot(&self.origin_nm.xy());
        let mut terms = Vec::new();
        for wave in waves {
            let phase = in_plane_phase + wave.k_z * (self.origin_nm.z - stack.interface_nm);
            terms.push(Term {
                place: self.add(WaveHeading::new(
                    -wave.k_z / k,
                    lighting.along / k,
                    -lighting.azimuth,
                )),
                weight: wave.field * (Complex64::I * phase).exp(),
            });
        }
        Overlap(terms)
    }
}

impl UniformField<'_> {
    fn at(&self, place: usize) -> Vector3<Complex64> {
        match *self {
            Self::Whole(amplitudes_nm) => amplitudes_nm[place].into(),
            Self::Multipole {
                headings,
                kind,
                coefficients,
            } => {
                let harmonics = VectorHarmonics::new(headings.list[place], coefficients.len() / 2);
                harmonics.amplitude_nm(&headings.wave, kind, coefficients)
            }
        }
    }
}

impl Overlap {
    /// In nm.
    pub fn of(&self, field: UniformField) -> Complex64 {
        self.0
            .iter()
            .map(|term| term.weight.dot(&field.at(term.place)))
            .sum()
    }
}

/// What a current sends into one half space, with one wave vector along the interface.
pub(crate) struct Emission {
    /// The wave that would come in from there.
    pub incoming: Lighting,
    /// ŝ and p̂ of that wave, each with its overlap.
    parts: [(Vector3<Complex64>, Overlap); 2],
}

impl Emission {
    /// Nothing towards an opaque substrate.
    pub fn towards(stack: &Stack, unit: Vector3<f64>, headings: &mut WaveHeadings) -> Option<Self> {
        let incoming = stack.lighting_along(-unit);
        stack.clear_index(incoming.from)?;
        Some(Self::against(stack, incoming, headings))
    }

    pub fn against(stack: &Stack, incoming: Lighting, headings: &mut WaveHeadings) -> Self {
        let part = |polarisation| {
            let waves = stack.host_waves(&incoming, polarisation);
            (
                stack.incident_field(&incoming, polarisation),
                headings.overlap(stack, &incoming, &waves),
            )
        };
        Self {
            incoming,
            parts: LinearPolarisation::BOTH.map(part),
        }
    }

    /// F/E0 in nm, with distances measured from x = y = 0 on the face of its half space.
    pub fn at_face(&self, field: UniformField) -> Vector3<Complex64> {
        self.parts
            .iter()
            .map(|(unit, overlap)| unit * overlap.of(field))
            .sum()
    }

    /// The same, with distances from the origin of the field's own coordinates.
    pub fn amplitude_nm(&self, stack: &Stack, field: UniformField) -> Vector3<Complex64> {
        self.at_face(field) * stack.phase_at_face(&self.incoming)
    }
}
