//! The `anapole` program: arguments, files and progress. The physics is in the library.

mod arguments;
mod commands;
mod destination;
mod output;
mod sphere;

use std::io::Write;
use std::process::ExitCode;

use anapole::{Error, Verdict};
use clap::Parser;

const BAD_INPUT: u8 = 2;
/// What a shell reports for a program ended by SIGPIPE.
const CLOSED_PIPE: u8 = 141;

fn main() -> ExitCode {
    let arguments = arguments::Arguments::parse();
    let has_verdict = arguments.command.has_verdict();
    ExitCode::from(match commands::run(arguments) {
        Ok(None | Some(Verdict::Agree)) => 0,
        Ok(Some(Verdict::Disagree)) => 1,
        Ok(Some(Verdict::Inconclusive)) => 3,
        // The reader has what it wanted, but a verification that did not finish must not pass.
        Err(Error::Write(error)) if error.kind() == std::io::ErrorKind::BrokenPipe => {
            if has_verdict {
                CLOSED_PIPE
            } else {
                0
            }
        }
        Err(error) => {
            tell("error", error);
            BAD_INPUT
        }
    })
}

/// Writes to standard error. If that is closed too, nobody is left to tell.
fn tell(label: &str, message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{label}: {message}");
}
