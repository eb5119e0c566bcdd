//! The far field in one direction.

use nalgebra::Vector3;
use num_complex::Complex64;
use serde::{Serialize, Serializer};

use super::options::PatternAngles;
use super::sum::MultipoleSum;
use crate::model::case::Vector;

/// The scattered field F exp(ikr)/r in one direction, at one wavelength.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PatternPoint {
    /// The vacuum wavelength.
    pub wavelength_nm: f64,
    /// The set's parameters as a file writes them; empty if it has none.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub parameters: String,
    /// The angle to +z.
    pub theta_deg: f64,
    /// The angle about z, from +x.
    pub phi_deg: f64,
    /// F/E0, with r measured from the origin of the field's own coordinates.
    pub amplitude_nm: Vector,
    /// dσ/dΩ = |F/E0|². On a substrate it has the factor n_out/n_in, from the indices of this direction
    /// and of the incident wave.
    pub differential_nm2: f64,
    /// With an emitter, F/E0 of its own field and the scattered one together.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_amplitude_nm: Option<Vector>,
    /// With an emitter, the square of that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total_differential_nm2: Option<f64>,
    /// For a sphere under x̂ exp(ikz), S₁ of Bohren and Huffman.
    #[serde(rename = "S1", skip_serializing_if = "Option::is_none")]
    pub s1: Option<Complex64>,
    /// Likewise S₂.
    #[serde(rename = "S2", skip_serializing_if = "Option::is_none")]
    pub s2: Option<Complex64>,
    /// The field of each chosen sum of multipoles, by itself.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    pub multipoles: Vec<PartialField>,
}

/// What some multipoles radiate by themselves.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PartialField {
    /// Such as `a1c+a1t`.
    #[serde(skip)]
    pub name: String,
    /// Their F/E0.
    pub amplitude_nm: Vector,
    /// Their dσ/dΩ.
    pub differential_nm2: f64,
}

fn by_name<S: Serializer>(fields: &[PartialField], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(fields.iter().map(|field| (&field.name, field)))
}

/// Adding 0 turns -0 into 0.
fn without_negative_zeros(amplitude_nm: Vector3<Complex64>) -> Vector {
    amplitude_nm.add_scalar(Complex64::ZERO).into()
}

impl PatternPoint {
    pub(super) fn new(
        wavelength_nm: f64,
        angles: PatternAngles,
        amplitude_nm: Vector3<Complex64>,
    ) -> Self {
        Self {
            wavelength_nm,
            parameters: String::new(),
            theta_deg: angles.theta_deg,
            phi_deg: angles.phi_deg,
            amplitude_nm: without_negative_zeros(amplitude_nm),
            differential_nm2: amplitude_nm.norm_squared(),
            total_amplitude_nm: None,
            total_differential_nm2: None,
            s1: None,
            s2: None,
            multipoles: Vec::new(),
        }
    }

    pub(super) fn set_total(&mut self, amplitude_nm: Vector3<Complex64>) {
        self.total_amplitude_nm = Some(without_negative_zeros(amplitude_nm));
        self.total_differential_nm2 = Some(amplitude_nm.norm_squared());
    }

    pub(super) fn scale_power(&mut self, factor: f64) {
        self.differential_nm2 *= factor;
        for partial in &mut self.multipoles {
            partial.differential_nm2 *= factor;
        }
    }

    pub(super) fn add(&mut self, sum: &MultipoleSum, amplitude_nm: Vector3<Complex64>) {
        self.multipoles.push(PartialField {
            name: sum.to_string(),
            amplitude_nm: without_negative_zeros(amplitude_nm),
            differential_nm2: amplitude_nm.norm_squared(),
        });
    }
}
