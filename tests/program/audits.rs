//! `probe` and `audit`, the layouts of a script's results, and the flags for tensors.

use anapole::Complex64;
use serde_json::{Value, json};

use crate::support::*;

/// A shell with the probe, and with this program's own results for it in `right.csv`.
fn with_probe(convention: &str) -> (Shell, Value) {
    let shell = Shell::new();
    shell.run("probe --npz probe.npz", 0);
    let line = format!("decompose probe.npz --convention {convention} --csv right.csv");
    let report = shell.json(&line, 0);
    (shell, report)
}

/// One component of a moment, at each frequency.
fn column(report: &Value, name: &str, indices: &str) -> Vec<Complex64> {
    let points = report["points"].as_array().unwrap().iter();
    let value = |point: &Value| point["convention"]["moments"][name][indices].clone();
    points
        .map(|point| serde_json::from_value(value(point)).unwrap())
        .collect()
}

fn kinds(report: &Value) -> Vec<String> {
    let findings = report["findings"].as_array().unwrap().iter();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    findings
        .map(|own| text(&own["quantity"]) + " " + &text(&own["kind"]))
        .collect()
}

#[test]
fn the_three_layouts_of_the_probe_are_one_field() {
    let (shell, _) = with_probe("gurvitz");
    shell.run("probe --mat probe.mat --csv probe.csv", 0);
    for layout in ["npz", "mat", "csv"] {
        let report = shell.json(&format!("audit probe.{layout} right.csv --rtol 1e-10"), 0);
        assert_eq!(report["convention"], "gurvitz");
        assert_eq!(report["warnings"], json!([]));
        assert!(report["quantities"].as_array().unwrap().len() > 20);
    }
    shell.run("probe --npz vacuum.npz --host 1", 0);
    shell.run("audit vacuum.npz right.csv", 1);
}

#[test]
fn results_are_read_as_python_and_matlab_write_them() {
    let (shell, report) = with_probe("alaee");
    let [x, y, z] = ["x", "y", "z"].map(|axis| column(&report, "p", axis));
    let table = |header: &str, cell: fn(Complex64) -> String| {
        let row = |set: usize| [x[set], y[set], z[set]].map(cell).join(",") + "\n";
        format!("{header}\n{}", (0..4).map(row).collect::<String>())
    };
    let rows: Vec<_> = (0..4).map(|set| [x[set], y[set], z[set]]).collect();
    let records = |sets: [usize; 4]| {
        sets.map(|set| {
            let wavelength_nm = &report["points"][set]["wavelength_nm"];
            json!({"wavelength_nm": wavelength_nm, "p": {"x": x[set], "y": y[set], "z": z[set]}})
        })
    };
    let texts = [
        table("p_x,p_y,p_z", |p| format!("{:e}{:+e}i", p.re, p.im)),
        table("# px,py,pz", |p| format!(" ({:e}{:+e}j)", p.re, p.im)),
        table("p_x_re,p_x_im,real(p_y),imag(p_y),Re p_z,Im p_z", |p| {
            format!("{:e},{:e}", p.re, p.im)
        }),
        json!({"p": rows}).to_string(),
        json!({"results": {"p": [x, y, z]}}).to_string(),
        json!(records([0, 1, 2, 3])).to_string(),
        json!(records([3, 1, 0, 2])).to_string(),
    ];
    for text in texts {
        shell.write("results.txt", &text);
        let audit = shell.json("audit probe.npz results.txt", 0);
        assert_eq!(audit["quantities"][0]["quantity"], "p", "{text}");
        assert_eq!(audit["unused"], json!([]), "{text}");
    }
}

#[test]
fn arrays_saved_by_numpy_and_by_octave_are_audited() {
    let shell = Shell::new();
    shell.run("probe --npz probe.npz", 0);
    for (file, convention) in [("exact.npz", "alaee"), ("cartesian.mat", "evlyukhin")] {
        let path = project(&format!("fixtures/audit/{file}"));
        let report = shell.json(&format!("audit probe.npz '{}'", path.display()), 0);
        assert_eq!(report["convention"], convention);
    }
    let path = project("fixtures/audit/cartesian.mat");
    let line = format!("audit probe.npz '{}' --convention gurvitz", path.display());
    assert_eq!(kinds(&shell.json(&line, 1)), ["Qe factor"]);
    assert!(shell.run(&line, 1).0.contains("Qe is 3 times too large"));
}

#[test]
fn what_is_no_result_is_listed_and_what_is_not_finite_is_found() {
    let (shell, _) = with_probe("alaee");
    shell.write("own.csv", "Cp,seconds\n1e-20,3\n,3\nNaN,3\nInf,3\n");
    let report = shell.json("audit probe.npz own.csv", 1);
    assert_eq!(kinds(&report), ["Cp not-finite"]);
    assert_eq!(report["unused"][0]["name"], "seconds");
    shell.write("own.json", r#"{"Cm": [1e-20, NaN, 1e-20, 1e-20]}"#);
    assert_eq!(
        kinds(&shell.json("audit probe.npz own.json", 1)),
        ["Cm not-finite"]
    );
}

#[test]
fn results_that_cannot_be_those_of_the_field_are_refused() {
    let (shell, _) = with_probe("alaee");
    for (text, words) in [
        ("Cp\n1\n2\n3\n", "the field has 4 frequencies"),
        ("a,b\n1,2\n", "nothing to audit among `a`"),
        ("1,2\n3,4\n", "no header"),
        ("Cp,Cm\n1,2\n1\n", "line 3"),
        ("Cp\n1\n2\nthree\n4\n", "three"),
        ("Cp,C_p\n1,1\n2,2\n3,3\n4,4\n", "twice"),
        ("p_x_re\n1\n2\n3\n4\n", "only one of its two parts"),
        ("wavelength_nm,Cp\n790,1\n700,1\n610,1\n400,1\n", "400 nm"),
        (r#"{"Qe": [[1, 2], [3, 4]]}"#, "4 × 3 × 3"),
        (r#"{"p": "none"}"#, "not an array of numbers"),
        (r#"{"p": [1, "#, "JSON"),
    ] {
        shell.write("bad.txt", text);
        let (_, error) = shell.run("audit probe.npz bad.txt --json audit.json", 2);
        assert!(
            error.contains(words) && error.contains("bad.txt"),
            "{error}"
        );
        assert!(!shell.path("audit.json").exists());
    }
    let (_, error) = shell.run("audit probe.npz right.csv --json right.csv", 2);
    assert!(error.contains("right.csv"), "{error}");
    assert!(
        shell
            .run("audit probe.npz right.csv --rtol 1", 2)
            .1
            .contains("0.1")
    );
}

#[test]
fn tensors_and_conventions_reach_the_summary_the_table_the_report_and_the_plot() {
    let (shell, _) = with_probe("alaee");
    for command in ["decompose probe.npz", "verify fig3 --wavelength 500:600:3"] {
        let line = format!("{command} --tensors --orders 2 --convention savinov");
        let point = &shell.json(&line, 0)["points"][0];
        assert!(point["tensors"]["magnetic"][1]["terms"][1]["yz"].is_array());
        assert_eq!(point["convention"]["name"], "savinov");
        assert!(
            point["convention"]["cross_section_nm2"]["p+T"]
                .as_f64()
                .unwrap()
                > 0.0
        );

        let (summary, _) = shell.run(&format!("{line} --csv table.csv --plot plot.svg"), 0);
        assert!(summary.contains("Savinov's cross sections"), "{summary}");
        let table = shell.read("table.csv");
        assert!(table.contains("M2s1_yz_re") && table.contains("Qm_xz_im"));
        assert!(svg_text(&shell.read("plot.svg")).contains("p+T"));
    }
    let line = "fig3 --wavelength 500:600:3 --convention alaee-approximate";
    let [closed, summed] =
        ["spectrum", "verify"].map(|command| shell.json(&format!("{command} {line}"), 0));
    let section = |report: &Value| {
        report["points"][1]["convention"]["cross_section_nm2"]["Qe"]
            .as_f64()
            .unwrap()
    };
    assert!((section(&closed) / section(&summed) - 1.0).abs() < 1e-9);
    let (summary, _) = shell.run(
        &format!("spectrum {line} --csv table.csv --plot plot.svg"),
        0,
    );
    assert!(
        summary.contains("Alaee's approximate cross sections"),
        "{summary}"
    );
    assert!(shell.read("table.csv").contains("CQe_nm2"));
    assert!(svg_text(&shell.read("plot.svg")).contains("in closed form"));
    let point = &shell.json("spectrum fig3 --wavelength 500 --tensors --orders 3", 0)["points"][0];
    assert!(point["tensors"]["electric"][2]["exact"]["xzz"].is_array());
}

#[test]
fn the_table_of_decompose_is_a_right_script_in_every_convention() {
    for convention in ["alaee", "evlyukhin", "savinov", "alaee-approximate"] {
        let (shell, _) = with_probe(convention);
        let report = shell.json("audit probe.npz right.csv --rtol 1e-10", 0);
        assert_eq!(report["convention"], convention);
        assert_eq!(report["warnings"], json!([]));
    }
}

#[test]
fn a_table_of_comsol_has_its_units_its_time_factor_and_the_users_names() {
    let (shell, report) = with_probe("alaee");
    let p_x = column(&report, "p", "x");
    let notes = "% Model:    a.mph\n% Version:  COMSOL 6.2\n% Table:    Table 1\n";
    let headings = [
        "% lambda0 (µm)",
        "freq (1/s)",
        "px (C*nm)",
        "Electric dipole (nm^2)",
    ];
    for delimiter in [",", "     "] {
        let mut text = format!("{notes}{}\n", headings.join(delimiter));
        for set in [2, 0, 3, 1] {
            let point = &report["points"][set];
            let nm = point["wavelength_nm"].as_f64().unwrap();
            let p = 1e9 * p_x[set].conj();
            let cells = [
                (nm / 1e3).to_string(),
                format!("{:E}", 299792458e9 / nm),
                format!("{:E}{:+E}i", p.re, p.im),
                point["convention"]["cross_section_nm2"]["p"].to_string(),
            ];
            text += &(cells.join(delimiter) + "\n");
        }
        shell.write("table.txt", &text);
        let unnamed = shell.json("audit probe.npz table.txt", 0);
        assert!(
            unnamed["warnings"][0]
                .as_str()
                .unwrap()
                .contains("`Electric dipole (nm^2)`")
        );
        let named = shell.json("audit probe.npz table.txt --name 'Cp=Electric dipole'", 0);
        assert_eq!(named["quantities"][1]["quantity"], "Cp");
        assert_eq!(named["warnings"], json!([]));
    }
    let physics = shell.json(
        "audit probe.npz table.txt --results-time-convention physics",
        1,
    );
    assert_eq!(kinds(&physics), ["p conjugated"]);
    for (name, words) in [
        ("Cm=Magnetic", "`Magnetic`, which is not there"),
        ("dipole=px", "no quantity"),
    ] {
        let (_, error) = shell.run(&format!("audit probe.npz table.txt --name {name}"), 2);
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn what_looks_like_a_result_and_is_not_judged_is_a_warning() {
    let (shell, report) = with_probe("alaee");
    let p_x = column(&report, "p", "x");
    let results = json!({
        "p_x": p_x, "it": [1, 2, 3, 4], "seconds": [1, 1, 2, 1], "Im": [1, 2],
        "Cext": [1, 2, 3, 4], "p_y (Debye)": [1, 2, 3, 4], "anything": [1e-30, 2e-30, 3e-30, 4e-30],
    });
    shell.write("own.json", &results.to_string());
    let report = shell.json("audit probe.npz own.json", 0);
    let warning = report["warnings"][0].as_str().unwrap();
    assert!(
        warning.contains("cover `Cext`, `Im`, `anything`, `p_y (Debye)`, which"),
        "{warning}"
    );
}

#[test]
fn the_probes_stored_amplitude_is_the_default_and_shows_a_missing_square() {
    let (shell, weak) = with_probe("alaee");
    shell.run(
        "probe --amplitude 250 --npz strong.npz --mat strong.mat --csv strong.csv",
        0,
    );
    let section = |set: usize| {
        weak["points"][set]["convention"]["cross_section_nm2"]["m"]
            .as_f64()
            .unwrap()
    };
    let p_x: Vec<Complex64> = column(&weak, "p", "x").iter().map(|p| 250.0 * p).collect();
    shell.write(
        "own.json",
        &json!({"p_x": p_x, "Cm_nm2": ([0, 1, 2, 3].map(section))}).to_string(),
    );
    for layout in ["npz", "mat", "csv"] {
        let report = shell.json(&format!("audit strong.{layout} own.json"), 0);
        assert_eq!(report["amplitude_v_per_m"], 250.0);
        assert_eq!(report["warnings"], json!([]));
    }
    let overruled = shell.json("audit strong.npz own.json --amplitude 1", 1);
    assert!(
        overruled["warnings"][0]
            .as_str()
            .unwrap()
            .contains("`E0` is not used")
    );
    shell.write(
        "own.json",
        &json!({"Cm_nm2": ([0, 1, 2, 3].map(|set| 250.0 * section(set)))}).to_string(),
    );
    assert_eq!(
        shell.json("audit strong.npz own.json", 1)["findings"][0]["meaning"],
        "amplitude"
    );
}

#[test]
fn the_plot_marks_the_wrong_components() {
    let (shell, report) = with_probe("alaee");
    let [x, y] = ["x", "y"].map(|axis| column(&report, "p", axis));
    shell.write(
        "own.json",
        &json!({"p_x": x, "p_y": y, "p_z": y, "Cm": [1, 2, 3, 4]}).to_string(),
    );
    shell.run("audit probe.npz own.json --plot audit.svg", 1);
    let text = svg_text(&shell.read("audit.svg"));
    assert!(
        text.contains("p is WRONG") && text.contains("z*") && !text.contains("y*"),
        "{text}"
    );
    assert!(text.contains("Cm is WRONG"));
}

#[test]
fn kaelberers_intensities_follow_from_savinovs_own_moments() {
    let (_, report) = with_probe("savinov");
    let omega = std::f64::consts::TAU * 299792458e9 / 790.0;
    let light: f64 = 299792458.0 / 1.33;
    let product = |left: &str, right: &str, axes: &[&str]| -> Complex64 {
        let of =
            |axis: &&str| column(&report, left, axis)[0].conj() * column(&report, right, axis)[0];
        axes.iter().map(of).sum()
    };
    let dipole = ["x", "y", "z"];
    let quadrupole = ["xx", "yy", "zz", "xy", "xy", "xz", "xz", "yz", "yz"];
    let k = omega / light;
    for (name, expected) in [
        ("p", 2.0 / 3.0 * k.powi(4) * product("p", "p", &dipole).re),
        ("m", 2.0 / 3.0 * k.powi(4) * product("m", "m", &dipole).re),
        ("T", 2.0 / 3.0 * k.powi(6) * product("T", "T", &dipole).re),
        (
            "interference",
            4.0 / 3.0 * k.powi(5) * product("p", "T", &dipole).im,
        ),
        ("Qe", k.powi(6) / 5.0 * product("Qe", "Qe", &quadrupole).re),
        ("Qm", k.powi(6) / 20.0 * product("Qm", "Qm", &quadrupole).re),
    ] {
        let found = report["points"][0]["convention"]["intensity"][name]
            .as_f64()
            .unwrap();
        assert!((found / (light * expected) - 1.0).abs() < 1e-12, "{name}");
    }
}
