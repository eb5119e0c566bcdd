//! Each mistake of public scripts gets its own finding, and no other.

use anapole::audit::FindingKind::{self, *};
use anapole::audit::{Audit, AuditOptions, Probe, ScriptResults, audit};
use anapole::source::{Geometry, Source, Values};
use anapole::tensors::Convention;
use anapole::{Complex64, DecomposeOptions, Verdict, Wave, decompose};

use crate::literal::*;
use crate::script::Script;

fn audited(script: &Script, convention: Option<&str>) -> Audit {
    let mut options = AuditOptions::default();
    options.convention = convention.map(|name| name.parse().unwrap());
    audit(&Probe::new(1.33).unwrap(), &script.results(), &options).unwrap()
}

/// Whether the convention is given or found, the findings are exactly the `expected` ones, and each
/// has the `words`.
#[track_caller]
pub fn assert_finds(script: &Script, expected: &[(&str, FindingKind)], words: &str) -> Audit {
    let [given, found] = [Some(script.convention), None].map(|name| audited(script, name));
    for report in [&given, &found] {
        let findings = report.findings.iter();
        let mut kinds: Vec<_> = findings
            .map(|own| (own.quantity.as_str(), own.kind))
            .collect();
        kinds.sort_by_key(|(quantity, _)| *quantity);
        assert_eq!(kinds, expected, "{:#?}", report.findings);
        assert_eq!(report.convention.name(), script.convention);
        assert_eq!(report.verdict == Verdict::Agree, expected.is_empty());
        for finding in &report.findings {
            assert!(finding.message.contains(words), "{}", finding.message);
        }
    }
    given
}

#[test]
fn a_right_script_in_each_convention_gets_no_finding() {
    for (convention, names) in CONVENTIONS {
        let report = assert_finds(&Script::new(convention), &[], "");
        assert_eq!(report.quantities.len(), names.len());
        assert_eq!(report.doubts, []);
    }
    assert_finds(&Script::new("alaee").with_cross_sections(), &[], "");
    assert_finds(&Script::new("alaee").cross_sections_alone(), &[], "");
}

#[test]
fn the_vacuum_in_place_of_the_host() {
    let script = Script::with("alaee", 1.0, |_| true);
    let moments = ["Qe", "Qm", "m", "p"].map(|name| (name, HostIgnored));
    assert_finds(&script, &moments, "these are the values for a host of 1");
    let sections = ["CQe", "CQm", "Cm", "Cp", "Csum"].map(|name| (name, HostIgnored));
    assert_finds(&script.cross_sections_alone(), &sections, "a host of 1");
    let cartesian = ["Qe", "Qm", "T", "m", "p"].map(|name| (name, HostIgnored));
    assert_finds(&Script::with("savinov", 1.0, |_| true), &cartesian, "host");
}

/// Qm_xz with y in place of z.
fn with_wrong_index(element: &Element) -> Entries {
    let mut qm = element.alaee("Qm");
    let x = element.r_cross_j();
    qm[2] = 15.0 * (element.r[0] * x[2] + element.r[1] * x[0]) * element.bessel(2);
    qm[6] = qm[2];
    qm
}

#[test]
fn one_component_with_a_wrong_index() {
    let script = Script::new("alaee").computing("Qm", with_wrong_index);
    let words = "Qm_xz and Qm_zx are wrong, the other components are right";
    let report = assert_finds(&script, &[("Qm", Components)], words);
    assert_eq!(report.findings[0].components, ["xz", "zx"]);

    // Its cross section and the total are wrong too, but are no further mistakes.
    let report = assert_finds(
        &script.clone().with_cross_sections(),
        &[("Qm", Components)],
        words,
    );
    let wrong = report.quantities.iter().filter(|own| !own.agrees);
    let wrong: Vec<&str> = wrong.map(|own| own.quantity.as_str()).collect();
    assert_eq!(wrong, ["Qm", "CQm", "Csum"]);

    let alone = script.cross_sections_alone();
    assert_finds(&alone, &[("CQm", Unexplained)], "no known mistake");
}

#[test]
fn a_diagonal_that_subtracts_its_own_product_in_place_of_the_trace() {
    let script = Script::new("gurvitz").computing("Qe", |&Element { r, j, omega, .. }| {
        let own = |a: usize, b: usize| 2.0 / 3.0 * r[a] * j[a] * delta(a, b);
        matrix(|a, b| Complex64::I / omega * (r[a] * j[b] + r[b] * j[a] - own(a, b)))
    });
    let report = assert_finds(&script, &[("Qe", NotTraceless)], "removed wrongly");
    assert_eq!(report.findings[0].components, ["xx", "yy", "zz"]);
}

fn octupole_with_trace(element: &Element) -> Entries {
    let factor = Complex64::I / element.omega;
    element.with_two_positions(element.j.map(|j| factor * j))
}

#[test]
fn an_octupole_with_its_trace_left_in() {
    let script = Script::new("evlyukhin").computing("Oe", octupole_with_trace);
    assert_finds(&script, &[("Oe", NotTraceless)], "has its trace left in");
}

#[test]
fn an_octupole_with_its_trace_removed_on_the_diagonal_alone() {
    let script = Script::new("evlyukhin").computing("Oe", |element| {
        let mut octupole = octupole_with_trace(element);
        let right = traceless(&octupole);
        for diagonal in [0, 13, 26] {
            octupole[diagonal] = right[diagonal];
        }
        octupole
    });
    assert_finds(&script, &[("Oe", NotTraceless)], "trace");
}

#[test]
fn a_constant_factor() {
    let sections = Script::new("alaee").cross_sections_alone();
    let script = sections.clone().changing("Cm", |value| value * 1.33);
    assert_finds(
        &script,
        &[("Cm", Factor)],
        "the host's index to the power 1",
    );

    let rounded = (100.0 / 12.0) / (8.0 * std::f64::consts::PI / 3.0);
    let script = sections.changing("Cp", |value| value * rounded);
    let report = assert_finds(&script, &[("Cp", Factor)], "1.0053 times too small");
    assert!((report.findings[0].factor.unwrap() - rounded).norm() < 1e-9);
}

#[test]
fn the_normalisation_of_another_convention() {
    let script = Script::new("gurvitz").changing("Qe", |value| 3.0 * value);
    let words = "Qe is 3 times too large: that is Evlyukhin's normalisation";
    assert_finds(&script, &[("Qe", Factor)], words);
}

#[test]
fn the_second_part_of_the_exact_dipole_as_the_toroidal_dipole() {
    let script = Script::new("gurvitz").computing("T", |element| {
        // As it would stand in p + (ik/c) T.
        let factor = element.omega / Complex64::new(0.0, element.k * element.k);
        let part = element.second_part_of_exact_dipole();
        vector(|a| factor * part[a])
    });
    assert_finds(&script, &[("T", OtherDefinition)], "is the j₂ part");
    let bare = script.computing("T", Element::second_part_of_exact_dipole);
    assert_finds(
        &bare,
        &[("T", OtherDefinition)],
        "a multiple of the j₂ part",
    );
}

#[test]
fn one_moment_in_the_other_time_convention() {
    let script = Script::new("alaee").changing("m", |value| value.conj());
    assert_finds(&script, &[("m", Conjugated)], "other time convention");
    // With P in place of J, it is the sign of iω that the convention decides.
    let script = Script::new("alaee").changing("m", |value| -value);
    assert_finds(&script, &[("m", Factor)], "other time convention");
}

#[test]
fn a_half_whose_mirror_image_is_never_added() {
    let script = Script::with("alaee", 1.33, |element| element.r[1] >= 0.0);
    let all = ["Qe", "Qm", "m", "p"].map(|name| (name, OtherDefinition));
    assert_finds(&script, &all, "the half y > 0 alone");
}

#[test]
fn zero_over_zero_at_the_origin() {
    let script = Script::new("alaee").computing("m", |element| {
        let x = element.k * element.r2().sqrt();
        let kernel = (x.sin() / x - x.cos()) / (x * x);
        vector(|a| 1.5 * element.r_cross_j()[a] * kernel)
    });
    assert_finds(&script, &[("m", NotFinite)], "0/0");
}

#[test]
fn several_mistakes_are_told_apart() {
    let script = Script::new("alaee")
        .computing("Qm", with_wrong_index)
        .changing("m", |value| value.conj())
        .changing("Qe", |value| value * 2.5);
    let expected = [("Qe", Factor), ("Qm", Components), ("m", Conjugated)];
    assert_finds(&script, &expected, "");
}

#[test]
fn what_no_known_mistake_gives_is_unexplained_however_slight() {
    for size in [0.3, 1e-4] {
        let script = Script::new("alaee").computing("p", |element| {
            let weight = 1.0 + size * element.r[0] / 50e-9;
            element
                .alaee("p")
                .iter()
                .map(|value| weight * value)
                .collect()
        });
        assert_finds(&script, &[("p", Unexplained)], "no known mistake");
    }
}

#[test]
fn a_single_number_is_never_explained_by_an_arbitrary_factor() {
    let positions = [[10.0, 20.0, 30.0], [-40.0, 5.0, 0.0]];
    let currents = [[Complex64::ONE, Complex64::I, Complex64::ZERO]; 2];
    let source = Source::from_current(
        Geometry::points(&positions, &[1e3, 2e3]).unwrap(),
        Wave::new(600.0, 1.0).unwrap(),
        Values::components(&currents),
    )
    .unwrap();
    let point = &decompose(&source, &DecomposeOptions::default())
        .unwrap()
        .points[0];
    let wrong_nm2 = 1.7 * point.multipoles.cross_sections().electric[0];
    let mut results = ScriptResults::default();
    results
        .insert("Cp_nm2", &[1], vec![wrong_nm2.into()])
        .unwrap();
    let report = audit(&source, &results, &AuditOptions::default()).unwrap();
    assert_eq!(report.findings[0].kind, Unexplained);

    // This current has no part along z, so a wrong p_z could pass.
    let mut options = AuditOptions::default();
    options.convention = Some(Convention::Gurvitz);
    let mut results = ScriptResults::default();
    results
        .insert("p", &[1, 3], point.multipoles.moments.p.into())
        .unwrap();
    let report = audit(&source, &results, &options).unwrap();
    assert_eq!(report.verdict, Verdict::Agree);
    assert!(report.doubts[0].to_string().contains("p_z"));
}
