//! The program under other light than x̂ exp(ikz), and with an origin that it finds.

use serde_json::{Value, json};

use crate::support::*;

const SPHERE: &str = "--layer 100:2+0.05i --wavelength 600";
const LIGHTS: [&str; 3] = [
    "--wave 1,2,2:2+2i,-1+1i,-2i --wave -3,0,4:0,0.5,0",
    "--beam radial --na 0.9 --filling 2 --focus -40,0,0.03um",
    "--emitter magnetic:0,-190,110:1,0,2i",
];

fn assert_near(value: &Value, expected: f64, rtol: f64) {
    let value = value.as_f64().unwrap();
    assert!(
        (value / expected - 1.0).abs() < rtol,
        "{value} is not {expected}"
    );
}

/// The values are those of a separate Mie code, which was checked against treams 0.4.7.
#[test]
fn emitters_have_their_reference_rates() {
    let shell = Shell::new();
    for (flags, total, radiative) in [
        (
            "--layer 100:3.5+0.02i --wavelength 730 --emitter magnetic:0,90,-110:1,0,2",
            3.864495246147,
            3.47525491833,
        ),
        (
            "--layer 50:0.2+3i --wavelength 600 --emitter electric:0,0,50.5:1,0,1",
            72535.58513534,
            12.33884103259,
        ),
    ] {
        let report = shell.json(&format!("spectrum {flags}"), 0);
        assert_near(&report["points"][0]["decay"]["total"], total, 1e-10);
        assert_near(&report["points"][0]["decay"]["radiative"], radiative, 1e-10);
    }
}

#[test]
fn every_command_records_its_light_and_a_report_runs_again() {
    let shell = Shell::new();
    for light in LIGHTS {
        for command in [
            "verify",
            "spectrum --intensities",
            "field --point 0,0,0",
            "pattern --theta 30 --orders 2",
        ] {
            let first = shell.json(&format!("{command} {SPHERE} {light} --csv table.csv"), 0);
            assert!(first["input"]["light"].is_object());
            for gone in ["q_sca", "g", "q_a", "efficiency", "S1"] {
                assert!(
                    first["points"][0].get(gone).is_none(),
                    "{gone} in {command}"
                );
            }
            assert!(!shell.read("table.csv").contains("q_"));
            shell.write("first.json", &first.to_string());
            assert_eq!(shell.json(&format!("{command} first.json"), 0), first);
        }
    }
}

#[test]
fn both_routes_list_the_same_moments_and_tensors() {
    let shell = Shell::new();
    // A beam has planes of symmetry, which leave some of these at 0.
    for light in [LIGHTS[0], "--emitter electric:70,-80,90:1,0.5i,-0.3"] {
        let [closed, integrated] = ["spectrum", "verify"].map(|command| {
            shell.json(
                &format!("{command} {SPHERE} {light} --orders 2 --tensors --convention gurvitz"),
                0,
            )
        });
        for path in [
            "moments/Te/1/0",
            "a_M_terms/1/1/3/1",
            "tensors/electric/1/exact/yz/0",
            "convention/cross_section_nm2/total",
        ] {
            let [closed, integrated] = [&closed, &integrated]
                .map(|report| report["points"][0].pointer(&format!("/{path}")).unwrap());
            assert_near(integrated, closed.as_f64().unwrap(), 1e-8);
        }
        assert_eq!(integrated["verdict"], "agree");
    }
}

#[test]
fn a_case_file_holds_its_light_and_flags_override_it() {
    let shell = Shell::new();
    let case = "wavelength = 600\n[light]\nbeam = 'Radial'\nna = 0.9\nfocus = '0,0,0.1um'\n[[layer]]\nradius = 100\nmaterial = 2\n";
    shell.write("case.toml", case);
    let light = |flags: &str| {
        shell.json(&format!("spectrum case.toml {flags}"), 0)["input"]["light"].clone()
    };
    assert_eq!(
        light("--filling 2"),
        json!({"beam": "radial", "na": 0.9, "filling": 2.0, "focus_nm": [0.0, 0.0, 100.0]})
    );
    assert_eq!(
        light("--wave 0,0,1:1,0,0"),
        json!({"wave": ["0,0,1:1,0,0"]})
    );

    let opened = anapole::Case::open(shell.path("case.toml")).unwrap();
    shell.write("again.toml", &opened.to_toml());
    assert_eq!(
        anapole::Case::open(shell.path("again.toml")).unwrap(),
        opened
    );
    assert!(anapole::Case::open_parts(shell.path("case.toml")).is_err());
    assert!(
        shell
            .run("find case.toml --wavelength 500:600:2", 2)
            .1
            .contains("remove the light")
    );

    shell.write("case.toml", &case.replace("na =", "nb ="));
    assert!(
        shell
            .run("spectrum case.toml", 2)
            .1
            .contains("unknown key `nb`")
    );
}

#[test]
fn an_export_agrees_with_its_sphere_under_its_own_light_alone() {
    let shell = Shell::new();
    let centred = "--beam azimuthal --na 0.8";
    for (light, other) in LIGHTS
        .into_iter()
        .chain([centred])
        .zip(LIGHTS.into_iter().cycle().skip(1))
    {
        shell.run(
            &format!("export {SPHERE} {light} --resolution 41 --npz cube.npz"),
            0,
        );
        shell.run(
            &format!("export {SPHERE} {light} --surface --resolution 30 --csv surface.csv"),
            0,
        );
        let report = shell.json(
            &format!("decompose cube.npz --layer 100:2+0.05i {light} --origin centroid"),
            0,
        );
        assert!(report["input"]["against"]["light"].is_object());
        shell.run(
            &format!("decompose surface.csv --layer 100:2+0.05i {light} --rtol 1e-7"),
            0,
        );
        shell.run(
            &format!("decompose cube.npz --layer 100:2+0.05i {other}"),
            1,
        );
        shell.run(
            &format!("decompose cube.npz --layer 100:2.2+0.05i {light}"),
            1,
        );
        shell.run(
            &format!("decompose cube.npz --layer 100:2+0.05i {light} --amplitude 1i"),
            1,
        );
    }
}

#[test]
fn summaries_and_plots_name_the_light() {
    let shell = Shell::new();
    let emitter = LIGHTS[2];
    let (summary, _) = shell.run(&format!("spectrum {SPHERE} {emitter}"), 0);
    assert!(
        summary.contains("under the emitter") && summary.contains("decay rates"),
        "{summary}"
    );
    for (command, words) in [
        ("spectrum", "decay of the emitter"),
        ("verify", "under the emitter"),
        ("pattern", "own field"),
    ] {
        shell.run(
            &format!("{command} {SPHERE} --wavelength 700 {emitter} --plot plot.svg"),
            0,
        );
        assert!(
            svg_text(&shell.read("plot.svg")).contains(words),
            "{command}"
        );
    }
}

#[test]
fn a_found_origin_reaches_every_output_and_route() {
    let shell = Shell::new();
    shell.run(
        "export --layer 15:2 --wavelength 600 --resolution 31 --extent 25 --npz bead.npz",
        0,
    );
    for route in ["current", "shell"] {
        let report = shell.json(
            &format!("decompose bead.npz --origin best --route {route} --csv table.csv"),
            0,
        );
        assert_eq!(report["input"]["origin"], "best");
        let origin_nm = report["points"][0]["origin_nm"].as_array().unwrap();
        assert!(
            origin_nm
                .iter()
                .all(|value| value.as_f64().unwrap().abs() < 0.05),
            "{origin_nm:?}"
        );
        assert!(shell.read("table.csv").contains("origin_z_nm"));
    }
    assert!(
        shell
            .run("decompose bead.npz --origin centroid", 0)
            .0
            .contains("about the origin")
    );
    shell.json(
        "pattern --file bead.npz --origin best --theta 0 --orders 1",
        0,
    );
    for (flags, words) in [
        ("--origin middle", "centroid, best"),
        ("--origin centroid --route shell", "no centroid"),
        ("--origin best --layer 15:2", "about its centre"),
        ("--beam radial --na 0.9", "--against"),
        (
            "--layer 15:2 --wave 0,0,1:1,0,0 --polarisation 1,0,0",
            "drop --direction",
        ),
    ] {
        let (_, error) = shell.run(&format!("decompose bead.npz {flags}"), 2);
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn light_that_cannot_be_is_refused() {
    let shell = Shell::new();
    for (flags, words) in [
        ("--wave 0,0,1:1,0,1", "right angles"),
        ("--wave 0,0,1", "no wave"),
        ("--wave 0,0,1:0,0,0", "not zero"),
        (
            "--wave 0,0,1:1,0,0 --emitter electric:0,0,200:1,0,0",
            "two kinds",
        ),
        ("--beam radial", "numerical aperture"),
        ("--beam radial --na 1.2", "index of the host"),
        ("--beam radial --na nan", "positive"),
        ("--beam radial --na 0.9 --filling 0", "filling"),
        ("--beam radial --na 0.9 --focus 0,0,1m", "from the focus"),
        ("--beam radail --na 0.9", "radial"),
        ("--na 0.9", "there is none"),
        ("--emitter electric:0,20,30:0,0,1", "inside"),
        ("--emitter electric:0,0,100.01:0,0,1", "gap"),
        ("--emitter electric:0,0,200:0,0,0", "not zero"),
        ("--emitter toroidal:0,0,200:0,0,1", "electric or magnetic"),
        ("--emitter electric:10,0,200:0,0,1", "on the emitter"),
        ("--layer 1mm:1.5 --wave 1,0,0:0,0,1", "off the z axis"),
    ] {
        let (_, error) = shell.run(
            &format!("field {SPHERE} --point 10,0,200 {flags} --json out.json"),
            2,
        );
        assert!(error.contains(words), "{flags}: {error}");
        assert!(shell.listing().is_empty());
    }
}
