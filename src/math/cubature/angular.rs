//! The rules over the directions, each computed once.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use crate::math::gauss;

/// About 2^(1/4) apart, and even, so that no two rules share the equator.
const POLAR_SIZES: [usize; 38] = [
    2, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 34, 40, 48, 56, 68, 80, 96, 114, 136, 162, 192, 228,
    272, 324, 384, 456, 544, 646, 768, 914, 1086, 1292, 1536, 1826, 2172, 2584, 3072,
];
const POLAR_LEVELS: usize = POLAR_SIZES.len();
/// No rule integrates a higher degree in cos θ.
pub(crate) const HIGHEST_POLAR_DEGREE: usize = 2 * POLAR_SIZES[POLAR_LEVELS - 1] - 1;
/// With the interlaced ones.
pub(crate) const POLAR_RULES: usize = 2 * POLAR_LEVELS;
/// A rule's coarse partner lies this many levels down, and so has about 30% fewer nodes.
const POLAR_STEP: usize = 2;

/// About √2 apart. A rule's coarse partner is the one before it.
const AZIMUTH_SIZES: [usize; 22] = [
    3, 4, 6, 8, 11, 15, 20, 27, 37, 52, 73, 102, 143, 200, 281, 394, 551, 772, 1081, 1514, 2119,
    2968,
];
const AZIMUTH_LEVELS: usize = AZIMUTH_SIZES.len();

#[derive(Clone, Copy)]
pub(crate) struct PolarNode {
    pub cosine: f64,
    pub sine: f64,
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct AzimuthNode {
    pub cosine: f64,
    pub sine: f64,
}

/// x, y and z of a node.
#[inline]
pub(crate) fn node_position(radius: f64, polar: &PolarNode, azimuth: &AzimuthNode) -> [f64; 3] {
    let axial = radius * polar.sine;
    [
        axial * azimuth.cosine,
        axial * azimuth.sine,
        radius * polar.cosine,
    ]
}

/// Gauss-Legendre in cos θ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PolarRule {
    level: usize,
    /// If so it has one node more, and the nodes of the plain rule lie between its own.
    is_interlaced: bool,
}

impl PolarRule {
    /// The rule whose coarse partner is exact up to `degree`.
    pub(super) fn beyond(degree: f64) -> Self {
        // A Gauss rule of n nodes is exact up to the degree 2n - 1.
        let coarse = POLAR_SIZES.partition_point(|size| ((2 * size - 1) as f64) < degree);
        Self {
            level: (coarse + POLAR_STEP).min(POLAR_LEVELS - 1),
            is_interlaced: false,
        }
    }

    pub(super) fn coarser(self) -> Self {
        Self {
            level: self.level - POLAR_STEP,
            ..self
        }
    }

    pub(super) fn finer(self) -> Option<Self> {
        let level = self.level + POLAR_STEP;
        (level < POLAR_LEVELS).then_some(Self { level, ..self })
    }

    #[inline]
    pub fn size(self) -> usize {
        POLAR_SIZES[self.level] + usize::from(self.is_interlaced)
    }

    /// Its own among all `POLAR_RULES`, for tables that are kept.
    #[inline]
    pub fn number(self) -> usize {
        2 * self.level + usize::from(self.is_interlaced)
    }

    #[inline]
    pub fn nodes(self) -> &'static [PolarNode] {
        static RULES: [OnceLock<Vec<PolarNode>>; POLAR_RULES] =
            [const { OnceLock::new() }; POLAR_RULES];
        RULES[self.number()].get_or_init(|| self.compute_nodes())
    }

    fn compute_nodes(self) -> Vec<PolarNode> {
        let mut nodes = Vec::new();
        for node in gauss::legendre(self.size()) {
            let cosine = node.position;
            // Unlike 1 - cos², this product keeps its digits near the poles.
            let sine = ((1.0 - cosine) * (1.0 + cosine)).sqrt();
            nodes.push(PolarNode {
                cosine,
                sine,
                weight: node.weight,
            });
        }
        nodes
    }
}

/// The trapezoid rule in φ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AzimuthRule {
    level: usize,
    /// If so its nodes lie half a step further.
    is_interlaced: bool,
}

impl AzimuthRule {
    /// The rule whose coarse partner is exact up to the harmonic `order`.
    pub(super) fn beyond(order: usize) -> Self {
        // The trapezoid rule of n nodes is exact for every harmonic below n.
        let coarse = AZIMUTH_SIZES.partition_point(|size| *size <= order);
        Self {
            level: (coarse + 1).min(AZIMUTH_LEVELS - 1),
            is_interlaced: false,
        }
    }

    pub(super) fn coarser(self) -> Self {
        Self {
            level: self.level - 1,
            ..self
        }
    }

    pub(super) fn finer(self) -> Option<Self> {
        let level = self.level + 1;
        (level < AZIMUTH_LEVELS).then_some(Self { level, ..self })
    }

    #[inline]
    pub fn size(self) -> usize {
        AZIMUTH_SIZES[self.level]
    }

    #[inline]
    pub fn weight(self) -> f64 {
        TAU / self.size() as f64
    }

    #[inline]
    pub fn nodes(self) -> &'static [AzimuthNode] {
        static RULES: [OnceLock<Vec<AzimuthNode>>; 2 * AZIMUTH_LEVELS] =
            [const { OnceLock::new() }; 2 * AZIMUTH_LEVELS];
        RULES[2 * self.level + usize::from(self.is_interlaced)].get_or_init(|| self.compute_nodes())
    }

    /// Each rule is turned by its own irrational angle: a harmonic that aliases in two rules at
    /// once then does so with different phases, and their difference shows it.
    fn compute_nodes(self) -> Vec<AzimuthNode> {
        let size = self.size() as f64;
        // A multiple of the golden ratio, as a share of one step.
        let mut offset = (size * size * (5f64.sqrt() - 1.0) / 2.0).fract();
        if self.is_interlaced {
            offset += 0.5;
        }
        let mut nodes = Vec::new();
        for index in 0..self.size() {
            let angle = (index as f64 + offset - size / 2.0) * self.weight();
            nodes.push(AzimuthNode {
                cosine: angle.cos(),
                sine: angle.sin(),
            });
        }
        nodes
    }
}

/// A product rule on the unit sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SphereRule {
    pub polar: PolarRule,
    pub azimuth: AzimuthRule,
}

impl SphereRule {
    pub(super) fn size(self) -> u64 {
        (self.polar.size() * self.azimuth.size()) as u64
    }

    pub(super) fn with_coarser_polar(self) -> Self {
        Self {
            polar: self.polar.coarser(),
            ..self
        }
    }

    pub(super) fn with_interlaced_polar(mut self) -> Self {
        self.polar.is_interlaced = true;
        self
    }

    pub(super) fn with_interlaced_azimuth(mut self) -> Self {
        self.azimuth.is_interlaced = true;
        self
    }

    pub(super) fn with_coarser_azimuth(self) -> Self {
        Self {
            azimuth: self.azimuth.coarser(),
            ..self
        }
    }
}
