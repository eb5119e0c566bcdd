//! Real and complex numbers as people and programs write them.

use num_complex::Complex64;

use super::encoding::decode;
use crate::base::wording::exact;

/// Bytes of a cell with decimal commas: two numbers of 17 digits need half of that.
const LONGEST_NUMBER: usize = 96;

/// A real number; NaN and infinity are for the caller to judge.
pub(crate) fn parse_real(token: &[u8], decimal_comma: bool) -> Option<f64> {
    parse_complex(token, decimal_comma)
        .filter(|value| value.im == 0.0)
        .map(|value| value.re)
}

/// `2`, `1-2i`, `(1-2j)`, `2 + 0.1i`, `4j`, `1.5D-3`.
#[inline]
pub(crate) fn parse_complex(token: &[u8], decimal_comma: bool) -> Option<Complex64> {
    if !decimal_comma {
        return plain(token).or_else(|| plain(tidy(token).as_bytes()));
    }
    // Beside decimal commas a point could only group thousands, and 1.234 would be ambiguous.
    if token.contains(&b'.') {
        return None;
    }
    let mut buffer = [0; LONGEST_NUMBER];
    let pointed = buffer.get_mut(..token.len())?;
    for (slot, byte) in pointed.iter_mut().zip(token) {
        *slot = if *byte == b',' { b'.' } else { *byte };
    }
    parse_complex(pointed, false)
}

#[inline]
fn plain(token: &[u8]) -> Option<Complex64> {
    // Brackets round a real number may be a spreadsheet's minus sign.
    let token = if let [b'(', inner @ .., b')'] = token
        && matches!(inner.last(), Some(b'i' | b'j'))
    {
        inner
    } else {
        token
    };
    let (first, used) = fast_float2::parse_partial::<f64, _>(token).ok()?;
    match &token[used..] {
        [] => Some(Complex64::new(first, 0.0)),
        [b'i' | b'j'] => Some(Complex64::new(0.0, first)),
        [second @ .., b'i' | b'j'] if matches!(second[0], b'+' | b'-') => {
            Some(Complex64::new(first, fast_float2::parse(second).ok()?))
        }
        _ => None,
    }
}

/// Rewrites the rarer spellings. Spaces go only round a sign or before `i`: "1 000" stays refused.
fn tidy(token: &[u8]) -> String {
    // The minus sign and the dash of a word processor, and Fortran's D for an exponent.
    let text = decode(token)
        .to_lowercase()
        .replace(['\u{2212}', '\u{2013}'], "-")
        .replace('d', "e");
    let mut joined = String::new();
    for word in text
        .split(|c: char| c.is_whitespace() || c == '*')
        .filter(|word| !word.is_empty())
    {
        let attaches = joined.is_empty()
            || joined.ends_with(['+', '-', '('])
            || word.starts_with(['+', '-', 'i', 'j', ')']);
        if !attaches {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    // A bare i is 1i, but for the one that begins "inf".
    joined
        .replace("+-", "-")
        .replace("+i", "+1i")
        .replace("-i", "-1i")
        .replace("1inf", "inf")
}

/// The shortest text that [`parse_complex`] reads back as the same number.
pub(crate) fn complex_text(value: Complex64) -> String {
    match value.im {
        0.0 => exact(value.re),
        im if im < 0.0 => format!("{}-{}i", exact(value.re), exact(-im)),
        im => format!("{}+{}i", exact(value.re), exact(im)),
    }
}
