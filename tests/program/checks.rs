//! The tests against Maxwell's equations and the shell route, from the command line.

use crate::support::*;

/// With `f.npz`, a sphere's field with room for a shell.
fn with_field() -> Shell {
    let shell = Shell::new();
    shell.run(
        "export --layer 100:3.5 --wavelength 600 --extent 210 --resolution 25 --npz f.npz",
        0,
    );
    shell
}

#[test]
fn a_contradiction_is_a_warning_and_under_strict_the_status() {
    let shell = with_field();
    let (summary, _) = shell.run("decompose f.npz --strict", 0);
    assert!(
        summary.contains("Maxwell      holds") && summary.contains("shell route"),
        "{summary}"
    );
    for command in ["decompose f.npz", "pattern --file f.npz"] {
        let (summary, warnings) = shell.run(&format!("{command} --axes zyx"), 0);
        assert!(summary.contains("Maxwell      contradicted"), "{summary}");
        assert!(
            warnings
                .lines()
                .next()
                .unwrap()
                .ends_with("give --axes xyz"),
            "{warnings}"
        );
        let report = shell.json(&format!("{command} --axes zyx --strict"), 1);
        assert_eq!(report["verdict"], "disagree");
    }
}

#[test]
fn both_routes_are_in_the_report_the_table_and_the_plot() {
    let shell = with_field();
    let report = shell.json(
        "decompose f.npz --layer 100:3.5 --amplitude 1i --csv f.csv --plot f.svg",
        0,
    );
    let point = &report["points"][0];
    assert_eq!(point["judged_by"], "shell");
    assert!(
        shell
            .read("f.csv")
            .contains(",shell_total_nm2,shell_relative_difference,maxwell")
    );
    assert!(svg_text(&shell.read("f.svg")).contains("from the shell"));

    let alone = shell.json("decompose f.npz --route shell --use n=none", 0);
    let total =
        |sections: &serde_json::Value| sections["cross_section_nm2"]["total"].as_f64().unwrap();
    assert!((total(&alone["points"][0]) / total(&point["shell"]) - 1.0).abs() < 5e-3);
    assert_eq!(alone["points"][0]["maxwell"]["verdict"], "holds");
    shell.json("pattern --file f.npz --route shell --use n=none", 0);
}

#[test]
fn the_shell_route_refuses_what_it_has_no_use_for() {
    let shell = with_field();
    for (line, words) in [
        ("decompose f.npz --use n=none", "--route shell"),
        ("decompose f.npz --route shell --material 2", "--material"),
        ("decompose f.npz --route shell --period 500,500", "--period"),
        ("decompose f.npz --route around", "`around` is no route"),
    ] {
        let (_, message) = shell.run(line, 2);
        assert!(message.contains(words), "`{line}`: {message}");
    }
}

#[test]
fn a_convention_whose_total_misses_the_scattering_is_named() {
    let shell = Shell::new();
    let warnings = |line: &str| shell.run(&format!("{line} --convention gurvitz"), 0).1;
    shell.run(
        "export --layer 200:3.5 --wavelength 600 --resolution 41 --npz f.npz",
        0,
    );
    for line in ["verify --layer 200:3.5 --wavelength 600", "decompose f.npz"] {
        assert!(
            warnings(line).contains("the total of the convention gurvitz is"),
            "{line}"
        );
    }
    assert_eq!(warnings("verify --layer 40:3.5 --wavelength 600"), "");
}

#[test]
fn a_disagreement_that_is_the_grids_says_so() {
    let shell = Shell::new();
    shell.run(
        "export --layer 100:3.5 --wavelength 600 --resolution 21 --npz f.npz",
        0,
    );
    let line = "decompose f.npz --layer 100:3.5 --rtol 0.01";
    assert!(
        shell
            .run(line, 1)
            .0
            .contains("the staircase of the grid explains")
    );
    assert!(shell.json(line, 1)["points"][0]["explanation"].is_string());
}
