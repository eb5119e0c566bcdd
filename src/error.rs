//! The one error type of the library.

use std::io;
use std::path::{Path, PathBuf};

/// What went wrong. Every message names the offending value and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is malformed, unphysical, missing or ambiguous.
    #[error("{0}")]
    Invalid(String),
    /// A request lies outside the range in which the results are validated.
    #[error("{0}")]
    Limit(String),
    /// An integrand or a result is infinite or not a number.
    #[error("{0}")]
    NonFinite(String),
    /// A file's content cannot be used.
    #[error("{}{}: {message}", path.display(), line.map(|n| format!(", line {n}")).unwrap_or_default())]
    #[non_exhaustive]
    Content {
        /// The file.
        path: PathBuf,
        /// The line at fault, counted from 1, if the fault has one.
        line: Option<u64>,
        /// The cause and the remedy.
        message: String,
    },
    /// A file cannot be read.
    #[error("cannot read {}: {source}; check the path and its permissions", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// The operating system's reason.
        source: io::Error,
    },
    /// An output cannot be written.
    #[error("cannot write the output: {0}")]
    Write(#[source] io::Error),
}

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn content(path: &Path, message: impl ToString) -> Self {
        Self::Content { path: path.into(), line: None, message: message.to_string() }
    }

    pub(crate) fn at_line(path: &Path, line: u64, message: impl ToString) -> Self {
        Self::Content { path: path.into(), line: Some(line), message: message.to_string() }
    }

    /// An invalid value becomes a fault of the file that it came from.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Invalid(message) => Self::content(path, message),
            other => other,
        }
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self + '_ {
        move |source| Self::Read { path: path.into(), source }
    }
}

/// Returns early with [`Error::Invalid`], or with the variant named first.
macro_rules! refuse {
    ($variant:ident: $($message:tt)+) => {
        return Err($crate::error::Error::$variant(format!($($message)+)))
    };
    ($($message:tt)+) => {
        return Err($crate::error::Error::Invalid(format!($($message)+)))
    };
}
pub(crate) use refuse;

/// "did you mean `x`? " for the candidate nearest to a misspelt name, or nothing.
pub(crate) fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let name = name.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&name, candidate), candidate))
        .filter(|(similarity, _)| *similarity > 0.8)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, candidate)| format!("did you mean `{candidate}`? "))
        .unwrap_or_default()
}

/// A number for a message: seven significant digits at most, with an exponent where that is shorter.
pub(crate) fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    exact(rounded)
}

/// The shortest text that reads back as the same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}
