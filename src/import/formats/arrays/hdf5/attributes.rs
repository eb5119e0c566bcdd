//! The attributes of an HDF5 dataset that change what it means: its unit, how its numbers are packed,
//! and the names of its dimensions. Most of them are netCDF's.

use std::collections::HashMap;

use hdf5_pure::AttrValue;

use crate::import::formats::arrays::entry::{Dimensions, Scaling};

/// With these, netCDF and the dimension scales keep their books.
const BOOKKEEPING: [&str; 7] = [
    "H5PATH",
    "CLASS",
    "NAME",
    "REFERENCE_LIST",
    "DIMENSION_LIST",
    "_NCProperties",
    "_nc3_strict",
];

pub(super) type Attributes = HashMap<String, AttrValue>;

pub(super) fn is_bookkeeping_attribute(key: &str) -> bool {
    key.starts_with("MATLAB_") || key.starts_with("_Netcdf4") || BOOKKEEPING.contains(&key)
}

/// Those of a real or a whole-numbered attribute.
pub(super) fn numbers_of(value: &AttrValue) -> Option<Vec<f64>> {
    let whole = || {
        Some(
            value
                .to_i64s()?
                .iter()
                .map(|number| *number as f64)
                .collect(),
        )
    };
    value.to_f64s().or_else(whole)
}

/// Removes the attribute `key` if `read` understands it, so that any other is listed as unused.
fn take<T>(
    attributes: &mut Attributes,
    key: &str,
    read: impl Fn(&AttrValue) -> Option<T>,
) -> Option<T> {
    let understood = read(attributes.get(key)?)?;
    attributes.remove(key);
    Some(understood)
}

/// What the attributes of one dataset say of it.
pub(super) struct Meaning {
    pub unit: Option<String>,
    pub scaling: Scaling,
    pub dimensions: Dimensions,
}

impl Meaning {
    /// Takes what it uses out of the `attributes`. `scales` are the datasets that it refers
    /// to for its dimensions.
    pub fn take_from(attributes: &mut Attributes, scales: Dimensions) -> Self {
        let text = |value: &AttrValue| Some(value.as_str()?.trim().to_owned());
        let one_number = |value: &AttrValue| numbers_of(value)?.first().copied();
        let unit = ["unit", "units", "Unit", "Units"]
            .into_iter()
            .find_map(|key| take(attributes, key, text));
        let mut scaling = Scaling {
            scale: take(attributes, "scale_factor", one_number),
            offset: take(attributes, "add_offset", one_number),
            missing: Vec::new(),
        };
        for key in ["_FillValue", "missing_value"] {
            let numbers = take(attributes, key, numbers_of).unwrap_or_default();
            scaling
                .missing
                .extend(numbers.into_iter().filter(|number| !number.is_nan()));
        }

        let labels = take(attributes, "DIMENSION_LABELS", |value| {
            Some(value.as_strings()?.to_vec())
        });
        let dimensions = match (scales, labels) {
            (Dimensions::Named(mut axes), Some(labels)) => {
                for (names, label) in axes.iter_mut().zip(labels) {
                    names.push(label);
                }
                Dimensions::Named(axes)
            }
            (_, Some(labels)) => Dimensions::labelled(labels),
            (scales, None) => scales,
        };
        Self {
            unit,
            scaling,
            dimensions,
        }
    }
}
