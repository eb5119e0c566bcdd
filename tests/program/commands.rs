//! What each command gives.

use std::io::Read;
use std::process::Stdio;

use approx::assert_abs_diff_eq;
use serde_json::json;

use crate::support::*;

#[test]
fn the_main_job_writes_its_report_and_its_plot_and_sums_up() {
    let shell = Shell::new();
    let (summary, warnings) = shell.run("verify fig3 --json report.json --plot fig3.svg", 0);
    assert!(
        summary.contains("agree: 111 of 111") && summary.contains("b1t") && warnings.is_empty()
    );
    let report = valid(&shell.read("report.json"));
    assert_eq!(
        (&report["verdict"], &report["points"][10]["wavelength_nm"]),
        (&json!("agree"), &json!(350.0))
    );
    assert!(svg_text(&shell.read("fig3.svg")).contains("relative difference"));
    assert_eq!(shell.listing(), ["fig3.svg", "report.json"]);
}

#[test]
fn a_starved_budget_is_inconclusive_with_status_3() {
    for budget in ["100", "4e3"] {
        let shell = Shell::new();
        let report = shell.json(
            &format!("verify fig3 --wavelength 340 --max-evaluations {budget} --plot starved.svg"),
            3,
        );
        assert_eq!(report["verdict"], "inconclusive");
        assert!(svg_text(&shell.read("starved.svg")).contains("inconclusive"));
    }
}

#[test]
fn further_orders_and_terms_add_their_checks() {
    let report = Shell::new().json("verify fig3 --wavelength 400 --orders 3 --terms 5", 0);
    let checks = report["points"][0]["checks"].as_object().unwrap();
    assert!(
        checks.len() == 36
            && ["a2c", "a2t", "a2", "a1s2", "b3s4"]
                .iter()
                .all(|name| checks.contains_key(*name))
    );
}

#[test]
fn no_output_depends_on_the_number_of_threads() {
    let shell = Shell::new();
    shell.run(
        "export fig3 --wavelength 400 --resolution 41 --csv grid.csv",
        0,
    );
    // Large enough to be condensed.
    shell.run(
        "export --layer 100:2 --wavelength 900 --resolution 61 --npz grid.npz",
        0,
    );
    for line in [
        "verify fig3",
        "verify --layer 4000:1.5+0.01i --wavelength 600",
        "spectrum fig4b --wavelength 790:890:5000",
        "field fig3 --wavelength 400 --plane yz --resolution 61",
        "find fig8c",
        "decompose grid.csv",
        "decompose grid.npz",
    ] {
        let [one, two, five] =
            [1, 2, 5].map(|threads| shell.run(&format!("{line} --json - --threads {threads}"), 0));
        assert!(one == two && one == five, "{line}");
    }
}

#[test]
fn flags_override_a_preset_and_a_report_runs_again_as_a_case() {
    let shell = Shell::new();
    shell.write("glass.csv", "wavelength_nm,n\n400,1.5\n900,1.4\n");
    shell.run(
        "spectrum fig3 --layer '0.06 µm:2 + 0.1i' --layer 90:glass.csv --host 1.33 \
         --wavelength 2eV:3eV:3 --wavelength 0.5um --json first.json",
        0,
    );
    let first = valid(&shell.read("first.json"));
    assert_eq!(
        (&first["input"]["layers"][0], &first["input"]["wavelengths"]),
        (
            &json!({"radius_nm": 60.0, "material": "2+0.1i"}),
            &json!(["2eV:3eV:3", "500"])
        )
    );
    assert_eq!(
        first["input"]["layers"][1]["material_data"]["range_nm"],
        json!([400.0, 900.0])
    );
    assert_eq!(shell.json("spectrum first.json", 0), first);
    shell.write("my.toml", &shell.run("presets fig8b", 0).0);
    assert_eq!(
        shell.json("spectrum my.toml", 0),
        shell.json("spectrum fig8b", 0)
    );
}

#[test]
fn spectrum_lists_fewer_orders_than_it_sums_and_warns_where_two_terms_miss_the_dipole() {
    let shell = Shell::new();
    let [few, many] = ["--terms 1", "--orders 5 --terms 3 --intensities"]
        .map(|flags| shell.json(&format!("spectrum fig3 --wavelength 350 {flags}"), 0));
    for point in [&few["points"][0], &many["points"][0]] {
        assert_abs_diff_eq!(
            point["q_sca"].as_f64().unwrap(),
            1.569009920403761,
            epsilon = 1e-13
        );
    }
    assert_eq!(
        (
            few["points"][0]["a_terms"][0].as_array().unwrap().len(),
            many["points"][0]["b"].as_array().unwrap().len()
        ),
        (1, 5)
    );
    assert!(
        shell
            .run("spectrum fig3", 0)
            .1
            .contains("misses the exact dipole a1")
    );
    assert_eq!(
        shell
            .run("spectrum --layer 20:2 --wavelength 400:800:5", 0)
            .1,
        ""
    );
}

#[test]
fn every_table_is_rectangular_and_every_plot_well_formed_down_to_one_wavelength_and_no_contrast() {
    let shell = Shell::new();
    shell.run(
        "export --layer 100:2 --wavelength 600 --resolution 21 --npz grid.npz",
        0,
    );
    for (line, rows) in [
        ("verify fig8a --orders 2", 301),
        ("verify --layer 100:1 --wavelength 500", 1),
        ("spectrum fig4c --orders 3 --intensities", 201),
        ("spectrum --layer 100:1 --wavelength 500", 1),
        ("spectrum fig3 --wavelength 340:450:30000", 30_000),
        (
            "field fig4a --wavelength 846 --plane xy --component abs(Hz) --resolution 2",
            4,
        ),
        (
            "field fig4a --wavelength 846 --plane xz --resolution 31",
            961,
        ),
        ("decompose grid.npz --layer 100:2 --rtol 0.2", 1),
    ] {
        let table = shell.run(&format!("{line} --csv - --plot plot.svg"), 0).0;
        let widths: Vec<usize> = table.lines().map(|row| row.split(',').count()).collect();
        assert!(
            widths.len() == rows + 1
                && widths.iter().all(|width| *width == widths[0])
                && table.starts_with("wavelength_nm,"),
            "{line}"
        );
        assert!(svg_text(&shell.read("plot.svg")).contains("nm"), "{line}");
    }
    assert!(
        svg_text(
            &shell
                .run(
                    "field --layer 20000:1.5 --wavelength 9000 --plane xz \
                     --resolution 1201 --plot -",
                    0
                )
                .0
        )
        .contains("Re H")
    );
}

#[test]
fn field_takes_points_from_flags_and_from_a_file_alike() {
    let shell = Shell::new();
    shell.write("points.txt", "-10 0 5\n0 0 5000\n");
    let report = shell.json(
        "field fig3 --wavelength 400:450:2 --point -10,0,5 --point 0,0,5um",
        0,
    );
    assert_eq!(
        report,
        shell.json("field fig3 --wavelength 400:450:2 --points points.txt", 0)
    );
    assert_abs_diff_eq!(
        report["points"][1]["E"][0][0].as_f64().unwrap(),
        -0.930041661082734,
        epsilon = 1e-12
    );
    assert_eq!(
        (
            &report["points"][2]["wavelength_nm"],
            &report["points"][2]["point_nm"]
        ),
        (&json!(450.0), &json!([-10.0, 0.0, 5.0]))
    );
}

#[test]
fn find_names_the_dominant_multipole_and_says_when_the_linear_model_is_void() {
    let shell = Shell::new();
    let report = shell.json("find fig4b", 0);
    assert_eq!(
        (
            &report["points"][1]["dominant"],
            &report["thresholds"][0]["exceeded"]
        ),
        (&json!("b3"), &json!(true))
    );
    assert!(report["warnings"][0].as_str().unwrap().contains("void"));
    assert_eq!(
        shell
            .run("find fig4a --max 'mean_h2[0]' --csv -", 0)
            .0
            .lines()
            .nth(1)
            .unwrap()
            .split('.')
            .next(),
        Some("maximum,mean_h2[0],846")
    );
}

#[test]
fn decompose_exits_with_1_when_the_simulation_disagrees() {
    let shell = Shell::new();
    shell.run(
        "export --layer 100:2 --host 1.33 --wavelength 600 --csv sphere.csv",
        0,
    );
    shell.write(
        "sphere.toml",
        "host = 1.33\n[[layer]]\nradius = 100\nmaterial = 2\n",
    );
    assert_eq!(
        shell.json("decompose sphere.csv --against sphere.toml", 0)["verdict"],
        "agree"
    );
    assert_eq!(
        shell.json("decompose sphere.csv --layer 100:2.1 --host 1.33", 1)["verdict"],
        "disagree"
    );
    assert!(
        shell
            .json("decompose sphere.csv", 0)
            .get("verdict")
            .is_none()
    );
}

#[test]
fn paper_writes_every_figure_with_its_data_and_a_page_that_needs_nothing_else() {
    let shell = Shell::new();
    assert!(shell.run("paper --out new/paper", 0).0.contains("differs"));
    assert_eq!(
        valid(&shell.read("new/paper/claims.json"))["claims"]
            .as_array()
            .unwrap()
            .len(),
        16
    );
    let page = shell.read("new/paper/index.html");
    for number in 3..=10 {
        let svg = shell.read(&format!("new/paper/fig{number}.svg"));
        assert!(svg_text(&svg).contains("(nm)") && page.contains(&svg));
        assert!(["", "a"].iter().any(|panel| {
            shell
                .path(&format!("new/paper/fig{number}{panel}.csv"))
                .exists()
        }));
    }
    assert!(
        !page.contains("src=")
            && page
                .split("href=\"")
                .skip(1)
                .all(|target| target.starts_with("data:"))
    );
}

#[cfg(unix)]
#[test]
fn a_users_text_stays_text_in_svg_and_csv() {
    let shell = Shell::new();
    let name = "<script>&_{x}.csv";
    shell.write(name, "wavelength_nm,n\n400,1.5\n900,1.4\n");
    assert!(
        svg_text(
            &shell
                .run(
                    &format!("spectrum --layer 50:{name} --wavelength 500:600:3 --plot -"),
                    0
                )
                .0
        )
        .contains(name)
    );
    let names = ["Ex", "Ey", "Ez", "epsrxx"]
        .map(|name| format!("ewfd.{name} @ =cmd|x, a=1"))
        .join(" ");
    let rows: String = (0..8)
        .map(|node| format!("{} {} {} 1i 0 0 4\n", node / 4, node / 2 % 2, node % 2))
        .collect();
    shell.write(
        "sweep.txt",
        &format!("% Length unit: nm\n% x y z {names}\n{rows}"),
    );
    assert!(
        shell
            .run("decompose sweep.txt --wavelength 600 --csv -", 0)
            .0
            .contains(",\"'=cmd|x, a=1\",")
    );
}

#[test]
fn every_example_in_the_help_and_in_the_readme_runs() {
    let shell = Shell::new();
    shell.run("export --layer 100:2 --wavelength 600 --npz fields.npz", 0);
    let commands = [
        "verify",
        "spectrum",
        "field",
        "find",
        "export",
        "probe",
        "pattern",
        "presets",
        "completions",
    ];
    let help: String = commands
        .iter()
        .map(|command| shell.run(&format!("{command} --help"), 0).0)
        .collect();
    let readme = std::fs::read_to_string(project("README.md")).unwrap();
    let examples = help
        .lines()
        .filter_map(|line| line.strip_prefix("  anapole "))
        .chain(
            readme
                .lines()
                .filter_map(|line| line.strip_prefix("anapole ")),
        );
    let examples: Vec<&str> = examples
        .map(|line| line.split(['>', '#']).next().unwrap())
        .collect();
    assert!(examples.len() > 20);
    examples
        .into_iter()
        .for_each(|line| assert!(!shell.run(line, 0).0.is_empty(), "{line}"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly_and_an_unfinished_verification_does_not_pass() {
    let shell = Shell::new();
    for (line, status) in [
        ("spectrum --layer 9:2 --wavelength 400:800:1e6", 0),
        ("verify fig3 --wavelength 400:800:1e5", 141),
        ("verify fig3 --plot kept.svg", 0),
    ] {
        let mut child = shell
            .command(&format!("{line} --json -"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(status), Vec::new()),
            "{line}"
        );
    }
    assert_eq!(shell.listing(), ["kept.svg"]);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_no_partial_file_and_keeps_the_old_one() {
    let shell = Shell::new();
    shell.write("report.json", "old");
    let mut child = shell
        .command("verify fig3 --wavelength 400:800:1e7 --json report.json")
        .spawn()
        .unwrap();
    while shell.listing().len() < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        (
            child.wait().unwrap().code(),
            shell.listing(),
            shell.read("report.json")
        ),
        (Some(130), vec!["report.json".into()], "old".into())
    );
}

#[cfg(unix)]
#[test]
fn an_output_to_a_descriptor_is_appended_to_the_file_behind_it() {
    let shell = Shell::new();
    std::os::unix::fs::symlink("/dev/stdout", shell.path("link.csv")).unwrap();
    let line = "spectrum --layer 50:2 --wavelength 600 --csv";
    let (table, _) = shell.run(&format!("{line} -"), 0);
    for device in ["/dev/stdout", "/dev/fd/1", "link.csv", "/dev/stderr"] {
        shell.write("log.txt", "earlier\n");
        let log = std::fs::File::options()
            .append(true)
            .open(shell.path("log.txt"));
        let mut command = shell.command(&format!("{line} {device}"));
        if device == "/dev/stderr" {
            command.stderr(log.unwrap());
        } else {
            command.stdout(log.unwrap());
        }
        assert!(command.output().unwrap().status.success());
        assert_eq!(
            shell.read("log.txt"),
            format!("earlier\n{table}"),
            "{device}"
        );
    }
}

#[test]
fn the_lines_of_a_verification_are_as_fine_for_two_wavelengths_as_for_many() {
    let shell = Shell::new();
    // How far below the top of the chart each point of the first line lies, in pixels.
    let total = |count: usize| {
        let line = format!("verify fig3 --wavelength 340:450:{count} --plot -");
        let (svg, _) = shell.run(&line, 0);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let outline = document
            .descendants()
            .filter_map(|node| node.attribute("d"))
            .find(|outline| outline.matches('L').count() > 1)
            .unwrap();
        let depths = outline.split('L').map(|point| point.split(' ').nth(1));
        depths
            .map(|y| y.unwrap().parse().unwrap())
            .collect::<Vec<f64>>()
    };
    let sparse = total(2);
    let dense = total(5001);
    assert!(sparse.len() >= 1000, "{}", sparse.len());
    let top = |depths: &[f64]| depths.iter().copied().fold(f64::INFINITY, f64::min);
    assert!((top(&sparse) - top(&dense)).abs() < 1.0);
}

#[test]
fn a_search_for_thresholds_says_how_far_it_went() {
    let shell = Shell::new();
    let line =
        "find --layer 30:silver-drude --layer 45:1.5-0.001i --wavelength 325:500:2 --thresholds";
    let report = shell.json(line, 0);
    let search = &report["threshold_search"];
    assert_eq!(search["complete"], false);
    let extent = format!("up to order {}", search["highest_order"]);
    let (summary, warnings) = shell.run(line, 0);
    assert!(summary.contains(&extent) && warnings.contains(&extent));
}

#[test]
fn each_command_shows_the_default_order_that_it_uses() {
    let shell = Shell::new();
    shell.run(
        "export --layer 50:2 --wavelength 600 --resolution 9 --npz field.npz",
        0,
    );
    for (command, input, default) in [
        ("verify", "fig3", 1),
        ("spectrum", "fig3", 1),
        ("decompose", "field.npz", 4),
    ] {
        let (help, _) = shell.run(&format!("{command} --help"), 0);
        assert!(
            help.contains(&format!("up to 30 [default: {default}]")),
            "{help}"
        );
        let report = shell.json(&format!("{command} {input} --wavelength 600"), 0);
        assert_eq!(report["input"]["orders"], default);
    }
}
