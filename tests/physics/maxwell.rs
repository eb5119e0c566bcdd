//! A field that is read rightly solves Maxwell's equations, and each misreading is named.

use anapole::maxwell::MaxwellVerdict::{Contradicted, Holds, Unchecked};
use anapole::source::{Eigenmode, Geometry, Permittivity, Selection, Source, Values};
use anapole::warning::Doubt;
use anapole::{Complex64, DecomposeOptions, SourceSweep, TimeConvention, Verdict, Wave, decompose};

use crate::simulated::*;
use crate::support::*;

/// The contradiction has to be the first warning.
#[track_caller]
fn assert_contradicted(source: &Source, words: &[&str]) {
    let result = decomposed(source);
    let check = &result.points[0].maxwell;
    assert_eq!(check.verdict, Contradicted, "{check:?}");
    assert!(matches!(result.doubts[0].doubt, Doubt::Contradicted { .. }));
    let warning = &result.warnings[0];
    assert!(
        words.iter().all(|word| warning.contains(word)),
        "`{warning}` lacks one of {words:?}"
    );
    assert_eq!(result.verdict, None);
}

fn wave(wavelength_nm: f64, host: f64) -> Wave {
    Wave::new(wavelength_nm, host).unwrap()
}

fn mirrored<'a>(source: Source<'a>, walls: &[&str]) -> Source<'a> {
    let mut selection = Selection::default();
    selection.mirrors = walls.iter().map(|wall| wall.parse().unwrap()).collect();
    source.with_selection(selection).unwrap()
}

fn usual_surface() -> SurfaceField {
    SurfaceField::new(&sphere(&["100:3.4+0.25i"], 1.33), 820.0, 160.0, 0.0, 2000)
}

#[test]
fn a_true_field_gives_back_its_permittivities() {
    let check = GridField::usual().point().maxwell;
    assert_eq!(check.verdict, Holds);
    assert_eq!(check.materials.len(), 2);
    for fit in &check.materials {
        assert!(
            fit.counts && (fit.eps_fitted / fit.eps_stated - 1.0).norm() < 0.02,
            "{fit:?}"
        );
    }
    assert!(check.divergence.unwrap() < 0.05);
}

#[test]
fn a_wrong_wavelength_or_unit_is_named_with_its_factor() {
    let field = GridField::usual();
    let at = |wavelength_nm| field.source_on(field.geometry(), wave(wavelength_nm, 1.33));
    assert_contradicted(&at(1025.0), &["about 82", "not 1025 nm", "--wavelength"]);
    assert_contradicted(&at(820.0 / 1.33), &["the host's index"]);
    assert_contradicted(&at(820.0 * std::f64::consts::TAU), &["2π"]);
    assert_contradicted(
        &field.with_lengths_times(1e-3).source(),
        &["factor of 1000", "--length-unit"],
    );
}

#[test]
fn a_wrong_material_host_or_time_convention_is_named() {
    let field = GridField::usual();
    assert_contradicted(
        &field.with_particle(|eps| eps.conj()).source(),
        &["time conventions"],
    );
    assert_contradicted(
        &field.with_particle(|eps| eps.sqrt()).source(),
        &["an index seems to be read as ε"],
    );
    assert_contradicted(
        &field.with_particle(|eps| eps * eps).source(),
        &["read as an index"],
    );
    assert_contradicted(
        &field.with_particle(|_| c(7.0, 0.0)).source(),
        &["where 7 is stated"],
    );
    assert_contradicted(
        &field.source_on(field.geometry(), wave(820.0, 1.0)),
        &["give --host 1.33"],
    );
}

#[test]
fn every_wrong_order_of_axes_is_told_the_right_one() {
    let field = GridField::usual();
    for axes in ["xzy", "yxz", "yzx", "zxy", "zyx"] {
        let geometry = field.geometry().with_axes(axes.parse().unwrap()).unwrap();
        assert_contradicted(
            &field.source_on(geometry, field.wave),
            &["transposed", "give --axes xyz"],
        );
    }
}

#[test]
fn a_reversed_axis_and_exchanged_components_are_named() {
    let mut reversed = GridField::usual();
    reversed.axes_nm[1].reverse();
    assert_contradicted(&reversed.source(), &["the axis y is reversed"]);

    let axes_nm = [25, 26, 27].map(|count| even_axis(count, 13.7));
    let mut exchanged = GridField::new(&reversed.sphere, 820.0, axes_nm);
    exchanged.e.iter_mut().for_each(|e| e.swap(0, 2));
    assert_contradicted(&exchanged.source(), &["Ez, Ey, Ex lie along x, y, z"]);
}

#[test]
fn a_wall_is_tested_whether_or_not_it_has_nodes() {
    for first in [0.0, 0.5] {
        let half: Vec<f64> = (0..14)
            .map(|node| 13.7 * (first + f64::from(node)))
            .collect();
        let axes_nm = [half.clone(), half, even_axis(27, 13.7)];
        let field = GridField::new(&GridField::usual().sphere, 820.0, axes_nm);
        let right = decomposed(&mirrored(field.source(), &["x=electric", "y=magnetic"]));
        assert_eq!(right.points[0].maxwell.verdict, Holds);
        assert_contradicted(
            &mirrored(field.source(), &["x=magnetic", "y=magnetic"]),
            &["give --mirror x=electric"],
        );
        assert_contradicted(
            &mirrored(field.source(), &["x=electric", "y=electric"]),
            &["give --mirror y=magnetic"],
        );
    }
}

#[test]
fn a_current_beside_its_field_is_tested_by_the_permittivity_that_they_imply() {
    let field = GridField::usual();
    let per_contrast = c(
        0.0,
        -field.wave.angular_frequency() * field.wave.permittivity() / 1.33f64.powi(2),
    );
    for (factor, verdict) in [(1.0, Holds), (2.0, Contradicted)] {
        let current: Vec<_> = (field.e.iter().zip(&field.eps))
            .map(|(e, eps)| e.map(|e| factor * per_contrast * (eps - 1.33f64.powi(2)) * e))
            .collect();
        let [j, e] = [&current, &field.e].map(|vector| Values::components(vector));
        let both = Source::from_current_and_field(field.geometry(), field.wave, j, e).unwrap();
        assert_eq!(decomposed(&both).points[0].maxwell.verdict, verdict);
        let alone = Source::from_current(field.geometry(), field.wave, j).unwrap();
        assert_eq!(decomposed(&alone).points[0].maxwell.verdict, Unchecked);
    }
}

#[test]
fn what_cannot_be_tested_is_unchecked_with_its_reason() {
    let field = GridField::usual();
    let e = Values::components(&field.e);
    let eps = Values::complex(&field.eps);
    let other: Vec<Complex64> = field.eps.iter().map(|eps| 1.5 * eps).collect();
    let uniaxial = Permittivity::diagonal([eps, eps, Values::complex(&other)]);
    let points = Geometry::points(&[[0.0; 3]], &[1.0]).unwrap();
    let one = Permittivity::isotropic(Values::real(&[4.0]));
    for (source, reason) in [
        (
            Source::from_field(field.geometry(), field.wave, e, uniaxial).unwrap(),
            "isotropic",
        ),
        (
            Source::from_field(points, field.wave, Values::components(&field.e[..1]), one).unwrap(),
            "grid",
        ),
        (
            field
                .source()
                .with_eigenmode(Eigenmode::of_frequency(Complex64::ONE)),
            "Q is not known",
        ),
    ] {
        let check = decomposed(&source).points.remove(0).maxwell;
        assert!(
            check.verdict == Unchecked && check.reason.contains(reason),
            "{check:?}"
        );
    }
}

#[test]
fn the_decay_of_an_eigenmode_is_no_contradiction() {
    // A plane wave at a complex frequency with Q = 4, in a block with ε = 4.
    let frequency = c(1.0, -0.125);
    let mut field = GridField::usual();
    field.eps.fill(c(4.0, 0.0));
    for (point, e) in field.e.iter_mut().enumerate() {
        let phase = frequency * 2.0 * std::f64::consts::TAU / 820.0 * field.axes_nm[2][point % 27];
        *e = [
            (Complex64::I * phase).exp(),
            Complex64::ZERO,
            Complex64::ZERO,
        ];
    }
    assert_eq!(field.point().maxwell.verdict, Contradicted);
    let mode = field
        .source()
        .with_eigenmode(Eigenmode::of_frequency(frequency));
    assert_eq!(decomposed(&mode).points[0].maxwell.verdict, Holds);
}

#[test]
fn a_true_surface_gives_back_its_host() {
    let result = decomposed(&usual_surface().source());
    let check = &result.points[0].maxwell;
    let fit = check.surface.unwrap();
    assert_eq!(check.verdict, Holds);
    assert!(
        (fit.eps_fitted - 1.33 * 1.33).norm() < 2e-3 && (fit.mu_fitted - 1.0).norm() < 2e-3,
        "{fit:?}"
    );
}

#[test]
fn each_misreading_of_a_surface_is_named() {
    let field = usual_surface();
    assert_contradicted(&field.with_h_times(VACUUM_IMPEDANCE).source(), &["Meep"]);
    assert_contradicted(&field.with_h_times(1.256_637e-6).source(), &["B and not H"]);
    assert_contradicted(
        &field
            .source()
            .with_time_convention(TimeConvention::Engineering),
        &["time convention"],
    );
    let read_as = |wave| SurfaceField {
        wave,
        ..field.clone()
    };
    assert_contradicted(&read_as(wave(820.0, 1.0)).source(), &["give --host 1.33"]);
    assert_contradicted(&read_as(wave(1025.0, 1.33)).source(), &["about 820 nm"]);
    let through_particle = SurfaceField::new(&sphere(&["100:3.4"], 1.0), 820.0, 100.0, 110.0, 4000);
    assert_contradicted(
        &through_particle.source(),
        &["cut a substrate or the particle"],
    );
}

#[test]
fn the_wall_of_half_a_surface_is_tested() {
    let mut half = usual_surface();
    for (area, position) in half.areas_nm2.iter_mut().zip(&half.positions_nm) {
        *area *= f64::from(position[0] > 0.0);
    }
    let right = decomposed(&mirrored(half.source(), &["x=electric"]));
    assert_eq!(right.points[0].maxwell.verdict, Holds);
    assert_contradicted(
        &mirrored(half.source(), &["x=magnetic"]),
        &["give --mirror x=electric"],
    );
}

#[test]
fn strict_makes_a_contradiction_anywhere_in_a_sweep_the_verdict_and_the_first_warning() {
    let field = GridField::usual();
    let mut options = DecomposeOptions::default();
    options.strict = true;
    options.expansion = anapole::Expansion::new(1, 2).unwrap();
    assert_eq!(decompose(&field.source(), &options).unwrap().verdict, None);

    let sources = [
        field.source(),
        field.source_on(field.geometry(), wave(1200.0, 1.33)),
    ];
    let result = decompose(SourceSweep::new(&sources).unwrap(), &options).unwrap();
    assert_eq!(result.verdict, Some(Verdict::Disagree));
    assert!(result.warnings.len() > 1 && result.warnings[0].starts_with("at 1200 nm, the field"));
}

#[test]
fn a_host_with_the_digits_of_a_file_carries_no_current() {
    let exact = GridField::usual();
    let volume_nm3 = exact.point().volume_nm3;
    let with_host = |permittivity: f64| {
        let mut field = exact.clone();
        for eps in field.eps.iter_mut().filter(|eps| eps.im == 0.0) {
            *eps = permittivity.into();
        }
        decomposed(&field.source())
    };
    for rounded in [f64::from(1.7689_f32), f64::from(1.33_f32).powi(2), 1.76891] {
        assert_eq!(with_host(rounded).points[0].volume_nm3, volume_nm3);
    }
    assert!(with_host(1.333 * 1.333).warnings[0].contains("give --host 1.333"));
}

#[test]
fn a_body_in_metres_draws_a_warning_about_the_unit() {
    let is_tiny = |factor| {
        let doubts = decomposed(&GridField::usual().with_lengths_times(factor).source()).doubts;
        doubts
            .iter()
            .any(|warning| matches!(warning.doubt, Doubt::TinyBody { .. }))
    };
    assert!(is_tiny(1e-9) && !is_tiny(1e-4));
}

#[test]
fn a_lossless_body_absorbs_exactly_nothing_and_a_faint_loss_is_kept() {
    let field = GridField::usual();
    assert_eq!(
        field
            .with_particle(|eps| eps.re.into())
            .point()
            .absorption_nm2,
        Some(0.0)
    );
    assert!(
        field
            .with_particle(|eps| c(eps.re, 1e-10))
            .point()
            .absorption_nm2
            .unwrap()
            > 0.0
    );
}
