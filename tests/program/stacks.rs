//! Particles and arrays on stacks, through the program.
//!
//! `fixtures/stacks` has a few coupled dipoles in each file, and a run of ADDA. The values in
//! `expected.json` come from a separate implementation, with Sommerfeld integrals and Ewald sums.

use serde_json::Value;

use crate::support::*;

/// `*` takes every item of a list.
fn at_path(value: &Value, path: &[&str]) -> Value {
    let Some((&key, rest)) = path.split_first() else {
        return value.clone();
    };
    match (value, key.parse::<usize>()) {
        (Value::Array(items), _) if key == "*" => {
            items.iter().map(|item| at_path(item, rest)).collect()
        }
        (Value::Array(items), Ok(index)) => at_path(&items[index], rest),
        _ => at_path(&value[key], rest),
    }
}

/// Each expected number, with the one that was found in its place.
fn pairs(expected: &Value, found: &Value) -> Vec<[f64; 2]> {
    match expected {
        Value::Array(items) => {
            let numbered = items.iter().enumerate();
            numbered
                .flat_map(|(index, item)| pairs(item, &found[index]))
                .collect()
        }
        Value::Object(entries) => entries
            .iter()
            .flat_map(|(key, item)| pairs(item, &found[key]))
            .collect(),
        _ => vec![[expected, found].map(|number| number.as_f64().unwrap())],
    }
}

fn fixture(name: &str) -> String {
    format!(
        "'{}'",
        project(&format!("fixtures/stacks/{name}")).display()
    )
}

#[test]
fn coupled_dipoles_and_adda_give_their_stored_values() {
    let shell = Shell::new();
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../fixtures/stacks/expected.json")).unwrap();
    for case in cases {
        let mut words: Vec<String> = serde_json::from_value(case["args"].clone()).unwrap();
        let file = 1 + usize::from(words[0] == "pattern");
        words[file] = fixture(&words[file]);
        let report = shell.json(&words.join(" "), 0);
        assert!(
            !report["warnings"].to_string().contains("balance fails"),
            "{}",
            case["name"]
        );
        for (path, expected) in case["values"].as_object().unwrap() {
            let found = at_path(&report, &path.split('.').collect::<Vec<_>>());
            let pairs = pairs(&expected["is"], &found);
            let size = pairs.iter().map(|[right, _]| *right).fold(0.0, f64::hypot);
            let difference = pairs
                .iter()
                .map(|[right, own]| right - own)
                .fold(0.0, f64::hypot);
            let [rtol, atol] = ["rtol", "atol"].map(|key| expected[key].as_f64().unwrap());
            assert!(
                difference <= rtol * size + atol,
                "{}: {path} by {difference:e}",
                case["name"]
            );
        }
    }
}

#[test]
fn a_stack_leads_the_summary_and_reaches_the_table_and_the_plots() {
    let shell = Shell::new();
    let file = fixture("adda_metal/DipPol-X");
    let (summary, _) = shell.run(
        &format!("decompose {file} --na 0.8 --csv table.csv --plot plot.svg"),
        0,
    );
    let [on_stack, uniform] =
        ["on the substrate", "in a uniform host"].map(|words| summary.find(words).unwrap());
    assert!(on_stack < uniform, "{summary}");
    assert!(
        shell
            .read("table.csv")
            .contains(",host_side_within_na_nm2,")
    );
    assert!(svg_text(&shell.read("plot.svg")).contains("scattering into each side"));

    let on_glass = format!(
        "{} --substrate 1.45 --interface 0 --substrate-side below",
        fixture("guide.csv")
    );
    shell.run(
        &format!("pattern --file {on_glass} --phi 0 --plot plot.svg"),
        0,
    );
    let text = svg_text(&shell.read("plot.svg"));
    for words in [
        "critical angle",
        "substrate below",
        "back focal plane in the host",
        "plane in the substrate",
    ] {
        assert!(text.contains(words), "{words}");
    }

    let (summary, _) = shell.run(
        &format!("decompose {on_glass} --lattice 900,0,450,800 --plot plot.svg"),
        0,
    );
    assert!(
        summary.contains("(-1, 0)") && summary.contains("orders together"),
        "{summary}"
    );
    assert!(svg_text(&shell.read("plot.svg")).contains("reflection by diffraction order"));
}

#[test]
fn what_cannot_be_on_a_stack_is_refused() {
    let shell = Shell::new();
    let dipoles = fixture("guide.csv");
    let below = "--interface 0 --substrate-side below";
    for (line, words) in [
        (
            format!("{dipoles} --substrate 1.5 --interface 0"),
            "--substrate-side",
        ),
        (format!("{dipoles} --substrate 0.2+4i {below}"), "opaque"),
        (
            format!("{dipoles} --substrate 1.5 {below} --direction 1,0,0"),
            "z component",
        ),
        (
            format!("{dipoles} --substrate 1.5 {below} --film -4:2"),
            "thickness",
        ),
        (
            format!("{dipoles} --substrate 1.5 {below} --film 2"),
            "THICKNESS:MATERIAL",
        ),
        (
            format!("{dipoles} --substrate 1.5 {below} --na 0"),
            "aperture",
        ),
        (
            format!("{dipoles} --substrate 1.5 {below} --layer 50:2"),
            "isolated",
        ),
        (format!("{dipoles} --na 0.5"), "needs a substrate"),
        (format!("{dipoles} --period 900 --na 0.5"), "drop --na"),
        (format!("{dipoles} --lattice 500,0,-900,0"), "parallel"),
        (
            format!("{dipoles} --period 900 --direction 0.3,0,1"),
            "--polarisation",
        ),
        (format!("{dipoles} --period 1mm"), "diffraction orders"),
        (
            format!("{} --substrate 1.5 {below}", fixture("adda_metal/DipPol-X")),
            "the log gives",
        ),
    ] {
        let (_, error) = shell.run(&format!("decompose {line} --json out.json"), 2);
        assert!(error.contains(words), "{line}: {error}");
        assert!(shell.listing().is_empty());
    }
}
