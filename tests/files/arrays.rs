//! `.npz` and `.mat`, as written by NumPy, SciPy and h5py.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use anapole::{DecomposeOptions, Vector, decompose};

use crate::support::*;

fn in_water(mut options: DecomposeOptions) -> DecomposeOptions {
    options.import.host = Some(1.33);
    options
}

fn expected() -> BTreeMap<String, Vec<Vector>> {
    serde_json::from_str(include_str!("../../fixtures/arrays/moments.json")).unwrap()
}

#[test]
fn every_array_format_gives_the_moments_of_numpys_trapezoid_rule() {
    for name in [
        "menp.npz",
        "menp-v6.mat",
        "menp-v7.mat",
        "menp-v73.mat",
        "filters-v73.mat",
        "latest.h5",
        "reversed.h5",
        "structs-v7.mat",
    ] {
        let result =
            decompose(fixture("arrays").join(name), &in_water(Default::default())).unwrap();
        assert_eq!(
            (result.points.len(), result.warnings.len()),
            (2, 0),
            "{name}: {:?}",
            result.warnings
        );
        for (set, point) in result.points.iter().enumerate() {
            assert_vector_close(point.multipoles.moments.p, expected()["P"][set], 1e-13);
            assert_vector_close(point.multipoles.moments.m, expected()["M"][set], 1e-13);
        }
    }
}

#[test]
fn a_wavelength_selects_among_the_frequencies_or_stands_in_for_them() {
    let chosen = decompose(fixture("arrays/menp.npz"), &in_water(at("500"))).unwrap();
    assert_eq!(chosen.points.len(), 1);
    assert_vector_close(
        chosen.points[0].multipoles.moments.p,
        expected()["P"][1],
        1e-13,
    );
    assert_refused(
        decompose(fixture("arrays/menp.npz"), &at("550")),
        &["550 nm", "600, 500 nm"],
    );

    let single = decompose(fixture("arrays/single.npz"), &in_water(at("600"))).unwrap();
    assert_vector_close(
        single.points[0].multipoles.moments.p,
        expected()["P"][0],
        1e-5,
    );
    assert_refused(
        decompose(fixture("arrays/single.npz"), &Default::default()),
        &["--wavelength"],
    );
}

/// An archive of real arrays whose headers claim the given shapes.
pub fn npz(arrays: &[(&str, &str, Vec<f64>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, shape, values) in arrays {
        let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}\n");
        archive
            .start_file(
                format!("{name}.npy"),
                zip::write::SimpleFileOptions::default(),
            )
            .unwrap();
        archive
            .write_all(
                &[
                    b"\x93NUMPY\x01\x00",
                    &(header.len() as u16).to_le_bytes()[..],
                    header.as_bytes(),
                ]
                .concat(),
            )
            .unwrap();
        archive
            .write_all(
                &values
                    .iter()
                    .flat_map(|value| value.to_le_bytes())
                    .collect::<Vec<u8>>(),
            )
            .unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn weights_in_cubic_metres_replace_the_trapezoid_rule_and_long_sweeps_keep_their_sets_apart() {
    let axis: Vec<f64> = (0..20).map(|node| f64::from(node) * 1e-9).collect();
    let points = 20 * 20 * 20;
    let current = |scale: f64| {
        (0..points)
            .flat_map(|_| [scale, 2.0 * scale, 3.0 * scale])
            .collect::<Vec<f64>>()
    };
    let mut arrays = Vec::from(["x", "y", "z"].map(|name| (name, "20,", axis.clone())));
    arrays.extend([
        ("f", "3,", vec![1e14; 3]),
        ("w", "20, 20, 20", vec![2e-27; points]),
    ]);
    arrays.extend(
        [("Jx", 1.0), ("Jy", 0.0), ("Jz", -1.0)]
            .map(|(name, scale)| (name, "20, 20, 20, 3", current(scale))),
    );
    for (set, point) in (1..).zip(
        decompose_text(npz(&arrays), &Default::default())
            .unwrap()
            .points,
    ) {
        let moment = f64::from(set) * 8000.0 * 2e-27 / (std::f64::consts::TAU * 1e14);
        assert_vector_close(
            point.multipoles.moments.p,
            [moment, 0.0, -moment].map(|im| anapole::Complex64::new(0.0, im)),
            1e-12,
        );
    }
}

/// The array is several times longer than what is read at once, and no axis divides that.
#[test]
fn frequencies_and_components_may_run_faster_or_slower_than_the_points() {
    let nodes = [13, 14, 17];
    let points: usize = nodes.iter().product();
    let sets = 5;
    let current = |[point, set, axis]: [usize; 3]| ((point + 1) * (set + 2) * (axis + 7)) as f64;
    let axis = |nodes: usize| (0..nodes).map(|node| node as f64 * 1e-9).collect();
    // Which of the point, the set and the component each axis of the array is, slowest first.
    for (shape, order) in [
        ("13, 14, 17, 5, 3", [0, 1, 2]),
        ("13, 14, 17, 3, 5", [0, 2, 1]),
        ("3, 13, 14, 17, 5", [2, 0, 1]),
    ] {
        let mut indices = Vec::new();
        for point in 0..points {
            for set in 0..sets {
                indices.extend((0..3).map(|axis| [point, set, axis]));
            }
        }
        indices.sort_by_key(|index| order.map(|place| index[place]));
        let archive = npz(&[
            ("x", "13,", axis(nodes[0])),
            ("y", "14,", axis(nodes[1])),
            ("z", "17,", axis(nodes[2])),
            ("f", "5,", vec![1e14; sets]),
            ("w", "13, 14, 17", vec![1e-27; points]),
            ("J", shape, indices.into_iter().map(current).collect()),
        ]);
        let result = decompose_text(archive, &Default::default()).unwrap();
        assert_eq!(result.points.len(), sets);
        for (set, own) in result.points.iter().enumerate() {
            let moment = [0, 1, 2].map(|axis| {
                let sum: f64 = (0..points).map(|point| current([point, set, axis])).sum();
                anapole::Complex64::new(0.0, sum * 1e-27 / (std::f64::consts::TAU * 1e14))
            });
            assert_vector_close(own.multipoles.moments.p, moment, 1e-12);
        }
    }
}

#[test]
fn false_headers_and_wrong_shapes_are_refused_without_allocating_what_they_claim() {
    let refused = |shape: &str, values: usize, words: &[&str]| {
        let mut arrays = Vec::from(["x", "y", "z"].map(|name| (name, "2,", vec![0.0, 1e-9])));
        arrays.extend(["Jx", "Jy", "Jz"].map(|name| (name, shape, vec![1.0; values])));
        assert_refused(decompose_text(npz(&arrays), &at("600")), words);
    };
    refused("300, 300, 300, 9000", 8, &["truncated"]);
    refused("100000, 100000, 100000", 8, &["limit"]);
    refused(
        "4294967296, 4294967296, 4294967296",
        8,
        &["impossible shape"],
    );
    refused("2, 4, 1", 8, &["shape [2, 4, 1]", "2 × 2 × 2"]);
    refused("2, 0, 2", 0, &["empty"]);
    let mut unordered = vec![("x", "3,", vec![0.0, 1e-9, 1e-9])];
    unordered.extend(["y", "z", "Jx", "Jy", "Jz"].map(|name| (name, "2,", vec![0.0, 1e-9])));
    assert_refused(
        decompose_text(npz(&unordered), &at("600")),
        &["axis x", "duplicated"],
    );
}

#[test]
fn a_changed_bit_in_a_chunk_with_a_checksum_is_refused() {
    let mut content = std::fs::read(fixture("arrays/filters-v73.mat")).unwrap();
    // n_x is stored with a checksum and nothing else, and is 1.33 outside the particle.
    let host = 1.33f64.to_le_bytes();
    let outside = [host, [0; 8], host].concat();
    let place = content
        .windows(outside.len())
        .position(|bytes| bytes == outside);
    content[place.unwrap()] ^= 1;
    let folder = Folder::new();
    let result = decompose(folder.file("field.mat", content), &Default::default());
    assert_refused(result, &["checksum"]);
}
