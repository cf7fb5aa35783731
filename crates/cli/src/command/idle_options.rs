//! The options that every command takes, and that some have no use for.

use super::arguments::{Arguments, Command};

/// A warning for each option that was given and has no effect.
pub(super) fn warnings(Arguments { command, everywhere }: &Arguments) -> Vec<String> {
    // What the command is called, and whether it heeds the threads, the cache, the limit and the check.
    let (name, heeded) = match command {
        Command::Status { .. } => ("status", [true, false, false, false]),
        Command::Man | Command::Completions { .. } => ("this command", [false; 4]),
        Command::Generate(_) => ("generate", [true, true, true, false]),
        Command::Census(_) => ("census", [true, false, true, false]),
        Command::Count(count) if count.partial => ("count --partial", [true, false, true, false]),
        // Draws begin with a count.
        Command::Lattice(lattices) => ("lattice", [lattices.random.is_some(), true, true, true]),
        Command::Index(_) => ("index", [false, true, true, true]),
        Command::Run(run) if run.part.is_some() || run.prepare => {
            ("a run before its merge", [true, true, true, false])
        }
        _ => return Vec::new(),
    };
    let given = [
        ("--threads", everywhere.threads > Some(1)),
        ("--no-cache", everywhere.no_cache),
        ("--memory-limit", everywhere.memory_limit.is_some()),
        ("--double-check", everywhere.double_check),
    ];
    let idle =
        given.into_iter().zip(heeded).filter(|&((_, is_given), is_heeded)| is_given && !is_heeded);
    idle.map(|((option, _), _)| format!("{option} has no effect on {name}")).collect()
}
