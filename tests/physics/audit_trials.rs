//! Seeded random pairs of planted mistakes. `docs/audit.md` has the figures of the long run.

use anapole::audit::FindingKind::{self, *};
use anapole::audit::{AuditOptions, Probe, audit};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::literal::CONVENTIONS;
use crate::script::{Beliefs, Origin, Script};

/// One of the whole script has no quantity.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Mistake {
    kind: FindingKind,
    quantity: Option<&'static str>,
}

fn random_mistake(random: &mut ChaCha8Rng, names: &[&'static str]) -> Mistake {
    let of_script = [
        Conjugated,
        RoundedConstants,
        LossIgnored,
        FindingKind::Origin,
        HostIgnored,
    ];
    if random.random_bool(0.5) {
        return Mistake {
            kind: *of_script.choose(random).unwrap(),
            quantity: None,
        };
    }
    Mistake {
        kind: *[Factor, Components, Conjugated].choose(random).unwrap(),
        quantity: names.choose(random).copied(),
    }
}

#[expect(clippy::approx_constant)]
fn believe(beliefs: &mut Beliefs, kind: FindingKind, random: &mut ChaCha8Rng) {
    match kind {
        HostIgnored => beliefs.host = 1.0,
        LossIgnored if random.random() => beliefs.permittivity = |n| n.re.powi(2).into(),
        LossIgnored => beliefs.permittivity = |n| (n * n).re.into(),
        FindingKind::Origin => {
            beliefs.origin = *[Origin::CentreOfGrid, Origin::Centroid]
                .choose(random)
                .unwrap()
        }
        RoundedConstants => {
            beliefs.light = *[3e8, 2.998e8].choose(random).unwrap();
            beliefs.vacuum = *[beliefs.vacuum, 8.85e-12, 8.854e-12]
                .choose(random)
                .unwrap();
            beliefs.pi = *[beliefs.pi, 3.14, 3.142].choose(random).unwrap();
        }
        _ => (),
    }
}

fn plant(script: &mut Script, mistake: Mistake, random: &mut ChaCha8Rng) {
    let factor = random
        .random_range(1.1..2.9f64)
        .powi(if random.random() { 1 } else { -1 });
    for (name, rows) in &mut script.arrays {
        if mistake.quantity.is_some_and(|quantity| quantity != name) {
            continue;
        }
        let component = random.random_range(0..rows[0].len());
        for row in rows {
            match mistake.kind {
                Conjugated => row.iter_mut().for_each(|value| *value = value.conj()),
                Factor => row.iter_mut().for_each(|value| *value *= factor),
                Components => row[component] *= factor,
                _ => (),
            }
        }
    }
}

#[derive(Debug, Default)]
struct Tally {
    both_named: usize,
    /// A mistake was left as unexplained, and nothing false was said.
    unexplained: usize,
    /// A finding names a mistake that was not planted, or one is missing without a word.
    misleading: usize,
}

fn trials(seeds: std::ops::Range<u64>) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (convention, names) = *CONVENTIONS.choose(&mut random).unwrap();
        let first = random_mistake(&mut random, names);
        let mut second = first;
        // Two conjugations of one quantity cancel, and two factors are one.
        let overlap = |left: Mistake, right: Mistake| {
            left.kind == right.kind
                && (left.quantity == right.quantity || left.quantity.and(right.quantity).is_none())
        };
        while overlap(first, second) {
            second = random_mistake(&mut random, names);
        }
        let mut beliefs = Beliefs::default();
        for mistake in [first, second] {
            believe(&mut beliefs, mistake.kind, &mut random);
        }
        let mut script = Script::believing(convention, beliefs);
        for mistake in [first, second] {
            plant(&mut script, mistake, &mut random);
        }

        let report = audit(
            &Probe::new(1.33).unwrap(),
            &script.results(),
            &AuditOptions::default(),
        )
        .unwrap();
        let names_it = |mistake: &Mistake, quantity: &str, kind: FindingKind| {
            let expected = mistake.quantity.unwrap_or("all");
            kind == mistake.kind && (kind == HostIgnored || quantity == expected)
        };
        let findings = || report.findings.iter();
        let is_named =
            |mistake: &Mistake| findings().any(|own| names_it(mistake, &own.quantity, own.kind));
        let is_planted = |quantity: &str, kind| {
            [first, second]
                .iter()
                .any(|mistake| names_it(mistake, quantity, kind))
        };
        let is_true =
            findings().all(|own| own.kind == Unexplained || is_planted(&own.quantity, own.kind));
        let has_unexplained = findings().any(|own| own.kind == Unexplained);
        if is_true && !has_unexplained && is_named(&first) && is_named(&second) {
            tally.both_named += 1;
            continue;
        }
        if is_true && has_unexplained {
            tally.unexplained += 1;
        } else {
            tally.misleading += 1;
        }
        let said: Vec<_> = findings().map(|own| (&own.quantity, own.kind)).collect();
        println!(
            "{seed}: {convention} with {first:?} and {second:?}: {} with {said:?}",
            report.convention
        );
    }
    tally
}

#[test]
fn both_of_two_random_mistakes_are_named() {
    let tally = trials(0..12);
    assert_eq!(tally.both_named, 12, "{tally:?}");
}

#[test]
#[ignore = "takes some minutes"]
fn many_pairs_of_mistakes() {
    let tally = trials(1000..1200);
    println!("{tally:?}");
    assert!(tally.both_named >= 190 && tally.misleading <= 4);
}
