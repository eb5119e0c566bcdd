//! The four Cartesian dipoles: their SI factors, their powers and their far field.

use std::f64::consts::PI;

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::Serialize;

use crate::base::error::{Result, refuse};
use crate::model::case::{CoefficientName, Kind, Vector, Wave};

/// One of the four Cartesian dipoles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dipole {
    P,
    M,
    Te,
    Tm,
}

impl Dipole {
    pub const ALL: [Self; 4] = [Self::P, Self::M, Self::Te, Self::Tm];

    /// The dipole that is this term of a_1 or b_1; only the first two terms have one.
    pub fn of_term(kind: Kind, term: usize) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|dipole| dipole.kind() == kind && dipole.term() == term)
    }

    /// The same for any coefficient or term.
    pub fn of_name(name: CoefficientName) -> Option<Self> {
        Self::of_term(name.kind, name.term.filter(|_| name.order == 1)?)
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::P | Self::Te => Kind::Electric,
            Self::M | Self::Tm => Kind::Magnetic,
        }
    }

    /// 0 for a Cartesian dipole, 1 for a toroidal one.
    pub fn term(self) -> usize {
        match self {
            Self::P | Self::M => 0,
            Self::Te | Self::Tm => 1,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::P => "P",
            Self::M => "M",
            Self::Te => "Te",
            Self::Tm => "Tm",
        }
    }

    /// What turns P, M, Te or Tm into a1c, b1c, a1t or b1t times the incident field; theory (14).
    pub fn coefficient_factor(self, wave: &Wave) -> Complex64 {
        let k = wave.wavenumber();
        let common = k.powi(3) / Complex64::new(0.0, 6.0 * PI * wave.amplitude());
        let electric = common / wave.permittivity();
        let magnetic = common * wave.impedance();
        match self {
            Self::P => electric,
            Self::M => magnetic,
            Self::Te => electric * Complex64::new(0.0, k),
            Self::Tm => magnetic * k,
        }
    }

    /// What turns the kernel's integral over m³, with x = k r in place of r, into SI; theory (12).
    pub(crate) fn si_factor(self, wave: &Wave) -> Complex64 {
        let k = wave.wavenumber();
        match self {
            Self::P => Complex64::I / wave.angular_frequency(),
            Self::M => (0.5 / k).into(),
            Self::Te => (0.1 / (wave.phase_velocity() * k * k)).into(),
            Self::Tm => (-0.05 / (k * k)).into(),
        }
    }
}

/// One value for each Cartesian dipole.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Dipoles<T> {
    /// The electric dipole P; as a moment, in C m.
    #[serde(rename = "P")]
    pub p: T,
    /// The magnetic dipole M; as a moment, in A m².
    #[serde(rename = "M")]
    pub m: T,
    /// The electric toroidal dipole Te; as a moment, in C m².
    #[serde(rename = "Te")]
    pub te: T,
    /// The magnetic toroidal dipole Tm; as a moment, in A m³.
    #[serde(rename = "Tm")]
    pub tm: T,
}

impl<T> Dipoles<T> {
    /// From P, M, Te and Tm.
    pub fn new(p: T, m: T, te: T, tm: T) -> Self {
        Self { p, m, te, tm }
    }

    /// P, M, Te and Tm, in that order.
    pub fn into_array(self) -> [T; 4] {
        [self.p, self.m, self.te, self.tm]
    }

    /// Calls `value` in the order of [`Dipole::ALL`].
    pub(crate) fn from_fn(mut value: impl FnMut(Dipole) -> T) -> Self {
        Self::new(
            value(Dipole::P),
            value(Dipole::M),
            value(Dipole::Te),
            value(Dipole::Tm),
        )
    }

    pub(crate) fn get(&self, dipole: Dipole) -> &T {
        match dipole {
            Dipole::P => &self.p,
            Dipole::M => &self.m,
            Dipole::Te => &self.te,
            Dipole::Tm => &self.tm,
        }
    }
}

impl Dipoles<Vector> {
    /// The power that each moment would radiate alone, in W; below theory (12).
    pub(crate) fn powers_w(&self, wave: &Wave) -> Dipoles<f64> {
        let k = wave.wavenumber();
        let c = wave.phase_velocity();
        let permeability = wave.impedance() / c;
        // Larmor's formula, for a dipole that oscillates.
        let larmor = permeability * wave.angular_frequency().powi(4) / (12.0 * PI * c);
        let square = |moment: Vector| Vector3::from(moment).norm_squared();
        Dipoles {
            p: larmor * square(self.p),
            m: larmor / (c * c) * square(self.m),
            te: larmor * k * k * square(self.te),
            tm: larmor * k * k / (c * c) * square(self.tm),
        }
    }

    /// r exp(-ikr) E in V, far away along `direction`; theory (15).
    pub(crate) fn far_field(&self, wave: &Wave, direction: [f64; 3]) -> Result<Vector> {
        // An infinite vector normalises to 0 or NaN, not to length 1.
        let unit = Vector3::from(direction)
            .try_normalize(0.0)
            .filter(|unit| unit.norm() > 0.5);
        let Some(unit) = unit else {
            refuse!("{direction:?} is no direction; give a finite vector that is not zero");
        };
        let unit = unit.map(Complex64::from);
        let k = Complex64::from(wave.wavenumber());
        let electric = Vector3::from(self.p) + Vector3::from(self.te) * (Complex64::I * k);
        let magnetic = Vector3::from(self.m) + Vector3::from(self.tm) * k;
        let field = unit.cross(&electric).cross(&unit)
            - unit.cross(&magnetic.unscale(wave.phase_velocity()));
        Ok((field * (k * k / (4.0 * PI * wave.permittivity()))).into())
    }
}
