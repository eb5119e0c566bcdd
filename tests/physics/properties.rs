//! Laws that hold for every sphere and every current, on seeded random ones.

use std::f64::consts::PI;

use anapole::{Complex64, Expansion, Sample, Tolerance, Wave, integrate_ball, integrate_samples};
use nalgebra::Vector3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::laws::assert_same_scattering;
use crate::support::*;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() }
}

/// Up to four layers, with log₁₀ of the outer size in `sizes` and κ in `losses`.
fn layers(
    sizes: std::ops::Range<f64>,
    losses: impl Strategy<Value = f64>,
) -> impl Strategy<Value = Vec<(f64, Complex64)>> {
    (sizes, prop::collection::vec((0.1..0.95, 0.2..5.0, losses), 1..5)).prop_map(|(size, parts)| {
        let shrink =
            |x: &mut f64, (ratio, n, kappa): (f64, f64, f64)| Some((std::mem::replace(x, *x * ratio), c(n, kappa)));
        parts.into_iter().scan(10f64.powf(size), shrink).collect::<Vec<_>>().into_iter().rev().collect()
    })
}

fn vector(reach: f64) -> impl Strategy<Value = Vector3<f64>> {
    prop::array::uniform3(-reach..reach).prop_map(Vector3::from)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn without_loss_extinction_is_scattering_and_each_coefficient_lies_on_the_unitary_circle(layers in layers(-6.0..3.0, Just(0.0))) {
        let solution = solve(&sized(&layers), UNIT_WAVELENGTH);
        let efficiencies = solution.efficiencies();
        prop_assert_eq!(efficiencies.q_ext, efficiencies.q_sca);
        // The optical theorem, from the coefficients themselves.
        let forward: f64 = (1..).zip(solution.coefficients()).map(|(l, (a, b))| f64::from(2 * l + 1) * (a + b).re).sum();
        assert_close(2.0 * forward / solution.size_parameter().powi(2), efficiencies.q_sca, 1e-13, "Q_ext");
    }

    #[test]
    fn with_loss_absorption_is_positive(layers in layers(-6.0..3.0, (-12.0..1.0).prop_map(|power| 10f64.powf(power)))) {
        prop_assert!(solve(&sized(&layers), UNIT_WAVELENGTH).efficiencies().q_abs > 0.0);
    }

    #[test]
    fn tangential_e_all_of_h_and_normal_d_are_continuous(layers in layers(-4.0..1.7, -0.2..2.0), direction in vector(1.0)) {
        let (solution, normal) = (solve(&sized(&layers), UNIT_WAVELENGTH), direction.normalize());
        for (index, (x, n)) in layers.iter().enumerate() {
            let [inner, outer] = [1.0 - 4e-15, 1.0 + 4e-15].map(|scale| solution.field((normal * 100.0 * *x * scale).into()).unwrap());
            let (beyond, normal) = (layers.get(index + 1).map_or(Complex64::ONE, |layer| layer.1), normal.map(Complex64::from));
            // In a shadow the field is a small remainder of the series, so the scale is that of the lit side.
            let lit = solution.field([0.0, 0.0, -100.0 * x]).unwrap();
            let (e_scale, h_scale) = (size(lit.e) + size(inner.e) + size(outer.e), size(lit.h) + size(inner.h));
            let (inside, outside) = (Vector3::from(inner.e), Vector3::from(outer.e));
            prop_assert!(normal.cross(&(inside - outside)).norm() < 1e-10 * e_scale);
            prop_assert!((normal.dot(&inside) * n * n - normal.dot(&outside) * beyond * beyond).norm() < 1e-9 * e_scale);
            prop_assert!(distance(inner.h, outer.h) < 1e-10 * h_scale);
        }
    }

    #[test]
    fn splitting_a_layer_changes_nothing(layers in layers(-5.0..2.0, -0.2..2.0), which in 0..4usize, gap in -5.9..-0.1f64) {
        let which = which % layers.len();
        let (inner, (outer, n)) = (which.checked_sub(1).map_or(0.0, |below| layers[below].0), layers[which]);
        let mut split = layers.clone();
        split.insert(which, ((outer * (1.0 - 10f64.powf(gap))).max(0.5 * (inner + outer)), n));
        assert_same_scattering(&solve(&sized(&split), UNIT_WAVELENGTH), &solve(&sized(&layers), UNIT_WAVELENGTH), 1e-10);
    }

    #[test]
    fn moving_the_origin_keeps_p_and_adds_the_moment_of_p_to_m(
        points in prop::collection::vec((vector(200.0), vector(1.0), vector(1.0)), 1..20),
        shift in vector(300.0),
    ) {
        let wave = Wave::new(500.0, 1.33).unwrap();
        let [before, after] = [Vector3::zeros(), shift].map(|origin| {
            let sample = |(position, re, im): &(Vector3<f64>, Vector3<f64>, Vector3<f64>)| Sample::new((position - origin).into(), re.zip_map(im, c).into(), 2.0);
            integrate_samples(&points.iter().map(sample).collect::<Vec<_>>(), wave, Expansion::default()).unwrap().moments
        });
        assert_vector_close(after.p, before.p, 1e-13, "P");
        let lever = (shift * 1e-9).map(Complex64::from).cross(&Vector3::from(before.p)) * c(0.0, 0.5 * wave.angular_frequency());
        assert_vector_close(after.m, (Vector3::from(before.m) + lever).into(), 1e-12, "M");
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn the_work_done_on_the_current_is_the_absorbed_power(layers in layers(-2.0..0.4, 0.01..1.0)) {
        let solution = solve(&sized(&layers), UNIT_WAVELENGTH);
        let radii: Vec<f64> = layers.iter().map(|(x, _)| 100.0 * x).collect();
        let heat = |point| [(0.5 * Vector3::from(solution.field(point).unwrap().e).dotc(&Vector3::from(solution.current(point).unwrap())).re).into()];
        let absorbed_w = integrate_ball(&radii, Tolerance::default(), heat).unwrap().value[0] * 1e-27;
        let incident_w = solution.wave().intensity() * PI * (radii[radii.len() - 1] * 1e-9).powi(2);
        assert_close(absorbed_w / incident_w, solution.efficiencies().q_abs, 1e-10, "Q_abs");
    }
}
