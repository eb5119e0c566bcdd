//! The layouts of solvers' field files, beyond the samples that `tests/program` runs.

use anapole::source::Weights;
use anapole::warning::Doubt;
use anapole::{Complex64, DecomposeOptions, Decomposition, Reference, Sphere, decompose};
use approx::assert_relative_eq;

use crate::arrays::npz;
use crate::support::*;

fn sample(name: &str) -> String {
    std::fs::read_to_string(fixture("layouts").join(name)).unwrap()
}

fn lossy_at_500_thz() -> DecomposeOptions {
    let mut options = at("500THz");
    options.import.material = Some("2+0.5i".parse().unwrap());
    options
}

pub fn using(mut options: DecomposeOptions, assignments: &[&str]) -> DecomposeOptions {
    for text in assignments {
        options.import.assignments.push(text.parse().unwrap());
    }
    options
}

fn has_doubt(result: &Decomposition, is_it: fn(&Doubt) -> bool) -> bool {
    result.doubts.iter().any(|warning| is_it(&warning.doubt))
}

#[test]
fn each_text_layout_reads_alike_however_it_was_saved() {
    for name in [
        "comsol_mode_number.txt",
        "comsol_full_tensor.txt",
        "cst_export.csv",
        "hfss_grid.fld",
        "feko_near_field.efe",
        "units_row.txt",
    ] {
        let text = sample(name).replace("\r\n", "\n");
        let expected = decompose_text(&text, &lossy_at_500_thz()).unwrap();
        for content in resaved(&text) {
            let result = decompose_text(content, &lossy_at_500_thz()).unwrap();
            assert_eq!(result.points, expected.points, "{name}");
        }
    }
}

#[test]
fn the_assignments_that_a_refusal_shows_make_the_file_readable() {
    let text = plain_csv().replace("x_nm,y_nm,z_nm,Ex,Ey,Ez,eps", "a,b,c,Fx,Fy,Fz,diel");
    let mut options = at("600");
    options.import.length_unit = Some("nm".parse().unwrap());
    // First the coordinates and the field are missed, and then the material.
    for _ in 0..2 {
        let message = decompose_text(&text, &options).unwrap_err().to_string();
        assert!(message.contains("a, b, c, Fx, Fy, Fz, diel"), "{message}");
        let shown: Vec<&str> = message.split("--use ").skip(1).map(str::trim).collect();
        options = using(options, &shown);
    }
    assert_is_the_ellipsoid(&decompose_text(&text, &options).unwrap());
}

#[test]
fn an_assignment_has_to_name_something_and_only_for_one_role() {
    let refused = |assignments| decompose_text(plain_csv(), &using(at("600"), assignments));
    assert_refused(refused(&["eps=epz"]), &["`epz`", "x_nm, y_nm"]);
    assert_refused(refused(&["Ex=Ey", "Ez=Ey"]), &["`Ey`", "both"]);
    for text in ["eps", "colour=a", "w=a,b", "Ex=a,b,c", "E=a,,c"] {
        assert!(
            text.parse::<anapole::import::Assignment>().is_err(),
            "{text}"
        );
    }
}

#[test]
fn an_eigenmode_has_its_q_and_shares_that_do_not_depend_on_its_amplitude() {
    let text = sample("comsol_eigenfrequency.txt");
    let result = decompose_text(&text, &Default::default()).unwrap();
    let mode = &result.points[0];
    assert_eq!(mode.eigenmode.unwrap().quality_factor, Some(100.0));
    assert_relative_eq!(
        mode.multipoles.wave.wavelength_nm(),
        LIGHT / 500e3,
        max_relative = 1e-14
    );
    assert!(has_doubt(&result, |doubt| matches!(
        doubt,
        Doubt::Eigenmode { .. }
    )));
    assert_relative_eq!(mode.shares().total, 1.0, max_relative = 1e-5);

    // The listed orders are shares of everything, however few they are.
    let dipoles = options(|options| {
        options.amplitude = 1e3;
        options.expansion = anapole::Expansion::default();
    });
    let shares = decompose_text(&text, &dipoles).unwrap().points[0].shares();
    assert_relative_eq!(
        shares.electric[0],
        mode.shares().electric[0],
        max_relative = 1e-5
    );
    assert!(shares.total < 0.999);

    let sphere = Sphere::new(["20:2".parse().unwrap()], 1.0).unwrap();
    let against = options(|options| options.against = Reference::new(sphere, 0.05).ok());
    assert_refused(decompose_text(&text, &against), &["eigenmode"]);

    let driven = decompose_text(sample("comsol_sweep.txt"), &Default::default()).unwrap();
    assert_eq!(driven.points[0].eigenmode, None);
}

#[test]
fn nodes_on_the_faces_need_the_trapezoid_rule_and_the_warning_says_by_how_much() {
    let text = sample("comsol_nodes_on_faces.txt");
    let by_default = decompose_text(&text, &at("600")).unwrap();
    assert!(by_default.warnings[0].contains("33.1% larger with --weights cells"));

    let mut options = at("600");
    options.import.weights = Some(Weights::Trapezoid);
    let result = decompose_text(&text, &options).unwrap();
    assert!(!has_doubt(&result, |doubt| matches!(
        doubt,
        Doubt::CutOff { .. }
    )));
    let p_x = Complex64::new(1.700004e-33, -8.50002e-34);
    let zero = Complex64::ZERO;
    assert_vector_close(
        result.points[0].multipoles.moments.p,
        [p_x, zero, zero],
        1e-6,
    );
}

#[test]
fn weights_that_cannot_be_the_volumes_of_their_points_are_refused() {
    let with_weight = |weight: f64| {
        let cells = |node: Node| {
            [
                reals(node.position),
                tokens(node.current()),
                reals([weight]),
            ]
            .concat()
        };
        decompose_text(
            table("x_nm y_nm z_nm Jx Jy Jz w", nodes(), cells, " "),
            &at("600"),
        )
    };
    assert_is_the_ellipsoid(&with_weight(STEP.powi(3)).unwrap());
    // An angular frequency, and volumes in m³ beside coordinates in nm.
    assert_refused(with_weight(3.1e15), &["cannot be volumes", "w=none"]);
    assert_refused(with_weight(1e-27 * STEP.powi(3)), &["cannot be volumes"]);
    assert_refused(with_weight(-1.0), &["negative"]);
}

#[test]
fn half_of_a_tensor_is_refused_until_it_is_said_to_be_symmetric() {
    let cells = |node: Node| {
        let diagonal = tokens([node.permittivity; 3]);
        [reals(node.position), tokens(node.e), diagonal, reals([0.0])].concat()
    };
    let header = "x_nm y_nm z_nm Ex Ey Ez eps_xx eps_yy eps_zz eps_xy";
    let text = table(header, nodes(), cells, " ");
    assert_refused(decompose_text(&text, &at("600")), &["--use eps_yx=eps_xy"]);
    assert_is_the_ellipsoid(&decompose_text(&text, &using(at("600"), &["eps_yx=eps_xy"])).unwrap());
}

#[test]
fn a_conductivity_is_a_loss_in_either_time_convention() {
    let omega = std::f64::consts::TAU * LIGHT / 600e-9;
    for (convention, sign) in [("physics", 1.0), ("engineering", -1.0)] {
        let cells = |node: Node| {
            let field = node.e.map(|e| Complex64::new(e.re, sign * e.im));
            let material = [node.permittivity.re, node.permittivity.im * omega * VACUUM];
            [reals(node.position), tokens(field), reals(material)].concat()
        };
        let text = table("x_nm y_nm z_nm Ex Ey Ez eps sigma", nodes(), cells, " ");
        let mut options = at("600");
        options.import.time_convention = Some(convention.parse().unwrap());
        assert_is_the_ellipsoid(&decompose_text(text, &options).unwrap());
    }
}

#[test]
fn an_array_whose_components_could_lie_along_two_axes_is_refused() {
    let axis = vec![0.0, 1e-9, 2e-9];
    let archive = npz(&[
        ("x", "3,", axis.clone()),
        ("y", "3,", axis.clone()),
        ("z", "3,", axis),
        ("J", "3, 3, 3, 3", vec![1.0; 81]),
    ]);
    assert_refused(
        decompose_text(archive, &at("600")),
        &["`J`", "three arrays"],
    );
}

#[test]
fn an_array_with_two_unlimited_axes_gives_what_its_plain_copy_does() {
    let path = fixture("arrays/latest.h5");
    let result = decompose(&path, &Default::default()).unwrap();
    assert_eq!(result.reading.unused[0].name, "growing");
    let options = using(Default::default(), &["Ex=growing"]);
    assert_eq!(decompose(&path, &options).unwrap().points, result.points);
}

/// A cube of 27 voxels as ADDA writes it, under a log with `more` in it.
fn adda_cube(more: &str, options: &DecomposeOptions) -> anapole::Result<Decomposition> {
    let folder = Folder::new();
    let mut text = "x y z |E|^2 Ex.r Ex.i Ey.r Ey.i Ez.r Ez.i\n".to_owned();
    for voxel in 0..27 {
        let [x, y, z] =
            [voxel % 3, voxel / 3 % 3, voxel / 9].map(|node| 0.01 * f64::from(node - 1));
        text += &format!("{x} {y} {z} 2 1 1 0 0 0 0\n");
    }
    folder.file(
        "log",
        format!("lambda: 0.6\nrefractive index: 2+0.05i\n{more}\n"),
    );
    decompose(folder.file("IntField-Y", text), options)
}

#[test]
fn what_addas_log_says_is_heeded() {
    let plain = DecomposeOptions::default();
    assert_eq!(adda_cube("", &plain).unwrap().warnings, [""; 0]);
    let on_substrate = "Particle is placed near the substrate with refractive index 1.5+0i,";
    assert!(adda_cube(on_substrate, &plain).unwrap().warnings[0].contains("substrate"));
    let turned = "Particle orientation (deg): alpha=0, beta=30, gamma=0";
    assert!(adda_cube(turned, &plain).unwrap().warnings[0].contains("particle's frame"));

    let wave = "Incident beam: plane wave\nIncident propagation vector: (0,0,1)\n\
                Incident polarization Y(par): (0,1,0)\nIncident polarization X(per): (1,0,0)\n\
                Timing Results:\n      incident beam:       0.0001";
    let extinction = |log: &str| {
        adda_cube(log, &plain)
            .unwrap()
            .points
            .remove(0)
            .extinction_nm2
    };
    // The field is along x, so it takes nothing from a wave along y, until the particle is turned.
    assert_eq!(extinction(wave).unwrap().total, 0.0);
    let in_its_frame = format!("{wave}\n{turned}\nIncident polarization Y(par): (1,0,0)");
    assert!(extinction(&in_its_frame).unwrap().total > 0.0);
    assert_eq!(
        extinction(&wave.replace("plane wave", "Gaussian beam")),
        None
    );
    assert_eq!(extinction(&format!("{wave}\n{on_substrate}")), None);
    let along_x = options(|options| options.polarisation = "1,0,0".parse().ok());
    assert_refused(adda_cube(wave, &along_x), &["(0, 1, 0)", "--polarisation"]);

    let material = |text: &str| options(|options| options.import.material = text.parse().ok());
    assert!(adda_cube("", &material("2+0.05i")).is_ok());
    assert_refused(adda_cube("", &material("3")), &["2+0.05i", "--material"]);
}
