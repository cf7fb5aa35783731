//! The `rank3` command: arguments, progress and printing. It has no mathematics of its own.

mod arguments;
mod choices;
mod commands;
mod figures;
mod idle_options;
mod jobs;
mod lattices;
mod manual;
mod output;
mod pipes;
mod progress;
mod questions;
mod report;
mod settings;
mod values;

use std::io::{Write, stderr};

use clap::Parser;
use rank3_core::ErrorKind;

pub use jobs::Invocation;

/// Past `ulimit -f` a write should fail with a message, as on a full disk, and not kill us. And
/// if whoever started us ignores SIGCHLD, we could not learn how our own children end.
#[allow(unsafe_code)]
fn set_signals() {
    for (signal, action) in [(libc::SIGXFSZ, libc::SIG_IGN), (libc::SIGCHLD, libc::SIG_DFL)] {
        // SAFETY: a system call that installs no handler, made before any other thread exists.
        unsafe { libc::signal(signal, action) };
    }
}

/// Does what the command line says, and gives the exit status.
pub fn main(invocation: &Invocation) -> u8 {
    set_signals();
    let arguments = arguments::Arguments::parse_from(&invocation.words);
    let error = match commands::execute(arguments, invocation) {
        Err(error) if error.kind() != ErrorKind::ClosedPipe => error,
        _ => return 0,
    };
    let pipe = error
        .packed()
        .and_then(|(file, tool)| pipes::through_a_pipe(&invocation.words, file, tool));
    let _ = match pipe {
        Some(pipe) => writeln!(stderr(), "rank3: {}\n  Unpack it, or: {pipe}", error.message()),
        None => writeln!(stderr(), "rank3: {error}"),
    };
    1
}
