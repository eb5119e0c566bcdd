//! Lists of named items as JSON objects.

use serde::{Serialize, Serializer};

/// Serialises as an object, with the items in their order.
pub(crate) struct ByName<'a, T>(pub &'a [T]);

impl<T: Serialize + AsRef<str>> Serialize for ByName<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|item| (item.as_ref(), item)))
    }
}

/// The same, for `#[serde(serialize_with)]`.
pub(super) fn by_name<T: Serialize + AsRef<str>, S: Serializer>(
    items: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    ByName(items).serialize(serializer)
}
