//! JSON as named arrays: an object of nested lists, or a list with an object for each row.

use std::collections::BTreeMap;

use num_complex::Complex64;
use serde_json::Value;

use crate::base::text::parse_complex;
use crate::import::formats::named::NamedArray;

pub(super) fn parse(source: &str) -> Result<Vec<NamedArray>, String> {
    let document: Value = serde_json::from_str(&with_nulls(source))
        .map_err(|error| format!("the JSON cannot be read ({error}); save it again"))?;
    Ok(arrays_of(&document, "").into_values().collect())
}

/// Python writes NaN and Infinity, which JSON does not have.
fn with_nulls(source: &str) -> String {
    // Every other stretch between quotes is a string.
    let stretches = source.split('"').enumerate().map(|(index, stretch)| {
        if index % 2 == 1 {
            return stretch.to_owned();
        }
        stretch
            .replace("-Infinity", "null")
            .replace("Infinity", "null")
            .replace("NaN", "null")
    });
    stretches.collect::<Vec<String>>().join("\"")
}

/// By name. The parser's own limit on nesting bounds the depth.
fn arrays_of(value: &Value, name: &str) -> BTreeMap<String, NamedArray> {
    let number = match value {
        Value::Object(entries) => {
            let mut arrays = BTreeMap::new();
            for (key, inner) in entries {
                let joint = if name.is_empty() { "" } else { "/" };
                arrays.append(&mut arrays_of(inner, &format!("{name}{joint}{key}")));
            }
            return arrays;
        }
        Value::Array(items) if !items.is_empty() => return stack(items, name),
        Value::Null => Some(f64::NAN.into()),
        Value::Number(number) => number.as_f64().map(Complex64::from),
        Value::String(text) => parse_complex(text.trim().as_bytes(), false),
        Value::Array(_) | Value::Bool(_) => None,
    };
    let array = NamedArray {
        values: number.map(|number| vec![number]),
        ..NamedArray::without_numbers(name.to_owned())
    };
    BTreeMap::from([(name.to_owned(), array)])
}

/// Joins what the `items` of a list hold along a new first axis. What is ragged has no numbers.
fn stack(items: &[Value], name: &str) -> BTreeMap<String, NamedArray> {
    let mut parts: BTreeMap<String, Vec<NamedArray>> = BTreeMap::new();
    for item in items {
        for (name, array) in arrays_of(item, name) {
            parts.entry(name).or_default().push(array);
        }
    }
    let mut stacked = BTreeMap::new();
    for (name, rows) in parts {
        let mut array = NamedArray::without_numbers(name.clone());
        if rows.len() == items.len() && rows.iter().all(|row| row.shape == rows[0].shape) {
            array.shape = [&[rows.len()], &rows[0].shape[..]].concat();
            let values: Option<Vec<Vec<Complex64>>> =
                rows.into_iter().map(|row| row.values).collect();
            array.values = values.map(|rows| rows.concat());
        }
        stacked.insert(name, array);
    }
    stacked
}
