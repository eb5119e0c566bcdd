//! Integrands that are known to fool adaptive rules.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicU64, Ordering};

use anapole::{Complex64, Integral, Tolerance, integrate_ball};

const BALL: f64 = 4.0 * PI / 3.0;

fn radius([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// Integrates at three tolerances; each has to converge, be right, and own up to its error.
#[track_caller]
fn assert_honest(radii: &[f64], exact: f64, function: impl Fn([f64; 3]) -> f64 + Sync) {
    for rtol in [1e-4, 1e-7, 1e-10] {
        let integral = integrate_ball(radii, Tolerance::relative(rtol).unwrap(), |point| {
            [function(point).into()]
        })
        .unwrap();
        let Integral {
            value: [value],
            error,
            converged,
            ..
        } = integral;
        assert!(
            converged && (value - exact).norm() <= error.total,
            "at {rtol}: {integral:?}, not {exact}"
        );
        assert!(
            error.total <= rtol * exact.abs() + 2.0 * error.rounding
                && error.rounding < 1e-8 * exact.abs().max(1e-5),
            "{integral:?}"
        );
    }
}

#[test]
fn a_squared_sine_is_not_taken_for_zero_at_its_zeros() {
    for m in [8.0, 27.0, 37.0, 64.0] {
        assert_honest(&[1.0], BALL / 2.0, |[x, y, _]| {
            (m * y.atan2(x)).sin().powi(2)
        });
        assert_honest(&[1.0], 2.0 * PI, |point| {
            ((m * PI * radius(point)).sin() / radius(point)).powi(2)
        });
        assert_honest(&[1.0], BALL / 2.0, |point| {
            (m * PI * point[2] / radius(point)).sin().powi(2)
        });
    }
}

#[test]
fn a_harmonic_that_aliases_in_both_azimuthal_rules_at_once_is_noticed() {
    // The first two rules have 27 and 37 nodes.
    assert_honest(&[1.0], BALL, |[x, y, _]| {
        1.0 + (27.0 * 37.0 * y.atan2(x)).cos()
    });
    for m in [27.0, 37.0, 48.0, 54.0, 74.0, 128.0] {
        assert_honest(&[1.0], BALL, |[x, y, _]| 1.0 + (m * y.atan2(x)).cos());
    }
}

#[test]
fn a_narrow_off_centre_peak_is_found_alone_and_on_a_background() {
    for (width, background) in [(0.01, 0.0), (0.02, 1.0)] {
        let peak = |[x, y, z]: [f64; 3]| {
            (-radius([x - 0.31, y + 0.42, z - 0.23]).powi(2) / (2.0 * width * width)).exp()
        };
        assert_honest(&[1.0], 1.0 + background * BALL, |point| {
            background + peak(point) / ((2.0 * PI).sqrt() * width).powi(3)
        });
    }
}

#[test]
fn a_skin_layer_far_thinner_than_the_node_spacing_is_found_on_either_side_of_an_interface() {
    for depth in [1e-3, 1e-6] {
        let skin = |point| 1.0 + (-(radius(point) - 0.5).abs() / depth).exp() / depth;
        assert_honest(
            &[0.5, 1.0],
            BALL + 8.0 * PI * (0.25 + 2.0 * depth * depth),
            skin,
        );
        assert_honest(
            &[0.5],
            BALL / 8.0 + 4.0 * PI * (0.25 - depth + 2.0 * depth * depth),
            skin,
        );
    }
}

#[test]
fn a_zero_integral_ends_at_the_rounding_floor_without_refinement() {
    let zeros: [fn([f64; 3]) -> f64; 3] = [
        |_| 0.0,
        |[x, y, z]| x * y * z + z.powi(3),
        |point| radius(point).powi(2) - 0.6,
    ];
    let smooth = integrate_ball(&[1.0], Tolerance::default(), |_| [Complex64::ONE]).unwrap();
    for function in zeros {
        let integral = integrate_ball(&[1.0], Tolerance::default(), |point| {
            [function(point).into()]
        })
        .unwrap();
        assert!(
            integral.converged
                && integral.value[0].norm() <= integral.error.total
                && integral.error.total < 1e-13
        );
        assert_eq!(integral.evaluations, smooth.evaluations);
    }
}

#[test]
fn a_jump_at_an_interface_costs_nothing_and_a_singularity_at_the_centre_converges() {
    assert_honest(&[0.3, 1.0], BALL * (1.0 + 4.0 * 0.027), |point| {
        if radius(point) <= 0.3 { 5.0 } else { 1.0 }
    });
    assert_honest(&[1.0], 4.0 * PI / 1.5, |point| radius(point).powf(-1.5));
}

#[test]
fn an_integrand_that_cannot_converge_stops_within_the_budget_and_says_so() {
    let calls = AtomicU64::new(0);
    let tolerance = Tolerance::default()
        .with_max_evaluations(3_000_000)
        .unwrap();
    let integral = integrate_ball(&[1.0], tolerance, |[x, y, z]| {
        calls.fetch_add(1, Ordering::Relaxed);
        [f64::from(x + 0.3 * y + 0.2 * z > 0.1).into()]
    });
    let integral = integral.unwrap();
    assert!(!integral.converged && integral.evaluations <= 3_000_000);
    assert_eq!(calls.into_inner(), integral.evaluations);
}

/// The limit that the documentation states: no rule sees what lies between its nodes.
#[test]
fn a_peak_that_no_node_touches_is_missed() {
    let needle = |[x, y, z]: [f64; 3]| {
        1.0 + 1e12 * (-radius([x - 0.31, y + 0.42, z - 0.23]).powi(2) * 1e8).exp()
    };
    let integral =
        integrate_ball(&[1.0], Tolerance::default(), |point| [needle(point).into()]).unwrap();
    assert!(integral.converged && (integral.value[0] - BALL).norm() < 1e-12);
}

/// Steps at places that follow no pattern of the rules. `inside` is given a number from 0 to 1.
#[track_caller]
fn assert_steps_are_bounded(inside: fn(f64, [f64; 3]) -> bool, volume: fn(f64) -> f64) {
    let tolerance = Tolerance::relative(0.1)
        .unwrap()
        .with_max_evaluations(2_000_000)
        .unwrap();
    let mut converged = 0;
    for number in 1..=60 {
        let place = 0.05 + 0.9 * (f64::from(number) * 2f64.sqrt()).fract();
        let step = |point| [Complex64::from(f64::from(inside(place, point)))];
        let integral = integrate_ball(&[1.0], tolerance, step).unwrap();
        let error = (integral.value[0] - volume(place)).norm();
        assert!(
            !integral.converged || error <= integral.error.total,
            "the step at {place} is {error} off: {integral:?}"
        );
        converged += usize::from(integral.converged);
    }
    assert!(converged >= 20, "only {converged} converge");
}

#[test]
fn a_step_along_the_radius_is_bounded_by_the_estimate() {
    assert_steps_are_bounded(
        |place, point| radius(point) < place,
        |place| BALL * place.powi(3),
    );
}

#[test]
fn a_step_on_a_cone_or_a_plane_near_the_equator_is_bounded_by_the_estimate() {
    assert_steps_are_bounded(
        |place, point| point[2] > 0.1 * place * radius(point),
        |place| 0.5 * BALL * (1.0 - 0.1 * place),
    );
    assert_steps_are_bounded(
        |place, point| point[2] > 0.05 * place,
        |place| PI / 3.0 * (1.0 - 0.05 * place).powi(2) * (2.0 + 0.05 * place),
    );
}

/// The errors of its two sides may cancel in every rule alike, so the estimate is no bound here.
#[test]
fn a_wedge_that_converges_meets_its_tolerance() {
    let tolerance = Tolerance::relative(0.1).unwrap();
    for number in 1..=60 {
        let share = 0.05 + 0.9 * (f64::from(number) * 2f64.sqrt()).fract();
        let wedge =
            |[x, y, _]: [f64; 3]| [Complex64::from(f64::from(y.atan2(x).abs() < PI * share))];
        let integral = integrate_ball(&[1.0], tolerance, wedge).unwrap();
        let error = (integral.value[0] / (BALL * share) - 1.0).norm();
        assert!(integral.converged && error < 0.1, "{share}: {integral:?}");
    }
}

#[test]
fn a_current_that_ends_inside_a_layer_has_an_honest_dipole() {
    let wave = anapole::Wave::new(600.0, 1.0).unwrap();
    let current = |point| {
        [
            f64::from(radius(point) < 36.58).into(),
            Complex64::ZERO,
            Complex64::ZERO,
        ]
    };
    let tolerance = Tolerance::relative(1e-2).unwrap();
    let integration =
        anapole::integrate_current(&[100.0], wave, Default::default(), tolerance, current).unwrap();
    let exact = BALL * 36.58e-9_f64.powi(3) / wave.angular_frequency();
    let error = (integration.multipoles.moments.p[0].im - exact).abs();
    assert!(integration.converged && error <= integration.moment_errors.p.total);
    assert!(error < 1e-2 * exact);
}
