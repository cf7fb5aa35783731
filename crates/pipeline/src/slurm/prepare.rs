//! What any scheduler needs to know: the parts that are still to do, and the options for their jobs.

use std::collections::BTreeSet;

use rank3_context::{Bytes, Context, Settings, Slurm};
use rank3_core::{Error, Result};
use rank3_store::layout::LOGS;
use rank3_store::numbers::ranges;
use rank3_store::undone;

use crate::claim::Claim;
use crate::foreign_files::check_for_strays;
use crate::request::{Request, Run, Step};
use crate::steps::{check_disk, open};

/// sbatch refuses a value of `--array` above 4096 characters. This many tasks stay below that.
const MOST_LISTED: usize = 500;

/// With one of these options, sbatch would not queue our script as it is, for this user and in this folder, and then
/// name the job and return.
const REFUSED: [&str; 10] =
    ["array", "chdir", "help", "quiet", "test-only", "uid", "usage", "version", "wait", "wrap"];

/// A run with its folder set up.
pub(super) struct Ready {
    pub(super) run: Run,
    pub(super) unfinished: Vec<u64>,
    /// For every `sbatch`, each one argument without control characters.
    pub(super) options: Vec<String>,
    _claim: Claim,
}

impl Ready {
    pub(super) fn new(context: Context<'_>, request: &Request) -> Result<Self> {
        let run = Run::new(context, request, Step::Survey)?;
        let (kind, _claim) = open(context, &run)?;
        check_for_strays(context, &run)?;
        let pieces = Vec::from_iter(kind.stages().into_iter().flat_map(|stage| stage.pieces));
        let left = Vec::from_iter(undone(context, &pieces)?.into_iter().map(|(piece, _)| piece));
        check_disk(context, &run, &left)?;
        let unfinished = BTreeSet::from_iter(left.iter().map(|piece| piece.part().residue()));
        let options = options(context, &run, kind.bytes_of_job(context))?;
        drop(kind);
        run.folder.create(LOGS)?;
        Ok(Self { run, unfinished: Vec::from_iter(unfinished), options, _claim })
    }
}

/// Sets up the folder of a run in parts. Gives the lines `parts N`, `option TEXT` for every `sbatch`, and
/// `array FIRST TASKS` for the job arrays that cover the unfinished parts, where task 0 does the part FIRST.
pub fn prepare(context: Context<'_>, request: &Request) -> Result<Vec<String>> {
    let Ready { run, unfinished, options, .. } = Ready::new(context, request)?;
    let mut lines = vec![format!("parts {}", run.parameters.parts)];
    lines.extend(options.iter().map(|option| format!("option {option}")));
    let slurm = &context.settings.slurm;
    let size = slurm.max_array_size.max(1);
    for parts in unfinished.chunk_by(|one, next| one / size == next / size) {
        let first = parts[0] / size * size;
        let tasks: Vec<u64> = parts.iter().map(|part| part - first).collect();
        let at_once = if ranges(&tasks).len() < 4000 { tasks.len() } else { MOST_LISTED };
        let arrays = tasks.chunks(at_once).map(|tasks| array(slurm, tasks));
        lines.extend(arrays.map(|array| format!("array {first} {array}")));
    }
    Ok(lines)
}

/// The value of `--array` for these tasks.
pub(super) fn array(slurm: &Slurm, tasks: &[u64]) -> String {
    match slurm.max_running {
        0 => ranges(tasks),
        limit => format!("{}%{limit}", ranges(tasks)),
    }
}

/// The value of `--mem`: that of the settings, or else what the work needs.
fn memory(slurm: &Slurm, needed: Option<u64>) -> Result<String> {
    let memory = &slurm.memory;
    // sbatch takes only one way of asking for memory.
    let is_asked_otherwise = slurm.options.iter().any(|option| option.starts_with("--mem-per-"));
    let Some(needed) = needed.filter(|_| !is_asked_otherwise) else {
        return Ok(memory.clone());
    };
    // Slurm's units are powers of 1024, and a plain number means MiB.
    let number = memory.trim_end_matches(['B', 'b']);
    let unit = if number.ends_with(|c: char| c.is_ascii_digit()) { "MiB" } else { "iB" };
    let given = format!("{number}{unit}").parse().ok().filter(|&Bytes(bytes)| bytes > 0);
    match given {
        _ if memory.is_empty() => Ok(format!("{}M", needed.div_ceil(1 << 20).max(200))),
        // A fifth of what is asked for is to spare.
        Some(Bytes(given)) if given < needed / 5 * 4 => {
            let needed = Bytes(needed);
            let message =
                format!("a job of this run needs {needed}, and [slurm] has memory = {memory:?}");
            let hint = "Leave that setting empty, and enough is asked for.";
            Err(Error::out_of_reach(message).with_hint(hint))
        }
        _ => Ok(memory.clone()),
    }
}

/// The options of every job, if the work of one needs so many `bytes`.
fn options(context: Context<'_>, run: &Run, bytes: Option<u64>) -> Result<Vec<String>> {
    let Settings { slurm, threads, .. } = context.settings;
    let name = run.parameters.subject.name();
    let memory = memory(slurm, bytes)?;
    let threads = if *threads > 0 { threads.to_string() } else { String::new() };
    // sbatch reads % and \ in a file name as a pattern.
    let logs = run.folder.join(LOGS);
    let logs = logs.to_str().filter(|logs| !logs.contains(['%', '\\'])).ok_or_else(|| {
        Error::input("Slurm needs a folder whose name is UTF-8, without % or \\")
            .in_file(&run.folder.path)
    })?;
    let mut options = vec![format!("--job-name=rank3-{name}"), format!("--output={logs}/%j.log")];
    let named = [
        ("account", &slurm.account),
        ("partition", &slurm.partition),
        ("time", &slurm.time),
        ("mem", &memory),
        ("cpus-per-task", &threads),
    ];
    let given = named.iter().filter(|(_, value)| !value.is_empty());
    options.extend(given.map(|(name, value)| format!("--{name}={value}")));
    options.extend_from_slice(&slurm.options);
    options.iter().try_for_each(|option| check_option(option))?;
    Ok(options)
}

fn check_option(option: &str) -> Result<()> {
    let Some(long) = option.strip_prefix("--").filter(|long| !long.contains(char::is_control))
    else {
        let expected = "expected --name=value, on one line";
        return Err(Error::input(format!("{option:?} is no option for sbatch: {expected}")));
    };
    // sbatch takes the beginning of a name for the whole.
    let name = long.split_once('=').map_or(long, |(name, _)| name);
    if REFUSED.iter().any(|refused| refused.starts_with(name)) {
        let message = format!("with {option:?} for sbatch, rank3 would lose track of its jobs");
        return Err(Error::input(message).with_hint("Take it out of the options under [slurm]."));
    }
    Ok(())
}
