//! The probe's grid, field and index.

use std::array;

use num_complex::Complex64;

use super::constants::{
    AXES, BETA, CONTRAST_SHARE, CONTRASTS, LOSS_AT_NM, MONOMIALS, TURN_AT_NM, phase_of_term,
};
use crate::analysis::decompose::{DecomposeOptions, FieldInput, Visited, Visitor, visit_sources};
use crate::base::constants::SPEED_OF_LIGHT;
use crate::base::error::{Result, refuse};
use crate::model::case::{Vector, Wave};
use crate::numeric::source::{AxisOrder, Geometry, Permittivity, Source, Values};

/// Not three, so that no array can be mistaken for its transpose.
const WAVELENGTHS_NM: [f64; 4] = [790.0, 700.0, 610.0, 520.0];

/// A small field for [`audit`](crate::audit::audit): off the origin, in a host, and without any symmetry.
///
/// It solves no equation. Its current dies away so smoothly that a plain sum, the trapezoid rule
/// and Simpson's rule all give its moments to 1e-8. A reference to it serves as the input of
/// [`decompose`](crate::decompose).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probe {
    host: f64,
    /// If one was asked for.
    amplitude: Option<f64>,
}

/// The envelope's logarithm over β, and the position in units of the envelope's width.
struct ProbePoint {
    depth: f64,
    scaled: [f64; 3],
}

impl ProbePoint {
    /// Nothing outside the grid's box.
    fn of(position_nm: [f64; 3]) -> Option<Self> {
        let mut located = Self {
            depth: 0.0,
            scaled: [0.0; 3],
        };
        for (axis, along) in AXES.iter().enumerate() {
            let u = (position_nm[axis] / along.step_nm - f64::from(along.middle))
                / f64::from(along.steps);
            if u.abs() >= 1.0 {
                return None;
            }
            located.depth += (1.0 - u * u).sqrt() - 1.0;
            located.scaled[axis] = u * BETA.sqrt();
        }
        Some(located)
    }
}

impl Probe {
    /// In a host of this index. With 1 it cannot show that a script ignores its host.
    ///
    /// # Errors
    /// Fails if `host` is not a valid index, or is above 2.
    pub fn new(host: f64) -> Result<Self> {
        Wave::new(WAVELENGTHS_NM[0], host)?;
        // In a denser one the kernels would vary too fast for the grid.
        if host > 2.0 {
            refuse!("the probe's host is {host}; give an index up to 2");
        }
        Ok(Self {
            host,
            amplitude: None,
        })
    }

    /// With E for an incident amplitude in V/m, which its files then store as `E0`. With 1 it cannot
    /// show that a script takes E0 for E0².
    ///
    /// # Errors
    /// Fails if the amplitude is not from 1e-30 to 1e30.
    pub fn with_amplitude(self, amplitude: f64) -> Result<Self> {
        Wave::new(WAVELENGTHS_NM[0], self.host)?.with_amplitude(amplitude)?;
        Ok(Self {
            amplitude: Some(amplitude),
            ..self
        })
    }

    /// The incident amplitude in V/m.
    pub fn amplitude(&self) -> f64 {
        self.amplitude.unwrap_or(1.0)
    }

    pub(crate) fn stored_amplitude(&self) -> Option<f64> {
        self.amplitude
    }

    /// The host's index.
    pub fn host(&self) -> f64 {
        self.host
    }

    /// The vacuum wavelengths, in the order of rising frequency.
    pub fn wavelengths_nm(&self) -> Vec<f64> {
        WAVELENGTHS_NM.into()
    }

    /// Their frequencies.
    pub fn frequencies_hz(&self) -> Vec<f64> {
        WAVELENGTHS_NM.map(|nm| SPEED_OF_LIGHT * 1e9 / nm).into()
    }

    /// The nodes along x, y and z.
    pub fn axes_nm(&self) -> [Vec<f64>; 3] {
        AXES.map(|axis| {
            let nodes = axis.middle - axis.steps..=axis.middle + axis.steps;
            nodes.map(|node| f64::from(node) * axis.step_nm).collect()
        })
    }

    /// Every node, with z running fastest.
    pub fn points_nm(&self) -> Vec<[f64; 3]> {
        let [along_x, along_y, along_z] = self.axes_nm();
        let mut points_nm = Vec::new();
        for &x in &along_x {
            for &y in &along_y {
                points_nm.extend(along_z.iter().map(|&z| [x, y, z]));
            }
        }
        points_nm
    }

    /// E in V/m at any point.
    pub fn field(&self, position_nm: [f64; 3], wavelength_nm: f64) -> Vector {
        let Some(ProbePoint { depth, scaled }) = ProbePoint::of(position_nm) else {
            return Vector::default();
        };
        let envelope = self.amplitude() * ((1.0 - CONTRAST_SHARE) * BETA * depth).exp();
        let turn = TURN_AT_NM / wavelength_nm;
        array::from_fn(|axis| {
            let mut sum = Complex64::ZERO;
            for (term, monomial) in MONOMIALS.iter().enumerate() {
                let size = monomial
                    .axes
                    .iter()
                    .fold(monomial.weight, |product, axis| product * scaled[*axis]);
                let phase = phase_of_term(axis, term);
                sum += size * Complex64::cis(phase.fixed + turn * phase.per_turn);
            }
            envelope * sum
        })
    }

    /// The index along x, y and z at any point.
    pub fn index(&self, position_nm: [f64; 3], wavelength_nm: f64) -> Vector {
        let Some(ProbePoint { depth, .. }) = ProbePoint::of(position_nm) else {
            return [self.host.into(); 3];
        };
        let envelope = (CONTRAST_SHARE * BETA * depth).exp();
        let loss = LOSS_AT_NM / wavelength_nm;
        CONTRASTS.map(|contrast| {
            (self.host * self.host + envelope * Complex64::new(contrast, loss)).sqrt()
        })
    }
}

impl FieldInput for &Probe {
    fn visit(&self, options: &DecomposeOptions, visitor: Visitor) -> Result<Visited> {
        let points_nm = self.points_nm();
        let sampled = |quantity: &dyn Fn([f64; 3], f64) -> Vector| {
            WAVELENGTHS_NM.map(|nm| {
                points_nm
                    .iter()
                    .map(|point| quantity(*point, nm))
                    .collect::<Vec<Vector>>()
            })
        };
        let fields = sampled(&|point, nm| self.field(point, nm));
        let permittivities = sampled(&|point, nm| self.index(point, nm).map(|n| n * n));
        let [x, y, z] = self.axes_nm();
        let mut sources = Vec::new();
        for (set, wavelength_nm) in WAVELENGTHS_NM.into_iter().enumerate() {
            sources.push(Source::from_field(
                Geometry::grid([&x, &y, &z], AxisOrder::ZFastest)?,
                Wave::new(wavelength_nm, self.host)?.with_amplitude(self.amplitude())?,
                Values::components(&fields[set]),
                Permittivity::diagonal(Values::components(&permittivities[set])),
            )?);
        }
        visit_sources(&sources, options, visitor)
    }
}
