//! The `rank3` command: arguments, progress and printing. It has no mathematics of its own.

mod answers;
mod arguments;
mod commands;
mod failure;
mod figures;
mod idle_options;
mod invocation;
mod jobs;
mod lattices;
mod manual;
mod pipes;
mod progress;
mod questions;
mod report;
mod settings;
mod values;

use std::io::Write;

use clap::Parser;

pub use invocation::Invocation;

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
    let outcome =
        commands::execute(arguments::Arguments::parse_from(&invocation.words), invocation);
    outcome.err().and_then(|failure| failure.message(&invocation.words)).map_or(0, |message| {
        let _ = writeln!(std::io::stderr(), "rank3: {message}");
        1
    })
}
