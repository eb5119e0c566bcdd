//! The one-dimensional rules, each computed once.

use std::f64::consts::{PI, TAU};
use std::num::NonZeroUsize;
use std::sync::{LazyLock, OnceLock};

use gauss_quad::GaussLegendre;

/// Radii in a batch: the nodes of the fine radial rule.
pub(super) const RADII: usize = 16;
const LOBATTO_NODES: usize = 14;

/// Even, so that no two rules share the equator. A rule's coarse partner lies two levels down.
const POLAR_SIZES: [usize; 38] = [
    2, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 34, 40, 48, 56, 68, 80, 96, 114, 136, 162, 192, 228, 272, 324, 384, 456,
    544, 646, 768, 914, 1086, 1292, 1536, 1826, 2172, 2584, 3072,
];
pub(crate) const POLAR_LEVELS: usize = POLAR_SIZES.len();
const POLAR_STEP: usize = 2;

const AZIMUTH_SIZES: [usize; 22] =
    [3, 4, 6, 8, 11, 15, 20, 27, 37, 52, 73, 102, 143, 200, 281, 394, 551, 772, 1081, 1514, 2119, 2968];

/// Nodes and weights on [0, 1].
pub(super) type RadialRule = Vec<(f64, f64)>;

pub(super) static GAUSS: LazyLock<RadialRule> = LazyLock::new(|| on_unit_interval(gauss(RADII)));

/// The coarse radial rule has nodes at the panel's ends, so it sees a skin layer of any thinness.
pub(super) static LOBATTO: LazyLock<RadialRule> = LazyLock::new(|| on_unit_interval(lobatto(LOBATTO_NODES)));

fn gauss(count: usize) -> Vec<(f64, f64)> {
    GaussLegendre::new(NonZeroUsize::new(count).unwrap_or(NonZeroUsize::MIN)).into_node_weight_pairs().into_vec()
}

/// Newton's method on (1 - x²) P'_n, from the Chebyshev points.
fn lobatto(count: usize) -> Vec<(f64, f64)> {
    let degree = count - 1;
    let legendre = |x: f64| {
        (1..degree)
            .map(|l| l as f64)
            .fold((1.0, x), |(before, p), l| (p, ((2.0 * l + 1.0) * x * p - l * before) / (l + 1.0)))
    };
    let node = |index: usize| {
        let x = (0..30).fold((PI * index as f64 / degree as f64).cos(), |x, _| {
            let (before, p) = legendre(x);
            x - (x * p - before) / (count as f64 * p)
        });
        (x, 2.0 / ((degree * count) as f64 * legendre(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}

fn on_unit_interval(mut rule: Vec<(f64, f64)>) -> RadialRule {
    rule.sort_by(|left, right| left.0.total_cmp(&right.0));
    rule.into_iter().map(|(node, weight)| (0.5 + 0.5 * node, 0.5 * weight)).collect()
}

#[derive(Clone, Copy)]
pub(crate) struct PolarNode {
    pub cosine: f64,
    pub sine: f64,
    pub weight: f64,
}

/// Gauss-Legendre in cos θ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PolarRule {
    pub level: usize,
}

impl PolarRule {
    /// The rule whose coarse partner is exact up to `degree`.
    pub(super) fn beyond(degree: f64) -> Self {
        let coarse = POLAR_SIZES.partition_point(|size| ((2 * size - 1) as f64) < degree);
        Self { level: (coarse + POLAR_STEP).min(POLAR_LEVELS - 1) }
    }

    pub(super) fn coarser(self) -> Self {
        Self { level: self.level - POLAR_STEP }
    }

    pub(super) fn finer(self) -> Option<Self> {
        Some(Self { level: self.level + POLAR_STEP }).filter(|rule| rule.level < POLAR_LEVELS)
    }

    pub fn size(self) -> usize {
        POLAR_SIZES[self.level]
    }

    pub fn nodes(self) -> &'static [PolarNode] {
        static RULES: [OnceLock<Vec<PolarNode>>; POLAR_LEVELS] = [const { OnceLock::new() }; POLAR_LEVELS];
        let node =
            |(cosine, weight): (f64, f64)| PolarNode { cosine, sine: ((1.0 - cosine) * (1.0 + cosine)).sqrt(), weight };
        RULES[self.level].get_or_init(|| gauss(self.size()).into_iter().map(node).collect())
    }
}

/// The trapezoid rule in φ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AzimuthRule {
    level: usize,
}

impl AzimuthRule {
    /// The rule whose coarse partner is exact up to the harmonic `order`.
    pub(super) fn beyond(order: usize) -> Self {
        Self { level: (AZIMUTH_SIZES.partition_point(|size| *size <= order) + 1).min(AZIMUTH_SIZES.len() - 1) }
    }

    pub(super) fn coarser(self) -> Self {
        Self { level: self.level - 1 }
    }

    pub(super) fn finer(self) -> Option<Self> {
        Some(Self { level: self.level + 1 }).filter(|rule| rule.level < AZIMUTH_SIZES.len())
    }

    pub fn size(self) -> usize {
        AZIMUTH_SIZES[self.level]
    }

    pub fn weight(self) -> f64 {
        TAU / self.size() as f64
    }

    /// (cos φ, sin φ). Each rule is turned by its own irrational angle: a harmonic that aliases in
    /// two rules at once then does so with different phases, and their difference shows it.
    pub fn nodes(self) -> &'static [(f64, f64)] {
        static RULES: [OnceLock<Vec<(f64, f64)>>; AZIMUTH_SIZES.len()] =
            [const { OnceLock::new() }; AZIMUTH_SIZES.len()];
        RULES[self.level].get_or_init(|| {
            let size = self.size() as f64;
            let offset = (size * size * (5f64.sqrt() - 1.0) / 2.0).fract();
            let angles = (0..self.size()).map(|index| (index as f64 + offset - size / 2.0) * self.weight());
            angles.map(|angle| (angle.cos(), angle.sin())).collect()
        })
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
        Self { polar: self.polar.coarser(), ..self }
    }

    pub(super) fn with_coarser_azimuth(self) -> Self {
        Self { azimuth: self.azimuth.coarser(), ..self }
    }
}
