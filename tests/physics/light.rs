//! A sphere under standing waves, focused beams and emitters, against physical laws.

use std::f64::consts::{PI, TAU};

use anapole::light::{Beam, BeamKind, Emitter, Illumination, LightResponse, PlaneWave};
use anapole::pattern::{self, Angles, PatternOptions, PatternPoint};
use anapole::{
    Case, ClosedForms, Complex64, Expansion, Solution, Sphere, Tolerance, Vector, Verdict,
    VerifyOptions, Wavelengths, compare, verify,
};
use gauss_quad::GaussLegendre;
use nalgebra::{Rotation3, Vector3};
use proptest::prelude::*;

use crate::support::*;

const WAVELENGTH_NM: f64 = 560.0;
const HOST: f64 = 1.33;
const K: f64 = TAU * HOST / WAVELENGTH_NM;
const RADIUS_NM: f64 = 120.0;
/// In the core, in the shell and outside.
const POINTS_NM: [[f64; 3]; 4] = [
    [0.0; 3],
    [20.0, -30.0, 10.0],
    [-50.0, 70.0, 60.0],
    [150.0, 210.0, -120.0],
];

fn core_shell() -> Sphere {
    sphere(&["60:0.2+3i", "120:3.2+0.03i"], HOST)
}

fn under(light: &Illumination) -> Solution {
    Solution::under(&core_shell(), WAVELENGTH_NM, light).unwrap()
}

fn response(light: &Illumination) -> LightResponse {
    under(light)
        .light_response(Expansion::new(4, 2).unwrap())
        .unwrap()
}

fn case(sphere: Sphere, light: &Illumination) -> Case {
    Case::new(sphere, Wavelengths::list([WAVELENGTH_NM]).unwrap()).under(light.clone())
}

fn waves(texts: &[&str]) -> Illumination {
    Illumination::Waves(texts.iter().map(|text| text.parse().unwrap()).collect())
}

fn emitter(text: &str) -> Illumination {
    Illumination::Emitter(text.parse().unwrap())
}

fn beam(kind: BeamKind, na: f64, filling: f64, focus_nm: [f64; 3]) -> Illumination {
    let beam = Beam::new(kind, na).unwrap().with_filling(filling).unwrap();
    Illumination::Beam(beam.with_focus_nm(focus_nm).unwrap())
}

fn some_of_each_kind() -> Vec<Illumination> {
    vec![
        waves(&["1,2,2:2+2i,-1+1i,-2i", "-3,0,4:0,0.5,0"]),
        waves(&["0,0,1:1,0,0", "0,0,-1:-1,0,0"]),
        beam(BeamKind::Gaussian, 1.2, 1.5, [-120.0, 60.0, 200.0]),
        beam(BeamKind::Radial, HOST, 0.7, [0.0; 3]),
        beam(BeamKind::Azimuthal, 0.9, 0.05, [900.0, -400.0, -3000.0]),
        emitter("electric:70,-80,90:1,0.5i,-0.3"),
        emitter("magnetic:0,0,-126:1,2i,2"),
        emitter("magnetic:3000,200,100:1,0,1"),
    ]
}

fn complex(vector: Vector3<f64>) -> Vector3<Complex64> {
    vector.map(Complex64::from)
}

fn gauss(count: usize) -> Vec<(f64, f64)> {
    GaussLegendre::new(count.try_into().unwrap())
        .iter()
        .copied()
        .collect()
}

fn far_field(light: &Illumination, theta_deg: &[f64], phi_deg: &[f64]) -> Vec<PatternPoint> {
    let mut options = PatternOptions::default();
    options.theta_deg = Angles::new(theta_deg.iter().copied()).unwrap();
    options.phi_deg = Angles::new(phi_deg.iter().copied()).unwrap();
    pattern::of_sphere(&case(core_shell(), light), &options).unwrap()
}

#[test]
fn one_wave_gives_the_standard_solution_in_a_turned_frame() {
    let standard = solve(&core_shell(), WAVELENGTH_NM);
    let area_nm2 = PI * RADIUS_NM * RADIUS_NM;
    let amplitude = c(1.2, -0.9);
    for angles in [[0.0; 3], [PI, 0.0, 0.0], [0.4, -1.9, 2.3], [2.0, 0.3, -0.7]] {
        let turn = Rotation3::from_euler_angles(angles[0], angles[1], angles[2]);
        let back = |vector: Vector| -> Vector {
            (turn.matrix().map(Complex64::from) * Vector3::from(vector) * amplitude).into()
        };
        let field = back([Complex64::ONE, Complex64::ZERO, Complex64::ZERO]);
        let light = Illumination::Waves(vec![
            PlaneWave::new((turn * Vector3::z()).into(), field).unwrap(),
        ]);
        for point_nm in POINTS_NM {
            let found = under(&light)
                .field((turn * Vector3::from(point_nm)).into())
                .unwrap();
            let expected = standard.field(point_nm).unwrap();
            assert_vector_close(found.e, back(expected.e), 1e-12, "E");
            assert_vector_close(found.h, back(expected.h), 1e-12, "H");
        }
        let found = response(&light);
        let efficiencies = standard.efficiencies();
        let lit_nm2 = area_nm2 * amplitude.norm_sqr();
        assert_close(
            found.scattering_nm2,
            efficiencies.q_sca * lit_nm2,
            1e-13,
            "scattering",
        );
        assert_close(
            found.absorption_nm2,
            efficiencies.q_abs * lit_nm2,
            1e-13,
            "absorption",
        );
        let integrated = standard
            .multipoles(Expansion::default(), Tolerance::default())
            .unwrap();
        for (found, expected) in found
            .moments
            .into_array()
            .into_iter()
            .zip(integrated.multipoles.moments.into_array())
        {
            assert_vector_close(found, back(expected), 1e-10, "moment");
        }
    }
}

/// The plane waves of a beam on a product rule in θ and φ, before its normalisation, with ∫|A|² dΩ.
fn cone_of_waves(kind: BeamKind, na: f64, filling: f64, focus_nm: [f64; 3]) -> (Illumination, f64) {
    const AZIMUTHS: usize = 48;
    let rim = (na / HOST).asin();
    let mut waves = Vec::new();
    let mut square = 0.0;
    for (node, weight) in gauss(40) {
        let (sine, cosine) = (0.5 * rim * (1.0 + node)).sin_cos();
        let s = sine / (filling * rim.sin());
        let solid_angle = 0.5 * rim * weight * sine * TAU / AZIMUTHS as f64;
        for step in 0..AZIMUTHS {
            let (y, x) = (TAU * step as f64 / AZIMUTHS as f64).sin_cos();
            let direction = Vector3::new(sine * x, sine * y, cosine);
            let theta = Vector3::new(cosine * x, cosine * y, -sine);
            let phi = Vector3::new(-y, x, 0.0);
            let polarisation = match kind {
                BeamKind::Gaussian => theta * x - phi * y,
                BeamKind::Radial => theta * s,
                _ => phi * s,
            };
            let amplitude = polarisation * cosine.sqrt() * (-s * s).exp();
            square += solid_angle * amplitude.norm_squared();
            let phase = Complex64::cis(-K * direction.dot(&Vector3::from(focus_nm)));
            waves.push(
                PlaneWave::new(
                    direction.into(),
                    (complex(amplitude) * phase * c(solid_angle, 0.0)).into(),
                )
                .unwrap(),
            );
        }
    }
    (Illumination::Waves(waves), square)
}

#[test]
fn a_beam_is_the_sum_of_its_plane_waves() {
    let no_sphere = sphere(&["10:1.33"], HOST);
    let focus_nm = [-120.0, 60.0, 200.0];
    for kind in [BeamKind::Gaussian, BeamKind::Radial, BeamKind::Azimuthal] {
        let (sum, square) = cone_of_waves(kind, 1.1, 0.8, focus_nm);
        let at_focus = Solution::under(&no_sphere, WAVELENGTH_NM, &sum)
            .unwrap()
            .field(focus_nm)
            .unwrap();
        let norm = match kind {
            BeamKind::Gaussian => at_focus.e[0],
            BeamKind::Radial => at_focus.e[2],
            _ => at_focus.h[2],
        };
        let light = beam(kind, 1.1, 0.8, focus_nm);
        let fields = [&light, &sum].map(|light| under(light).fields(&POINTS_NM).unwrap());
        for (found, expected) in fields[0].iter().zip(&fields[1]) {
            assert_vector_close(found.e, expected.e.map(|part| part / norm), 1e-11, "E");
            assert_vector_close(found.h, expected.h.map(|part| part / norm), 1e-11, "H");
        }
        let found = response(&light);
        assert_close(
            found.scattering_nm2,
            response(&sum).scattering_nm2 / norm.norm_sqr(),
            1e-11,
            "scattering",
        );
        let power_nm2 = (TAU / K).powi(2) * square / norm.norm_sqr();
        assert_close(found.beam_power_nm2.unwrap(), power_nm2, 1e-12, "power");
    }
}

#[test]
fn a_narrow_gaussian_beam_has_the_power_of_its_waist() {
    let divergence = 1e-4;
    let found = response(&beam(BeamKind::Gaussian, HOST, divergence, [0.0; 3]));
    let waist_nm = 2.0 / (K * divergence);
    assert_close(
        found.beam_power_nm2.unwrap(),
        0.5 * PI * waist_nm * waist_nm,
        1e-7,
        "power",
    );
    assert_close(
        found.scattering_nm2,
        response(&waves(&["0,0,1:1,0,0"])).scattering_nm2,
        1e-7,
        "scattering",
    );
}

/// Inside, the light is a series. Outside, it is its own formula.
#[test]
fn the_fields_meet_the_boundary_conditions_under_every_light() {
    for light in some_of_each_kind() {
        let solution = under(&light);
        for direction in [[0.0, 0.0, -1.0], [0.6, -0.48, 0.64], [-0.8, 0.6, 0.0]] {
            let normal = Vector3::from(direction);
            let [inside, outside] = [1.0 - 1e-14, 1.0 + 1e-14]
                .map(|side| solution.field((normal * RADIUS_NM * side).into()).unwrap());
            let scale = size(outside.e) + size(outside.h);
            let jump = Vector3::from(inside.e) - Vector3::from(outside.e);
            assert!(
                jump.cross(&complex(normal)).norm() < 1e-9 * scale,
                "E under {light}"
            );
            assert!(
                distance(inside.h, outside.h) < 1e-9 * scale,
                "H under {light}"
            );
        }
    }
}

#[test]
fn the_powers_are_the_flux_far_away_and_the_heat_inside() {
    const AZIMUTHS: usize = 130;
    let rule = gauss(70);
    let theta_deg: Vec<f64> = rule
        .iter()
        .map(|(cosine, _)| cosine.acos().to_degrees())
        .collect();
    let phi_deg: Vec<f64> = (0..AZIMUTHS)
        .map(|step| 360.0 * step as f64 / AZIMUTHS as f64)
        .collect();
    for light in some_of_each_kind() {
        let found = response(&light);
        let mut scattered_nm2 = 0.0;
        let mut radiated_nm2 = 0.0;
        for (point, (_, weight)) in far_field(&light, &theta_deg, &phi_deg)
            .iter()
            .zip(rule.iter().cycle())
        {
            let solid_angle = weight * TAU / AZIMUTHS as f64;
            scattered_nm2 += solid_angle * point.differential_nm2;
            radiated_nm2 += solid_angle * point.total_differential_nm2.unwrap_or(0.0);
        }
        assert_close(
            found.scattering_nm2,
            scattered_nm2,
            1e-11,
            &format!("scattering under {light}"),
        );

        let means = under(&light).mean_intensities().unwrap().mean_e2;
        let [core_nm3, ball_nm3] =
            [60.0, RADIUS_NM].map(|radius_nm| 4.0 / 3.0 * PI * radius_nm.powi(3));
        let [core_loss, shell_loss] =
            [c(0.2, 3.0), c(3.2, 0.03)].map(|index| (index / HOST).powi(2).im);
        let heat_nm2 =
            K * (core_loss * means[0] * core_nm3 + shell_loss * means[1] * (ball_nm3 - core_nm3));
        assert_close(
            found.absorption_nm2,
            heat_nm2,
            1e-10,
            &format!("absorption under {light}"),
        );

        if let Some(decay) = found.decay {
            let no_sphere =
                Solution::under(&sphere(&["1:1.33"], HOST), WAVELENGTH_NM, &light).unwrap();
            let far_nm = 1e13;
            // The squares of the field along three axes add up to twice that of the moment.
            let axes = [Vector3::x(), Vector3::y(), Vector3::z()];
            let squares = axes.map(|axis| {
                (K * far_nm * size(no_sphere.field((axis * far_nm).into()).unwrap().e)).powi(2)
            });
            let alone_nm2 = 4.0 * PI / 3.0 * squares.iter().sum::<f64>() / (K * K);
            assert_close(
                decay.radiative,
                radiated_nm2 / alone_nm2,
                1e-8,
                &format!("radiative rate of {light}"),
            );
            assert_close(
                decay.total,
                (radiated_nm2 + heat_nm2) / alone_nm2,
                1e-8,
                &format!("total rate of {light}"),
            );
        }
    }
}

#[test]
fn two_emitters_and_an_emitter_and_a_wave_are_reciprocal() {
    let places_nm = [[70.0, -80.0, 90.0], [-130.0, 20.0, -15.0]];
    let moments = [
        [c(1.0, 0.0), c(0.0, 0.5), c(-0.3, 0.2)],
        [c(0.2, -1.0), c(0.7, 0.0), c(0.0, 0.4)],
    ];
    let electric = |which: usize| {
        Illumination::Emitter(Emitter::electric(places_nm[which], moments[which]).unwrap())
    };
    let magnetic = Illumination::Emitter(Emitter::magnetic(places_nm[1], moments[1]).unwrap());
    let along =
        |which: usize, field: Vector| Vector3::from(moments[which]).dot(&Vector3::from(field));
    let of_first = under(&electric(0)).field(places_nm[1]).unwrap();
    let at_first = |light: &Illumination| along(0, under(light).field(places_nm[0]).unwrap().e);
    assert_close(
        along(1, of_first.e),
        at_first(&electric(1)),
        1e-11,
        "two electric ones",
    );
    assert_close(
        -along(1, of_first.h),
        at_first(&magnetic),
        1e-11,
        "an electric and a magnetic one",
    );

    // Towards θ = 90° and φ = 90°, and polarised along z.
    let far = far_field(&electric(0), &[90.0], &[90.0])[0]
        .total_amplitude_nm
        .unwrap();
    assert_close(
        K * far[2],
        at_first(&waves(&["0,-1,0:0,0,1"])),
        1e-12,
        "a wave",
    );
}

#[test]
fn an_emitter_on_the_limit_of_the_gap_is_quenched_as_over_a_plane() {
    let index = c(0.2, 3.0);
    let gap_nm = 1e-3 * RADIUS_NM;
    let of_image =
        ((index * index - 1.0) / (index * index + 1.0)).im / (TAU * gap_nm / WAVELENGTH_NM).powi(3);
    for (moment, share) in [("0.6,0.8,0", 3.0 / 8.0), ("0,0,1", 3.0 / 16.0)] {
        let light = emitter(&format!("electric:72.072,96.096,0:{moment}"));
        let solution =
            Solution::under(&sphere(&["120:0.2+3i"], 1.0), WAVELENGTH_NM, &light).unwrap();
        let decay = solution
            .light_response(Expansion::default())
            .unwrap()
            .decay
            .unwrap();
        // The curvature changes it by about the gap over the radius.
        assert_close(decay.total, share * of_image, 3e-3, moment);
    }
}

#[test]
fn what_the_light_does_not_excite_agrees_by_its_rounding_floor() {
    let light = beam(BeamKind::Radial, 1.2, 1.0, [0.0; 3]);
    let options = VerifyOptions::new(Expansion::new(3, 3).unwrap(), Tolerance::default());
    let point = verify(&case(core_shell(), &light), options)
        .unwrap()
        .points
        .remove(0);
    assert_eq!(point.verdict, Verdict::Agree);
    for check in point.checks {
        assert_eq!(
            check.below_floor,
            check.name.starts_with('b'),
            "{}",
            check.name
        );
        assert!(check.tolerance < 1e-9, "{}", check.name);
    }
}

#[test]
fn an_emitter_too_close_for_any_rule_is_inconclusive_at_once() {
    let light = emitter("electric:0,0,120.2:1,0,1");
    let point = verify(&case(core_shell(), &light), VerifyOptions::default())
        .unwrap()
        .points
        .remove(0);
    assert_eq!(point.verdict, Verdict::Inconclusive);
    assert_eq!(point.evaluations, 0);
}

#[test]
fn a_slip_in_any_one_component_disagrees() {
    let expansion = Expansion::new(2, 2).unwrap();
    let tolerance = Tolerance::default();
    let solution = under(&emitter("electric:70,-80,90:1,0.5i,-0.3"));
    let forms: ClosedForms = solution.closed_forms(expansion);
    let right = solution.multipoles(expansion, tolerance).unwrap();
    let failures = |integration| -> Vec<String> {
        let checks = compare(&solution, &forms, &integration, tolerance)
            .unwrap()
            .into_iter();
        checks
            .filter(|check| check.verdict != Verdict::Agree)
            .map(|check| check.name)
            .collect()
    };
    assert_eq!(failures(right.clone()), [""; 0]);
    for place in 0..5 {
        let mut wrong = right.clone();
        wrong.multipoles.magnetic[1].terms[1][place] *= 1.0 + 1e-7;
        assert_eq!(failures(wrong), ["b2t"]);
    }
    for axis in 0..3 {
        let mut wrong = right.clone();
        wrong.multipoles.moments.te[axis] *= 1.0 + 1e-7;
        assert_eq!(failures(wrong), ["a1t"]);
    }
}

fn any_light(radius_nm: f64) -> impl Strategy<Value = Illumination> {
    let vector = || {
        [-1.0..1.0, -1.0..1.0, -1.0..1.0]
            .prop_map(Vector3::<f64>::from)
            .prop_filter("not zero", |vector| vector.norm() > 0.1)
    };
    let field = move || {
        (vector(), vector())
            .prop_map(|(real, imaginary)| complex(real) + complex(imaginary) * Complex64::I)
    };
    let wave = (vector(), field()).prop_map(|(direction, field)| {
        PlaneWave::new(direction.into(), complex(direction).cross(&field).into()).unwrap()
    });
    let kinds = prop::sample::select(vec![
        BeamKind::Gaussian,
        BeamKind::Radial,
        BeamKind::Azimuthal,
    ]);
    prop_oneof![
        prop::collection::vec(wave, 1..4).prop_map(Illumination::Waves),
        (kinds, 0.1..HOST, 0.2..3.0, vector(), 0.0..800.0_f64).prop_map(
            |(kind, na, filling, focus, reach_nm)| beam(
                kind,
                na,
                filling,
                (focus * reach_nm).into()
            )
        ),
        (any::<bool>(), vector(), -1.3..1.5, field()).prop_map(
            move |(is_electric, direction, gap, moment)| {
                let position_nm = direction.normalize() * radius_nm * (1.0 + f64::powf(10.0, gap));
                let new = if is_electric {
                    Emitter::electric
                } else {
                    Emitter::magnetic
                };
                Illumination::Emitter(new(position_nm.into(), moment.into()).unwrap())
            }
        ),
    ]
}

fn any_case() -> impl Strategy<Value = Case> {
    (0.0..2.8, 0.1..4.0, 0.0..3.0, 1.4..4.0).prop_flat_map(
        |(decades, n, kappa, shell): (f64, f64, f64, f64)| {
            let radius_nm = f64::powf(10.0, decades);
            let layers = [
                format!("{}:{n}+{kappa}i", 0.6 * radius_nm),
                format!("{radius_nm}:{shell}"),
            ];
            any_light(radius_nm)
                .prop_map(move |light| case(sphere(&[&layers[0], &layers[1]], HOST), &light))
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(60, |count| count.parse().unwrap()),
        rng_seed: proptest::test_runner::RngSeed::Fixed(40),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_routes_agree_within_their_error_bars_under_any_light(case in any_case()) {
        let options = VerifyOptions::new(Expansion::new(3, 2).unwrap(), Tolerance::default());
        for check in verify(&case, options).unwrap().points.remove(0).checks {
            let error = (check.numeric - check.analytic).norm().max(check.stray);
            prop_assert_eq!(check.verdict, Verdict::Agree, "{:?}", check);
            prop_assert!(error <= check.error_estimate, "{:?}", check);
        }
    }
}
