//! Origins that are found from the field.

use anapole::source::{Geometry, Source, Values};
use anapole::warning::Doubt;
use anapole::{Complex64, DecomposeOptions, Decomposition, OriginRule, Vector, Wave, decompose};
use nalgebra::Vector3;

use crate::support::*;

const PLACE_NM: [f64; 3] = [210.0, -130.0, 80.0];
const MOMENT: Vector = [
    Complex64::new(1.0, 0.2),
    Complex64::new(0.0, -0.7),
    Complex64::new(0.4, 0.0),
];

/// Each point has its offset from [`PLACE_NM`], its volume, and its current over [`MOMENT`].
fn decomposed(points: &[([f64; 3], f64, f64)], rule: Option<OriginRule>) -> Decomposition {
    let positions_nm: Vec<[f64; 3]> = points
        .iter()
        .map(|(offset_nm, ..)| (Vector3::from(PLACE_NM) + Vector3::from(*offset_nm)).into())
        .collect();
    let volumes_nm3: Vec<f64> = points
        .iter()
        .map(|(_, volume_nm3, _)| *volume_nm3)
        .collect();
    let currents: Vec<Vector> = points
        .iter()
        .map(|(.., size)| MOMENT.map(|part| part * size))
        .collect();
    let geometry = Geometry::points(&positions_nm, &volumes_nm3).unwrap();
    let source = Source::from_current(
        geometry,
        Wave::new(600.0, 1.2).unwrap(),
        Values::components(&currents),
    )
    .unwrap();
    let mut options = DecomposeOptions::default();
    options.origin = rule;
    decompose(&source, &options).unwrap()
}

fn offset_nm(result: &Decomposition) -> Vector3<f64> {
    Vector3::from(result.points[0].origin_nm.unwrap()) - Vector3::from(PLACE_NM)
}

fn has(result: &Decomposition, is_it: fn(&Doubt) -> bool) -> bool {
    result.doubts.iter().any(|warning| is_it(&warning.doubt))
}

#[test]
fn the_centroid_weighs_the_volumes_that_have_a_current() {
    let points = [
        ([0.0; 3], 3.0, 1.0),
        ([8.0, -4.0, 12.0], 1.0, 50.0),
        ([90.0; 3], 7.0, 0.0),
    ];
    let result = decomposed(&points, Some(OriginRule::Centroid));
    assert!((offset_nm(&result) - Vector3::new(2.0, -1.0, 3.0)).norm() < 1e-12);
}

#[test]
fn the_best_origin_of_a_point_dipole_is_its_place_and_leaves_no_quadrupole() {
    // A faint second point draws the centroid away.
    let points = [([0.0; 3], 1.0, 1.0), ([60.0, 20.0, -40.0], 1.0, 1e-12)];
    let result = decomposed(&points, Some(OriginRule::Best));
    assert!(offset_nm(&result).norm() < 1e-7);
    let sections = result.points[0].multipoles.cross_sections();
    assert_close(sections.electric[0], sections.total, 1e-15, "the dipole");
    assert_eq!(result.warnings, [""; 0]);
}

#[test]
fn a_quadrupole_has_no_best_origin_and_a_nearly_pure_one_has_it_outside() {
    let pair = [([0.0, 0.0, -1.0], 1.0, 1.0), ([0.0, 0.0, 1.0], 1.0, -0.7)];
    let lopsided = decomposed(&pair, Some(OriginRule::Best));
    // The first moment of the two currents vanishes at z = -1.7/0.3.
    assert!(
        (offset_nm(&lopsided).z + 1.7 / 0.3).abs() < 0.05,
        "{}",
        offset_nm(&lopsided)
    );
    assert!(has(&lopsided, |doubt| matches!(
        doubt,
        Doubt::BestOriginOutside { .. }
    )));

    let positions_nm = [[0.0, 0.0, -5.0], [0.0, 0.0, 5.0]];
    let currents = [1.0, -1.0].map(|sign| [Complex64::ZERO, Complex64::ZERO, c(sign, 0.0)]);
    let geometry = Geometry::points(&positions_nm, &[1.0; 2]).unwrap();
    let source = Source::from_current(
        geometry,
        Wave::new(600.0, 1.0).unwrap(),
        Values::components(&currents),
    )
    .unwrap();
    let mut options = DecomposeOptions::default();
    options.origin = Some(OriginRule::Best);
    let linear = decompose(&source, &options).unwrap();
    assert_eq!(linear.points[0].origin_nm, Some([0.0; 3]));
    assert!(has(&linear, |doubt| *doubt == Doubt::NoBestOrigin));
}

#[test]
fn an_origin_far_from_the_body_draws_a_hint() {
    let is_hint = |doubt: &Doubt| matches!(doubt, Doubt::OriginFarAway { .. });
    let body = |length_nm: f64| [([0.0; 3], 1.0, 1.0), ([0.0, 0.0, length_nm], 1.0, 1.0)];
    assert!(has(&decomposed(&body(30.0), None), is_hint));
    assert!(!has(&decomposed(&body(300.0), None), is_hint));
    assert!(!has(
        &decomposed(&body(30.0), Some(OriginRule::Centroid)),
        is_hint
    ));
}
