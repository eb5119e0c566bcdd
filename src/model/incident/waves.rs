//! A sum of plane waves; theory (41).

use nalgebra::Vector3;
use num_complex::Complex64;

use super::coefficients::{FieldPair, LightCoefficients};
use crate::model::case::{ByKind, PlaneWave};

/// At the position k r.
pub(super) fn field_pair(waves: &[PlaneWave], position: Vector3<f64>) -> FieldPair {
    let mut sum: FieldPair = ByKind::from_fn(|_| Vector3::zeros());
    for wave in waves {
        let unit = wave.direction.unit();
        let field = wave.field * Complex64::cis(unit.dot(&position));
        sum.electric += field;
        sum.magnetic += unit.map(Complex64::from).cross(&field);
    }
    sum
}

/// A wave along the z axis has only m = ±1.
pub(super) fn largest_m(waves: &[PlaneWave], orders: usize) -> usize {
    let are_axial = waves.iter().all(|wave| wave.direction.polar.sine == 0.0);
    if are_axial { 1 } else { orders }
}

pub(super) fn add_coefficients(waves: &[PlaneWave], coefficients: &mut LightCoefficients) {
    for wave in waves {
        let direction = wave.direction;
        let parts = direction
            .transverse_axes()
            .map(|axis| axis.dot(&wave.field));
        let turn = Complex64::new(direction.azimuth.cosine, -direction.azimuth.sine);
        coefficients.add_waves(direction.polar, |m| {
            parts.map(|part| part * turn.powi(m as i32))
        });
    }
}
