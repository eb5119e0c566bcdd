//! Mistakes of a whole script, two mistakes at once, and the meanings of factors.

use std::f64::consts::PI;

use anapole::audit::FactorMeaning as Meaning;
use anapole::audit::FindingKind::*;
use anapole::audit::{Audit, AuditOptions, Probe, audit};
use anapole::{Complex64, TimeConvention, Verdict};

use crate::audits::assert_finds;
use crate::literal::*;
use crate::script::{Beliefs, Origin, Script};

const LIGHT: f64 = 299_792_458.0;
const VACUUM: f64 = 8.8541878188e-12;

fn believing(convention: &'static str, change: impl FnOnce(&mut Beliefs)) -> Script {
    let mut beliefs = Beliefs::default();
    change(&mut beliefs);
    Script::believing(convention, beliefs)
}

fn audited(script: &Script, set: impl FnOnce(&mut AuditOptions)) -> Audit {
    let mut options = AuditOptions::default();
    set(&mut options);
    audit(&Probe::new(1.33).unwrap(), &script.results(), &options).unwrap()
}

fn conjugated(mut script: Script) -> Script {
    for value in script.arrays.values_mut().flatten().flatten() {
        *value = value.conj();
    }
    script
}

#[test]
fn the_higher_moments_of_each_convention_are_its_literal_integrals() {
    for (convention, names) in HIGHER_MOMENTS {
        let mut script = Script::new(convention);
        for name in names {
            script = script.computing(name, |element| element.moment(convention, name));
        }
        let report = assert_finds(&script, &[], "");
        assert!(
            report
                .quantities
                .iter()
                .all(|own| own.relative_difference.unwrap() < 1e-9)
        );
    }
    let borrowing = Script::new("alaee").computing("Oe", |element| element.gurvitz("Oe"));
    assert_finds(&borrowing, &[], "");
}

#[test]
fn the_other_time_convention_is_one_finding_unless_it_is_declared() {
    let script = conjugated(Script::new("alaee").with_cross_sections());
    assert_finds(&script, &[("all", Conjugated)], "--results-time-convention");
    let declared = audited(&script, |options| {
        options.results_time_convention = Some(TimeConvention::Engineering)
    });
    assert_eq!(declared.verdict, Verdict::Agree);

    let script = conjugated(Script::new("savinov"));
    assert_finds(&script, &[("all", Conjugated)], "");
    let declared = audited(&script, |options| {
        options.results_time_convention = Some(TimeConvention::Physics)
    });
    assert_eq!(declared.verdict, Verdict::Agree);
}

#[test]
#[expect(clippy::approx_constant)]
fn rounded_constants_are_named_as_far_as_the_results_show_them() {
    let all = [("all", RoundedConstants)];
    let script = believing("alaee", |beliefs| beliefs.light = 3e8);
    assert_finds(&script.with_cross_sections(), &all, "to c₀ = 3e8");
    let script = believing("savinov", |beliefs| beliefs.vacuum = 8.854e-12);
    assert_finds(&script, &all, "to ε₀ = 8.854e-12");
    // ε₀ cancels in a cross section, so nothing is said of it.
    let script = believing("alaee", |beliefs| {
        beliefs.pi = 3.14;
        beliefs.vacuum = 8.85e-12;
    });
    assert_finds(&script.clone().cross_sections_alone(), &all, "to π = 3.14");
    assert_finds(&script, &all, "ε₀ = 8.85e-12 and π = 3.14");
}

#[test]
fn a_dropped_loss_and_another_origin_are_each_one_finding() {
    let script = believing("alaee", |beliefs| {
        beliefs.permittivity = |n| n.re.powi(2).into()
    });
    assert_finds(&script, &[("all", LossIgnored)], "real part of n,");
    let script = believing("alaee", |beliefs| {
        beliefs.permittivity = |n| (n * n).re.into()
    });
    assert_finds(
        &script.cross_sections_alone(),
        &[("all", LossIgnored)],
        "real part of ε",
    );

    let script = believing("evlyukhin", |beliefs| beliefs.origin = Origin::CentreOfGrid);
    let report = assert_finds(&script, &[("all", Origin)], "centre of the grid");
    assert_eq!(report.findings[0].origin_nm, Some([36.0, -32.0, 45.0]));
    // The Cartesian p is the same about any origin.
    assert!(
        report
            .quantities
            .iter()
            .any(|own| own.quantity == "p" && own.agrees)
    );
    let script = believing("alaee", |beliefs| beliefs.origin = Origin::Centroid);
    assert_finds(&script, &[("all", Origin)], "centroid");
    let alone = audited(&script.keeping(&["m"]), |_| ());
    assert_eq!(
        (alone.findings[0].quantity.as_str(), alone.findings[0].kind),
        ("m", Origin)
    );
}

#[test]
fn two_mistakes_in_one_quantity_are_two_findings() {
    let script = Script::new("alaee").changing("Qm", |value| 2.0 * value.conj());
    assert_finds(&script, &[("Qm", Conjugated), ("Qm", Factor)], "");

    let mut script = believing("alaee", |beliefs| beliefs.host = 1.0).keeping(&["p", "Qm"]);
    for row in script.arrays.get_mut("Qm").unwrap() {
        row[2] *= 1.4;
    }
    let expected = [("Qm", HostIgnored), ("Qm", Components), ("p", HostIgnored)];
    let report = assert_finds(&script, &expected, "");
    assert!(
        report
            .findings
            .iter()
            .any(|finding| finding.components == ["xz"])
    );
}

#[test]
fn noise_is_not_blamed_on_a_common_cause_that_happens_to_lessen_it() {
    // As large as what a rounded c does, but in no pattern.
    let mut script = Script::new("alaee");
    for (number, value) in script.arrays.values_mut().flatten().flatten().enumerate() {
        *value *= 1.0 - 7e-4 * (1.0 + (number as f64).sin());
    }
    let report = audited(&script, |options| options.rtol = 1e-3);
    assert_eq!(report.verdict, Verdict::Disagree);
    assert!(
        report
            .findings
            .iter()
            .all(|finding| finding.quantity != "all"),
        "{:?}",
        report.findings
    );
}

#[test]
fn a_factor_has_a_meaning_only_if_it_holds_to_five_digits() {
    let sections = Script::new("alaee")
        .cross_sections_alone()
        .keeping(&["Cp", "Cm"]);
    for (factor, meaning) in [
        (1.33, Meaning::Host),
        (4.0 / 3.0, Meaning::Unknown),
        (-1.0, Meaning::Sign),
        ((LIGHT / 1.33).powi(2), Meaning::Velocity),
        (1e18, Meaning::Units),
    ] {
        let script = sections.clone().changing("Cm", |value| value * factor);
        let report = audited(&script, |options| options.rtol = 5e-3);
        assert_eq!(report.findings[0].meaning, Some(meaning), "{factor}");
    }

    // 1000 may be any change of units, but beside a p in CGS it is that.
    let dipoles = Script::new("alaee")
        .keeping(&["p", "m"])
        .changing("m", |value| value * 1e3);
    assert_eq!(
        audited(&dipoles, |_| ()).findings[0].meaning,
        Some(Meaning::Unknown)
    );
    let report = audited(&dipoles.changing("p", |value| value * 1e3 * LIGHT), |_| ());
    assert!(
        report
            .findings
            .iter()
            .all(|finding| finding.meaning == Some(Meaning::Gaussian))
    );
}

#[test]
fn a_factor_that_nearly_fits_says_what_it_leaves() {
    let script = Script::new("alaee").computing("Qe", |element| {
        let factor = 2.0 + 1e-3 * element.r[0] / 50e-9;
        element
            .alaee("Qe")
            .iter()
            .map(|value| factor * value)
            .collect()
    });
    let report = assert_finds(&script, &[("Qe", Factor)], "but for");
    assert!((report.findings[0].factor.unwrap() - 2.0).norm() < 2e-3);
}

/// Cp, CT, Cm and CpT, where that is the cross section of p + `sign` (ik/c) T.
fn with_toroidal(sign: f64) -> Script {
    let mut script = Script::new("evlyukhin");
    let of = |script: &Script, p: f64, t: f64| {
        script.section("p", |set, element| {
            let factor = Complex64::I * element.k * element.k / element.omega;
            let component =
                |a: usize| p * script.arrays["p"][set][a] + t * factor * script.arrays["T"][set][a];
            (0..3).map(|a| component(a).norm_sqr()).sum()
        })
    };
    for (name, p, t) in [("CpT", 1.0, sign), ("CT", 0.0, 1.0)] {
        let rows = of(&script, p, t);
        script.arrays.insert(name.to_owned(), rows);
    }
    script.convention = "gurvitz";
    script
        .with_cross_sections()
        .keeping(&["Cp", "CT", "Cm", "CpT"])
}

#[test]
fn the_cross_section_of_p_and_t_together_is_judged_and_stands_for_both_in_a_sum() {
    let right = with_toroidal(1.0).with_sum_of(&["CpT", "Cm"]);
    assert_finds(&right, &[], "");
    assert_finds(&right.clone().keeping(&["Cp", "CT", "Cm", "Csum"]), &[], "");
    let scaled = right
        .clone()
        .changing("CpT", |value| 1.5 * value)
        .with_sum_of(&["CpT", "Cm"]);
    assert_finds(&scaled, &[("CpT", Factor)], "1.5 times");
    let subtracted = with_toroidal(-1.0).with_sum_of(&["CpT", "Cm"]);
    assert_finds(&subtracted, &[("CpT", Sign)], "p - (ik/c) T");
    let added = right
        .with_sum_of(&["Cp", "CT", "Cm"])
        .keeping(&["Cp", "CT", "Cm", "Csum"]);
    assert_finds(&added, &[("Csum", OtherDefinition)], "interference");
}

#[test]
fn a_cross_section_that_counts_xy_and_not_yx() {
    let mut script = Script::new("alaee").with_cross_sections();
    let distinct = |set: usize, _: &Element| {
        [0, 1, 2, 4, 5, 8]
            .map(|n| script.arrays["Qe"][set][n].norm_sqr())
            .iter()
            .sum()
    };
    let rows = script.section("Qe", distinct);
    script.arrays.insert("CQe".to_owned(), rows);
    assert_finds(
        &script.with_sum_of(&["Cp", "Cm", "CQe", "CQm"]),
        &[("CQe", OffDiagonalOnce)],
        "",
    );
}

#[test]
fn a_cross_section_and_a_sum_inherit_a_factor_without_a_finding() {
    let script = Script::new("alaee").changing("m", |value| 2.0 * value);
    assert_finds(&script.with_cross_sections(), &[("m", Factor)], "2 times");
}

#[test]
fn powers_are_in_watts_or_are_kaelberers_intensities() {
    // Both from the moments, by the textbook's formulas.
    let light = LIGHT / 1.33;
    let power = |script: &Script, name: &str, formula: &dyn Fn(f64) -> f64| -> Vec<Entries> {
        let frequencies_hz = Probe::new(1.33).unwrap().frequencies_hz();
        let rows = script.arrays[name].iter().zip(frequencies_hz);
        let row = |(moment, hz): (&Entries, f64)| {
            vec![
                (formula(2.0 * PI * hz) * moment.iter().map(Complex64::norm_sqr).sum::<f64>())
                    .into(),
            ]
        };
        rows.map(row).collect()
    };
    let mut script = Script::new("savinov");
    let of_p = power(&script, "p", &|omega| {
        2.0 * omega.powi(4) / (3.0 * light.powi(3))
    });
    let of_qm = power(&script, "Qm", &|omega| {
        omega.powi(6) / (40.0 * light.powi(5))
    });
    script
        .arrays
        .extend([("Ip".to_owned(), of_p), ("IQm".to_owned(), of_qm)]);
    let report = assert_finds(&script, &[("IQm", Factor)], "2 times too small");
    assert!(
        report
            .quantities
            .iter()
            .any(|own| own.note.contains("Kaelberer"))
    );

    for name in ["Ip", "Ip_W"] {
        let mut script = Script::new("savinov");
        let watts = power(&script, "p", &|omega| {
            omega.powi(4) / (12.0 * PI * VACUUM * 1.33 * 1.33 * light.powi(3))
        });
        script.arrays.insert(name.to_owned(), watts);
        assert_finds(&script, &[], "");
    }
}
