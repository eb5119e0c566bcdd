//! What HDF5 and netCDF say of their arrays, and the layouts of openEMS and Tidy3D.
//! `fixtures/solvers/generate.py` describes the fields.

use std::f64::consts::{PI, TAU};

use anapole::{Complex64, DecomposeOptions, Decomposition, Route, decompose};
use approx::assert_relative_eq;

use crate::support::*;

fn read(name: &str, options: &DecomposeOptions) -> anapole::Result<Decomposition> {
    decompose(fixture(&format!("solvers/{name}")), options)
}

fn ramp(name: &str) -> Decomposition {
    let mut options = at("600");
    options.import.weights = "trapezoid".parse().ok();
    read(name, &options).unwrap()
}

/// J_x = `unit` (x + 10 y + 100 z) on a cube of 2 nm. The trapezoid rule gives y² the mean 3/2.
#[track_caller]
fn assert_is_the_ramp(result: &Decomposition, unit: Complex64) {
    let mean_times_y = 1.0 + 10.0 * 1.5 + 100.0;
    let mean_times_z = 1.0 + 10.0 + 100.0 * 1.5;
    let expected = [0.0, mean_times_z, -mean_times_y].map(|mean| unit * 0.5 * 8e-36 * mean);
    assert_vector_close(result.points[0].multipoles.moments.m, expected, 1e-12);
}

fn has_warning(result: &Decomposition, words: &str) -> bool {
    result
        .warnings
        .iter()
        .any(|warning| warning.contains(words))
}

#[test]
fn named_dimensions_packed_numbers_and_native_complex_ones_are_understood() {
    for name in ["packed.nc", "labels.h5"] {
        let result = ramp(name);
        assert_is_the_ramp(&result, Complex64::ONE);
        assert!(
            result.reading.unused.is_empty() && !has_warning(&result, "--axes"),
            "{name}"
        );
    }
    assert_is_the_ramp(&ramp("native.h5"), Complex64::I);
    assert_eq!(ramp("filled.nc").reading.skipped, 1);
}

#[test]
fn dimension_scales_give_the_order_of_a_cube_or_else_draw_a_warning() {
    for name in ["scales.h5", "scales-latest.h5"] {
        let result = ramp(name);
        assert_is_the_ramp(&result, Complex64::ONE);
        assert!(!has_warning(&result, "--axes"), "{name}");
    }
    assert!(has_warning(&ramp("one-scale.h5"), "--axes"));
}

#[track_caller]
fn reason_for(result: &Decomposition, name: &str) -> &'static str {
    let mut unused = result.reading.unused.iter();
    unused.find(|unused| unused.name == name).unwrap().reason
}

#[test]
fn soft_links_are_followed_and_those_that_cannot_be_are_listed() {
    for name in ["links.h5", "links-latest.h5"] {
        let result = ramp(name);
        assert_is_the_ramp(&result, Complex64::ONE);
        assert!(reason_for(&result, "eps_im").contains("another file"));
        assert!(has_warning(&result, "`eps_im` is not used"));
        assert!(reason_for(&result, "ping").contains("nowhere"));
        assert!(reason_for(&result, "runs/top").contains("back to a group"));
        assert!(reason_for(&result, "runs/7/current_of_the_material").contains("another name"));
        for number in 0..200 {
            assert!(reason_for(&result, &format!("many/gone{number}")).contains("nowhere"));
        }
    }
}

#[test]
fn a_group_under_two_names_counts_once_and_either_name_chooses_it() {
    assert_is_the_ramp(&ramp("twice.h5"), Complex64::ONE);
    for group in ["run", "latest"] {
        let mut options = at("600");
        let choice = format!("J={group}/Jx,{group}/Jy,{group}/Jz");
        options.import.assignments = vec![choice.parse().unwrap()];
        assert_is_the_ramp(&read("twice.h5", &options).unwrap(), Complex64::ONE);
    }
}

#[test]
fn datasets_that_grow_along_two_axes_are_read() {
    assert_is_the_ramp(&ramp("growing.h5"), Complex64::ONE);
    for step in 0..8 {
        let result = read("growing-deep.h5", &at(&(600 + step).to_string())).unwrap();
        assert_is_the_ramp(&result, f64::from(step + 1).into());
    }
    assert_refused(read("unwritten.h5", &at("600")), &["`Jx`", "never written"]);
}

#[test]
fn numbers_in_other_files_or_with_bits_of_their_own_are_refused() {
    assert_refused(read("elsewhere.h5", &at("600")), &["`Jx`", "other files"]);
    for (name, words) in [("virtual", "other files"), ("narrow", "precision")] {
        let mut options = at("600");
        options.import.assignments = vec![format!("Jx={name}").parse().unwrap()];
        assert_refused(read("elsewhere.h5", &options), &[name, words]);
    }
}

#[track_caller]
fn assert_is_the_dipole(result: &Decomposition, wavelength_nm: f64, amplitude: f64) {
    let expected_nm2 = 8.0 * PI / 3.0 * (wavelength_nm / TAU / amplitude).powi(2);
    let sections = result.points[0].multipoles.cross_sections();
    assert_relative_eq!(sections.electric[0], expected_nm2, max_relative = 1e-2);
    assert_relative_eq!(sections.total, expected_nm2, max_relative = 1e-2);
    assert!(result.points[0].maxwell.contradiction.is_none());
}

#[test]
fn openems_gives_a_volume_for_the_shell_and_a_box_from_any_of_its_files() {
    let wavelength_nm = 1e9 * LIGHT / 5e9;
    let mut options = options(|options| options.amplitude = 2.0);
    let from_box = read("openems/box_H_3.h5", &options).unwrap();
    assert_is_the_dipole(&from_box, wavelength_nm, 2.0);
    assert_eq!(from_box.reading.wavelength.value, "5 GHz");
    assert!(!has_warning(&from_box, "--amplitude"));
    assert!(!reason_for(&from_box, "box_H_4.h5/remark").is_empty());
    assert_refused(
        read("openems/box_E_0.h5", &at("6GHz")),
        &["no data at 6 GHz", "only at 5 GHz"],
    );
    assert!(has_warning(
        &read("openems/box_E_0.h5", &Default::default()).unwrap(),
        "--amplitude"
    ));

    assert_refused(read("openems/volume.h5", &options), &["--route shell"]);
    options.route = Route::Shell;
    let from_volume = read("openems/volume.h5", &options).unwrap();
    assert_is_the_dipole(&from_volume, wavelength_nm, 2.0);
    assert!(has_warning(&from_volume, "taken as E"));

    // Its cubic grid hides that the axes are reversed, from a user who names the arrays too.
    options.import.assignments = vec![
        "E=FieldData/FD/f0_real,FieldData/FD/f0_imag"
            .parse()
            .unwrap(),
    ];
    options.import.wavelengths = "5GHz".parse().ok();
    assert_is_the_dipole(
        &read("openems/volume.h5", &options).unwrap(),
        wavelength_nm,
        2.0,
    );
}

#[test]
fn a_face_of_openems_without_the_others_names_them() {
    let folder = Folder::new();
    let alone = folder.file(
        "box_E_0.h5",
        std::fs::read(fixture("solvers/openems/box_E_0.h5")).unwrap(),
    );
    assert_refused(
        decompose(alone, &Default::default()),
        &["box_H_0.h5", "box_E_5.h5"],
    );
}

#[test]
fn tidy3d_has_its_current_formed_on_the_yee_grid_and_its_walls_unfolded() {
    let result = read("tidy3d-quarter.hdf5", &Default::default()).unwrap();
    // 18 cells of (10 nm)³ with ε - 1 = 2, in 1 V/µm.
    let p_x = VACUUM * 2.0 * 1e6 * 18e-24;
    let moments = result.points[0].multipoles.moments;
    assert_vector_close(moments.p, [p_x, 0.0, 0.0].map(Into::into), 1e-7);
    // M_y = -∫ x J_z dV / 2, from the 12 nodes of Ez at x = ±10 nm, where it is ±0.01 V/µm.
    let omega = TAU * LIGHT / 600e-9;
    let m_y = Complex64::new(0.0, 0.5 * omega * VACUUM * 2.0 * 12e-24 * 1e-8 * 1e4);
    assert_vector_close(moments.m, [Complex64::ZERO, m_y, Complex64::ZERO], 1e-6);
    assert!(
        result
            .reading
            .unused
            .iter()
            .any(|unused| unused.name == "flux")
    );
    assert!(has_warning(&result, "--amplitude") && !has_warning(&result, "colocate"));
}

#[test]
fn tidy3d_has_its_box_cut_at_the_edges_and_chosen_by_its_stem() {
    let mut options = options(|options| options.amplitude = 2.0);
    assert_is_the_dipole(&read("tidy3d-box.hdf5", &options).unwrap(), 600.0, 2.0);
    assert_is_the_dipole(
        &read("tidy3d-box-walls.hdf5", &options).unwrap(),
        600.0,
        2.0,
    );
    options.import.monitor = Some("round".into());
    assert!(read("tidy3d-box.hdf5", &options).is_ok());
    assert_refused(
        read("tidy3d-quarter.hdf5", &options),
        &["`fielddata`", "--monitor"],
    );
    assert_refused(read("labels.h5", &options), &["drop --monitor"]);
}
