//! The `anapole` program: arguments, files and progress. The physics is in the library.
//!
//! The Python package compiles this module too, for the command that it installs.

mod arguments;
mod audit;
mod commands;
mod destination;
mod field_file;
mod help;
mod light;
mod output;
mod pattern;
mod sphere;
mod surroundings;
mod terminal;

use std::ffi::OsString;
use std::io::ErrorKind;

use anapole::{Error, Verdict};
use clap::Parser;

const DONE: u8 = 0;
const DISAGREEMENT: u8 = 1;
const BAD_INPUT: u8 = 2;
const INCONCLUSIVE: u8 = 3;
/// What a shell reports for a program ended by SIGPIPE.
const CLOSED_PIPE: u8 = 141;

/// Runs a command line, whose first word is the program's name, and gives its exit status.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match arguments::Arguments::try_parse_from(words) {
        Ok(arguments) => arguments,
        Err(help_or_error) => {
            // If the terminal is gone, nobody is left to tell.
            let _ = help_or_error.print();
            return if help_or_error.use_stderr() {
                BAD_INPUT
            } else {
                DONE
            };
        }
    };
    let has_verdict = arguments.command.has_verdict();
    match commands::run(arguments) {
        Ok(None | Some(Verdict::Agree)) => DONE,
        Ok(Some(Verdict::Disagree)) => DISAGREEMENT,
        Ok(Some(Verdict::Inconclusive)) => INCONCLUSIVE,
        // The reader has what it wanted, but a verification that did not finish must not pass.
        Err(Error::Write(error)) if error.kind() == ErrorKind::BrokenPipe => {
            if has_verdict {
                CLOSED_PIPE
            } else {
                DONE
            }
        }
        Err(error) => {
            terminal::tell("error", &error.message());
            BAD_INPUT
        }
    }
}
