//! The program, as users and their scripts meet it.

mod commands;
mod formats;
mod refusals;
mod support;
