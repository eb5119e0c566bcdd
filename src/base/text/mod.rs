//! Text as people save it: encodings, delimiters, decimal commas and complex numbers.
//!
//! [`open`] turns any encoding into UTF-8. A [`Table`] sorts the lines into a header, units and
//! rows. Its [`Dialect`] splits a row into cells, and [`parse_complex`] reads the number in a cell.

mod dialect;
mod encoding;
mod heading;
mod number;
mod table;

pub(crate) use dialect::{Dialect, is_blank, is_comment};
pub(crate) use encoding::{check_rereadable, decode, lines, open, read_small, take_line};
pub(crate) use heading::Heading;
pub(crate) use number::{complex_text, parse_complex, parse_real};
pub(crate) use table::{Headings, Line, RowShape, Table, Units, without_comment_sign};
