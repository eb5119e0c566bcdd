//! Text as people save it: encodings, delimiters, decimal commas and complex numbers.

mod dialect;
mod encoding;
mod heading;
mod number;

pub(crate) use dialect::{Dialect, is_blank, is_comment, is_numeric_row};
pub(crate) use encoding::{check_rereadable, decode, lines, open, read_small, take_line};
pub(crate) use heading::Heading;
pub(crate) use number::{complex_text, parse_complex, parse_real};
