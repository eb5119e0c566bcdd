//! One variable of a file, read whole.

use num_complex::Complex64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedArray {
    /// With the structs or groups that it is in, parted by `/`.
    pub name: String,
    pub shape: Vec<usize>,
    /// With the last axis running fastest. Nothing for text and the like, or for an array that is
    /// far too large to be a result.
    pub values: Option<Vec<Complex64>>,
}

impl NamedArray {
    pub fn without_numbers(name: String) -> Self {
        Self {
            name,
            shape: Vec::new(),
            values: None,
        }
    }
}
