//! Splits the line of names.

use crate::base::text::{Dialect, Line, RowShape, parse_complex, without_comment_sign};
use crate::import::vocabulary::{Label, NameSyntax};

pub(super) struct ColumnName {
    /// With any unit.
    pub name: String,
    /// What follows its `@`, such as `freq=1.575, theta=0`.
    pub parameters: String,
}

impl ColumnName {
    pub fn new(name: String) -> Self {
        Self {
            name,
            parameters: String::new(),
        }
    }

    /// Parameters are parted by commas, and a unit or what follows a colon by a space.
    fn add_parameter(&mut self, word: &str, is_unit: bool) {
        if !self.parameters.is_empty() {
            let continues = is_unit || self.parameters.ends_with(':');
            self.parameters += if continues { " " } else { ", " };
        }
        self.parameters += word;
    }
}

/// The names in the `header` of rows with this `shape`.
pub(super) fn split(header: &Line, syntax: NameSyntax, shape: RowShape) -> Vec<ColumnName> {
    let text = without_comment_sign(&header.text);
    let names = match syntax {
        NameSyntax::Tagged => return split_tagged(&text, shape.dialect),
        NameSyntax::Delimited => shape.names(header),
        NameSyntax::Calculator => of_calculator(&text),
    };
    names.into_iter().map(ColumnName::new).collect()
}

/// The columns under `X, Y, Z, Complex Vector data "<Ex,Ey,Ez>"`. Those of any other expression are
/// numbered, since it may be a scaled field.
fn of_calculator(line: &str) -> Vec<String> {
    let (kind, expression) = line.split_once("data").unwrap_or((line, ""));
    let expression = expression.trim_matches([' ', '"', ',', ';', '\t']);
    let unsmoothed = expression
        .strip_prefix("Smooth(")
        .and_then(|rest| rest.strip_suffix(')'));
    let list = unsmoothed
        .unwrap_or(expression)
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    let components: Vec<&str> = match list {
        Some(list) => list.split(',').map(str::trim).collect(),
        None => vec!["data1", "data2", "data3"],
    };
    let mut names = Vec::from(["x", "y", "z"].map(str::to_owned));
    for component in components {
        names.push(format!("{component}_re"));
        if kind.to_lowercase().contains("complex") {
            names.push(format!("{component}_im"));
        }
    }
    names
}

/// Splits at spaces, quotes and delimiters, but not inside brackets.
fn words(line: &str, dialect: Dialect) -> Vec<&str> {
    let delimiter = dialect.delimiter.map(char::from);
    let mut depth: i32 = 0;
    let is_separator = |character: char| {
        match character {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => (),
        }
        depth <= 0
            && (character.is_whitespace() || character == '"' || Some(character) == delimiter)
    };
    let words = line
        .split(is_separator)
        .map(|word| word.trim_end_matches(','));
    words
        .filter(|word| !word.is_empty() && *word != "%")
        .collect()
}

/// Names like `ewfd.Ex (V/m) @ freq=500 THz, r=3`. Nothing marks where one ends, so each word
/// either continues the last name or begins the next.
fn split_tagged(line: &str, dialect: Dialect) -> Vec<ColumnName> {
    let mut names: Vec<ColumnName> = Vec::new();
    let mut in_parameters = false;
    let words = words(line, dialect);
    let is_bracketed = |word: &str| word.starts_with(['(', '[']);
    let mut follows_number = false;
    for (index, &word) in words.iter().enumerate() {
        let next = words.get(index + 1).copied().unwrap_or_default();
        let begins_name = next == "@"
            || (is_bracketed(next) && !word.contains('=') && !is_number(word))
            || Label::named(word).is_some_and(|label| label.quantity().is_complex());
        let is_unit = is_bracketed(word)
            || (in_parameters && follows_number && !word.contains('=') && !begins_name);
        let is_value = word.contains('=') || word.ends_with(':') || is_number(word);
        match names.last_mut() {
            Some(_) if word == "@" => in_parameters = true,
            Some(last) if in_parameters && (is_unit || (is_value && next != "@")) => {
                last.add_parameter(word, is_unit)
            }
            Some(last) if is_unit => last.name += &format!(" {word}"),
            _ => {
                names.push(ColumnName::new(word.to_owned()));
                in_parameters = false;
            }
        }
        follows_number = !is_unit && is_number(word.rsplit('=').next().unwrap_or(word));
    }
    names
}

/// One such name, whose expression may have spaces in it.
pub(super) fn one_tagged(title: &str) -> ColumnName {
    let (name, parameters) = title.split_once('@').unwrap_or((title, ""));
    ColumnName {
        name: name.trim().to_owned(),
        parameters: parameters.trim().to_owned(),
    }
}

fn is_number(word: &str) -> bool {
    parse_complex(word.replace(',', ".").as_bytes(), false).is_some()
}
