//! The one error type of the library.

use std::io;
use std::path::{Path, PathBuf};

use crate::base::message::{Message, Phrase, Setting, message};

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
    #[error("{}: {message}", location(path, *line))]
    #[non_exhaustive]
    Content {
        /// The file.
        path: PathBuf,
        /// The line at fault, counted from 1, if the fault has one.
        line: Option<u64>,
        /// The cause and the remedy.
        message: String,
        /// The same, with the settings that it names as data.
        cause: Message,
        /// The setting without which the file cannot be read, if that is the fault.
        missing: Option<Setting>,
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
    /// The values of a [`Source`](crate::source::Source) cannot be used.
    #[error("{cause}")]
    #[non_exhaustive]
    Source {
        /// The point at fault, counted from 0, if the fault has one.
        point: Option<usize>,
        /// The cause and the remedy.
        cause: Message,
    },
    /// The work was stopped through a [`Cancellation`](crate::cancel::Cancellation).
    #[error("the work was cancelled before it was done")]
    Cancelled,
}

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

fn location(path: &Path, line: Option<u64>) -> String {
    match line {
        Some(line) => format!("{}, line {line}", path.display()),
        None => path.display().to_string(),
    }
}

impl Error {
    /// A fault of a source or of its settings, which no one point is to blame for.
    pub(crate) fn of_source(cause: Message) -> Self {
        Self::Source { point: None, cause }
    }

    /// The whole text of the error, for a front end that spells the settings its own way.
    pub fn message(&self) -> Message {
        match self {
            Self::Content {
                path, line, cause, ..
            } => {
                message![location(path, *line), ": ", cause.clone()]
            }
            Self::Source { cause, .. } => cause.clone(),
            _ => message![self.to_string()],
        }
    }

    /// The setting that has to be given, if the lack of one is the fault.
    pub fn missing(&self) -> Option<Setting> {
        match self {
            Self::Content { missing, .. } => *missing,
            _ => None,
        }
    }

    /// A fault of a file, at a line if it has one.
    pub(crate) fn located(path: &Path, line: Option<u64>, cause: impl Phrase) -> Self {
        let cause = cause.into_message();
        Self::Content {
            path: path.into(),
            line,
            message: cause.to_string(),
            cause,
            missing: None,
        }
    }

    pub(crate) fn content(path: &Path, cause: impl Phrase) -> Self {
        Self::located(path, None, cause)
    }

    pub(crate) fn at_line(path: &Path, line: u64, cause: impl Phrase) -> Self {
        Self::located(path, Some(line), cause)
    }

    /// A file that cannot be read unless `setting` is given.
    pub(crate) fn lacking(path: &Path, setting: Setting, cause: Message) -> Self {
        Self::Content {
            path: path.into(),
            line: None,
            message: cause.to_string(),
            cause,
            missing: Some(setting),
        }
    }

    /// An invalid value becomes a fault of the file that it came from.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Invalid(message) => Self::content(path, message),
            other => other,
        }
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self + '_ {
        move |source| Self::Read {
            path: path.into(),
            source,
        }
    }

    /// For a file in which values wait for their turn.
    pub(crate) fn temporary(source: io::Error) -> Self {
        let folder = std::env::temp_dir();
        let message = format!(
            "{source}, in the temporary folder {}; free some space or set TMPDIR",
            folder.display()
        );
        Self::Write(io::Error::new(source.kind(), message))
    }
}

/// Returns early with [`Error::Invalid`].
macro_rules! refuse {
    ($($message:tt)+) => {
        return Err($crate::base::error::Error::Invalid(format!($($message)+)))
    };
}

/// Returns early with [`Error::Limit`].
macro_rules! refuse_past_limit {
    ($($message:tt)+) => {
        return Err($crate::base::error::Error::Limit(format!($($message)+)))
    };
}

/// Returns early with [`Error::NonFinite`].
macro_rules! refuse_non_finite {
    ($($message:tt)+) => {
        return Err($crate::base::error::Error::NonFinite(format!($($message)+)))
    };
}

pub(crate) use {refuse, refuse_non_finite, refuse_past_limit};
