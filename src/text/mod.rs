//! Text as people save it: encodings, delimiters, decimal commas and complex numbers.

mod dialect;
mod encoding;
mod number;

pub(crate) use dialect::{Dialect, is_blank, is_comment, is_numeric_row, name_and_unit};
pub(crate) use encoding::{check_rereadable, decode, lines, open, read_small};
pub(crate) use number::{complex_text, parse_complex, parse_real};
