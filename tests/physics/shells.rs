//! The shell route against the Mie series, and what it shows of the current route.

use anapole::maxwell::MaxwellVerdict;
use anapole::pattern::{self, PatternOptions};
use anapole::source::{Selection, Source};
use anapole::warning::Doubt;
use anapole::{
    Complex64, CrossSections, DecomposeOptions, Decomposition, Reference, Route, Verdict, decompose,
};

use crate::simulated::*;
use crate::support::*;

#[track_caller]
fn assert_sections(sections: &CrossSections, exact: &ExactSections, rtol: f64) {
    for (found, expected) in [
        (sections.total, exact.total),
        (sections.electric[0], exact.electric[0]),
        (sections.magnetic[0], exact.magnetic[0]),
        (sections.electric[1], exact.electric[1]),
    ] {
        assert!(
            (found / expected - 1.0).abs() < rtol,
            "{found} is not {expected}"
        );
    }
}

fn shell_sections(source: &Source) -> CrossSections {
    decompose(source, &by_shell()).unwrap().points[0]
        .multipoles
        .cross_sections()
}

fn cube(layers: &[&str], wavelength_nm: f64, count: usize, step_nm: f64) -> GridField {
    GridField::new(
        &sphere(layers, 1.0),
        wavelength_nm,
        [(); 3].map(|_| even_axis(count, step_nm)),
    )
}

fn against(field: &GridField, source: &Source) -> Decomposition {
    let mut options = DecomposeOptions::default();
    options.against = Some(Reference::new(field.sphere.clone(), 0.02).unwrap());
    decompose(source, &options).unwrap()
}

#[test]
fn the_shell_gives_the_exact_multipoles_with_a_permittivity_or_without() {
    let field = GridField::usual();
    assert_sections(&shell_sections(&field.source()), &field.exact(), 2e-3);
    assert_sections(&shell_sections(&field.field_alone()), &field.exact(), 2e-3);
    let beside = field.point().shell.unwrap();
    assert_sections(&beside.cross_section_nm2, &field.exact(), 5e-3);
    assert_eq!(beside.layers, 5);
}

#[test]
fn the_shell_balances_its_energy_and_takes_the_phase_of_the_amplitude() {
    let mut field = GridField::usual();
    let amplitude = c(1.2, -1.6);
    field.e.iter_mut().flatten().for_each(|e| *e *= amplitude);
    let mut options = by_shell();
    options.polarisation = Some("1,0,0".parse().unwrap());
    (options.amplitude, options.amplitude_phase) = amplitude.to_polar();
    let result = decompose(&field.field_alone(), &options).unwrap();
    let point = &result.points[0];
    assert!(point.energy_imbalance.unwrap().abs() < 2e-3);
    assert!((point.absorption_nm2.unwrap() / field.exact().absorption - 1.0).abs() < 2e-3);
    assert_eq!(point.maxwell.verdict, MaxwellVerdict::Holds);
    assert!(result.warnings.is_empty(), "{:?}", result.warnings);
}

#[test]
fn three_layers_serve_where_five_would_touch_the_particle() {
    let field = cube(&["100:3.4"], 820.0, 21, 13.7);
    assert_eq!(field.point().shell.unwrap().layers, 3);
    assert_sections(&shell_sections(&field.source()), &field.exact(), 3e-2);
    assert_sections(&shell_sections(&field.field_alone()), &field.exact(), 3e-2);
}

#[test]
fn a_quarter_of_a_graded_grid_with_a_falling_axis_gives_the_same() {
    let graded = |first: f64| -> Vec<f64> {
        (0..14)
            .map(|node| 200.0 * ((first + f64::from(node)) / 16.0).sinh())
            .collect()
    };
    let mut z_nm = even_axis(27, 13.7);
    z_nm.reverse();
    let y_nm = graded(0.5).iter().map(|nm| -nm).collect();
    let field = GridField::new(&GridField::usual().sphere, 820.0, [graded(0.0), y_nm, z_nm]);
    let mut selection = Selection::default();
    selection.mirrors = vec!["x=electric".parse().unwrap(), "y=magnetic".parse().unwrap()];
    for source in [field.source(), field.field_alone()] {
        let quarter = source.with_selection(selection.clone()).unwrap();
        assert_sections(&shell_sections(&quarter), &field.exact(), 3e-3);
    }
}

#[test]
fn the_shell_exposes_the_current_of_a_conductor() {
    let mut field = cube(&["100:2+40i"], 900.0, 23, 19.3);
    let result = decomposed(&field.source());
    assert!(result.points[0].shell.as_ref().unwrap().relative_difference > 0.2);
    assert!(
        result
            .warnings
            .iter()
            .any(|warning| warning.contains("--route shell"))
    );

    // Solvers mark the inside of a perfect conductor so.
    for (e, eps) in field.e.iter_mut().zip(&field.eps) {
        if *eps != Complex64::ONE {
            *e = [c(f64::NAN, 0.0); 3];
        }
    }
    assert_sections(&shell_sections(&field.source()), &field.exact(), 1e-2);
    assert_sections(&shell_sections(&field.field_alone()), &field.exact(), 1e-2);
}

#[test]
fn a_shell_that_would_cut_the_particle_is_refused() {
    let field = cube(&["100:3.4"], 820.0, 15, 13.7);
    assert!(field.point().shell.is_none());
    for source in [field.source(), field.field_alone()] {
        let message = decompose(&source, &by_shell()).unwrap_err().to_string();
        assert!(message.contains("layers of host"), "{message}");
    }
    let message = decompose(&field.field_alone(), &Default::default())
        .unwrap_err()
        .to_string();
    assert!(message.contains("--route shell"), "{message}");
}

#[test]
fn e_alone_in_another_host_or_transposed_is_not_taken_for_true() {
    let mut field = GridField::usual();
    let geometry = field.geometry().with_axes("zyx".parse().unwrap()).unwrap();
    let e = anapole::source::Values::components(&field.e);
    let transposed = Source::from_field_alone(geometry, field.wave, e).unwrap();
    let message = decompose(&transposed, &by_shell()).unwrap_err().to_string();
    assert!(message.contains("--axes xyz"), "{message}");

    field.wave = anapole::Wave::new(820.0, 1.0).unwrap();
    let message = decompose(&field.field_alone(), &by_shell())
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("--host") && message.contains("permittivity 1.7"),
        "{message}"
    );
}

#[test]
fn the_pattern_of_a_shell_is_that_of_the_sphere() {
    let field = GridField::usual();
    let mut options = PatternOptions::default();
    options.theta_deg = "0,180".parse().unwrap();
    options.phi_deg = "0".parse().unwrap();
    let points = pattern::of_field(&field.field_alone(), &by_shell(), &options)
        .unwrap()
        .points;
    let efficiencies = solve(&field.sphere, 820.0).efficiencies();
    for (point, efficiency) in points
        .iter()
        .zip([efficiencies.q_forward, efficiencies.q_back])
    {
        let expected_nm2 = 0.25 * efficiency * 100.0 * 100.0;
        assert!((point.differential_nm2 / expected_nm2 - 1.0).abs() < 5e-3);
    }
}

#[test]
fn a_spheres_own_coarse_field_is_judged_by_its_shell() {
    let field = cube(&["100:3.5"], 600.0, 21, 21.0);
    let result = against(&field, &field.source());
    let comparison = result.points[0].comparison.as_ref().unwrap();
    assert_eq!(
        (comparison.verdict, comparison.judged_by),
        (Verdict::Agree, Route::Shell)
    );
    assert!(
        comparison.checks[..4]
            .iter()
            .all(|check| check.verdict.is_none())
    );
    assert!(
        result
            .doubts
            .iter()
            .any(|warning| matches!(warning.doubt, Doubt::JudgedByShell { .. }))
    );
}

#[test]
fn the_shell_does_not_excuse_another_sphere_or_a_wrong_permittivity() {
    let field = cube(&["100:3.5"], 600.0, 21, 21.0);
    let other = cube(&["100:3.3"], 600.0, 21, 21.0);
    assert_eq!(
        against(&field, &other.source()).verdict,
        Some(Verdict::Disagree)
    );
    let doubled = field.with_particle(|eps| 2.0 * eps);
    assert_eq!(
        against(&field, &doubled.source()).verdict,
        Some(Verdict::Disagree)
    );
}

#[test]
fn without_a_shell_the_staircase_is_named_only_if_it_explains_the_difference() {
    let names_staircase = |result: &Decomposition| {
        assert_eq!(result.verdict, Some(Verdict::Disagree));
        let causes = &result.points[0].comparison.as_ref().unwrap().causes;
        matches!(causes[..], [Doubt::Staircase { .. }])
    };
    let mut field = cube(&["100:3.5"], 600.0, 11, 21.0);
    assert!(names_staircase(&against(&field, &field.source())));
    assert!(!names_staircase(&against(
        &field,
        &cube(&["100:3.3"], 600.0, 11, 21.0).source()
    )));

    // Exchanging x and z turns it into the field of a wave along x, with E along z.
    field.e.iter_mut().for_each(|e| e.swap(0, 2));
    let turned = field.source_on(
        field.geometry().with_axes("zyx".parse().unwrap()).unwrap(),
        field.wave,
    );
    let mut options = DecomposeOptions::default();
    options.against = Some(Reference::new(field.sphere.clone(), 0.02).unwrap());
    options.direction = Some("1,0,0".parse().unwrap());
    assert!(names_staircase(&decompose(&turned, &options).unwrap()));
}
