//! Materials, fields, points and results are all tables, and are read by the same rules.

use anapole::audit::{AuditOptions, Probe, ScriptResults, audit};
use anapole::{Complex64, DecomposeOptions, Material, Verdict, decompose, read_points_nm};

use crate::support::*;

/// The same table with each way to set its header apart from its rows.
fn layouts(header: &str, units: &str, rows: &str) -> Vec<String> {
    vec![
        format!("{header}\n{units}\n{rows}"),
        format!("Run 3\n\n{header}\n{units}\n{rows}"),
        format!("# {header}\n# {units}\n{rows}"),
        format!("{header}\n# from the second run\n{units}\n{rows}"),
        format!("{header}\n{units}\n-----\n# from the second run\n{rows}# the end\n"),
        format!("{header}\n{units}\n{rows}").replace(',', " "),
    ]
}

#[test]
fn a_material_has_its_units_below_its_header() {
    for text in layouts("wavelength,n,k", "(um),(1),(1)", "0.5,2,0.1\n0.7,3,0.3\n") {
        let folder = Folder::new();
        let material = Material::from_file(folder.file("n.txt", &text)).unwrap();
        let index = material.index_at(600.0).unwrap();
        assert!((index - Complex64::new(2.5, 0.2)).norm() < 1e-12, "{text}");
    }
}

#[test]
fn so_has_a_list_of_points() {
    for text in layouts("z,y,x", "um,nm,mm", "1,2,3\n4,5,6\n") {
        let folder = Folder::new();
        let points_nm = read_points_nm(folder.file("points.txt", &text)).unwrap();
        assert_eq!(points_nm, [[3e6, 2.0, 1e3], [6e6, 5.0, 4e3]], "{text}");
    }
}

#[test]
fn so_has_a_field() {
    let units = "um,um,um,A/m^2,A/m^2,A/m^2,nm^3";
    for text in layouts("x,y,z,Jx,Jy,Jz,w", units, "0,0,0.002,1i,0,0,5\n") {
        let result = decompose_text(&text, &at("600")).unwrap();
        // M = r × J V / 2.
        let expected = [0.0, 0.5 * 2e-9 * 5e-27, 0.0].map(|size| Complex64::I * size);
        assert_vector_close(result.points[0].multipoles.moments.m, expected, 1e-12);
    }
}

#[test]
fn so_have_a_scripts_results() {
    let probe = Probe::new(1.33).unwrap();
    let mut rows = String::new();
    for point in decompose(&probe, &DecomposeOptions::default())
        .unwrap()
        .points
    {
        let sections = point.multipoles.cross_sections();
        rows += &format!(
            "{},{}\n",
            sections.electric[0],
            1e-18 * sections.magnetic[0]
        );
    }
    for text in layouts("Cp,Cm", "nm^2,m^2", &rows) {
        let folder = Folder::new();
        let results = ScriptResults::open(folder.file("results.txt", &text)).unwrap();
        let report = audit(&probe, &results, &AuditOptions::default()).unwrap();
        assert_eq!(
            (report.verdict, report.quantities.len()),
            (Verdict::Agree, 2),
            "{text}"
        );
    }
}

#[test]
fn rows_above_a_header_are_never_taken_for_a_title() {
    let folder = Folder::new();
    let joined = folder.file("points.txt", "1,2,3\nx,y,z\n4,5,6\n");
    assert_refused(read_points_nm(joined), &["line 2"]);
    let damaged = folder.file("n.txt", "400,2.x,0.1\n500,2,0.1\n700,3,0.3\n");
    assert_refused(Material::from_file(damaged), &["line 1", "2.x"]);
}

#[test]
fn a_unit_in_a_name_has_to_agree_with_that_below_it() {
    let folder = Folder::new();
    let points = folder.file("points.txt", "x_nm,y,z\num,um,um\n4,5,6\n");
    assert_refused(read_points_nm(points), &["x_nm", "another unit"]);
}
