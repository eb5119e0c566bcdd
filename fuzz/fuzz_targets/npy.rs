//! The arrays of a NumPy archive. The input is `.npy` files one after another. They are packed here,
//! since an archive's checksums would keep the fuzzer out.

#![no_main]

use std::io::{Cursor, Write};

use anapole_fuzz::{Sample, read_field};
use zip::write::{SimpleFileOptions, ZipWriter};

const SIGNATURE: &[u8] = b"\x93NUMPY";
const NAMES: [&str; 7] = ["x", "y", "z", "E", "eps", "f", "w"];

fn archive(bytes: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let is_start = |place: &usize| bytes[*place..].starts_with(SIGNATURE);
    let mut borders: Vec<usize> = (0..bytes.len()).filter(is_start).collect();
    borders.push(bytes.len());
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, ends) in NAMES.into_iter().zip(borders.windows(2)) {
        writer.start_file(
            format!("{name}.npy"),
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored),
        )?;
        writer.write_all(&bytes[ends[0]..ends[1]])?;
    }
    Ok(writer.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let archive = archive(bytes).expect("an archive in memory");
    read_field(&Sample::new("field.npz", &archive).path);
});
