//! The attributes of VTK's XML elements.

use quick_xml::events::BytesStart;

use crate::base::wording::damaged;

pub(super) fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>, String> {
    let Some(found) = tag.try_get_attribute(key).map_err(damaged)? else {
        return Ok(None);
    };
    let raw = found.value.as_ref();
    let text = quick_xml::escape::unescape(raw).map_or(raw.into(), |text| text);
    Ok(Some(text.trim().to_owned()))
}

/// A whole number up to `most`, if the attribute is there.
pub(super) fn count(tag: &BytesStart, key: &str, most: usize) -> Result<Option<usize>, String> {
    let Some(text) = attribute(tag, key)?.filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match text.parse() {
        Ok(count) if count <= most => Ok(Some(count)),
        _ => Err(format!(
            "{key} is `{text}`, which is no whole number up to the limit of {most}; \
             export the file again, or a coarser mesh"
        )),
    }
}

/// `N` finite numbers between spaces, if the attribute is there.
pub(super) fn numbers<const N: usize>(
    tag: &BytesStart,
    key: &str,
) -> Result<Option<[f64; N]>, String> {
    let Some(text) = attribute(tag, key)? else {
        return Ok(None);
    };
    let finite = |word: &str| word.parse().ok().filter(|number: &f64| number.is_finite());
    let found: Option<Vec<f64>> = text.split_whitespace().map(finite).collect();
    match found.and_then(|found| found.try_into().ok()) {
        Some(numbers) => Ok(Some(numbers)),
        None => Err(damaged(format!("{key} is `{text}`, and not {N} numbers"))),
    }
}
