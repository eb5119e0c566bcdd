//! HDF5 files, with the layouts of netCDF, openEMS and Tidy3D.

#![no_main]

use anapole_fuzz::{Sample, read_field};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| read_field(&Sample::new("field.h5", bytes).path));
