//! MAT files of version 5.

#![no_main]

use anapole_fuzz::{Sample, read_field};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| read_field(&Sample::new("field.mat", bytes).path));
