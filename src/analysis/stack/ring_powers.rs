//! The far field of a current in a uniform host, averaged round each ring of directions about z.
//!
//! A stack treats all directions of a ring alike, so these means are all that the power into either
//! side needs. They are smooth in the angle, however sharp the stack's resonances are, and so are
//! tabulated on a few of Chebyshev's nodes.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use nalgebra::Vector2;
use num_complex::Complex64;

use crate::base::cancel;
use crate::base::error::Result;
use crate::math::chebyshev::{Chebyshev, nodes_for};
use crate::model::case::Wave;
use crate::model::surroundings::{HalfSpace, Lighting, LinearPolarisation, Stack};
use crate::numeric::source::{Bounds, RingRadiator};

/// Of the tables, and of the means round a ring.
const TOLERANCE: f64 = 1e-9;
/// The vectors ŝ and p̂ make the means vary with the angles by up to this many more harmonics.
const OF_POLARISATION: usize = 4;
const MOST_NODES: usize = 4096;

/// Means round a ring, for one polarisation. `direct` is the overlap with a wave that travels towards
/// the stack, and `mirrored` that with one that travels away from it.
#[derive(Clone, Copy, Default)]
pub(super) struct RingMeans {
    /// Of |direct|², and of |mirrored|².
    pub direct: f64,
    pub mirrored: f64,
    /// Of `mirrored` times the conjugate of `direct`.
    pub product: Complex64,
}

struct RingTable {
    nodes: Chebyshev,
    /// At each node, for s and for p.
    means: Vec<[RingMeans; 2]>,
}

impl RingTable {
    fn new(
        ends: [f64; 2],
        count: usize,
        at: impl Fn(f64) -> Result<[RingMeans; 2]>,
    ) -> Result<Self> {
        let nodes = Chebyshev::new(ends, count);
        let means = nodes
            .nodes
            .iter()
            .map(|node| at(*node))
            .collect::<Result<_>>()?;
        Ok(Self { nodes, means })
    }

    fn at(&self, place: f64) -> [RingMeans; 2] {
        let mut weights = vec![0.0; self.means.len()];
        self.nodes.cardinals(place, &mut weights);
        let mut sums = [RingMeans::default(); 2];
        for (at_node, weight) in self.means.iter().zip(weights) {
            for (sum, means) in sums.iter_mut().zip(at_node) {
                sum.direct += weight * means.direct;
                sum.mirrored += weight * means.mirrored;
                sum.product += weight * means.product;
            }
        }
        sums
    }
}

pub(super) struct RingPowers {
    /// Against the angle to the normal in the host, for waves of the amplitude 1 in the middle of the current.
    travelling: RingTable,
    /// Against |k_z|, for waves of the amplitude 1 where the current is nearest to the stack.
    evanescent: Option<RingTable>,
    /// From the interface to those two planes.
    middle_nm: f64,
    gap_nm: f64,
}

/// Forms the means of one ring.
struct RingSampler<'a> {
    radiator: &'a RingRadiator,
    stack: &'a Stack,
    wavenumber: f64,
    /// From the interface to the origin of the expansion.
    origin_nm: f64,
    /// The longest distance within the current, along the interface.
    width_nm: f64,
}

impl RingSampler<'_> {
    /// The s and p overlaps of the waves round a ring that travel or decay away from the stack with
    /// `away` as their k_z. They have the amplitude 1 at the `height_nm` above the interface.
    fn overlaps(&self, along: f64, away: Complex64, height_nm: f64) -> Result<Vec<[Complex64; 2]>> {
        cancel::check()?;
        // The trapezoid rule is exact for as many harmonics as it has nodes.
        let count = nodes_for(along * self.width_nm, TOLERANCE, MOST_NODES) + OF_POLARISATION;
        let azimuth = |node: usize| {
            let (sine, cosine) = (TAU * node as f64 / count as f64).sin_cos();
            Vector2::new(cosine, sine)
        };
        let azimuths: Vec<Vector2<f64>> = (0..count).map(azimuth).collect();
        let k_z = away * self.stack.outward(HalfSpace::Host);
        let amplitudes_nm =
            self.radiator
                .ring(-k_z / self.wavenumber, along / self.wavenumber, &azimuths)?;

        let shift = (Complex64::I * away * (self.origin_nm - height_nm)).exp();
        let mut overlaps = Vec::new();
        for (amplitude_nm, azimuth) in amplitudes_nm.iter().zip(azimuths) {
            let lighting = Lighting {
                from: HalfSpace::Host,
                along,
                azimuth: -azimuth,
                across: away,
            };
            overlaps.push(LinearPolarisation::BOTH.map(|polarisation| {
                self.stack
                    .unit_field(&lighting, polarisation, HalfSpace::Host, k_z)
                    .dot(amplitude_nm)
                    * shift
            }));
        }
        Ok(overlaps)
    }
}

fn means(direct: &[[Complex64; 2]], mirrored: &[[Complex64; 2]]) -> [RingMeans; 2] {
    let share = 1.0 / mirrored.len() as f64;
    [0, 1].map(|polarisation| {
        let mut means = RingMeans::default();
        for (direct, mirrored) in direct.iter().zip(mirrored) {
            means.direct += share * direct[polarisation].norm_sqr();
            means.mirrored += share * mirrored[polarisation].norm_sqr();
            means.product += share * mirrored[polarisation] * direct[polarisation].conj();
        }
        means
    })
}

impl RingPowers {
    /// The current lies within `bounds`, and the `radiator` refers its phases to `origin_nm`.
    pub fn new(
        radiator: &RingRadiator,
        stack: &Stack,
        wave: &Wave,
        bounds: &Bounds,
        origin_nm: [f64; 3],
    ) -> Result<Self> {
        let height = |z_nm: f64| (z_nm - stack.interface_nm) * stack.outward(HalfSpace::Host);
        let middle_nm = height(bounds.centre_nm()[2]);
        let gap_nm = middle_nm - 0.5 * bounds.side_nm(2);
        let wavenumber = wave.wavenumber_per_nm();
        let sampler = RingSampler {
            radiator,
            stack,
            wavenumber,
            origin_nm: height(origin_nm[2]),
            width_nm: bounds.side_nm(0).hypot(bounds.side_nm(1)),
        };
        let size_nm = sampler.width_nm.hypot(bounds.side_nm(2));

        // exp(ix sin θ) has harmonics of θ up to a little beyond x.
        let harmonics = wavenumber * size_nm + 2.0 * OF_POLARISATION as f64;
        let count = nodes_for(harmonics * FRAC_PI_4, TOLERANCE, MOST_NODES);
        let travelling = RingTable::new([0.0, FRAC_PI_2], count, |angle| {
            let overlaps = |sign: f64| {
                sampler.overlaps(
                    wavenumber * angle.sin(),
                    (sign * wavenumber * angle.cos()).into(),
                    middle_nm,
                )
            };
            Ok(means(&overlaps(-1.0)?, &overlaps(1.0)?))
        })?;

        let widest = stack.wavenumber * stack.densest_clear_index();
        let mut evanescent = None;
        if stack.densest_clear_index() > wave.host() {
            let fastest_decay = (widest * widest - wavenumber * wavenumber).max(0.0).sqrt();
            let count =
                nodes_for(1.5 * fastest_decay * size_nm, TOLERANCE, MOST_NODES) + OF_POLARISATION;
            evanescent = Some(RingTable::new([0.0, fastest_decay], count, |decay| {
                let overlaps =
                    sampler.overlaps(wavenumber.hypot(decay), Complex64::I * decay, gap_nm)?;
                Ok(means(&overlaps, &overlaps))
            })?);
        }
        Ok(Self {
            travelling,
            evanescent,
            middle_nm,
            gap_nm,
        })
    }

    /// For s and p waves of the amplitude 1 on the interface, whose k_z in the host has the size `across`.
    pub fn at(&self, along: f64, across: Complex64) -> [RingMeans; 2] {
        match &self.evanescent {
            Some(table) if across.im > 0.0 => table.at(across.im).map(|means| RingMeans {
                mirrored: means.mirrored * (-2.0 * across.im * self.gap_nm).exp(),
                ..RingMeans::default()
            }),
            _ => self
                .travelling
                .at(along.atan2(across.re))
                .map(|means| RingMeans {
                    product: means.product * Complex64::cis(2.0 * across.re * self.middle_nm),
                    ..means
                }),
        }
    }
}
