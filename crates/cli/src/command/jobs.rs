//! How the command was started, and how a job on a cluster repeats it.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::CommandFactory;
use clap::parser::ValueSource;
use rank3_core::{Error, Result};
use rank3_pipeline::JobCommand;

use super::arguments::Arguments;

/// Given, and not asked of the system, because under Python the process is the interpreter's.
pub struct Invocation {
    /// The command line, with the name of the command first.
    pub words: Vec<OsString>,
    /// The file that starts the command again, for a job on a cluster.
    pub program: Option<PathBuf>,
}

/// The options that each job has for itself. It is handed all others that were typed.
const NOT_REPEATED: [&str; 3] = ["submit", "parts", "threads"];

pub(super) fn job_command(invocation: &Invocation) -> Result<JobCommand> {
    let mut command = Arguments::command();
    let matches = command.try_get_matches_from_mut(&invocation.words).expect("they were parsed");
    let (name, given) = matches.subcommand().expect("it is `run`");
    let mut arguments = Vec::new();
    let mut files = Vec::new();
    for option in command.find_subcommand(name).expect("it was found").get_arguments() {
        let id = option.get_id().as_str();
        if NOT_REPEATED.contains(&id) || given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let values = given.get_raw(id).into_iter().flatten();
        match option.get_long().map(|long| OsString::from(format!("--{long}"))) {
            Some(flag) if option.get_action().takes_values() => {
                arguments.extend(values.map(|value| [&flag, value].join(OsStr::new("="))))
            }
            Some(flag) => arguments.push(flag),
            None => files.extend([OsStr::new("--")].into_iter().chain(values).map(OsString::from)),
        }
    }
    arguments.extend(files);
    // RANK3 names another binary or a wrapper, for where the nodes see other paths than we do.
    let named = std::env::var_os("RANK3").filter(|name| !name.is_empty());
    let program = named.map(Into::into).or_else(|| invocation.program.clone());
    let program =
        program.ok_or(Error::refusal("cannot find this program", "Set RANK3 to its path."))?;
    Ok(JobCommand { program, arguments })
}
