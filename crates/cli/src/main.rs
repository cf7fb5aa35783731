//! The `rank3` command: arguments, progress and printing. The work is in `rank3-pipeline`.

mod arguments;
mod commands;
mod failure;
mod lattices;
mod manual;
mod progress;
mod report;
mod values;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use failure::Failure;

fn main() -> ExitCode {
    match commands::execute(arguments::Arguments::parse()) {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            let _ = writeln!(std::io::stderr(), "rank3: {message}");
            ExitCode::FAILURE
        }
    }
}
