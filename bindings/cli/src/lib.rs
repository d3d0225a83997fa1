//! The `coleman` program (docs/program.md). It reaches the library through the C interface alone.

pub mod batch;
mod command;
mod error;
mod format;
pub mod job;
pub mod library;
mod package;
pub mod pipe;
mod progress;
mod single;
mod sys;

use std::io::{self, Write};
use std::process::ExitCode;

use error::Result;

fn dispatch() -> Result<()> {
    let operations = library::operations()?;
    let matches = command::describe(&operations).get_matches();
    let (name, matches) = matches.subcommand().expect("a subcommand is required");
    let output = match name {
        "batch" => return batch::run(&command::batch(matches)?),
        // No newline follows, so that Magma can take the output as a path.
        "magma" => return Ok(write!(io::stdout(), "{}", package::unpack()?.display())?),
        "pipe" => pipe::reply(io::stdin().lock()),
        _ => single::run(&command::job(&operations, name, matches)?, command::format(matches))?,
    };
    Ok(writeln!(io::stdout(), "{output}")?)
}

/// Runs the command line. The status is 1 after an error, and 2 for a bad command line.
pub fn main() -> ExitCode {
    match dispatch() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            if error.kind != error::CLOSED_OUTPUT {
                _ = writeln!(io::stderr(), "coleman: {}", error.message);
            }
            ExitCode::FAILURE
        }
    }
}
