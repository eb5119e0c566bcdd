//! What a column or an array is, from its name.

use crate::case::{LengthUnit, SpectralUnit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Position(usize),
    Electric(usize),
    Current(usize),
    /// ADDA's dipole moment of a voxel.
    Dipole(usize),
    /// Along one axis, or isotropic.
    Permittivity(Option<usize>),
    Index(Option<usize>),
    /// The k of n + ik, positive for loss in either time convention.
    Extinction,
    Weight,
    /// A wavelength, or a frequency.
    Spectral,
    Host,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Real,
    Imaginary,
}

impl Role {
    /// From a name in lower case, such as `ex`, `n_y` or `epsrzz`.
    pub fn named(name: &str) -> Option<Self> {
        let axis = |suffix: &str| {
            ["x", "y", "z", "xx", "yy", "zz"].iter().position(|known| *known == suffix).map(|index| index % 3)
        };
        let along = |prefix: &str| name.strip_prefix(prefix).and_then(|suffix| axis(suffix.trim_start_matches('_')));
        let permittivities = ["eps", "epsr", "eps_r", "epsilon", "epsilonr", "permittivity"];
        Some(match name {
            "n" | "index" => Self::Index(None),
            "k" | "kappa" => Self::Extinction,
            "w" | "weight" | "volume" | "dv" => Self::Weight,
            "f" | "freq" | "frequency" | "wavelength" | "lambda" | "lambda0" => Self::Spectral,
            "host" => Self::Host,
            _ if permittivities.contains(&name) => Self::Permittivity(None),
            _ if name.len() == 1 => Self::Position(axis(name)?),
            // Without its underscore, nx is a component of a surface normal.
            _ => (along("e").map(Self::Electric).or(along("j").map(Self::Current)).or(along("p").map(Self::Dipole)))
                .or(along("n_").map(|axis| Self::Index(Some(axis))))
                .or(permittivities.into_iter().find_map(along).map(|axis| Self::Permittivity(Some(axis))))?,
        })
    }

    /// The same for a column, which may be one part of a complex value, and may have a physics
    /// interface before a dot.
    pub fn of_column(name: &str) -> Option<(Self, Option<Part>)> {
        let plain = |name: &str| {
            Self::named(name).or_else(|| Self::named(name.split_once('.')?.1).filter(|role| role.may_have_prefix()))
        };
        let markers = [
            ("real", Part::Real),
            ("imag", Part::Imaginary),
            ("re", Part::Real),
            ("im", Part::Imaginary),
            ("r", Part::Real),
            ("i", Part::Imaginary),
        ];
        let marked = markers.into_iter().find_map(|(marker, part)| {
            let before = name
                .strip_prefix(marker)
                .filter(|_| marker.len() > 1)
                .map(|rest| rest.trim_matches(['(', ')', '_', ' ', '.']));
            let after =
                name.trim_end_matches(')').strip_suffix(marker).map(|rest| rest.trim_end_matches(['(', '_', ' ', '.']));
            before
                .into_iter()
                .chain(after)
                .find_map(plain)
                .filter(|role| role.is_complex())
                .map(|role| (role, Some(part)))
        });
        plain(name).map(|role| (role, None)).or(marked)
    }

    /// COMSOL's `ewfd.Jx` holds the host's displacement current too, so it is no source of scattering.
    fn may_have_prefix(self) -> bool {
        matches!(self, Self::Electric(_) | Self::Permittivity(_) | Self::Spectral)
    }

    pub fn is_complex(self) -> bool {
        matches!(self, Self::Electric(_) | Self::Current(_) | Self::Dipole(_) | Self::Permittivity(_) | Self::Index(_))
    }

    /// What a column's `unit` means for this role; nothing if it does not fit.
    pub fn unit(self, unit: &str) -> Option<Unit> {
        let power_of = |text: &str, marks: [&str; 3]| {
            marks.iter().find_map(|mark| text.strip_suffix(mark))?.parse::<LengthUnit>().ok()
        };
        let quotient = |base: char| {
            let (top, bottom) = unit.split_once('/')?;
            let prefix = top.trim().strip_suffix([base, base.to_ascii_lowercase()])?;
            let factor = [("", 1.0), ("m", 1e-3), ("k", 1e3), ("K", 1e3), ("M", 1e6)]
                .into_iter()
                .find(|(known, _)| *known == prefix)?
                .1;
            Some((factor, bottom.trim()))
        };
        let per_metre = |length: LengthUnit| 1e9 / length.in_nm();
        match self {
            Self::Position(_) => unit.parse().ok().map(Unit::Length),
            Self::Spectral => SpectralUnit::parse(unit).map(Unit::Spectral),
            Self::Weight => power_of(unit, ["^3", "3", "³"]).map(|length| Unit::Factor(length.in_nm().powi(3))),
            Self::Electric(_) => {
                quotient('V').and_then(|(factor, length)| Some(Unit::Factor(factor * per_metre(length.parse().ok()?))))
            }
            Self::Current(_) => quotient('A').and_then(|(factor, area)| {
                Some(Unit::Factor(factor * per_metre(power_of(area, ["^2", "2", "²"])?).powi(2)))
            }),
            _ => ["1", "-", ""].contains(&unit).then_some(Unit::Factor(1.0)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Length(LengthUnit),
    Spectral(SpectralUnit),
    /// To V/m, A/m² or nm³.
    Factor(f64),
}
