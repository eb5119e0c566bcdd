//! Text tables: a field, a material and a list of points.

#![no_main]

use anapole::{Material, read_points_nm};
use anapole_fuzz::{Sample, read_field};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sample = Sample::new("table.csv", bytes);
    read_field(&sample.path);
    let _material = sample.path.to_string_lossy().parse::<Material>();
    let _points = read_points_nm(&sample.path);
});
