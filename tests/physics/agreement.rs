//! The two routes against each other.

use anapole::{
    Case, Expansion, Layer, Material, Sphere, Tolerance, Turn, Verdict, VerifyOptions, Wavelengths,
    find_extrema, verify,
};

use crate::support::*;

fn to(rtol: f64) -> VerifyOptions {
    VerifyOptions::new(Expansion::default(), Tolerance::relative(rtol).unwrap())
}

#[test]
fn quadrature_and_closed_forms_agree_to_twelve_digits_across_fig_3() {
    let verification = verify(&preset("fig3"), to(1e-12)).unwrap();
    assert_eq!(verification.summary.agree, 111);
    assert!(
        verification
            .points
            .iter()
            .any(|point| point.wavelength_nm == 350.0)
    );
    for point in &verification.points {
        for (check, rounding) in point
            .checks
            .iter()
            .zip(rounding_of_phase(point.wavelength_nm))
        {
            let bound = if fuses_multiply_add() {
                1e-12
            } else {
                rounding.max(1e-12)
            };
            assert!(
                check.relative_difference < bound && bound < 1.5e-12,
                "{check:?}"
            );
            assert!(
                check.rounding_floor < 1e-12 * (1.0 + check.analytic.norm()),
                "{check:?}"
            );
        }
    }
}

fn fuses_multiply_add() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && std::env::var("ANAPOLE_SIMD").as_deref() != Ok("baseline");
    #[cfg(not(target_arch = "x86_64"))]
    true
}

/// For each check of Fig. 3: the relative difference that rounding the phase n k r can make. It is
/// derived in `docs/validation.md`.
fn rounding_of_phase(wavelength_nm: f64) -> [f64; 6] {
    const STEP: f64 = 1e-7;
    let amplitudes = |wavelength_nm: f64| {
        let forms = fig3(wavelength_nm).closed_forms(Expansion::default());
        let [a, b] = [&forms.electric[0], &forms.magnetic[0]];
        [
            a.terms[0], a.terms[1], b.terms[0], b.terms[1], a.exact, b.exact,
        ]
    };
    let here = amplitudes(wavelength_nm);
    let beside = amplitudes(wavelength_nm * (1.0 + STEP));
    std::array::from_fn(|check| {
        let condition_number = (beside[check] / here[check] - 1.0).norm() / STEP;
        6.0 * (f64::EPSILON / 2.0) * condition_number
    })
}

#[test]
fn the_routes_agree_on_every_sphere_of_the_paper() {
    for preset in anapole::Preset::ALL {
        let summary = verify(
            &Case::preset(preset.name).unwrap(),
            VerifyOptions::default(),
        )
        .unwrap()
        .summary;
        assert_eq!(
            (summary.verdict, summary.checks_below_floor),
            (Verdict::Agree, 0),
            "{}",
            preset.name
        );
    }
}

#[test]
fn the_radiated_powers_are_the_partial_cross_sections_of_the_closed_forms_in_any_host() {
    let point = verify_at(
        &sphere(&["60:1.45", "75:0.16+4.9i"], 1.33),
        800.0,
        VerifyOptions::default(),
    );
    let q = point.efficiency;
    for (efficiency, check) in [q.p, q.te, q.m, q.tm].into_iter().zip(&point.checks) {
        assert_close(
            efficiency,
            6.0 * check.analytic.norm_sqr() / point.size_parameter.powi(2),
            1e-12,
            &check.name,
        );
    }
    // In SI, with the impedance of the vacuum from CODATA.
    let incident_w = 1.33 / (2.0 * 376.730313412) * std::f64::consts::PI * 75e-9 * 75e-9;
    assert_close(point.power_w.te, q.te * incident_w, 1e-10, "W of Te");
}

#[test]
fn every_order_and_term_agrees_on_fig_3() {
    let options = VerifyOptions::new(Expansion::new(4, 4).unwrap(), Tolerance::default());
    let summary = verify(&preset("fig3"), options).unwrap().summary;
    assert_eq!(
        (
            summary.verdict,
            summary.checks_below_floor,
            summary.worst_by_check.len()
        ),
        (Verdict::Agree, 0, 40)
    );
    assert!(summary.worst.unwrap().relative_difference < 1e-11);
}

#[test]
fn twenty_orders_and_thirty_terms_agree_on_a_sphere_large_enough_to_excite_them() {
    let options = VerifyOptions::new(Expansion::new(20, 31).unwrap(), Tolerance::default());
    let point = verify_at(
        &sized(&[(9.0, c(0.3, 2.0)), (20.0, c(1.5, 0.01))]),
        UNIT_WAVELENGTH,
        options,
    );
    assert_eq!(
        (point.verdict, point.checks.len()),
        (Verdict::Agree, 20 * 2 * 32)
    );
    assert!(
        point
            .checks
            .iter()
            .all(|check| check.relative_difference < 1e-10)
    );
}

#[test]
fn an_order_that_a_small_sphere_does_not_excite_is_marked_as_below_the_floor() {
    let options = VerifyOptions::new(Expansion::new(8, 2).unwrap(), Tolerance::default());
    let point = verify_at(&sized(&[(1e-3, c(2.0, 0.1))]), UNIT_WAVELENGTH, options);
    let below = |name: &str| {
        point
            .checks
            .iter()
            .find(|check| check.name == name)
            .unwrap()
            .below_floor
    };
    assert_eq!(
        (point.verdict, below("a1t"), below("a2"), below("a8")),
        (Verdict::Agree, false, false, true)
    );
}

#[test]
fn the_routes_agree_on_top_of_a_narrow_high_order_resonance_in_the_range_of_fig_3() {
    let case = preset("fig3");
    let peaks = find_extrema(&case, &"b9".parse().unwrap()).unwrap();
    let peak = peaks
        .iter()
        .find(|extremum| extremum.kind == Turn::Maximum)
        .unwrap();
    let beside = fig3(peak.wavelength_nm + 0.01)
        .coefficients()
        .nth(8)
        .unwrap()
        .1
        .norm();
    assert!(
        peak.value > 0.5 && beside < 0.1 * peak.value,
        "{peak:?} is no narrow resonance"
    );
    let point = verify_at(
        &case.sphere,
        peak.wavelength_nm,
        VerifyOptions::new(Expansion::new(9, 2).unwrap(), Tolerance::default()),
    );
    assert_eq!(point.verdict, Verdict::Agree);
    for check in &point.checks {
        assert!(
            (check.numeric - check.analytic).norm() <= check.error_estimate && !check.below_floor,
            "{check:?}"
        );
    }
    for offset in [-1e-5, 0.0, 1e-5] {
        let point = verify_at(
            &case.sphere,
            peak.wavelength_nm + offset,
            VerifyOptions::new(
                Expansion::new(9, 2).unwrap(),
                Tolerance::relative(1e-13).unwrap(),
            ),
        );
        assert_eq!(point.verdict, Verdict::Agree, "{offset} nm from the peak");
    }
    assert_eq!(
        verify_at(&case.sphere, peak.wavelength_nm, to(1e-12)).verdict,
        Verdict::Agree
    );
}

#[test]
fn the_routes_agree_at_the_corners_of_the_range() {
    let corners: [&[(f64, _)]; 6] = [
        &[(1e-6, c(100.0, 0.0))],
        &[(1e-6, c(0.01, 0.0))],
        &[(20.0, c(100.0, 0.0))],
        &[(20.0, c(1.0, 99.0))],
        &[(1e-9, c(0.1, 4.0)), (60.0, c(1.2, -0.05))],
        &[(500.0, c(1.05, 0.0))],
    ];
    for layers in corners {
        let point = verify_at(&sized(layers), UNIT_WAVELENGTH, VerifyOptions::default());
        assert_eq!(point.verdict, Verdict::Agree, "{layers:?}");
        assert!(
            point
                .checks
                .iter()
                .all(|check| check.relative_difference < 1e-8),
            "{layers:?}: {point:?}"
        );
    }
}

#[test]
fn the_routes_agree_on_a_thousand_layers() {
    let layer = |index: u32| {
        Layer::new(
            f64::from(index) * 0.4,
            Material::index(c(1.5 + f64::from(index % 3), 0.01)).unwrap(),
        )
    };
    let point = verify_at(
        &Sphere::new((1..=1000).map(layer), 1.0).unwrap(),
        600.0,
        VerifyOptions::default(),
    );
    assert_eq!(point.verdict, Verdict::Agree);
    assert!(
        point
            .checks
            .iter()
            .all(|check| check.relative_difference < 1e-11)
    );
}

#[test]
fn a_starved_budget_is_inconclusive_and_is_never_exceeded() {
    let case = Case::new(preset("fig3").sphere, Wavelengths::list([340.0]).unwrap());
    for budget in [1, 500, 3500, 5000] {
        let tolerance = Tolerance::relative(1e-12)
            .unwrap()
            .with_max_evaluations(budget)
            .unwrap();
        let point = verify(&case, VerifyOptions::new(Expansion::default(), tolerance))
            .unwrap()
            .points
            .remove(0);
        assert!(point.evaluations <= budget && !point.converged);
        for check in &point.checks {
            assert_eq!(check.verdict, Verdict::Inconclusive);
            assert!(
                (check.numeric - check.analytic).norm() <= check.error_estimate
                    && check.tolerance < 1e-11 * check.analytic.norm()
            );
        }
    }
}

#[test]
fn a_wavelength_of_fig_3_takes_a_few_thousand_evaluations() {
    assert!(
        verify(&preset("fig3"), VerifyOptions::default())
            .unwrap()
            .summary
            .evaluations
            < 111 * 9000
    );
}
