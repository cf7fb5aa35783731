//! The `rank3` binary.

use rank3::command::{self, Invocation};

fn main() -> std::process::ExitCode {
    let words = std::env::args_os().collect();
    let program = std::env::current_exe().ok();
    command::main(&Invocation { words, program }).into()
}
