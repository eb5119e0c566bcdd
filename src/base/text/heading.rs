//! A column's name, and the unit that may follow it.

/// The heading of one column.
pub(crate) struct Heading {
    /// In lower case.
    pub name: String,
    pub unit: Option<String>,
}

impl Heading {
    /// Splits `x (nm)`, `x [nm]`, `x_nm`, `x/nm` and `x, nm` where `is_unit` accepts the second
    /// part.
    pub fn split(heading: &str, is_unit: impl Fn(&str) -> bool) -> Self {
        let heading = heading.trim();
        let parts = match heading.strip_suffix([')', ']']) {
            Some(unclosed) => unclosed.rsplit_once(['(', '[']),
            None => heading.rsplit_once(['_', '/', ',', ' ']),
        };
        match parts {
            Some((name, unit)) if is_unit(unit.trim()) => Self {
                name: name.trim_end_matches([' ', ',', '_', '/']).to_lowercase(),
                unit: Some(unit.trim().to_owned()),
            },
            _ => Self {
                name: heading.to_lowercase(),
                unit: None,
            },
        }
    }
}
