//! The linear map from a multipole's spherical coefficients to its tensor; theory (28).

use std::f64::consts::PI;
use std::sync::OnceLock;

use num_complex::Complex64;

use super::tensor::{Tensor, factorial, index_counts};
use crate::base::error::{Result, refuse_past_limit};
use crate::base::wording::brief;
use crate::model::case::{Kind, Wave, limits};

/// Outside this range a tensor in SI would lose its digits, or overflow.
const SCALES: std::ops::RangeInclusive<f64> = 1e-280..=1e280;

/// For each component and each m from -l: that component of the tensor whose contraction with n^l
/// is Y_lm(n).
fn harmonic_tensors(order: usize) -> &'static [Vec<Complex64>] {
    static MAPS: [OnceLock<Vec<Vec<Complex64>>>; limits::ORDERS + 1] =
        [const { OnceLock::new() }; limits::ORDERS + 1];
    MAPS[order].get_or_init(|| index_counts(order).map(harmonic_components).collect())
}

/// r^l Y_lm is a Fourier coefficient of (z + ix cos u + iy sin u)^l, whose tensor is plain to see.
fn harmonic_components([x, y, z]: [usize; 3]) -> Vec<Complex64> {
    let order = x + y + z;
    // cos^x u (i sin u)^y, as the factors of exp(-imu) from m = -l. They are exact in binary.
    let mut fourier = vec![0.0; 2 * order + 1];
    fourier[order] = 1.0;
    for step in 0..x + y {
        let sign = if step < x { 1.0 } else { -1.0 };
        let before = fourier.clone();
        for (index, value) in fourier.iter_mut().enumerate() {
            let from_above = before.get(index + 1).unwrap_or(&0.0);
            let from_below = index.checked_sub(1).map_or(0.0, |below| before[below]);
            *value = 0.5 * (from_above + sign * from_below);
        }
    }
    let normalisation = ((2 * order + 1) as f64 / (4.0 * PI)).sqrt() / factorial(order);
    let mut components = Vec::new();
    for (index, value) in fourier.into_iter().enumerate() {
        // `place` is l + m, so the power is x + m, give or take a multiple of 4.
        let phase = Complex64::I.powu((x + index + 3 * order) as u32);
        let weight = (factorial(index) * factorial(2 * order - index)).sqrt();
        components.push(phase * (normalisation * weight * value));
    }
    components
}

/// Q_l or M_l in SI, from the `coefficients` of a multipole or of a term, for m = -l to l.
pub(super) fn tensor_of(kind: Kind, coefficients: &[Complex64], wave: &Wave) -> Result<Tensor> {
    let order = coefficients.len() / 2;
    let l = order as f64;
    let k = wave.wavenumber();
    let mut factor = Complex64::from(4.0 * PI * wave.permittivity() * wave.amplitude() / (k * k));
    factor *= (PI * l * (2.0 * l + 1.0) / (l + 1.0)).sqrt();
    for step in 1..=order {
        factor *= Complex64::new(0.0, step as f64 / k);
    }
    if kind == Kind::Magnetic {
        factor *= -Complex64::I * wave.phase_velocity();
    }
    if !SCALES.contains(&factor.l1_norm()) {
        refuse_past_limit!(
            "at {} nm a tensor of order {order} is past the range of a 64-bit float in SI; \
             ask for fewer orders",
            brief(wave.wavelength_nm())
        );
    }
    let component = |harmonics: &Vec<Complex64>| {
        let sum: Complex64 = harmonics
            .iter()
            .zip(coefficients)
            .map(|(entry, a)| entry * a)
            .sum();
        // Adding 0 turns -0 into 0.
        factor * sum + Complex64::ZERO
    };
    Ok(Tensor::new(
        order,
        harmonic_tensors(order).iter().map(component).collect(),
    ))
}
