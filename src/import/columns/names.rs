//! Splits the line of names. COMSOL's names hold spaces and commas, and are not quoted.

use crate::case::SpectralUnit;
use crate::import::description::Format;
use crate::text::Dialect;

/// A column's name with any unit, and the parameters after its `@`.
pub(super) type Name = (String, String);

/// The names, split so that there are `count` of them if that is possible.
pub(super) fn split(line: &str, format: Format, dialect: Dialect, count: usize) -> Vec<Name> {
    if format == Format::Comsol {
        return split_comsol(line, dialect);
    }
    // numpy.savetxt writes its header as given, whatever delimits the rows.
    let by = |delimiter| Dialect { delimiter, ..dialect }.names(line.as_bytes());
    let fitting =
        [dialect.delimiter, None, Some(b','), Some(b'\t')].into_iter().map(by).find(|names| names.len() == count);
    fitting.unwrap_or_else(|| by(dialect.delimiter)).into_iter().map(|name| (name, String::new())).collect()
}

fn split_comsol(line: &str, dialect: Dialect) -> Vec<Name> {
    let mut depth = 0i32;
    let is_separator = |c: char| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        depth <= 0 && (c.is_whitespace() || c == '"' || dialect.delimiter.map(char::from) == Some(c))
    };
    let (mut names, mut in_parameters): (Vec<Name>, _) = (Vec::new(), false);
    for word in line.split(is_separator).map(|word| word.trim_end_matches(',')).filter(|word| !["", "%"].contains(word))
    {
        let is_unit = word.starts_with(['(', '['])
            || (in_parameters && (SpectralUnit::parse(word).is_some() || ["deg", "rad"].contains(&word)));
        match names.last_mut() {
            Some(_) if word == "@" => in_parameters = true,
            Some((_, parameters)) if in_parameters && (is_unit || word.contains('=') || word.ends_with(':')) => {
                *parameters += if parameters.is_empty() {
                    ""
                } else if is_unit || parameters.ends_with(':') {
                    " "
                } else {
                    ", "
                };
                *parameters += word;
            }
            Some((name, _)) if is_unit => *name += &format!(" {word}"),
            _ => {
                names.push((word.to_owned(), String::new()));
                in_parameters = false;
            }
        }
    }
    names
}
