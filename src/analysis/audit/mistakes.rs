//! The known ways in which a script gets its field, or all of its formulas, wrong.

use std::f64::consts::PI;

use super::finding::FindingKind;
use crate::base::constants::{SPEED_OF_LIGHT, VACUUM_PERMITTIVITY};
use crate::base::wording::AXIS_NAMES;
use crate::numeric::source::{MaterialForm, Source};

/// A wrong field. A script may use it for some quantities and not for others, so it is a finding of each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variation {
    Vacuum {
        in_current: bool,
        in_kernels: bool,
    },
    Unmirrored,
    /// `side` is 1 or -1. The bound lies on the plane, or just to one side as `shift` says.
    Half {
        axis: usize,
        side: f64,
        shift: f64,
    },
}

/// Where a script may put its origin, in place of the given one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Centre {
    OfGrid,
    /// The centroid of |J|, at each frequency.
    OfCurrent,
}

/// The constants that a script uses in all of its formulas.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Constants {
    pub speed_of_light: f64,
    pub vacuum_permittivity: f64,
    pub pi: f64,
}

/// The mistakes that affect every quantity of a script. The default has none.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct CommonMistakes {
    pub is_conjugated: bool,
    /// J is formed with the real part of this.
    pub without_loss: Option<MaterialForm>,
    pub origin: Option<Centre>,
    pub constants: Constants,
}

impl Variation {
    /// Those of the host and of the mirrors, as far as the source has any.
    pub fn of_settings(source: &Source) -> Vec<Self> {
        let mut variations = Vec::new();
        if source.wave().host() != 1.0 {
            for [in_current, in_kernels] in [[true, true], [false, true], [true, false]] {
                variations.push(Self::Vacuum {
                    in_current,
                    in_kernels,
                });
            }
        }
        if !source.selection().mirrors.is_empty() {
            variations.push(Self::Unmirrored);
        }
        variations
    }

    pub fn halves() -> Vec<Self> {
        let mut variations = Vec::new();
        for axis in 0..3 {
            for side in [1.0, -1.0] {
                variations.extend([0.0, -1.0, 1.0].map(|shift| Self::Half { axis, side, shift }));
            }
        }
        variations
    }

    pub fn kind(self) -> FindingKind {
        match self {
            Self::Vacuum { .. } => FindingKind::HostIgnored,
            Self::Unmirrored | Self::Half { .. } => FindingKind::OtherDefinition,
        }
    }

    pub fn description(self) -> String {
        match self {
            Self::Vacuum {
                in_current: true,
                in_kernels: true,
            } => "these are the values for a host of 1".to_owned(),
            Self::Vacuum {
                in_current: true, ..
            } => "J is formed with ε - 1, as if the host were 1".to_owned(),
            Self::Vacuum { .. } => "k and the other constants are those for a host of 1".to_owned(),
            Self::Unmirrored => {
                "these are the values of the file's own part, whose mirror images are never added"
                    .to_owned()
            }
            Self::Half { axis, side, .. } => format!(
                "these are the values of the half {} {} 0 alone, as if its mirror image were never added",
                AXIS_NAMES[axis],
                if side > 0.0 { '>' } else { '<' }
            ),
        }
    }
}

impl Default for Constants {
    fn default() -> Self {
        Self {
            speed_of_light: SPEED_OF_LIGHT,
            vacuum_permittivity: VACUUM_PERMITTIVITY,
            pi: PI,
        }
    }
}

impl Constants {
    /// Every mix of exact and rounded ones in which at least one is rounded.
    #[expect(
        clippy::approx_constant,
        reason = "these are the scripts' own values of π"
    )]
    pub fn rounded() -> Vec<Self> {
        let mut mixes = Vec::new();
        for speed_of_light in [SPEED_OF_LIGHT, 3e8, 2.998e8] {
            for vacuum_permittivity in [VACUUM_PERMITTIVITY, 8.85e-12, 8.854e-12] {
                for pi in [PI, 3.14, 3.142] {
                    mixes.push(Self {
                        speed_of_light,
                        vacuum_permittivity,
                        pi,
                    });
                }
            }
        }
        mixes.retain(|mix| *mix != Self::default());
        mixes
    }

    /// Each over its true value.
    pub fn ratios(self) -> Self {
        Self {
            speed_of_light: self.speed_of_light / SPEED_OF_LIGHT,
            vacuum_permittivity: self.vacuum_permittivity / VACUUM_PERMITTIVITY,
            pi: self.pi / PI,
        }
    }

    /// The rounded ones, such as `c₀ = 3e8`.
    pub fn statements(self) -> Vec<String> {
        let exact = Self::default();
        let mut statements = Vec::new();
        if self.speed_of_light != exact.speed_of_light {
            statements.push(format!("c₀ = {:e}", self.speed_of_light));
        }
        if self.vacuum_permittivity != exact.vacuum_permittivity {
            statements.push(format!("ε₀ = {:e}", self.vacuum_permittivity));
        }
        if self.pi != exact.pi {
            statements.push(format!("π = {}", self.pi));
        }
        statements
    }
}

impl CommonMistakes {
    /// A dropped loss or another origin, each by itself.
    pub fn of_field() -> Vec<Self> {
        let losses = [MaterialForm::Index, MaterialForm::Permittivity].map(|form| Self {
            without_loss: Some(form),
            ..Self::default()
        });
        let origins = [Centre::OfGrid, Centre::OfCurrent].map(|centre| Self {
            origin: Some(centre),
            ..Self::default()
        });
        [losses, origins].concat()
    }

    /// A dropped loss together with another origin.
    pub fn pairs_of_field() -> Vec<Self> {
        let singles = Self::of_field();
        let mut pairs = Vec::new();
        for without_loss in singles.iter().filter_map(|single| single.without_loss) {
            for origin in singles.iter().filter_map(|single| single.origin) {
                pairs.push(Self {
                    without_loss: Some(without_loss),
                    origin: Some(origin),
                    ..Self::default()
                });
            }
        }
        pairs
    }

    /// One for each of its mistakes.
    pub fn kinds(self) -> Vec<FindingKind> {
        let mut kinds = Vec::new();
        if self.is_conjugated {
            kinds.push(FindingKind::Conjugated);
        }
        if self.without_loss.is_some() {
            kinds.push(FindingKind::LossIgnored);
        }
        if self.origin.is_some() {
            kinds.push(FindingKind::Origin);
        }
        if self.constants != Constants::default() {
            kinds.push(FindingKind::RoundedConstants);
        }
        kinds
    }
}
