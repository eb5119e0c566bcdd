//! Damaged files give an error or a finite result: never a panic.

use anapole::{Case, Material, Outputs, read_points_nm, report_decompose};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::cases::CASE;
use crate::materials::{TABLE, YAML};
use crate::support::*;

const ARRAY_FILES: [&str; 8] = [
    "menp.npz",
    "single.npz",
    "menp-v6.mat",
    "menp-v7.mat",
    "menp-v73.mat",
    "filters-v73.mat",
    "latest.h5",
    "structs-v7.mat",
];

/// Files in solvers' own layouts, each with all that it needs beyond a wavelength and a material.
const SOLVER_FILES: [&str; 14] = [
    "lumerical_arrays.mat",
    "lumerical_datasets.mat",
    "lumerical_datasets_v7.mat",
    "newest_hdf5.h5",
    "cst_export.h5",
    "point_list.mat",
    "host_per_frequency.npz",
    "comsol_full_tensor.txt",
    "comsol_mode_number.txt",
    "cst_export.csv",
    "hfss_grid.fld",
    "feko_near_field.efe",
    "units_row.txt",
    "comsol_sectionwise.txt",
];

const MATERIAL_FILES: [&str; 6] = [
    "woollam_eps.mat",
    "woollam_angstrom.mat",
    "ddscat.tab",
    "sopra.MAT",
    "eps_primed.txt",
    "units_row_nk.txt",
];

const SPLICES: [&[u8]; 14] = [
    b"\n",
    b",",
    b";",
    b" ",
    b"\"",
    b"NaN",
    b"1e999",
    b"1e300",
    b"i",
    b"@",
    b"%",
    b"\0",
    b"\xff\xff\xff\x7f",
    b"\xff\xff\xff\xff\xff\xff\xff\xff",
];

#[derive(Clone, Debug)]
enum Harm {
    Flip(u8),
    Insert(&'static [u8]),
    Overwrite(&'static [u8]),
    Delete(usize),
    Truncate,
}

/// Up to three harms, half of them near the start, where the headers are.
fn harms() -> impl Strategy<Value = Vec<(Index, bool, Harm)>> {
    let splice = || select(&SPLICES[..]);
    let harm = prop_oneof![
        3 => (1..=255u8).prop_map(Harm::Flip),
        2 => splice().prop_map(Harm::Insert),
        3 => splice().prop_map(Harm::Overwrite),
        2 => (1..40usize).prop_map(Harm::Delete),
        1 => Just(Harm::Truncate),
    ];
    prop::collection::vec((any::<Index>(), any::<bool>(), harm), 1..4)
}

fn damaged(content: impl Into<Vec<u8>>, harms: &[(Index, bool, Harm)]) -> Vec<u8> {
    let mut bytes = content.into();
    for (place, is_early, harm) in harms {
        let length = bytes.len();
        let at = place
            .index(if *is_early { length / 12 } else { length } + 1)
            .min(length);
        match harm {
            Harm::Flip(mask) => bytes
                .iter_mut()
                .skip(at)
                .take(1)
                .for_each(|byte| *byte ^= mask),
            Harm::Insert(splice) => drop(bytes.splice(at..at, splice.iter().copied())),
            Harm::Overwrite(splice) => bytes[at..]
                .iter_mut()
                .zip(*splice)
                .for_each(|(byte, new)| *byte = *new),
            Harm::Delete(count) => drop(bytes.drain(at..length.min(at + count))),
            Harm::Truncate => bytes.truncate(at),
        }
    }
    bytes
}

fn assert_reported_or_refused(content: Vec<u8>, wavelengths: &str) {
    let folder = Folder::new();
    let mut json = Vec::new();
    let outputs = Outputs::default().json(&mut json);
    let mut options = at(wavelengths);
    options.import.material = Some("2".parse().unwrap());
    match report_decompose(folder.file("field", content), &options, outputs) {
        Ok(_) => {
            let report: serde_json::Value = serde_json::from_slice(&json).unwrap();
            assert!(report["points"][0]["cross_section_nm2"]["total"].is_f64());
        }
        Err(error) => assert!(error.to_string().len() > 20),
    }
}

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(300, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn damaged_column_text_never_panics(harms in harms()) {
        assert_reported_or_refused(damaged(plain_csv(), &harms), "600");
        assert_reported_or_refused(damaged(comsol(","), &harms), "600:300:2");
    }

    #[test]
    fn damaged_arrays_never_panic(harms in harms()) {
        for name in ARRAY_FILES {
            let content = std::fs::read(fixture("arrays").join(name)).unwrap();
            assert_reported_or_refused(damaged(content, &harms), "600");
        }
    }

    #[test]
    fn damaged_files_of_solvers_never_panic(harms in harms()) {
        for name in SOLVER_FILES {
            let content = std::fs::read(fixture("layouts").join(name)).unwrap();
            assert_reported_or_refused(damaged(content, &harms), "500THz");
        }
    }

    #[test]
    fn damaged_meshes_never_panic(harms in harms()) {
        let folder = Folder::new();
        let mut options = crate::meshes::in_nm();
        // One cell is enough, and the others are read and checked all the same.
        options.import.selection.domains = vec![1];
        for name in ["ascii", "base64", "raw", "raw-lz4", "raw-lzma", "appended-base64-zlib"] {
            let content = std::fs::read(fixture(&format!("meshes/vtk-{name}.vtu"))).unwrap();
            match anapole::decompose(folder.file("mesh", damaged(content, &harms)), &options) {
                Ok(result) => prop_assert!(result.points[0].scattering_nm2().is_finite()),
                Err(error) => prop_assert!(error.to_string().len() > 20),
            }
        }
    }

    #[test]
    fn damaged_tables_of_ellipsometers_never_panic(harms in harms()) {
        let folder = Folder::new();
        for name in MATERIAL_FILES {
            let content = std::fs::read(fixture("layouts").join(name)).unwrap();
            let material = Material::from_file(folder.file(name, damaged(content, &harms)));
            let index = material.and_then(|material| material.index_at(600.0));
            prop_assert!(index.is_err() || index.unwrap().is_finite());
        }
    }

    #[test]
    fn damaged_cases_materials_and_points_never_panic(harms in harms()) {
        let folder = Folder::new();
        if let Ok(case) = Case::open(folder.file("case.toml", damaged(CASE, &harms))) {
            prop_assert!(case.sphere.radius_nm().is_finite());
            prop_assert!(case.wavelengths.iter().all(|wavelength| wavelength > 0.0));
        }
        for (name, content) in [("n.yml", YAML), ("n.csv", TABLE)] {
            let material = Material::from_file(folder.file(name, damaged(content, &harms)));
            let index = material.and_then(|material| material.index_at(500.0));
            prop_assert!(index.is_err() || index.unwrap().is_finite());
        }
        let text = damaged("x,y,z\n1,2,3\n-4.5,5,6e1\n", &harms);
        let points = read_points_nm(folder.file("points", text));
        prop_assert!(points.iter().flatten().flatten().all(|coordinate| coordinate.is_finite()));
    }
}

/// Found by the fuzzer.
#[test]
fn a_header_of_points_that_splits_otherwise_than_its_rows_is_refused() {
    let folder = Folder::new();
    let path = folder.file("points", "x y z\tq\n1\t\t\t2\n3\t\t\t4\n");
    assert_refused(read_points_nm(path), &["line 1", "delimit both alike"]);
}
