//! Everything in a file is used, or listed as unused, or refused.
//!
//! The rule is tried on names that were drawn at random: whatever is added to a sound file either
//! changes the result when its values change, or is listed, or makes the file an error.

use anapole::warning::{Doubt, Likeness};
use anapole::{Decomposition, Outputs, report_decompose};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::arrays::npz;
use crate::support::*;

const PREFIXES: [&str; 8] = ["", "", "", "", "ewfd.", "my_", "Re", "im_"];
const STEMS: [&str; 26] = [
    "E", "H", "J", "P", "D", "eps", "epsilonr", "n", "k", "ki", "sigma", "mu", "w", "weight",
    "volume", "f", "lambda", "host", "index", "r", "X", "T", "mask", "area", "domain", "normal_",
];
const SUFFIXES: [&str; 12] = [
    "", "", "", "x", "y", "z", "xx", "_xy", "_im", "_re", "2", "_nm",
];

fn random_names(count: usize) -> Vec<String> {
    let mut random = ChaCha8Rng::seed_from_u64(13);
    let mut names: Vec<String> = STEMS.map(str::to_owned).into();
    while names.len() < count {
        let pieces = [&PREFIXES[..], &STEMS, &SUFFIXES];
        let name = pieces
            .map(|list| *list.choose(&mut random).unwrap())
            .concat();
        let is_capitalised = random.random_bool(0.1);
        names.push(if is_capitalised {
            name.to_uppercase()
        } else {
            name
        });
    }
    names
}

fn is_listed(result: &Decomposition, name: &str) -> bool {
    result
        .reading
        .unused
        .iter()
        .any(|unused| unused.name == name)
}

/// `read` adds `name` to a file, with the value that it is given.
#[track_caller]
fn assert_accounted_for(name: &str, read: impl Fn(f64) -> anapole::Result<Decomposition>) {
    let (Ok(first), Ok(second)) = (read(1.25), read(1.5)) else {
        return;
    };
    let has_effect = first.points != second.points;
    assert!(
        has_effect != is_listed(&first, name),
        "`{name}`: has an effect: {has_effect}; unused: {:?}",
        first.reading.unused
    );
}

fn with_column(name: &str, value: f64) -> String {
    let text = plain_csv().replace('\n', &format!(",{value}\n"));
    text.replacen(&format!(",{value}\n"), &format!(",{name}\n"), 1)
}

/// A grid of 2 × 3 × 4 nodes with E and n.
fn with_array(name: &str, shape: &str, values: Vec<f64>) -> Vec<u8> {
    let axis = |nodes: u32| (0..nodes).map(|node| f64::from(node) * 1e-9).collect();
    let field = |start: u32| (start..start + 24).map(f64::from).collect();
    let mut arrays = vec![
        ("x", "2,", axis(2)),
        ("y", "3,", axis(3)),
        ("z", "4,", axis(4)),
        ("Ex", "2, 3, 4", field(0)),
        ("Ey", "2, 3, 4", field(5)),
        ("Ez", "2, 3, 4", field(9)),
        ("n", "2, 3, 4", vec![2.0; 24]),
    ];
    arrays.retain(|(known, _, _)| *known != name);
    arrays.push((name, shape, values));
    npz(&arrays)
}

#[test]
fn any_further_column_is_used_or_listed_or_refused() {
    for name in random_names(250) {
        assert_accounted_for(&name, |value| {
            decompose_text(with_column(&name, value), &at("600"))
        });
    }
}

#[test]
fn any_further_array_of_any_shape_is_used_or_listed_or_refused() {
    for name in random_names(250) {
        for (shape, count) in [("", 1), ("5,", 5), ("2, 3, 4", 24), ("2, 3, 4, 3", 72)] {
            assert_accounted_for(&name, |value| {
                decompose_text(with_array(&name, shape, vec![value; count]), &at("600"))
            });
        }
    }
}

fn likenesses(result: &Decomposition) -> Vec<Likeness> {
    let likeness = |warning: &anapole::warning::Warning| match warning.doubt {
        Doubt::UnusedData { likeness, .. } => Some(likeness),
        _ => None,
    };
    result.doubts.iter().filter_map(likeness).collect()
}

#[test]
fn what_looks_as_if_it_changes_the_result_is_a_warning_and_nothing_else_is() {
    for (name, likeness) in [
        ("mu_r", Some(Likeness::Material)),
        ("loss_tangent", Some(Likeness::Material)),
        ("meshvol", Some(Likeness::Weight)),
        ("length_scale", Some(Likeness::Unit)),
        ("n_substrate", Some(Likeness::Substrate)),
        ("n_background", Some(Likeness::Host)),
        ("temperature", None),
        ("sigma_sca", None),
        ("normE", None),
    ] {
        let column = decompose_text(with_column(name, 1.5), &at("600")).unwrap();
        let array = decompose_text(with_array(name, "", vec![1.5]), &at("600")).unwrap();
        for result in [column, array] {
            assert!(is_listed(&result, name));
            assert_eq!(likenesses(&result), Vec::from_iter(likeness), "{name}");
        }
    }
    let datasets = anapole::decompose(fixture("layouts/lumerical_datasets.mat"), &at("500THz"));
    assert_eq!(likenesses(&datasets.unwrap()), []);
}

#[test]
fn the_summary_and_the_report_both_list_a_column_and_a_comment() {
    let text = format!(
        "# on a glass substrate\n{}",
        with_column("temperature", 300.0)
    );
    let mut json = Vec::new();
    let outputs = Outputs::default().json(&mut json);
    let summary = report_decompose(Folder::new().file("f", text), &at("600"), outputs).unwrap();
    let report: serde_json::Value = serde_json::from_slice(&json).unwrap();
    for listing in [summary.text, report["reading"]["unused"].to_string()] {
        assert!(listing.contains("temperature") && listing.contains("on a glass substrate"));
    }
    assert!(summary.warnings[0].contains("may be a substrate"));
}

#[test]
fn the_real_part_of_an_index_without_its_partner_draws_a_warning() {
    for (names, values, is_doubtful) in [
        ("n_re", "2", true),
        ("eps_re", "4", true),
        ("n", "2", false),
        ("n_re n_im", "2 0", false),
        ("n_re k", "2 0.1", false),
    ] {
        let text = format!("x_nm y_nm z_nm w_nm3 Ex Ey Ez {names}\n0 0 0 1 1i 0 0 {values}\n");
        let result = decompose_text(text, &at("600")).unwrap();
        let warns = result
            .warnings
            .iter()
            .any(|warning| warning.contains("lossless"));
        assert_eq!(warns, is_doubtful, "{names}");
    }
}
