//! What any scheduler needs to know: the parts that are still to do, and the options for their jobs.

use std::collections::BTreeSet;

use rank3_context::{Bytes, Context, Slurm};
use rank3_core::{Error, ErrorKind, Result};
use rank3_store::layout::LOGS;
use rank3_store::undone;

use crate::claim::Claim;
use crate::disk::check_disk;
use crate::kinds::Run;
use crate::lock::Access;
use crate::ranges::ranges;
use crate::request::Request;
use crate::steps::{open, planned};

/// A run that is ready for its parts to be submitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preparation {
    /// The number of parts.
    pub parts: u64,
    /// The job arrays that cover the unfinished parts: the part of task 0, and the `--array` value.
    pub arrays: Vec<(u64, String)>,
    /// Options for every `sbatch`, each one argument without control characters.
    pub options: Vec<String>,
}

/// sbatch refuses a value of `--array` above 4096 characters. This many tasks stay below that.
const MOST_LISTED: usize = 500;

/// A run with its folder set up.
pub(super) struct Ready {
    pub(super) run: Run,
    pub(super) unfinished: Vec<u64>,
    pub(super) options: Vec<String>,
    _claim: Claim,
}

impl Ready {
    pub(super) fn new(context: Context<'_>, job: &Request) -> Result<Self> {
        let run = planned(context, job, true)?;
        let (work, _claim) = open(context, &run, Access::Part)?;
        work.check_for_strays()?;
        let pieces: Vec<_> = work.stages().into_iter().flat_map(|stage| stage.pieces).collect();
        let left = undone(context, &pieces)?;
        check_disk(context, &run, left.iter().map(|piece| piece.0))?;
        let unfinished: BTreeSet<u64> = left.iter().map(|piece| piece.0.part().residue()).collect();
        let options = options(context, &run, work.bytes_of_job(context))?;
        drop(work);
        run.folder.create(LOGS)?;
        Ok(Self { run, unfinished: Vec::from_iter(unfinished), options, _claim })
    }
}

/// Sets up the folder of a run in parts, and says which of them are still to do.
pub fn prepare(context: Context<'_>, job: &Request) -> Result<Preparation> {
    let Ready { run, unfinished, options, .. } = Ready::new(context, job)?;
    let slurm = &context.settings.slurm;
    let size = slurm.max_array_size.max(1);
    let arrays = unfinished.chunk_by(|one, next| one / size == next / size).flat_map(|parts| {
        let tasks: Vec<u64> = parts.iter().map(|part| part % size).collect();
        let at_once = if ranges(&tasks).len() < 4000 { tasks.len() } else { MOST_LISTED };
        Vec::from_iter(
            tasks.chunks(at_once).map(|tasks| (parts[0] / size * size, array(slurm, tasks))),
        )
    });
    Ok(Preparation { parts: run.parameters.parts, arrays: arrays.collect(), options })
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
    // sbatch takes only one way of asking for memory.
    let is_asked_otherwise = slurm.options.iter().any(|option| option.starts_with("--mem-per-"));
    let Some(needed) = needed.filter(|_| !is_asked_otherwise) else {
        return Ok(slurm.memory.clone());
    };
    // Slurm's units are powers of 1024, and a plain number means MiB.
    let number = slurm.memory.trim_end_matches(['B', 'b']);
    let unit = if number.ends_with(|c: char| c.is_ascii_digit()) { "MiB" } else { "iB" };
    let given = format!("{number}{unit}").parse().ok().filter(|&Bytes(bytes)| bytes > 0);
    match given {
        _ if slurm.memory.is_empty() => Ok(format!("{}M", needed.div_ceil(1 << 20).max(200))),
        // A fifth of what is asked for is to spare.
        Some(Bytes(given)) if given < needed / 5 * 4 => {
            let message = format!(
                "a job of this run needs {}, and [slurm] has memory = {:?}",
                Bytes(needed),
                slurm.memory
            );
            Err(Error::new(ErrorKind::OutOfReach, message)
                .with_hint("Leave that setting empty, and enough is asked for."))
        }
        _ => Ok(slurm.memory.clone()),
    }
}

fn options(
    context: Context<'_>,
    Run { parameters, folder, .. }: &Run,
    bytes: Option<u64>,
) -> Result<Vec<String>> {
    let slurm = &context.settings.slurm;
    let name = parameters.subject.name();
    let memory = memory(slurm, bytes)?;
    let threads = if context.settings.threads > 0 {
        context.settings.threads.to_string()
    } else {
        String::new()
    };
    // sbatch reads % and \ in a file name as a pattern.
    let logs = folder.join(LOGS);
    let logs = logs.to_str().filter(|logs| !logs.contains(['%', '\\'])).ok_or_else(|| {
        Error::input("Slurm needs a folder whose name is UTF-8, without % or \\")
            .in_file(&folder.path)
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
    match options
        .iter()
        .find(|option| option.contains(char::is_control) || !option.starts_with("--"))
    {
        Some(option) => Err(Error::input(format!(
            "{option:?} is no option for sbatch: expected --name=value, on one line"
        ))),
        None => Ok(options),
    }
}
