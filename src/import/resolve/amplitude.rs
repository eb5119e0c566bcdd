//! The incident amplitude that a file stores as `E0`, as the probe does.

use crate::base::text::parse_real;
use crate::import::formats::Arrays;
use crate::import::vocabulary::{Item, ItemForm, Usage, value_after};

/// One number in an array, or in a comment like `# E0 = 250`.
const NAME: &str = "E0";

/// In V/m. It is marked as used, unless it differs from the one that the user has `given`.
pub(super) fn take_stored(arrays: &Arrays, items: &mut [Item], given: Option<f64>) -> Option<f64> {
    for (index, item) in items.iter_mut().enumerate() {
        let stored = match &item.form {
            ItemForm::Comment(text) => value_after(&text.to_lowercase(), &NAME.to_lowercase())
                .and_then(|number| parse_real(number.as_bytes(), false)),
            _ if item.name == NAME && item.label().is_none() => arrays.reader.single_number(index),
            _ => None,
        };
        let is_usable = |stored: &f64| *stored > 0.0 && given.is_none_or(|given| given == *stored);
        if let Some(amplitude) = stored.filter(is_usable) {
            item.usage = Usage::Confirms;
            return Some(amplitude);
        }
    }
    None
}
